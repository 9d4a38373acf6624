//! The compiled part of the Python package: Python's values in, and the jobs' results out.
//!
//! Results have just the fields that the commands print, and `python/gpcons` gives them their
//! classes. Anything that may take long goes through `worker`.

mod batch;
mod callables;
mod errors;
mod experiments;
mod functions;
mod keywords;
mod properties;
mod sage;
mod sboxes;
mod table;
mod trees;
mod values;
mod worker;

use std::ffi::OsString;
use std::process::ExitCode;

use pyo3::prelude::*;

/// Runs the command line, and returns its exit status.
#[pyfunction]
fn run_cli(py: Python<'_>, arguments: Vec<OsString>) -> PyResult<u8> {
    let status = errors::guarded(|| Ok(py.detach(|| crate::run_cli(arguments))))?;
    Ok((0..=u8::MAX).find(|&code| status == ExitCode::from(code)).unwrap_or(u8::MAX))
}

/// In a process that was just forked: the descriptors of the files that its parent is writing.
#[pyfunction]
fn inherited_files() -> Vec<i32> {
    crate::corpus::take_inherited_descriptors()
}

macro_rules! add_functions {
    ($module:ident: $($function:path),+ $(,)?) => {
        $($module.add_function(wrap_pyfunction!($function, $module)?)?;)+
    };
}

/// Fills the module `gpcons._native`.
pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<table::Table>()?;
    module.add_class::<sboxes::Lookup>()?;
    add_functions!(module:
        run_cli, inherited_files, properties::properties, properties::getter, batch::measure,
        functions::read, functions::inspect, functions::build, functions::save, functions::is_hex,
        functions::is_new, trees::read_trees, trees::parse, trees::draw, trees::write,
        trees::simplify, trees::prove, trees::test, trees::census, trees::apply, trees::classify,
        trees::compare, experiments::evolve, experiments::search, experiments::find,
        experiments::read_experiment, experiments::report, experiments::study,
        sboxes::read_sboxes, sboxes::inspect_sboxes, sboxes::classify_sboxes,
        sboxes::compare_sboxes, sboxes::is_new_sbox,
    );
    Ok(())
}
