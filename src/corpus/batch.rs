//! Trees that belong together, as the runs of an experiment do.

use super::results::{Findings, Results};
use crate::construct::{Construction, Shape};
use crate::error::{Context, Result};
use crate::evolve::Settings;
use crate::expr::Tree;
use crate::input::{Entry, Origin};

/// The trees of one file, or all formulas of one command.
pub(crate) struct Batch {
    pub name: String,
    pub trees: Vec<Tree>,
    /// For an experiment file; its runs go with the trees one for one.
    pub results: Option<Results>,
    /// For a file of `find`.
    pub findings: Option<Findings>,
    pub origin: Origin,
    /// Whether some tree stands for a table whose variables had no names.
    pub has_tables: bool,
    /// Whether some trees are the coordinates of an S-box.
    pub has_sboxes: bool,
    /// By tree: what its experiment says of it.
    pub(super) shapes: Vec<Shape>,
}

/// `lines` are those of the runs in their file.
pub(super) fn entries_of(name: &str, findings: &Findings, lines: &[usize]) -> Vec<Entry> {
    let runs = findings.runs.iter().zip(lines);
    runs.map(|(run, line)| Entry::of_table(format!("{name}:{line}"), run.table.clone())).collect()
}

impl Batch {
    fn of_trees(name: String, trees: Vec<Tree>, origin: Origin) -> Self {
        let shapes = vec![Shape::default(); trees.len()];
        Self {
            name,
            shapes,
            trees,
            results: None,
            findings: None,
            origin,
            has_tables: false,
            has_sboxes: false,
        }
    }

    pub(crate) fn of_entries(name: String, entries: Vec<Entry>, origin: Origin) -> Result<Self> {
        let has_tables = entries.iter().any(Entry::is_bare_table);
        let has_sboxes = entries.iter().any(Entry::is_sbox);
        let trees = Entry::trees(entries)?;
        Ok(Self { has_tables, has_sboxes, ..Self::of_trees(name, trees, origin) })
    }

    /// Its functions become trees only if the user names the file.
    pub(super) fn of_findings(
        name: String,
        findings: Findings,
        lines: &[usize],
        origin: Origin,
    ) -> Result<Self> {
        let entries =
            if origin == Origin::Named { entries_of(&name, &findings, lines) } else { Vec::new() };
        Ok(Self { findings: Some(findings), ..Self::of_entries(name, entries, origin)? })
    }

    /// `lines` are those of the runs in their file.
    pub(super) fn of_file(name: String, results: Results, lines: &[usize], origin: Origin) -> Self {
        let runs = results.runs.iter().zip(lines);
        let trees = runs.map(|(run, line)| Tree::new(format!("{name}:{line}"), run.expr.clone()));
        let shape = results.experiment.settings().map(Settings::shape).unwrap_or_default();
        let batch = Self::of_trees(name.clone(), trees.collect(), origin);
        Self { shapes: vec![shape; lines.len()], results: Some(results), ..batch }
    }

    /// Results as they stand in a finished file, below its header.
    pub(crate) fn of_results(results: Results) -> Self {
        let lines: Vec<usize> = results.runs.iter().map(|run| run.run + 2).collect();
        Self::of_file(results.experiment.file_name(), results, &lines, Origin::Named)
    }

    /// All trees as one experiment.
    pub(crate) fn pooled(batches: Vec<Self>) -> Self {
        let mut pool = Self::of_trees("pool".to_owned(), Vec::new(), Origin::Named);
        for batch in batches {
            pool.trees.extend(batch.trees);
            pool.shapes.extend(batch.shapes);
        }
        pool
    }

    /// Whether it is a direct search, whose trees are functions and not constructions.
    pub(crate) fn is_search(&self) -> bool {
        self.results.as_ref().is_some_and(|results| results.experiment.settings().is_none())
    }

    /// Tree `at` in its experiment's shape, or else its own.
    pub(crate) fn construction(&self, at: usize) -> Result<Construction> {
        let tree = &self.trees[at];
        Construction::over(tree.expr.clone(), tree.inputs(), self.shapes[at]).at(&tree.source)
    }
}
