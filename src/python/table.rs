//! A truth table that stays in Rust, so that a quick question costs no conversion.

use std::hash::{Hash, Hasher};
use std::sync::{Mutex, PoisonError};

use numpy::{PyArray1, PyUntypedArray};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PySequence, PyString, PyTuple};

use super::errors::{guarded, unicode};
use super::keywords::Keywords;
use super::{sage, values, worker};
use crate::boolean::{MAX_VARS, TruthTable, linear};
use crate::error::{Error, ErrorKind, Result, bail, check_range};
use crate::input::ReadOptions;
use crate::job::item;
use crate::measure::Value;
use crate::message::setting;

/// The values of a Boolean function.
#[pyclass(frozen, eq, hash, module = "gpcons._native")]
pub(super) struct Table {
    pub table: TruthTable,
    /// The numbers that were asked for so far. Spectra are not kept, since they are large.
    known: Mutex<Vec<(&'static str, Value)>>,
}

impl From<TruthTable> for Table {
    fn from(table: TruthTable) -> Self {
        Self { table, known: Mutex::default() }
    }
}

impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        self.table == other.table
    }
}

impl Hash for Table {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.table.hash(state);
    }
}

/// Only what is known to list values is taken as such. A polynomial lists its coefficients too, and
/// can be called, but means another function.
fn of_object(value: &Bound<'_, PyAny>, vars: Option<usize>) -> PyResult<TruthTable> {
    let class = value.get_type().name()?;
    let refusal = |why: &str| {
        PyTypeError::new_err(format!("cannot make a Function of a value of type {class}{why}"))
    };
    let size = || vars.ok_or_else(|| refusal(" without `vars`"));
    if let Ok(array) = value.cast::<PyUntypedArray>() {
        values::of_array(array)
    } else if value.is_instance_of::<pyo3::types::PyInt>()
        || value.hasattr("__index__")? && !value.hasattr("__len__")?
    {
        values::of_integer(value, size()?)
    } else if sage::has_class(value, "BooleanPolynomial")? {
        sage::of_boolean_polynomial(value)
    } else if sage::has_class(value, "Polynomial")? {
        sage::trace_of(value)
    } else if value.hasattr("nvariables")? && value.hasattr("truth_table")? {
        values::of_sequence(&value.call_method0("truth_table")?)
    } else if value.cast::<PySequence>().is_ok() || sage::has_class(value, "FreeModuleElement")? {
        values::of_sequence(value)
    } else if sage::has_class(value, "SageObject")? {
        Err(refusal(
            "; of SageMath's, it takes a BooleanFunction, a Boolean polynomial, a polynomial over \
             GF(2^n) or a vector",
        ))
    } else if value.hasattr("__array__")? && !value.is_callable() {
        values::of_array(value.call_method0("__array__")?.cast()?)
    } else if value.is_callable() && !value.hasattr("__iter__")? {
        values::of_callable(value, size()?)
    } else {
        Err(refusal(""))
    }
}

fn of_value(value: &Bound<'_, PyAny>, options: ReadOptions) -> PyResult<TruthTable> {
    options.check()?;
    if options != (ReadOptions { vars: options.vars, ..ReadOptions::default() }) {
        let fault = "`form`, `bit_order`, `first_var`, `plus` and `modulus` are about text";
        return Err(Error::new(ErrorKind::Setting, fault).into());
    }
    let table = if value.is_instance_of::<PyList>() || value.is_instance_of::<PyTuple>() {
        values::of_sequence(value)?
    } else if let Ok(other) = value.cast::<Table>() {
        other.get().table.clone()
    } else {
        of_object(value, options.vars)?
    };
    match options.vars.filter(|&vars| vars != table.vars()) {
        Some(vars) => {
            let fault =
                format!("`vars` is {vars}, but the function has {} variables", table.vars());
            Err(Error::new(ErrorKind::Setting, fault).into())
        }
        None => Ok(table),
    }
}

impl Table {
    pub(super) fn recalled(&self, name: &str) -> Option<Value> {
        let known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        known.iter().find(|(other, _)| *other == name).map(|(_, value)| value.clone())
    }

    pub(super) fn remember(&self, name: &'static str, value: Value) {
        self.known.lock().unwrap_or_else(PoisonError::into_inner).push((name, value));
    }

    fn input(&self, name: &'static str, number: i64) -> Result<usize> {
        check_range(setting(name), number, 0..=self.table.rows() as i64 - 1)
            .map(|()| number as usize)
    }

    fn bits(&self) -> Vec<u8> {
        let mut bits = vec![0; self.table.rows()];
        for (bits, word) in bits.chunks_mut(64).zip(self.table.words()) {
            bits.iter_mut().enumerate().for_each(|(at, bit)| *bit = (word >> at & 1) as u8);
        }
        bits
    }
}

#[pymethods]
impl Table {
    /// `reading` has the keywords of `Function`, if any is given.
    #[new]
    #[pyo3(signature = (value, reading=None))]
    fn new(value: &Bound<'_, PyAny>, reading: Option<Keywords>) -> PyResult<Self> {
        let options = reading.map_or(Ok(ReadOptions::default()), |keywords| keywords.reading())?;
        let table = match value.cast::<PyString>() {
            Ok(text) => worker::at_once(value.py(), |listener| {
                item::function_of(unicode(text)?, options, listener)
            }),
            Err(_) => guarded(|| of_value(value, options)),
        };
        table.map(Self::from)
    }

    fn __len__(&self) -> usize {
        self.table.rows()
    }

    fn at(&self, x: i64) -> Result<u8> {
        Ok(self.table.get(self.input("x", x)?).into())
    }

    fn to_numpy<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<u8>> {
        PyArray1::from_vec(py, self.bits())
    }

    fn __xor__(&self, other: &Self) -> Self {
        (&self.table ^ &other.table).into()
    }

    fn __and__(&self, other: &Self) -> Self {
        (&self.table & &other.table).into()
    }

    fn __or__(&self, other: &Self) -> Self {
        (&self.table | &other.table).into()
    }

    fn derivative(&self, direction: i64) -> Result<Self> {
        Ok((&self.table ^ &self.table.shifted(self.input("direction", direction)?)).into())
    }

    fn restrict(&self, values: Vec<(i64, i64)>) -> Result<Self> {
        let vars = self.table.vars();
        let mut columns = linear::identity(vars);
        let mut offset = 0;
        for (var, value) in values {
            if !(0..vars as i64).contains(&var) || !(0..=1).contains(&value) {
                bail!(
                    Setting,
                    "cannot hold x{var} at {value}: the function has {vars} variables, each 0 or 1"
                );
            }
            columns.retain(|column| *column != 1 << var);
            offset |= (value as usize) << var;
        }
        Ok(self.table.substitute(&columns, offset).into())
    }

    fn compose(&self, columns: Vec<i64>, shift: i64) -> Result<Self> {
        if columns.len() > MAX_VARS {
            bail!(Limit, "{} columns are past the limit of {MAX_VARS} variables", columns.len());
        }
        let columns = columns.into_iter().map(|column| self.input("columns", column));
        let columns: Vec<usize> = columns.collect::<Result<_>>()?;
        Ok(self.table.substitute(&columns, self.input("shift", shift)?).into())
    }
}
