//! Writes a report's files in place of an earlier report's.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use itertools::iproduct;
use tempfile::TempPath;

use super::document::MAX_DETAILED;
use crate::error::{Context, Result};

/// The tables that any report may have.
const TABLES: &[&str] = &[
    "claims",
    "misprints",
    "comparisons",
    "readings",
    "draws",
    "functions",
    "finds",
    "groups",
    "runs",
    "classes",
    "sizes",
    "formulas",
    "searches",
    "fitness",
    "sboxes",
    "sbox-classes",
    "direct",
    "records",
    "constructed",
    "simplest",
    "examples",
];

const NUMBERED_PLOTS: &[&str] = &[
    "matrix",
    "graph",
    "convergence",
    "spectrum",
    "fitness",
    "search-convergence",
    "ddt",
    "lat",
    "bct",
];

/// What the verdicts of the reproduction rest on.
pub(crate) const OUTCOMES_OF_DRAWS: &str = "outcomes/constructions.csv";
pub(crate) const OUTCOMES_OF_DIRECT_SEARCH: &str = "outcomes/direct-search.csv";

#[derive(Clone, Debug)]
pub(crate) struct File {
    /// Relative to the report's folder.
    pub name: PathBuf,
    pub content: String,
}

impl File {
    pub(crate) fn new(name: impl Into<PathBuf>, content: String) -> Self {
        Self { name: name.into(), content }
    }

    /// Writes the content under a spare name beside its place.
    fn stage(&self, folder: &Path) -> Result<TempPath> {
        let path = folder.join(&self.name);
        let parent = path.parent().unwrap_or(folder);
        fs::create_dir_all(parent).cannot("create", parent)?;
        // Made as a plain file, so that it gets the user's usual permissions.
        let spare = tempfile::Builder::new().make_in(parent, |spare| fs::File::create_new(spare));
        let mut spare = spare.cannot("write", &path)?;
        spare.as_file_mut().write_all(self.content.as_bytes()).cannot("write", &path)?;
        Ok(spare.into_temp_path())
    }
}

/// The names of the files that some reports have and others lack.
fn optional_names() -> impl Iterator<Item = String> {
    let plots = iproduct!(NUMBERED_PLOTS, 1..=MAX_DETAILED)
        .map(|(plot, number)| format!("plots/{plot}-{number}.svg"));
    let tables =
        iproduct!(TABLES, ["csv", "tex"]).map(|(table, ending)| format!("tables/{table}.{ending}"));
    let others =
        ["plots/sizes.svg", "plots/draws.svg", OUTCOMES_OF_DRAWS, OUTCOMES_OF_DIRECT_SEARCH];
    plots.chain(tables).chain(others.map(str::to_owned))
}

/// No file is replaced until all are written, so a failure leaves the earlier report whole.
pub(super) fn write(files: &[File], folder: &Path) -> Result<()> {
    let staged = files.iter().map(|file| file.stage(folder)).collect::<Result<Vec<_>>>()?;
    for (file, spare) in files.iter().zip(staged) {
        let path = folder.join(&file.name);
        spare.persist(&path).map_err(std::io::Error::from).cannot("write", &path)?;
    }
    // What an earlier report had and this one lacks would pass for current.
    for stale in
        optional_names().filter(|name| files.iter().all(|file| file.name != Path::new(name)))
    {
        let _ = fs::remove_file(folder.join(stale));
    }
    Ok(())
}
