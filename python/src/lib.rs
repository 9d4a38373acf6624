//! The library that Python loads. The bindings themselves are in gpcons, where they can reach its
//! jobs without those being public.

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    gpcons::python::register(module)
}
