//! One run: hands out its budget in tasks, and keeps the best that they find.
//!
//! Tasks run in parallel, but each has its own random stream and their results count in order. So
//! the outcome does not depend on the threads.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::attempt::{Attempt, Candidate, STEPS_PER_ORBIT, Standing, Task, step_work};
use super::goal::Goal;
use super::landscape::Landscape;
use super::map::Symmetry;
use super::tabu::Aim;
use crate::random::{Purpose, Rng};

/// The default budget: a minute, in the estimated nanoseconds of `step_work`.
const DEFAULT_WORK: u64 = 60_000_000_000;
/// A task takes at most this much work, unless one stretch between restarts is.
const TASK_WORK: u64 = 10_000_000;
const TASKS_AT_ONCE: usize = 128;
/// In a given group, the work in which only its own functions are tried for balance.
const STRICT_WORK: u64 = 500_000_000;

/// How a run stands.
pub(crate) struct Glimpse {
    pub groups: usize,
    /// The best nonlinearity among the functions with the wanted balance and resiliency.
    pub nonlinearity: Option<usize>,
    /// The share of the budget that is spent.
    pub spent: f64,
}

impl std::fmt::Display for Glimpse {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let best = self.nonlinearity.map_or("none".to_owned(), |best| best.to_string());
        write!(out, "{} tried, best so far {best}", crate::words::counted(self.groups, "group"))
    }
}

/// What is known of one group.
pub(super) struct Group {
    pub generators: Vec<Symmetry>,
    pub orbits: usize,
    pub aim: Aim,
    pub steps: u64,
    pub least_cost: i32,
    pub failures: usize,
    pub best: Option<Standing>,
}

/// The best function of a run, and the number of its group.
pub(super) struct Best {
    pub candidate: Candidate,
    pub group: usize,
}

pub(super) struct Search<'a> {
    pub goal: Goal,
    /// The user's budget, if there is one.
    max_steps: Option<u64>,
    seed: u64,
    run: u64,
    /// The random streams handed out so far.
    streams: u64,
    pub steps: u64,
    pub work: u64,
    pub groups: Vec<Group>,
    pub best: Option<Best>,
    watch: &'a (dyn Fn(&Glimpse) + Sync),
}

impl<'a> Search<'a> {
    pub(super) fn new(
        goal: Goal,
        max_steps: Option<u64>,
        seed: u64,
        run: usize,
        watch: &'a (dyn Fn(&Glimpse) + Sync),
    ) -> Self {
        let run = run as u64;
        Self {
            goal,
            max_steps,
            seed,
            run,
            streams: 0,
            steps: 0,
            work: 0,
            groups: Vec::new(),
            best: None,
            watch,
        }
    }

    pub(super) fn next_rng(&mut self) -> Rng {
        self.streams += 1;
        Rng::new(self.seed, Purpose::Find, &[self.goal.vars as u64, self.run, self.streams])
    }

    fn spent(&self) -> f64 {
        self.max_steps
            .map_or(self.work as f64 / DEFAULT_WORK as f64, |most| self.steps as f64 / most as f64)
    }

    pub(super) fn is_over(&self) -> bool {
        let is_spent = self.max_steps.map_or(self.work >= DEFAULT_WORK, |most| self.steps >= most);
        self.best.as_ref().is_some_and(|best| best.candidate.standing.meets_goal || is_spent)
    }

    /// Returns the group's number.
    pub(super) fn add_group(&mut self, landscape: &Landscape, aim: Aim) -> usize {
        self.groups.push(Group {
            generators: landscape.generators.clone(),
            orbits: landscape.size(),
            aim,
            steps: 0,
            least_cost: i32::MAX,
            failures: 0,
            best: None,
        });
        self.groups.len() - 1
    }

    /// So many steps in a group, cut into tasks.
    pub(super) fn tasks(&self, group: usize, landscape: &Arc<Landscape>, steps: u64) -> Vec<Task> {
        let stretch = STEPS_PER_ORBIT * landscape.size() as u64;
        let longest = (TASK_WORK / step_work(landscape.size()) / stretch).max(1) * stretch;
        let tasks = (0..steps).step_by(longest as usize).map(|done| Task {
            group,
            landscape: landscape.clone(),
            aim: self.groups[group].aim,
            steps: longest.min(steps - done),
        });
        tasks.collect()
    }

    /// The next tasks that the budget allows; the last may be cut short.
    fn affordable(&mut self, tasks: &mut impl Iterator<Item = Task>) -> Vec<(Task, Rng)> {
        let mut left = self
            .max_steps
            .map_or(DEFAULT_WORK.saturating_sub(self.work), |most| most - self.steps)
            .max(1);
        let mut batch = Vec::new();
        while left > 0 && batch.len() < TASKS_AT_ONCE {
            let Some(mut task) = tasks.next() else { break };
            let price = if self.max_steps.is_some() { 1 } else { step_work(task.landscape.size()) };
            task.steps = task.steps.min(left.div_ceil(price));
            left = left.saturating_sub(task.steps * price);
            batch.push((task, self.next_rng()));
        }
        batch
    }

    fn record(&mut self, number: usize, attempt: Attempt) {
        self.steps += attempt.steps;
        self.work += attempt.work;
        let group = &mut self.groups[number];
        group.steps += attempt.steps;
        group.least_cost = group.least_cost.min(attempt.least_cost);
        group.failures += attempt.failures;
        group.best = group.best.max(Some(attempt.best.standing));
        if self.best.as_ref().is_none_or(|best| best.candidate.standing < attempt.best.standing) {
            self.best = Some(Best { candidate: attempt.best, group: number });
        }
    }

    /// Whatever comes after the first task that succeeds is dropped, done or not.
    fn run_batch(&mut self, batch: Vec<(Task, Rng)>) {
        let first_success = AtomicUsize::new(usize::MAX);
        let attempts =
            batch.into_iter().enumerate().par_bridge().filter_map(|(at, (task, mut rng))| {
                let is_moot = || first_success.load(Ordering::Relaxed) < at;
                let attempt =
                    (!is_moot()).then(|| task.carry_out(&self.goal, &mut rng, is_moot))?;
                if attempt.best.standing.meets_goal {
                    first_success.fetch_min(at, Ordering::Relaxed);
                }
                Some((at, task.group, attempt))
            });
        let mut attempts: Vec<_> = attempts.collect();
        attempts.sort_by_key(|&(at, ..)| at);
        let last = first_success.into_inner();
        for (_, group, attempt) in attempts.into_iter().filter(|&(at, ..)| at <= last) {
            self.record(group, attempt);
        }
    }

    /// Carries the tasks out, as far as the run lasts.
    pub(super) fn carry_out(&mut self, tasks: Vec<Task>) {
        let mut tasks = tasks.into_iter();
        while tasks.len() > 0 && !self.is_over() {
            let batch = self.affordable(&mut tasks);
            self.run_batch(batch);
            let standing = self.best.as_ref().map(|best| best.candidate.standing);
            let nonlinearity = standing.filter(|best| best.has_zeros).map(|best| best.nonlinearity);
            (self.watch)(&Glimpse { groups: self.groups.len(), nonlinearity, spent: self.spent() });
        }
    }

    /// Spends the whole run on one group.
    ///
    /// A balanced function that the group itself fixes is what the user would like best. But often
    /// there is none, while some become balanced when a linear function is added.
    pub(super) fn in_group(&mut self, landscape: &Arc<Landscape>) {
        let group = self.add_group(landscape, Aim::at(&self.goal, true));
        let size = landscape.size();
        // Few orbits allow few functions, and these steps meet each many times.
        let enough = if size < 32 && self.max_steps.is_none() { 64 << size } else { u64::MAX };
        let mut steps = STEPS_PER_ORBIT * size as u64;
        while !self.is_over() && self.steps < enough {
            let is_late = self.work > STRICT_WORK || self.steps > enough / 2 || self.spent() > 0.5;
            let mut tasks = self.tasks(group, landscape, steps.min(enough / 4));
            if is_late && self.goal.resiliency == Some(0) {
                tasks.iter_mut().step_by(2).for_each(|task| task.aim = Aim::at(&self.goal, false));
            }
            self.carry_out(tasks);
            steps = (2 * steps).min(TASKS_AT_ONCE as u64 * TASK_WORK / step_work(size));
        }
    }
}
