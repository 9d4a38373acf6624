//! The table of properties, as attributes of a `Function`.

use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::{PyCFunction, PyDict, PyList};
use pyo3::{IntoPyObjectExt, intern};

use super::errors::guarded;
use super::keywords::fields_of;
use super::table::Table;
use super::worker::Worker;
use crate::error::OrInternal;
use crate::job::inspect;
use crate::measure::{Compute, Cost, Measurable, Measured, Property, Row, Value};

/// Up to here an answer takes less time than handing the GIL over might.
const QUICK_VARS: usize = 16;
/// Up to here even heavy work ends before Ctrl-C is missed, and threads would cost more than it.
const QUICK_HEAVY_VARS: usize = 12;

pub(super) fn to_python<'py>(py: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Undefined => Ok(py.None().into_bound(py)),
        Value::Flag(flag) => flag.into_bound_py_any(py),
        Value::Integer(integer) => match i64::try_from(*integer) {
            Ok(narrow) => narrow.into_bound_py_any(py),
            Err(_) => integer.into_bound_py_any(py),
        },
        Value::Real(real) => real.into_bound_py_any(py),
        Value::Text(text) => text.into_bound_py_any(py),
        Value::Integers(integers) => integers.into_bound_py_any(py),
        Value::Counts(counts) => {
            let pairs = counts.iter().map(|&(value, count)| [value.into(), count as i64]);
            Ok(PyList::new(py, pairs)?.into_any())
        }
        Value::Fields(fields) => to_dict(py, &Row(fields.clone())).map(Bound::into_any),
    }
}

pub(super) fn to_dict<'py>(py: Python<'py>, Row(values): &Row) -> PyResult<Bound<'py, PyDict>> {
    let fields = PyDict::new(py);
    values.iter().try_for_each(|(name, value)| fields.set_item(name, to_python(py, value)?))?;
    Ok(fields)
}

fn computed(py: Python<'_>, property: &'static Property<Measured>, f: &Table) -> PyResult<Value> {
    let compute = || property.value(&Measured::new(f.table.clone()));
    if property.cost == Cost::Heavy && f.table.vars() > QUICK_HEAVY_VARS {
        return Worker { name: property.name, threads: None, shows_progress: true }
            .run(py, |_| Ok(compute()));
    }
    guarded(|| Ok(if f.table.vars() <= QUICK_VARS { compute() } else { py.detach(compute) }))
}

fn attribute<'py>(
    property: &'static Property<Measured>,
    function: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyAny>> {
    let py = function.py();
    let table = function.getattr(intern!(py, "_table"))?;
    let f = table.cast::<Table>()?.get();
    if let Some(value) = f.recalled(property.name) {
        return to_python(py, &value);
    }
    match computed(py, property, f)? {
        Value::Integers(values) if matches!(property.compute, Compute::Spectrum(_)) => {
            Ok(PyArray1::from_vec(py, values).into_any())
        }
        value => {
            if property.is_numeric() && property.cost > Cost::Pass {
                f.remember(property.name, value.clone());
            }
            to_python(py, &value)
        }
    }
}

/// What gives a `Function` the property of this name.
#[pyfunction]
pub(super) fn getter<'py>(py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyCFunction>> {
    let property = Measured::property(name).or_internal("a listed property is missing")?;
    PyCFunction::new_closure(py, None, None, move |arguments, _| {
        attribute(property, &arguments.get_item(0)?).map(Bound::unbind)
    })
}

#[pyfunction]
pub(super) fn properties(py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
    Ok(pythonize::pythonize(py, &fields_of(&inspect::properties())?)?)
}
