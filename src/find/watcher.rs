//! Tells a caller how a run goes.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::finding::Finding;
use super::measuring::Measuring;
use crate::error::Result;
use crate::symmetry::{Candidate, Search};
use crate::words::counted;

/// The work between two glimpses, about a twentieth of a second.
const GLIMPSE_WORK: u64 = 50_000_000;

/// How a run stands.
pub(crate) struct Glimpse<'a> {
    /// The best function so far.
    pub best: &'a Finding,
    /// If that has just improved on the objective, the objective's text.
    pub improved: Option<&'a str>,
    pub groups: usize,
    /// The share of the budget that is spent.
    pub spent: f64,
}

impl fmt::Display for Glimpse<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Finding { nonlinearity, objective, unmet, .. } = self.best;
        write!(out, "{} tried, best so far ", counted(self.groups, "group"))?;
        match (objective, unmet.as_deref().unwrap_or_default()) {
            (Some(value), _) => value.fmt(out),
            (None, []) => write!(out, "has nonlinearity {nonlinearity}"),
            (None, unmet) => {
                write!(out, "has nonlinearity {nonlinearity} but not {}", unmet.join(", "))
            }
        }
    }
}

/// The best function of each run that is under way, for a user who interrupts them.
#[derive(Default)]
pub(crate) struct Unfinished(Mutex<BTreeMap<usize, Finding>>);

impl Unfinished {
    fn by_run(&self) -> MutexGuard<'_, BTreeMap<usize, Finding>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn keep(&self, best: &Finding) {
        self.by_run().insert(best.run, best.clone());
    }

    pub(crate) fn end(&self, run: usize) {
        self.by_run().remove(&run);
    }

    pub(crate) fn all(&self) -> Vec<Finding> {
        self.by_run().values().cloned().collect()
    }
}

pub(super) struct Watcher<'a> {
    pub measuring: &'a Measuring<'a>,
    watch: &'a dyn Fn(&Glimpse),
    /// The work from which the next glimpse is due.
    due: Cell<u64>,
    /// The function with the best value of the objective so far.
    record: RefCell<Option<Finding>>,
}

impl<'a> Watcher<'a> {
    pub(super) fn new(measuring: &'a Measuring, watch: &'a dyn Fn(&Glimpse)) -> Self {
        Self { measuring, watch, due: Cell::new(GLIMPSE_WORK), record: RefCell::new(None) }
    }

    fn tell(&self, best: &Finding, improved: Option<&str>, search: &Search) {
        (self.watch)(&Glimpse {
            best,
            improved,
            groups: search.groups.len(),
            spent: search.spent(),
        });
    }

    pub(super) fn look_at(&self, search: &Search) {
        if search.work < self.due.get() || search.has_succeeded() {
            return;
        }
        self.due.set(search.work + GLIMPSE_WORK);
        // A failure to measure comes up again when the run ends.
        let nearest = || self.measuring.so_far(search.best.as_ref()?, search).ok();
        if let Some(best) = self.record.borrow().clone().or_else(nearest) {
            self.tell(&best, None, search);
        }
    }

    pub(super) fn improved(
        &self,
        best: &Candidate,
        search: &Search,
        objective: &str,
    ) -> Result<()> {
        let best = self.measuring.so_far(best, search)?;
        self.tell(&best, Some(objective), search);
        self.record.replace(Some(best));
        Ok(())
    }
}
