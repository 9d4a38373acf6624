//! Computes the runs that are not yet on disk, in parallel.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use itertools::Itertools;
use rayon::prelude::*;

use super::format::Stored;
use super::plan::{Plan, Record};
use super::store::{self, Store};
use crate::error::Result;
use crate::find::{Glimpse, Unfinished};
use crate::message::Message;
use crate::{control, parallel};

/// Enough to keep every thread busy, and few enough for any limit on open files.
const OPEN_AT_ONCE: usize = 64;

/// Some runs of an experiment, and the file for them.
pub(crate) struct Task<'a> {
    pub experiment: &'a Plan,
    pub path: PathBuf,
    pub runs: Vec<usize>,
}

/// The work ahead.
#[derive(Default)]
pub(crate) struct Workload {
    pub stored_runs: usize,
    pub runs: usize,
    /// An estimate of the time that those take, in any one unit.
    pub cost: u64,
}

/// Hears of the work ahead, of each finished run, and of what the user should know.
pub(crate) trait Progress: Sync {
    fn start(&self, _work: &Workload) {}
    fn advance(&self, _run: usize, _cost: u64) {}
    /// How a search for a function stands, in a run of this cost.
    fn glimpse(&self, _glimpse: &Glimpse, _cost: u64) {}
    fn warn(&self, _warning: Message) {}
    fn note(&self, _note: Message) {}
}

/// Passes all on to the caller's [`Control`](crate::Control), if there is one.
#[derive(Default)]
pub(crate) struct ToControl {
    done: AtomicUsize,
    runs: AtomicUsize,
    unfinished: Arc<Unfinished>,
}

impl ToControl {
    #[cfg(feature = "python")]
    pub(crate) fn keeping(unfinished: Arc<Unfinished>) -> Self {
        Self { unfinished, ..Self::default() }
    }

    fn runs(&self) -> String {
        let [done, runs] = [&self.done, &self.runs].map(|count| count.load(Ordering::Relaxed));
        format!("{done}/{runs} runs")
    }
}

impl Progress for ToControl {
    fn start(&self, work: &Workload) {
        self.done.store(work.stored_runs, Ordering::Relaxed);
        self.runs.store(work.stored_runs + work.runs, Ordering::Relaxed);
        control::set_status(self.runs());
    }

    fn advance(&self, run: usize, _: u64) {
        self.unfinished.end(run);
        self.done.fetch_add(1, Ordering::Relaxed);
        control::set_status(self.runs());
    }

    fn glimpse(&self, glimpse: &Glimpse, _: u64) {
        self.unfinished.keep(glimpse.best);
        control::set_status(format!("{}, {glimpse}", self.runs()));
    }

    fn warn(&self, warning: Message) {
        control::note(&warning);
    }

    fn note(&self, note: Message) {
        control::note(&note);
    }
}

impl<'a> Task<'a> {
    pub(crate) fn whole(experiment: &'a Plan, folder: &Path) -> Self {
        Self {
            experiment,
            path: folder.join(experiment.file_name()),
            runs: (0..experiment.runs()).collect(),
        }
    }

    /// What is on disk so far.
    pub(crate) fn stored(&self) -> Result<Stored> {
        Ok(store::peek(&self.path, self.experiment)?.results)
    }

    /// How many of its runs are not among these.
    pub(crate) fn to_do(&self, stored: &Stored) -> usize {
        self.runs.iter().filter(|&&run| !stored.has(run)).count()
    }
}

/// One run to compute.
struct Job<'a> {
    task: &'a Task<'a>,
    store: &'a Mutex<Store>,
    run: usize,
}

impl Job<'_> {
    fn carry_out(self, progress: &dyn Progress) -> Result<()> {
        let cost = self.task.experiment.cost();
        let run = self.task.experiment.run(self.run, &|glimpse| progress.glimpse(glimpse, cost))?;
        self.store.lock().unwrap_or_else(PoisonError::into_inner).append(run)?;
        progress.advance(self.run, cost);
        Ok(())
    }
}

/// Opens the tasks' files together, so that no thread waits for the last run of one.
fn complete_together(tasks: &[&Task], progress: &dyn Progress) -> Result<Vec<Stored>> {
    let stores: Vec<Store> =
        tasks.iter().map(|task| Store::open(&task.path, task.experiment)).try_collect()?;
    stores.iter().filter_map(Store::warning).for_each(|warning| progress.warn(warning));
    let stores = stores.into_iter().map(Mutex::new).collect_vec();
    let mut jobs = Vec::new();
    for (&task, store) in tasks.iter().zip(&stores) {
        let stored = store.lock().unwrap_or_else(PoisonError::into_inner);
        jobs.extend(task.runs.iter().filter(|&&run| !stored.has(run)).map(|&run| Job {
            task,
            store,
            run,
        }));
    }
    jobs.into_iter().par_bridge().try_for_each(|job| job.carry_out(progress))?;
    stores
        .into_iter()
        .map(|store| store.into_inner().unwrap_or_else(PoisonError::into_inner).close())
        .collect()
}

/// The results of each task's file once its runs are done.
pub(crate) fn complete(tasks: &[Task], progress: &dyn Progress) -> Result<Vec<Stored>> {
    let found = parallel::try_map(tasks, |task| store::peek(&task.path, task.experiment))?;
    let mut work = Workload::default();
    // A finished file is not even opened for writing, so it may be read-only.
    let mut unfinished = Vec::new();
    for (at, (task, on_disk)) in tasks.iter().zip(&found).enumerate() {
        let to_do = task.to_do(&on_disk.results);
        work.stored_runs += task.runs.len() - to_do;
        work.runs += to_do;
        work.cost = work.cost.saturating_add(task.experiment.cost().saturating_mul(to_do as u64));
        if to_do > 0 && on_disk.results.runs.iter().any(Record::is_by_an_older_method) {
            let note = format!(
                "{} has runs by an older method of `find`, which stay as they are; the rest are \
                 made by the newer one, and have the field `method`",
                task.path.display()
            );
            progress.note(note.into());
        }
        if to_do > 0 || !on_disk.is_tidy {
            unfinished.push(at);
        }
    }
    progress.start(&work);

    let mut results = found.into_iter().map(|on_disk| on_disk.results).collect_vec();
    for positions in unfinished.chunks(OPEN_AT_ONCE) {
        let done =
            complete_together(&positions.iter().map(|&at| &tasks[at]).collect_vec(), progress)?;
        positions.iter().zip(done).for_each(|(&at, done)| results[at] = done);
    }
    Ok(results)
}
