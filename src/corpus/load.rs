//! Gathers the input of a command. Experiment files are read here, and all else by `input`.

use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::batch::Batch;
use super::format::{self, Tail};
use crate::error::{Context, Result, bail};
use crate::expr::{Expr, Tree};
use crate::input::{self, Found, Origin, Reader, TableOptions, Text, Total, json};
use crate::words::counted;

const MAX_TREES: usize = 200_000;

/// Where a command's input is.
pub(crate) struct Sources {
    pub paths: Vec<PathBuf>,
    /// Formulas that are given directly, each a text of its own.
    pub formulas: Vec<Text>,
    /// What those are called together.
    pub formulas_name: &'static str,
}

impl Sources {
    fn formula_trees(&self, reader: &Reader) -> Result<Vec<Tree>> {
        self.formulas.iter().map(|text| reader.formula(text)).collect()
    }

    fn listed(&self) -> String {
        self.paths.iter().map(|path| path.display()).join(", ")
    }
}

/// A `.jsonl` file whose first line is no JSON is taken for a damaged experiment.
fn is_experiment(text: &Text) -> bool {
    json::is_experiment(text)
        || (text.name.ends_with(".jsonl") && !text.first_line().is_empty() && !json::is_json(text))
}

fn experiment(text: &Text, origin: Origin, reader: &mut Reader) -> Result<Batch> {
    let format::Parsed { results, lines } = format::parse(text, Tail::Refuse)?;
    if !results.is_complete() {
        reader.note(format!(
            "{} holds {} of its {}; the command that made it will complete it",
            text.name,
            results.runs.len(),
            counted(results.experiment.gp().runs, "run")
        ));
    }
    Ok(Batch::of_file(text.name.clone(), results, &lines, origin))
}

/// The trees of one file; none if it lies in a folder and holds something else.
pub(crate) fn batch(text: &Text, origin: Origin, reader: &mut Reader) -> Result<Batch> {
    if is_experiment(text) {
        return experiment(text, origin, reader);
    }
    Ok(Batch::of_trees(text.name.clone(), reader.trees_of_file(text, origin)?, origin))
}

/// One batch for all formulas, if there are any, and then one for each file that has trees.
pub(crate) fn batches(sources: &Sources, reader: &mut Reader) -> Result<Vec<Batch>> {
    let formulas = sources.formula_trees(reader)?;
    let mut count = formulas.len();
    let mut batches =
        vec![Batch::of_trees(sources.formulas_name.to_owned(), formulas, Origin::Named)];
    for file in input::files(&sources.paths, reader)? {
        let batch = batch(&Text::read(&file.path)?, file.origin, reader)?;
        count += batch.trees.len();
        if count > MAX_TREES {
            bail!(
                Limit,
                "{}: with this file the input is past the limit of {MAX_TREES} trees",
                batch.name
            );
        }
        batches.push(batch);
    }
    batches.retain(|batch| !batch.trees.is_empty());
    if batches.is_empty() {
        bail!(Input, "found no trees in {}; `gpcons evolve` makes some", sources.listed());
    }
    Ok(batches)
}

fn functions_of_file(
    text: &Text,
    origin: Origin,
    options: TableOptions,
    reader: &mut Reader,
) -> Result<Vec<Found>> {
    if !json::is_experiment(text) {
        return reader.functions_of_file(text, origin, options);
    }
    let batch = experiment(text, origin, reader)?;
    // A search's tree need not name all of its variables.
    let search = batch.results.as_ref().filter(|_| batch.is_search());
    let vars = options.vars.or(search.map(|results| results.experiment.vars()));
    reader.functions_of_trees(&batch.trees, vars)
}

/// The functions of the formulas, and then those of each file.
pub(crate) fn functions(
    sources: &Sources,
    options: TableOptions,
    reader: &mut Reader,
) -> Result<Vec<Found>> {
    let formulas = sources.formula_trees(reader)?;
    let mut found = reader.functions_of_trees(&formulas, options.vars)?;
    let mut total = Total::default();
    for file in input::files(&sources.paths, reader)? {
        let functions = functions_of_file(&Text::read(&file.path)?, file.origin, options, reader)?;
        functions
            .iter()
            .try_for_each(|function| total.add(&function.table))
            .at(file.path.display())?;
        found.extend(functions);
    }
    if found.is_empty() {
        bail!(Input, "found no functions in {}", sources.listed());
    }
    Ok(found)
}

/// Reads every tree of a file or a folder, in any notation that the commands read.
///
/// # Errors
/// If a tree is malformed, with its file, line and column, or if there is none.
pub fn read_trees(path: impl AsRef<Path>) -> Result<Vec<Expr>> {
    let sources =
        Sources { paths: vec![path.as_ref().to_owned()], formulas: Vec::new(), formulas_name: "" };
    let batches = batches(&sources, &mut Reader::default())?;
    Ok(batches.into_iter().flat_map(|batch| batch.trees).map(|tree| tree.expr).collect())
}
