//! Calls about whole functions.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::keywords::Keywords;
use super::properties::to_dict;
use super::table::Table;
use crate::boolean::TruthTable;
use crate::construct::build::BuildOptions;
use crate::corpus::load::Sources;
use crate::error::{Result, bail};
use crate::input::{Found, Lone, Selection, Tabulated};
use crate::job::inspect::{Inspected, Layout, Request};
use crate::job::seed_file::{self, SeedSource};
use crate::job::{self, Input, sameness};
use crate::measure::Row;

/// A `Function`, as far as Rust needs it.
#[derive(FromPyObject)]
pub(super) struct Function {
    #[pyo3(attribute("_table"))]
    table: Py<Table>,
    source: Option<String>,
}

impl Function {
    fn table(&self) -> TruthTable {
        self.table.get().table.clone()
    }
}

/// Errors call a function by its place in its file, or else in the list.
fn found(functions: &[Function], noun: &str) -> Vec<Found> {
    let found = functions.iter().enumerate().map(|(at, function)| {
        let source = function.source.clone().unwrap_or_else(|| format!("{noun} {at}"));
        Found::new(source, None, function.table())
    });
    found.collect()
}

pub(super) fn seeds(functions: &[Function]) -> SeedSource {
    SeedSource::Functions(found(functions, "seed"))
}

pub(super) fn input(path: &Path, keywords: &Keywords) -> PyResult<Input> {
    let selection = Selection {
        pattern: keywords.get("match")?,
        column: keywords.get::<Option<Bound<PyAny>>>("column")?.map(|column| column.to_string()),
    };
    Ok(Input { sources: Sources::of_path(path), options: keywords.reading()?, selection })
}

/// The table of each function, and where it is from.
#[pyfunction]
pub(super) fn read<'py>(keywords: Keywords<'py>) -> PyResult<Vec<(Table, Bound<'py, PyDict>)>> {
    let py = keywords.py();
    let input = input(&keywords.get::<PathBuf>("path")?, &keywords)?;
    let items = keywords.run("read", |listener| {
        let items = input.tables(listener)?.into_iter().map(|item| match item {
            Tabulated::Function(found) => (vec![found], None),
            Tabulated::SBox(found) => (found.coordinates(), Some(found.sbox.figures())),
        });
        Ok(items.collect_vec())
    })?;
    let mut functions = Vec::new();
    for (coordinates, sbox) in items {
        for Found { source, label, table, .. } in coordinates {
            let origin = PyDict::new(py);
            origin.set_item("source", source)?;
            origin.set_item("label", label)?;
            origin
                .set_item("sbox", sbox.as_ref().map(|figures| to_dict(py, figures)).transpose()?)?;
            functions.push((table.into(), origin));
        }
    }
    Ok(functions)
}

pub(super) fn request(keywords: &Keywords) -> PyResult<Request> {
    Ok(Request {
        show: keywords.list("show")?,
        conditions: keywords.list("where")?,
        spectrum: keywords.flag("spectrum")?,
        full: keywords.flag("full")?,
        table: keywords.choice("table")?,
        coordinates: keywords.flag("coordinates")?,
    })
}

/// The position and the fields of each function that is kept.
#[pyfunction]
pub(super) fn inspect<'py>(
    functions: Vec<Function>,
    keywords: Keywords<'py>,
) -> PyResult<Vec<(usize, Bound<'py, PyDict>)>> {
    let inspector = request(&keywords)?.inspector(Layout::Objects, keywords.reading()?)?;
    let items = found(&functions, "function").into_iter().map(Tabulated::Function).collect_vec();
    let kept = keywords.run("inspect", |listener| {
        let mut kept = Vec::new();
        let values = |some: &[Inspected]| {
            Ok(some
                .iter()
                .flat_map(|it| &it.values.0)
                .map(|(_, value)| value.clone())
                .collect_vec())
        };
        inspector.run(&items, listener, values, |position, values| {
            kept.push((position, values));
            Ok(())
        })?;
        Ok(kept)
    })?;
    let fields = kept.into_iter().map(|(position, values)| {
        let names = inspector.columns.iter().map(|column| column.name());
        Ok((position, to_dict(keywords.py(), &Row(names.zip(values).collect()))?))
    });
    fields.collect()
}

#[pyfunction]
pub(super) fn build<'py>(
    given: Vec<Function>,
    keywords: Keywords<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    let options = BuildOptions {
        vars: keywords.get("vars")?,
        resiliency: keywords.get("resiliency")?,
        immunity: keywords.stored("immunity")?,
        degree: keywords.get("degree")?,
        family: keywords.choice("family")?,
        modulus: keywords.modulus()?,
        rng_seed: keywords.get("rng_seed")?,
    };
    keywords.answer("build", |listener| job::build::build(&options, seeds(&given), listener))
}

#[pyfunction]
pub(super) fn save(functions: Vec<Function>, path: PathBuf) -> Result<()> {
    let tables = functions.iter().map(Function::table).collect_vec();
    if tables.is_empty() || tables.iter().any(|table| table.vars() < 2) {
        bail!(Input, "a file holds one function or more, each of at least 2 variables");
    }
    // With a blank line between them, no two can be taken for the halves of one.
    seed_file::save(&path, &tables.iter().map(|table| format!("0x{table}\n")).join("\n"))
}

/// Whether a text can be a truth table in hex.
#[pyfunction]
pub(super) fn is_hex(text: &Bound<'_, pyo3::types::PyString>) -> bool {
    Lone::of(&text.to_string_lossy()) != Lone::SomethingElse
}

#[pyfunction]
pub(super) fn is_new(
    function: Vec<Function>,
    known: Vec<Function>,
    keywords: Keywords,
) -> PyResult<bool> {
    let [function, known] = [function, known].map(|all| all.iter().map(Function::table).collect());
    let effort = keywords.get("effort")?;
    keywords.run("is_new", |listener| sameness::is_new(function, known, effort, listener))
}
