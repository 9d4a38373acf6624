//! `evolve`, `search` and `find`: experiments, whose runs are stored as they end.

use std::path::{Path, PathBuf};

use super::listener::Listener;
use super::seed_file::SeedSource;
use crate::corpus::runner::{self, Task};
use crate::corpus::{Plan, Record, Stored};
use crate::error::{OrInternal, Result};
use crate::evolve::{Draws, EvolveOptions, Experiment, Wanted};
use crate::find::{FindOptions, Finder};
use crate::measure::{Call, Condition, Measured};

/// The runs of one search mostly fail alike.
const MAX_NOTES: usize = 3;

/// The user's own code.
pub(crate) struct Callable {
    /// What messages call it.
    pub name: String,
    pub call: Call<Measured>,
}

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

/// The plan of `find`, with any starts from `starts`. `calls` are conditions in the user's code.
pub(crate) fn finding(
    mut options: FindOptions,
    starts: SeedSource,
    calls: Vec<Callable>,
    listener: &dyn Listener,
) -> Result<Plan> {
    options.start.extend(starts.seeds(Wanted::default(), listener)?);
    let calls =
        calls.into_iter().map(|Callable { name, call }| Condition::calling(&name, call).into());
    let finder = Finder::calling(&options, &calls.collect::<Vec<_>>())?;
    finder.default_taken().into_iter().for_each(|note| listener.account(note));
    finder.doubt().into_iter().for_each(|note| listener.note(note));
    Ok(Plan::Find(finder.into()))
}

/// Does the runs that the experiment's file in this folder lacks.
pub(crate) fn complete(plan: &Plan, folder: &Path, listener: &dyn Listener) -> Result<Completed> {
    let task = Task::whole(plan, folder);
    let stored = runner::complete(std::slice::from_ref(&task), &*listener.watch_runs())?.pop();
    let stored = stored.or_internal("a task has no results")?;
    stored
        .runs
        .iter()
        .flat_map(Record::starvation)
        .take(MAX_NOTES)
        .for_each(|note| listener.note(note));
    Ok(Completed { stored, path: task.path })
}
