//! An experiment of any kind, as far as storing and sharing out its runs goes.

use serde::Serialize;

use crate::error::Result;
use crate::evolve::{Experiment, Run};
use crate::find::{Finder, Finding, Glimpse};
use crate::message::Message;

/// Runs shorter than this cost less to repeat than to force to the disk one by one.
const SYNCED_FROM_EVALUATIONS: u64 = 100_000;
/// The default budget of a search for a function, as so many evaluations of a tree.
const FIND_COST: u64 = 100_000_000;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Plan {
    /// Genetic programming.
    Gp(Box<Experiment>),
    Find(Box<Finder>),
}

/// The result of one run.
#[derive(Clone, Serialize)]
#[serde(untagged)]
pub(crate) enum Record {
    Gp(Box<Run>),
    Find(Box<Finding>),
}

impl From<Experiment> for Plan {
    fn from(experiment: Experiment) -> Self {
        Self::Gp(experiment.into())
    }
}

impl Plan {
    pub(crate) fn runs(&self) -> usize {
        match self {
            Self::Gp(experiment) => experiment.gp().runs,
            Self::Find(finder) => finder.options.runs,
        }
    }

    pub(crate) fn title(&self) -> String {
        match self {
            Self::Gp(experiment) => experiment.title(),
            Self::Find(finder) => finder.title(),
        }
    }

    pub(crate) fn file_name(&self) -> String {
        match self {
            Self::Gp(experiment) => experiment.file_name(),
            Self::Find(finder) => finder.file_name(),
        }
    }

    /// The trees that a run evaluates.
    pub(crate) fn evals(&self) -> u64 {
        match self {
            Self::Gp(experiment) => experiment.gp().evals,
            Self::Find(_) => 0,
        }
    }

    /// An estimate of a run's time, in evaluations of a small tree.
    pub(super) fn cost(&self) -> u64 {
        match self {
            Self::Gp(experiment) => {
                experiment.gp().evals.min(1 << 36)
                    * experiment.vars().saturating_sub(8).max(1) as u64
            }
            Self::Find(finder) => finder.options.steps.unwrap_or(FIND_COST).min(1 << 40),
        }
    }

    pub(super) fn run(&self, run: usize, watch: &(dyn Fn(&Glimpse) + Sync)) -> Result<Record> {
        match self {
            Self::Gp(experiment) => experiment.run(run).map(|run| Record::Gp(run.into())),
            Self::Find(finder) => {
                finder.run_watched(run, watch).map(|run| Record::Find(run.into()))
            }
        }
    }
}

impl Record {
    pub(crate) fn number(&self) -> usize {
        match self {
            Self::Gp(run) => run.run,
            Self::Find(finding) => finding.run,
        }
    }

    pub(super) fn is_by_an_older_method(&self) -> bool {
        matches!(self, Self::Find(finding) if finding.method < Finding::METHOD)
    }

    /// Says which conditions have starved a search for a function.
    pub(crate) fn starvation(&self) -> Vec<Message> {
        match self {
            Self::Gp(_) => Vec::new(),
            Self::Find(finding) => finding.starvation().collect(),
        }
    }

    /// Whether it is worth waiting for the disk.
    pub(super) fn is_costly(&self) -> bool {
        match self {
            Self::Gp(run) => run.evaluations >= SYNCED_FROM_EVALUATIONS,
            Self::Find(_) => true,
        }
    }
}
