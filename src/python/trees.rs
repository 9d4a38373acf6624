//! Calls that take formulas, for which a function may stand too.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use pyo3::prelude::*;
use pyo3::types::PyString;
use serde::Serialize;

use super::errors::unicode;
use super::functions::{Function, input, seeds};
use super::keywords::{Keywords, fields_of};
use super::table::Table;
use crate::construct::listing::Listing;
use crate::construct::{Encoding, Shape};
use crate::corpus::Formula;
use crate::error::Result;
use crate::expr::Expr;
use crate::expr::write::Format;
use crate::job::build::ApplyRequest;
use crate::job::constructions::{CensusRequest, ProveRequest, TestRequest};
use crate::job::item::Item;
use crate::job::{Listener, equiv, simplify as simplifying};

/// No file system has longer names, so longer text is not looked for as a file.
const MAX_NAME: usize = 255;

type Fields<'py> = PyResult<Bound<'py, PyAny>>;

/// A `Table`, a `Tree` or any other string.
pub(super) enum Operand {
    Known(Item),
    Text(String),
}

impl<'py> FromPyObject<'_, 'py> for Operand {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        if let Ok(function) = value.cast::<Table>() {
            return Ok(Self::Known(Item::Function(function.get().table.clone())));
        }
        let text = unicode(&*value.cast::<PyString>()?)?.to_owned();
        let Some(shape) = value.getattr_opt("_shape")? else { return Ok(Self::Text(text)) };
        let known: Keywords = shape.extract()?;
        let shape =
            Shape { encoding: known.choice("encoding")?, extra_vars: known.get("extra_vars")? };
        Ok(Self::Known(Item::Formula { text, shape, vars: known.get("vars")? }))
    }
}

/// Text is never a path, so this says what to do if it was meant as one.
fn check_is_no_path(text: &str, listener: &dyn Listener) -> Result<()> {
    if text.len() <= MAX_NAME && Path::new(text).exists() {
        let hint = format!("; for the file or folder, pass pathlib.Path({text:?})");
        text.parse::<Expr>().map_err(|error| error.followed_by(hint.as_str()))?;
        listener.note(format!("took `{text}` as a formula{hint}").into());
    }
    Ok(())
}

impl Operand {
    fn item(self, listener: &dyn Listener) -> Result<Item> {
        let item = match self {
            Self::Known(item) => return Ok(item),
            Self::Text(text) => Item::of_text(text, listener)?,
        };
        if let Item::Formula { text, .. } = &item {
            check_is_no_path(text, listener)?;
        }
        Ok(item)
    }

    fn formula(self, listener: &dyn Listener) -> Result<Formula> {
        self.item(listener)?.formula("formula".to_owned())
    }

    /// For a `Tree`, whose text is a formula even if it could be hex.
    fn expr(self, listener: &dyn Listener) -> Result<Expr> {
        match self {
            Self::Text(text) => check_is_no_path(&text, listener).and_then(|()| text.parse()),
            known => Ok(known.formula(listener)?.tree.expr),
        }
    }
}

fn formulas(operands: Vec<Operand>, listener: &dyn Listener) -> Result<Vec<Formula>> {
    operands.into_iter().map(|operand| operand.formula(listener)).collect()
}

/// What a tree from a file is over.
#[derive(Serialize)]
struct KnownShape {
    encoding: Encoding,
    extra_vars: usize,
}

/// A result about a tree from a file.
#[derive(Serialize)]
struct FromFile<'a, T> {
    source: &'a str,
    label: Option<&'a str>,
    /// `None` if it is no construction.
    shape: Option<KnownShape>,
    #[serde(flatten)]
    result: T,
}

fn from_file(formula: &Formula, result: impl Serialize) -> Result<serde_json::Value> {
    let construction = formula.construction().ok();
    let shape =
        construction.map(|it| KnownShape { encoding: it.encoding(), extra_vars: it.extra_vars() });
    fields_of(&FromFile { source: formula.source(), label: formula.label(), shape, result })
}

#[derive(Serialize)]
struct Parsed {
    size: usize,
    terminals: Vec<String>,
    expr: Expr,
}

impl Parsed {
    fn of(expr: Expr) -> Self {
        Self { size: expr.size(), terminals: expr.terminal_names(), expr }
    }
}

#[pyfunction]
pub(super) fn read_trees(keywords: Keywords<'_>) -> Fields<'_> {
    let input = input(&keywords.get::<PathBuf>("path")?, &keywords)?;
    keywords.answer("read_trees", |listener| {
        let formulas = input.formulas(listener)?;
        let trees = formulas.iter().map(|each| from_file(each, Parsed::of(each.expr()?.clone())));
        trees.collect::<Result<Vec<_>>>()
    })
}

#[pyfunction]
pub(super) fn parse(tree: Operand, keywords: Keywords<'_>) -> Fields<'_> {
    keywords.answer("Tree", |listener| tree.expr(listener).map(Parsed::of))
}

#[pyfunction]
pub(super) fn draw(tree: Operand, keywords: Keywords) -> PyResult<Option<String>> {
    keywords.run("Tree", |listener| Ok(tree.expr(listener)?.drawing()))
}

#[pyfunction]
pub(super) fn write(tree: Operand, keywords: Keywords) -> PyResult<String> {
    let format = keywords.choice("to")?.unwrap_or(Format::Paper);
    keywords.run("write", |listener| tree.expr(listener)?.write(format))
}

/// Takes the trees of the keyword `path`, or else `trees`.
#[pyfunction]
pub(super) fn simplify(trees: Vec<Operand>, keywords: Keywords<'_>) -> Fields<'_> {
    let request = simplifying::Request {
        rules: keywords.list("rules")?,
        effort: keywords.get("effort")?,
        rules_only: keywords.flag("rules_only")?,
        explain: keywords.flag("explain")?,
    };
    let notation = keywords.choice("to")?;
    let path: Option<PathBuf> = keywords.get("path")?;
    let input = path.map(|path| input(&path, &keywords)).transpose()?;
    keywords.answer("simplify", |listener| {
        let formulas = match &input {
            Some(input) => input.formulas(listener)?,
            None => formulas(trees, listener)?,
        };
        let mut results = Vec::new();
        request.run(&formulas, notation, |formula, result| {
            results.push(if input.is_some() {
                from_file(formula, result)?
            } else {
                fields_of(&result)?
            });
            Ok(())
        })?;
        Ok(results)
    })
}

#[pyfunction]
pub(super) fn prove(trees: Vec<Operand>, keywords: Keywords<'_>) -> Fields<'_> {
    let request = ProveRequest { shape: keywords.shape()?, catalogues: keywords.catalogues()? };
    keywords.answer("prove", |listener| {
        let mut proofs = Vec::new();
        request.run(&formulas(trees, listener)?, |_, proof| {
            proofs.push(proof);
            Ok(())
        })?;
        Ok(proofs)
    })
}

#[pyfunction]
pub(super) fn test(trees: Vec<Operand>, keywords: Keywords<'_>) -> Fields<'_> {
    let request = TestRequest {
        shape: keywords.shape()?,
        min_vars: keywords.get("min_vars")?,
        max_vars: keywords.get("max_vars")?,
        groups: keywords.get("groups")?,
    };
    let rng_seed = keywords.get("rng_seed")?;
    keywords.answer("test", |listener| request.run(&formulas(trees, listener)?, rng_seed))
}

#[pyfunction]
pub(super) fn census(keywords: Keywords<'_>) -> Fields<'_> {
    let request = CensusRequest {
        seeds: keywords.get("seeds")?,
        extra_vars: keywords.get("extra_vars")?,
        relation: keywords.choice("relation")?.unwrap_or_default(),
        wanted: Listing {
            keeps_self_duality: keywords.flag("keeps_self_duality")?,
            anti_self_dual: keywords.list("anti_self_dual")?,
            resiliency_gain: keywords.get("resiliency_gain")?,
        },
        catalogues: keywords.catalogues()?,
    };
    keywords.answer("census", |_| request.run())
}

#[pyfunction]
pub(super) fn apply(
    tree: Operand,
    f: Vec<Function>,
    g: Vec<Function>,
    keywords: Keywords,
) -> PyResult<Vec<Table>> {
    let request = ApplyRequest {
        shape: keywords.shape()?,
        seeds: seeds(&f),
        g_seeds: seeds(&g),
        times: keywords.get("times")?,
        rng_seed: keywords.get("rng_seed")?,
    };
    let built =
        keywords.run("apply", |listener| request.run(&[tree.formula(listener)?], listener))?;
    Ok(built.into_iter().map(|applied| applied.table.into()).collect())
}

pub(super) fn equivalence(keywords: &Keywords) -> PyResult<equiv::Request> {
    let (relation, sbox) = (keywords.choice("relation")?, keywords.flag("sbox")?);
    Ok(equiv::Request { relation, sbox, effort: keywords.get("effort")?, pool: true })
}

/// Takes what the keyword `path` holds, or else `operands`.
#[pyfunction]
pub(super) fn classify(operands: Vec<Operand>, keywords: Keywords) -> PyResult<Vec<Vec<usize>>> {
    let request = equivalence(&keywords)?;
    let path: Option<PathBuf> = keywords.get("path")?;
    let input = path.map(|path| input(&path, &keywords)).transpose()?;
    keywords.run("classify", |listener| {
        let items: Vec<Item> = operands.into_iter().map(|it| it.item(listener)).try_collect()?;
        match input {
            Some(input) => request.classes_in(&input, listener),
            None => request.classes_of(&items, listener),
        }
    })
}

#[pyfunction]
pub(super) fn compare(first: Operand, second: Operand, keywords: Keywords<'_>) -> Fields<'_> {
    let request = equivalence(&keywords)?;
    keywords.answer("compare", |listener| {
        request.compare(&[first.item(listener)?, second.item(listener)?], listener)
    })
}
