//! One run: hands out its budget in tasks, and keeps the best that they find.
//!
//! Tasks run in parallel, but each has its own random stream and their results count in order. So
//! the outcome does not depend on the threads.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::aim::Style;
use super::attempt::{Attempt, Walker};
use super::candidate::{Candidate, Standing};
use super::goal::Goal;
use super::map::Symmetry;
use crate::boolean::TruthTable;
use crate::random::{Purpose, Rng};

/// The default budget: a minute, in the estimated nanoseconds that are called *work*.
const DEFAULT_WORK: u64 = 60_000_000_000;
pub(super) const TASKS_AT_ONCE: usize = 128;

/// So many steps of one way to search.
pub(crate) struct Task {
    pub walker: Arc<dyn Walker>,
    pub steps: u64,
    /// The number of its group, if it has one.
    pub group: Option<usize>,
}

/// What is known of one group.
pub(crate) struct Group {
    pub generators: Vec<Symmetry>,
    pub orbits: usize,
    pub(super) columns: usize,
    pub(super) style: Style,
    pub steps: u64,
    pub least_cost: i32,
    pub(super) failures: usize,
    pub best: Option<Standing>,
    /// Whether it was tried for another goal than the run's.
    pub is_aside: bool,
}

pub(crate) struct Search<'a> {
    pub goal: Goal,
    /// The user's budget, if there is one.
    pub(super) max_steps: Option<u64>,
    seed: u64,
    run: u64,
    /// The random streams handed out so far.
    streams: u64,
    pub steps: u64,
    pub work: u64,
    pub groups: Vec<Group>,
    /// The function that comes nearest to the goal.
    pub best: Option<Candidate>,
    /// How many hits each condition has rejected.
    pub rejections: BTreeMap<String, u64>,
    /// Hears of the search after each batch of tasks.
    pub watch: &'a dyn Fn(&Search),
}

impl Search<'_> {
    pub(crate) fn new(goal: Goal, max_steps: Option<u64>, seed: u64, run: usize) -> Self {
        Self {
            goal,
            max_steps,
            seed,
            run: run as u64,
            streams: 0,
            steps: 0,
            work: 0,
            groups: Vec::new(),
            best: None,
            rejections: BTreeMap::new(),
            watch: &|_| {},
        }
    }

    pub(crate) fn next_rng(&mut self) -> Rng {
        self.streams += 1;
        Rng::new(self.seed, Purpose::Find, &[self.goal.vars as u64, self.run, self.streams])
    }

    /// The share of the budget.
    pub(crate) fn spent(&self) -> f64 {
        self.max_steps
            .map_or(self.work as f64 / DEFAULT_WORK as f64, |most| self.steps as f64 / most as f64)
    }

    /// In steps if the user gave the budget, and else in work.
    fn left(&self) -> u64 {
        let work = DEFAULT_WORK.saturating_sub(self.work);
        self.max_steps.map_or(work, |most| most.saturating_sub(self.steps))
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.left() == 0
    }

    pub(crate) fn has_succeeded(&self) -> bool {
        self.best.as_ref().is_some_and(|best| best.standing.meets_goal)
    }

    /// The function that meets the goal, if there is one.
    pub(crate) fn into_found(self) -> Option<TruthTable> {
        self.best.filter(|best| best.standing.meets_goal).map(|best| best.function.table)
    }

    /// A search always goes on until it has a function to show.
    pub(crate) fn is_over(&self) -> bool {
        self.has_succeeded() || self.best.is_some() && self.is_spent()
    }

    /// The next tasks that the budget allows; the last may be cut short.
    fn affordable(&mut self, tasks: &mut impl Iterator<Item = Task>) -> Vec<(Task, Rng)> {
        let mut left = self.left().max(1);
        let mut batch = Vec::new();
        while left > 0 && batch.len() < TASKS_AT_ONCE {
            let Some(mut task) = tasks.next() else { break };
            let price = if self.max_steps.is_some() { 1 } else { task.walker.step_work() };
            task.steps = task.steps.min(left.div_ceil(price));
            left = left.saturating_sub(task.steps * price);
            batch.push((task, self.next_rng()));
        }
        batch
    }

    /// Counts an attempt. It takes at least one step, so that every budget runs out.
    pub(crate) fn record(&mut self, attempt: Attempt) {
        self.steps += attempt.steps.max(self.left().min(1));
        self.work += attempt.work;
        for (condition, count) in attempt.rejections {
            *self.rejections.entry(condition).or_default() += count;
        }
        if attempt.best.as_ref().map(|it| it.standing) > self.best.as_ref().map(|it| it.standing) {
            self.best = attempt.best;
        }
    }

    fn record_task(&mut self, task: &Task, attempt: Attempt) {
        self.work += attempt.steps * task.walker.step_work();
        if let Some(group) = task.group.map(|number| &mut self.groups[number]) {
            group.steps += attempt.steps;
            group.least_cost = group.least_cost.min(attempt.least_cost.unwrap_or(i32::MAX));
            group.failures += attempt.failures;
            group.best = group.best.max(attempt.best.as_ref().map(|best| best.standing));
        }
        self.record(attempt);
    }

    /// Whatever comes after the first task that succeeds is dropped, done or not.
    fn run_batch(&mut self, batch: Vec<(Task, Rng)>) {
        let first_success = AtomicUsize::new(usize::MAX);
        let goal = &self.goal;
        let attempts =
            batch.into_iter().enumerate().par_bridge().filter_map(|(at, (task, mut rng))| {
                let is_moot = || first_success.load(Ordering::Relaxed) < at;
                let attempt = (!is_moot())
                    .then(|| task.walker.attempt(task.steps, goal, &mut rng, &is_moot))?;
                if attempt.has_succeeded() {
                    first_success.fetch_min(at, Ordering::Relaxed);
                }
                Some((at, task, attempt))
            });
        let mut attempts: Vec<_> = attempts.collect();
        attempts.sort_by_key(|&(at, ..)| at);
        let last = first_success.into_inner();
        for (_, task, attempt) in attempts.into_iter().filter(|&(at, ..)| at <= last) {
            self.record_task(&task, attempt);
        }
    }

    /// Spends some of the budget on another goal, unwatched. It starts from that goal's `best` so
    /// far, and gives it back.
    pub(crate) fn aside(
        &mut self,
        goal: Goal,
        best: Option<Candidate>,
        job: impl FnOnce(&mut Self),
    ) -> Option<Candidate> {
        let own_goal = std::mem::replace(&mut self.goal, goal);
        let own_best = std::mem::replace(&mut self.best, best);
        let watch = std::mem::replace(&mut self.watch, &|_| {});
        let rejections = std::mem::take(&mut self.rejections);
        let first_group = self.groups.len();
        job(self);
        self.groups[first_group..].iter_mut().for_each(|group| group.is_aside = true);
        self.rejections = rejections;
        self.goal = own_goal;
        self.watch = watch;
        std::mem::replace(&mut self.best, own_best)
    }

    /// Carries the tasks out, as far as the run lasts.
    pub(crate) fn carry_out(&mut self, tasks: Vec<Task>) {
        let mut tasks = tasks.into_iter();
        while tasks.len() > 0 && !self.is_over() {
            let batch = self.affordable(&mut tasks);
            self.run_batch(batch);
            (self.watch)(self);
        }
    }
}
