//! `evolve`, `search` and `find`: experiments, whose runs are stored as they end.

use std::path::{Path, PathBuf};

use super::listener::Listener;
use super::seed_file::SeedSource;
use crate::corpus::runner::{self, Task};
use crate::corpus::{Plan, Stored};
use crate::error::{OrInternal, Result};
use crate::evolve::{Draws, EvolveOptions, Experiment};

/// An experiment with all of its runs.
pub(crate) struct Completed {
    pub stored: Stored,
    pub path: PathBuf,
}

/// The plan of `evolve`. Its seeds come from `seeds`, whatever file the options name.
pub(crate) fn evolution(
    options: &EvolveOptions,
    seeds: SeedSource,
    listener: &dyn Listener,
) -> Result<Plan> {
    let given = seeds.seeds(options.wanted_seeds(), listener)?;
    Ok(Experiment::evolve_from(options, &given, &Draws::default())?.into())
}

/// Does the runs that the experiment's file in this folder lacks.
pub(crate) fn complete(plan: &Plan, folder: &Path, listener: &dyn Listener) -> Result<Completed> {
    let task = Task::whole(plan, folder);
    let stored = runner::complete(std::slice::from_ref(&task), &*listener.watch_runs())?.pop();
    Ok(Completed { stored: stored.or_internal("a task has no results")?, path: task.path })
}
