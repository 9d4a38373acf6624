//! The values of an S-box, and the calls that take S-boxes.

use std::path::PathBuf;
use std::sync::Arc;

use itertools::Itertools;
use numpy::{PyArray1, PyArrayMethods};
use pyo3::prelude::*;
use pyo3::types::PyString;

use super::errors::{guarded, unicode};
use super::functions::{input, request};
use super::keywords::{Keywords, choice, fields_of};
use super::properties::to_python;
use super::sage;
use super::table::Table;
use super::trees::equivalence;
use super::worker::{self, Worker};
use crate::corpus::load;
use crate::error::{Error, ErrorKind, OrInternal, Result, bail};
use crate::input::{FoundSBox, ReadOptions, Reader, Tabulated};
use crate::job::inspect::Layout;
use crate::job::{Listener, Sourced};
use crate::report::sboxes::heat_maps;
use crate::sbox::SBox;

/// Up to so many input and output bits, a table takes less time than starting a thread.
const QUICK_BITS: usize = 16;

type Fields<'py> = PyResult<Bound<'py, PyAny>>;

#[pyclass(frozen, eq, hash, module = "gpcons._native")]
#[derive(PartialEq, Hash)]
pub(super) struct Lookup(Arc<SBox>);

/// An `SBox`, as far as Rust needs it.
#[derive(FromPyObject)]
pub(super) struct Given {
    #[pyo3(attribute("_lookup"))]
    lookup: Py<Lookup>,
    source: Option<String>,
    label: Option<String>,
}

/// Errors call an S-box by its place in its file, or else in the list.
fn found(sboxes: Vec<Given>) -> Vec<FoundSBox> {
    let found = sboxes.into_iter().enumerate().map(|(at, Given { lookup, source, label })| {
        let source = source.unwrap_or_else(|| format!("S-box {at}"));
        FoundSBox { source, label, sbox: lookup.get().0.clone() }
    });
    found.collect()
}

fn of_text(text: &str, options: ReadOptions, listener: &dyn Listener) -> Result<SBox> {
    let reader = Reader::new(options.for_sboxes());
    let items = listener.reading(reader, |reader| load::tables_in(text, reader))?;
    match &Tabulated::sboxes(items)?[..] {
        [only] => Ok(SBox::clone(&only.sbox)),
        all => bail!(
            Input,
            "the text holds {} S-boxes, not one; `read_sboxes` takes a file",
            all.len()
        ),
    }
}

fn of_values(values: &Bound<'_, PyAny>) -> PyResult<SBox> {
    let numbers = values.try_iter()?.enumerate().map(|(at, value)| {
        let value = value?;
        value.extract::<u32>().map_err(|_| {
            let fault = format!("value {at} is {value:?}, and no whole number from 0 to 2^32 - 1");
            Error::new(ErrorKind::Input, fault).into()
        })
    });
    // One more than the limit is enough to refuse an endless iterator.
    Ok(SBox::new(numbers.take((1 << crate::boolean::MAX_VARS) + 1).collect::<PyResult<_>>()?)?)
}

fn of_object(value: &Bound<'_, PyAny>) -> PyResult<SBox> {
    if sage::has_class(value, "Polynomial")? {
        let (polynomial, field) = sage::over_field(value)?;
        Ok(SBox::new(polynomial.values(&field)?)?.with_outputs(field.degree())?)
    } else if sage::has_class(value, "SBox")? {
        Ok(of_values(value)?.with_outputs(value.call_method0("output_size")?.extract()?)?)
    } else {
        of_values(value)
    }
}

impl Lookup {
    fn work<T: Send>(
        &self,
        py: Python<'_>,
        name: &str,
        job: impl FnOnce(&SBox) -> Result<T> + Send,
    ) -> PyResult<T> {
        Worker { name, threads: None, shows_progress: true }.run(py, |_| job(&self.0))
    }
}

#[pymethods]
impl Lookup {
    /// `keywords` are those of `SBox`.
    #[new]
    fn new(value: &Bound<'_, PyAny>, keywords: Keywords) -> PyResult<Self> {
        let options = keywords.reading()?;
        let sbox = if let Ok(other) = value.cast::<Self>() {
            SBox::clone(&other.get().0)
        } else if let Ok(text) = value.cast::<PyString>() {
            worker::at_once(value.py(), |listener| of_text(unicode(text)?, options, listener))?
        } else {
            guarded(|| of_object(value))?
        };
        if let Some(vars) = options.vars.filter(|&vars| vars != sbox.inputs()) {
            let fault = format!("`vars` is {vars}, but the S-box has {} input bits", sbox.inputs());
            return Err(Error::new(ErrorKind::Setting, fault).into());
        }
        let outputs: Option<usize> = keywords.get("outputs")?;
        let outputs = outputs.unwrap_or(sbox.outputs());
        Ok(Self(sbox.with_outputs(outputs)?.into()))
    }

    #[getter]
    fn outputs(&self) -> usize {
        self.0.outputs()
    }

    fn values(&self) -> Vec<u32> {
        self.0.values().to_vec()
    }

    fn measure<'py>(&self, py: Python<'py>, name: &str) -> Fields<'py> {
        to_python(py, &self.work(py, name, |sbox| sbox.measure(name))?)
    }

    fn table<'py>(&self, kind: &Bound<'py, PyAny>) -> Fields<'py> {
        let (py, kind) = (kind.py(), choice("table", kind)?.or_internal("no table is named")?);
        let grid = match self.0.inputs() + self.0.outputs() {
            ..=QUICK_BITS => guarded(|| Ok(self.0.table(kind)?))?,
            _ => self.work(py, "table", |sbox| sbox.table(kind))?,
        };
        let entries = PyArray1::from_iter(py, grid.entries.iter().map(|&entry| i64::from(entry)));
        Ok(entries.reshape([grid.rows().len(), grid.columns])?.into_any())
    }

    /// The title and the SVG of each table.
    fn heat_maps(&self, py: Python<'_>) -> PyResult<Vec<(&'static str, String)>> {
        let maps = self.work(py, "SBox", heat_maps)?;
        Ok(maps.into_iter().map(|(kind, svg)| (kind.title(), svg)).collect())
    }

    fn component(&self, mask: i64) -> Result<Table> {
        let Ok(mask) = u32::try_from(mask) else { bail!(Setting, "`mask` cannot be {mask}") };
        self.0.component(mask).map(Table::from)
    }

    fn inverse(&self) -> Result<Self> {
        Ok(Self(self.0.inverse()?.into()))
    }
}

/// Each S-box with its source and its label.
#[pyfunction]
pub(super) fn read_sboxes(keywords: Keywords) -> PyResult<Vec<(Lookup, String, Option<String>)>> {
    let input = input(&keywords.get::<PathBuf>("path")?, &keywords)?;
    let files = keywords.run("read_sboxes", |listener| input.sbox_files(listener))?;
    let found = files.into_iter().flat_map(|file| file.sboxes);
    Ok(found.map(|FoundSBox { source, label, sbox }| (Lookup(sbox), source, label)).collect_vec())
}

#[pyfunction]
pub(super) fn inspect_sboxes(sboxes: Vec<Given>, keywords: Keywords<'_>) -> Fields<'_> {
    let (request, sboxes) = (request(&keywords)?, found(sboxes));
    let folder: Option<PathBuf> =
        keywords.flag("report")?.then(|| keywords.get("out")).transpose()?;
    keywords.answer("inspect", |listener| {
        let inspector = request.sbox_inspector(sboxes, Layout::Objects, listener)?;
        if let Some(folder) = folder {
            inspector.report()?.map_or(Ok(()), |report| report.write(folder))?;
        }
        let mut results = Vec::new();
        inspector.run(|FoundSBox { source, label, .. }, result| {
            results.push(fields_of(&Sourced { source, label: label.as_deref(), result })?);
            Ok(())
        })?;
        Ok(results)
    })
}

#[pyfunction]
pub(super) fn classify_sboxes(sboxes: Vec<Given>, keywords: Keywords) -> PyResult<Vec<Vec<usize>>> {
    let (request, sboxes) = (equivalence(&keywords)?, found(sboxes));
    keywords.run("classify", |listener| request.classes_of_sboxes(sboxes, listener))
}

#[pyfunction]
pub(super) fn compare_sboxes(pair: Vec<Given>, keywords: Keywords<'_>) -> Fields<'_> {
    let (request, pair) = (equivalence(&keywords)?, found(pair));
    keywords.answer("compare", |listener| request.compare_sboxes(pair, listener))
}

#[pyfunction]
pub(super) fn is_new_sbox(
    sbox: Vec<Given>,
    known: Vec<Given>,
    keywords: Keywords,
) -> PyResult<bool> {
    let (request, [sbox, known]) = (equivalence(&keywords)?, [sbox, known].map(found));
    keywords.run("is_new", |listener| request.is_new_sbox(sbox, known, listener))
}
