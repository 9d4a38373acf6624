//! The keyword arguments of a call, with errors that name the keyword; and results on their way
//! back.

use std::fmt::Display;

use clap::ValueEnum;
use itertools::Itertools;
use pyo3::conversion::FromPyObjectOwned;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyString};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::worker::Worker;
use crate::error::{Error, ErrorKind, Result};
use crate::input::{ReadOptions, modulus};
use crate::job::Listener;
use crate::job::constructions::{Catalogues, GivenShape};
use crate::words::excerpt;

#[derive(FromPyObject)]
#[pyo3(transparent)]
pub(super) struct Keywords<'py>(Bound<'py, PyDict>);

fn refusal(name: &str, value: &Bound<'_, PyAny>, cause: impl Display) -> PyErr {
    let value = excerpt(&format!("{value:?}"));
    let fault = format!("`{name}` cannot be {}: {cause}", value.trim_matches('`'));
    Error::new(ErrorKind::Setting, fault).into()
}

fn extracted<'py, T: FromPyObjectOwned<'py>>(name: &str, value: &Bound<'py, PyAny>) -> PyResult<T> {
    let py = value.py();
    value.extract::<T>().map_err(|cause| refusal(name, value, cause.into().value(py)))
}

/// A flag that can be repeated takes one value or several.
fn one_or_several<'py>(value: &Bound<'py, PyAny>) -> PyResult<Vec<Bound<'py, PyAny>>> {
    match value.try_iter() {
        Ok(items) if !value.is_instance_of::<PyString>() => items.collect(),
        _ => Ok(vec![value.clone()]),
    }
}

/// The numbers and truth values of NumPy and SageMath count as Python's.
fn plain(name: &str, value: &Bound<'_, PyAny>) -> PyResult<Value> {
    if value.is_none() {
        Ok(Value::Null)
    } else if value.is_instance_of::<PyString>() {
        extracted::<String>(name, value).map(Value::from)
    } else if value.is_instance_of::<PyBool>() || value.extract::<bool>().is_ok() {
        extracted::<bool>(name, value).map(Value::from)
    } else {
        extracted::<u64>(name, value).map(Value::from)
    }
}

/// One of the values that a flag takes, spelt as on the command line or with `_`.
pub(super) fn choice<T: ValueEnum>(name: &str, value: &Bound<'_, PyAny>) -> PyResult<Option<T>> {
    let Some(word) = extracted::<Option<String>>(name, value)? else { return Ok(None) };
    T::from_str(&word.replace('_', "-"), true).map(Some).map_err(|_| {
        let values = T::value_variants().iter().filter_map(T::to_possible_value);
        let names = values.map(|value| value.get_name().to_owned()).join(", ");
        refusal(name, value, format!("it is one of {names}"))
    })
}

impl<'py> Keywords<'py> {
    pub(super) fn py(&self) -> Python<'py> {
        self.0.py()
    }

    /// One that the call does not have counts as `None`.
    fn value(&self, name: &str) -> PyResult<Bound<'py, PyAny>> {
        Ok(self.0.get_item(name)?.unwrap_or_else(|| self.py().None().into_bound(self.py())))
    }

    pub(super) fn get<T: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<T> {
        extracted(name, &self.value(name)?)
    }

    pub(super) fn flag(&self, name: &str) -> PyResult<bool> {
        Ok(self.get::<Option<bool>>(name)? == Some(true))
    }

    pub(super) fn list<T: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<Vec<T>> {
        let value = self.value(name)?;
        let items = if value.is_none() { Vec::new() } else { one_or_several(&value)? };
        items.iter().map(|item| extracted(name, item)).collect()
    }

    pub(super) fn choice<T: ValueEnum>(&self, name: &str) -> PyResult<Option<T>> {
        choice(name, &self.value(name)?)
    }

    /// A value that is spelt as in an experiment's file.
    pub(super) fn stored<T: DeserializeOwned>(&self, name: &str) -> PyResult<T> {
        let value = self.value(name)?;
        T::deserialize(plain(name, &value)?).map_err(|cause| refusal(name, &value, cause))
    }

    /// `options` with each keyword that is one of its fields, so a new setting needs no line here.
    pub(super) fn over<T: DeserializeOwned + Serialize>(&self, mut options: T) -> PyResult<T> {
        let mut fields = fields_of(&options)?;
        for (name, value) in &self.0 {
            let name: String = name.extract()?;
            let Some(field) = fields.get_mut(&name) else { continue };
            *field = match field {
                Value::Array(_) => self.list::<String>(&name)?.into(),
                _ => plain(&name, &value)?,
            };
            options = T::deserialize(&fields).map_err(|cause| refusal(&name, &value, cause))?;
        }
        Ok(options)
    }

    pub(super) fn reading(&self) -> PyResult<ReadOptions> {
        Ok(ReadOptions {
            form: self.choice("form")?,
            vars: self.get("vars")?,
            bit_order: self.choice("bit_order")?.unwrap_or_default(),
            first_var: self.get("first_var")?,
            plus: self.choice("plus")?,
            xnor_implies: self.flag("xnor_implies")?,
            modulus: self.modulus()?,
        })
    }

    /// From a number, a text, or anything that prints as a polynomial.
    pub(super) fn modulus(&self) -> PyResult<Option<u32>> {
        let value = self.value("modulus")?;
        if let Ok(number) = value.extract() {
            return Ok(number);
        }
        let bits = modulus::parse(value.str()?.to_str()?);
        bits.map(Some).map_err(|cause| refusal("modulus", &value, cause))
    }

    pub(super) fn shape(&self) -> PyResult<GivenShape> {
        Ok(GivenShape { encoding: self.choice("encoding")?, extra_vars: self.get("extra_vars")? })
    }

    pub(super) fn catalogues(&self) -> PyResult<Catalogues> {
        Ok(Catalogues { files: self.list("catalogue")? })
    }

    /// Does the job as the keywords `threads` and `progress` say.
    pub(super) fn run<T: Send>(
        &self,
        name: &str,
        job: impl FnOnce(&dyn Listener) -> Result<T> + Send,
    ) -> PyResult<T> {
        let progress = self.value("progress")?;
        let shows_progress = progress.is_none() || progress.is_truthy()?;
        Worker { name, threads: self.get("threads")?, shows_progress }.run(self.py(), job)
    }

    /// The same, for a result that becomes plain dicts and lists.
    pub(super) fn answer<T: Serialize>(
        &self,
        name: &str,
        job: impl FnOnce(&dyn Listener) -> Result<T> + Send,
    ) -> PyResult<Bound<'py, PyAny>> {
        let fields = self.run(name, |listener| fields_of(&job(listener)?))?;
        Ok(pythonize::pythonize(self.py(), &fields)?)
    }
}

/// A result's fields as its command has them, where a pair is a list and not a tuple.
pub(super) fn fields_of(result: &impl Serialize) -> Result<Value> {
    serde_json::to_value(result).map_err(|cause| Error::caused_by(ErrorKind::Internal, cause))
}
