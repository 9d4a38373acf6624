//! The compiled part of the Python package. It uses only gpcons's public API.
//!
//! A call that may take long goes through [`job::run`], with its arguments and its result as JSON.
//! So results have just the fields that the commands print, and the package gives them their types.

mod arguments;
mod calls;
mod errors;
mod job;
mod table;

use std::ffi::OsString;
use std::process::ExitCode;

use pyo3::prelude::*;

/// Runs the command line, and returns its exit status.
#[pyfunction]
fn run_cli(py: Python<'_>, arguments: Vec<OsString>) -> PyResult<u8> {
    let status = errors::guarded(py, || Ok(py.detach(|| gpcons::run_cli(arguments))))?;
    Ok((0..=u8::MAX).find(|&code| status == ExitCode::from(code)).unwrap_or(u8::MAX))
}

/// Does one of the calls that `calls` lists, without the GIL. `watch` hears its status now and
/// then.
#[pyfunction]
fn call(
    py: Python<'_>,
    name: &str,
    arguments: &str,
    threads: Option<usize>,
    watch: &Bound<'_, PyAny>,
) -> PyResult<String> {
    job::run(py, threads, watch, || calls::dispatch(name, arguments))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<table::Table>()?;
    module.add_function(wrap_pyfunction!(run_cli, module)?)?;
    module.add_function(wrap_pyfunction!(call, module)?)?;
    module.add_function(wrap_pyfunction!(table::nonlinearities, module)?)
}
