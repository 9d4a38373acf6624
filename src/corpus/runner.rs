//! Computes the runs that are not yet on disk, in parallel.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use itertools::Itertools;
use rayon::prelude::*;

use super::Results;
use super::store::{self, Store};
use crate::error::Result;
use crate::evolve::Experiment;

/// Enough to keep every thread busy, and few enough for any limit on open files.
const OPEN_AT_ONCE: usize = 64;

/// Some runs of an experiment, and the file for them.
pub(crate) struct Task<'a> {
    pub experiment: &'a Experiment,
    pub path: PathBuf,
    pub runs: Vec<usize>,
}

/// Hears of the work ahead and of each finished run. Costs are estimates, in any one unit.
pub(crate) trait Progress: Sync {
    fn start(&self, _stored_runs: usize, _runs: usize, _cost: u64) {}
    fn advance(&self, _cost: u64) {}
}

impl Progress for () {}

impl<'a> Task<'a> {
    pub(crate) fn whole(experiment: &'a Experiment, folder: &Path) -> Self {
        Self {
            experiment,
            path: folder.join(experiment.file_name()),
            runs: (0..experiment.gp().runs).collect(),
        }
    }

    /// What is on disk so far.
    pub(crate) fn stored(&self) -> Result<Results> {
        store::peek(&self.path, self.experiment).map(|(results, _)| results)
    }

    fn cost(&self) -> u64 {
        self.experiment.gp().evals.min(1 << 36)
            * self.experiment.vars().saturating_sub(8).max(1) as u64
    }
}

/// The results of each task's file once its runs are done.
pub(crate) fn complete(tasks: &[Task], progress: &dyn Progress) -> Result<Vec<Results>> {
    let found =
        tasks.par_iter().map(|task| store::peek(&task.path, task.experiment)).collect::<Vec<_>>();
    let (mut results, tidy): (Vec<Results>, Vec<bool>) =
        found.into_iter().collect::<Result<_>>()?;
    let left = tasks
        .iter()
        .zip(&results)
        .map(|(task, results)| task.runs.iter().filter(|&&run| !results.has(run)).count())
        .collect_vec();
    let cost = tasks.iter().zip(&left).fold(0u64, |sum, (task, &runs)| {
        sum.saturating_add(task.cost().saturating_mul(runs as u64))
    });
    let runs: usize = left.iter().sum();
    progress.start(tasks.iter().map(|task| task.runs.len()).sum::<usize>() - runs, runs, cost);

    // A finished file is not even opened for writing, so it may be read-only.
    let unfinished = (0..tasks.len()).filter(|&at| left[at] > 0 || !tidy[at]).collect_vec();
    for batch in unfinished.chunks(OPEN_AT_ONCE) {
        let stores: Vec<Store> = batch
            .iter()
            .map(|&at| Store::open(&tasks[at].path, tasks[at].experiment))
            .try_collect()?;
        let jobs = batch.iter().zip(&stores).enumerate().flat_map(|(slot, (&at, store))| {
            tasks[at]
                .runs
                .iter()
                .filter(|&&run| !store.has(run))
                .map(move |&run| (slot, &tasks[at], run))
        });
        let jobs = jobs.collect_vec();
        let stores = stores.into_iter().map(Mutex::new).collect_vec();
        jobs.into_iter().par_bridge().try_for_each(|(slot, task, run)| {
            let run = task.experiment.run(run)?;
            stores[slot]
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .append(run)
                .map(|()| progress.advance(task.cost()))
        })?;
        for (&at, store) in batch.iter().zip(stores) {
            results[at] = store.into_inner().unwrap_or_else(PoisonError::into_inner).close()?;
        }
    }
    Ok(results)
}

impl Experiment {
    /// Computes all runs in parallel and stores them in `folder`, as the commands do. Runs that
    /// are already there are kept.
    ///
    /// # Errors
    /// If the file cannot be written, is damaged, or is being written by another process.
    pub fn run_into(&self, folder: impl AsRef<Path>) -> Result<Results> {
        Ok(complete(&[Task::whole(self, folder.as_ref())], &())?.remove(0))
    }
}
