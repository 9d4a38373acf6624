//! Finds single functions in files and folders, whether they are tables or trees.

use std::path::PathBuf;

use super::sources::{self, formula_text};
use crate::error::{Context, Result, bail};
use crate::expr::read::tables::{Found, TableOptions, check_total, holds_tables};
use crate::expr::read::{self, Reader, Tree};
use crate::text::Text;

fn in_file(
    text: &Text,
    named: bool,
    options: TableOptions,
    reader: &mut Reader,
) -> Result<Vec<Found>> {
    let first = text.code_lines().next().map_or("", |line| line.text.trim_start());
    if super::format::is_experiment(text) || (first.starts_with('{') && !first.contains("\"hex\""))
    {
        let Some(batch) = sources::batch(text, named, reader)? else { return Ok(Vec::new()) };
        // A search's tree need not name all of its variables.
        let searched = batch
            .results
            .as_ref()
            .filter(|_| batch.is_search())
            .map(|results| results.experiment.vars());
        return TableOptions { vars: options.vars.or(searched), ..options }
            .of_trees(&batch.trees, reader);
    }
    if !named && !holds_tables(text) && !read::holds_trees(text) {
        reader.warnings.push(format!("passed over {}: it holds no functions", text.name));
        return Ok(Vec::new());
    }
    options.functions(text, reader)
}

/// The functions of the `formulas`, and then those of each file.
pub(crate) fn load(
    paths: &[PathBuf],
    formulas: &[String],
    options: TableOptions,
    reader: &mut Reader,
) -> Result<Vec<Found>> {
    let mut found = Vec::new();
    for text in formulas.iter().enumerate().map(|(index, formula)| formula_text(index, formula)) {
        found.extend(
            options.of_trees(&[Tree::new(text.name.clone(), reader.formula(&text)?)], reader)?,
        );
    }
    let mut bits = 0;
    for (path, named) in sources::files(paths, reader)? {
        let functions = in_file(&Text::read(&path)?, named, options, reader)?;
        bits += functions.iter().map(|(_, table)| table.rows()).sum::<usize>();
        check_total(bits).at(path.display())?;
        found.extend(functions);
    }
    if found.is_empty() {
        bail!(
            "found no functions in {}",
            itertools::join(paths.iter().map(|path| path.display()), ", ")
        );
    }
    Ok(found)
}
