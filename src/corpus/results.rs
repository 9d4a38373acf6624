//! What an experiment's file holds, by the experiment's kind.

use std::path::Path;

use super::format::Stored;
use super::plan::{Plan, Record};
use super::runner::{self, Task, ToControl};
use crate::boolean::TruthTable;
use crate::error::{Result, bail};
use crate::evolve::{Experiment, Run};
use crate::find::{Finder, Finding};
use crate::input::Text;

/// An experiment with its finished runs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Results {
    /// The settings and seeds.
    pub experiment: Experiment,
    /// The runs, by number.
    pub runs: Vec<Run>,
}

/// A search for a function, with its finished runs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Findings {
    /// The settings.
    pub finder: Finder,
    /// The runs, by number.
    pub runs: Vec<Finding>,
}

/// Experiments, sorted by kind.
#[derive(Default)]
pub(crate) struct Kinds {
    pub results: Vec<Results>,
    pub findings: Vec<Findings>,
}

impl FromIterator<Stored> for Kinds {
    fn from_iter<I: IntoIterator<Item = Stored>>(files: I) -> Self {
        let mut kinds = Self::default();
        for Stored { experiment, runs: records } in files {
            let mut runs = Vec::new();
            let mut findings = Vec::new();
            for record in records {
                match record {
                    Record::Gp(run) => runs.push(*run),
                    Record::Find(finding) => findings.push(*finding),
                }
            }
            match experiment {
                Plan::Gp(experiment) => {
                    kinds.results.push(Results { experiment: *experiment, runs })
                }
                Plan::Find(finder) => {
                    kinds.findings.push(Findings { finder: *finder, runs: findings })
                }
            }
        }
        kinds
    }
}

fn read(path: &Path) -> Result<Kinds> {
    Ok([Stored::parse(&Text::read(path)?)?].into_iter().collect())
}

fn run_into(plan: &Plan, folder: &Path) -> Result<Kinds> {
    Ok(runner::complete(&[Task::whole(plan, folder)], &ToControl::default())?.into_iter().collect())
}

impl Results {
    /// Reads an experiment file.
    ///
    /// # Errors
    /// If it is not one of `evolve` or `search`, is damaged, or comes from a newer release.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let Some(results) = read(path)?.results.pop() else {
            bail!(Input, "{}: this is a file of `find`, which `Findings` reads", path.display());
        };
        Ok(results)
    }
}

impl Findings {
    /// Reads the file of a search for a function.
    ///
    /// # Errors
    /// If it is not one, is damaged, or comes from a newer release.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let Some(findings) = read(path)?.findings.pop() else {
            bail!(
                Input,
                "{}: this is a file of `evolve` or `search`, which `Results` reads",
                path.display()
            );
        };
        Ok(findings)
    }

    /// The functions that meet the criteria.
    pub(crate) fn found_tables(&self) -> Vec<TruthTable> {
        self.runs.iter().filter(|run| run.found).map(|run| run.table.clone()).collect()
    }

    /// The run that came closest to the criteria; the first of equals.
    pub(crate) fn best(&self) -> Option<&Finding> {
        let merit = |run| self.finder.merit(run);
        self.runs.iter().reduce(|best, run| if merit(run) > merit(best) { run } else { best })
    }
}

impl Experiment {
    /// Computes all runs in parallel and stores them in `folder`, as the commands do. Runs that
    /// are already there are kept.
    ///
    /// # Errors
    /// If the file cannot be written, is damaged, or is being written by another process.
    pub fn run_into(&self, folder: impl AsRef<Path>) -> Result<Results> {
        Ok(run_into(&self.clone().into(), folder.as_ref())?.results.remove(0))
    }
}

impl Finder {
    /// Computes all runs and stores them in `folder`, as `gpcons find` does. Runs that are already
    /// there are kept.
    ///
    /// # Errors
    /// If the file cannot be written, is damaged, or is being written by another process.
    pub fn run_into(&self, folder: impl AsRef<Path>) -> Result<Findings> {
        Ok(run_into(&Plan::Find(self.clone().into()), folder.as_ref())?.findings.remove(0))
    }
}
