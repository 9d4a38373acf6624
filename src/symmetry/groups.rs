//! Giving a run's steps to groups: to any one of a survey, or all to the user's own.

use std::sync::Arc;

use super::aim::Style;
use super::attempt::Walker;
use super::in_group::{InGroup, STEPS_PER_ORBIT};
use super::landscape::Landscape;
use super::map::Symmetry;
use super::orbits::Orbits;
use super::search::{Group, Search, TASKS_AT_ONCE, Task};

/// A task takes at most this much work, unless one stretch between restarts is.
const TASK_WORK: u64 = 10_000_000;
/// In a given group, the work in which only its own functions are tried for balance.
const STRICT_WORK: u64 = 500_000_000;

/// So many steps in a group, cut into tasks.
pub(super) fn tasks(group: usize, walker: InGroup, steps: u64) -> Vec<Task> {
    let stretch = STEPS_PER_ORBIT * walker.landscape.size() as u64;
    let longest = (TASK_WORK / walker.step_work() / stretch).max(1) * stretch;
    let walker = Arc::new(walker);
    let tasks = (0..steps).step_by(longest as usize).map(|done| Task {
        walker: walker.clone(),
        steps: longest.min(steps - done),
        group: Some(group),
    });
    tasks.collect()
}

impl Search<'_> {
    /// Returns the group's number.
    pub(super) fn add_group(&mut self, landscape: &Landscape, style: Style) -> usize {
        self.groups.push(Group {
            generators: landscape.generators.clone(),
            orbits: landscape.size(),
            columns: landscape.columns.len(),
            style,
            steps: 0,
            least_cost: i32::MAX,
            failures: 0,
            best: None,
            is_aside: false,
        });
        self.groups.len() - 1
    }
}

/// The search in a group that the user names.
pub(crate) struct GivenGroup {
    landscape: Arc<Landscape>,
    number: usize,
    /// Those of the next round. Rounds grow, so that a short run wastes little.
    steps: u64,
}

impl GivenGroup {
    pub(crate) fn new(generators: &[Symmetry], search: &mut Search) -> Self {
        let vars = search.goal.vars;
        let landscape = Landscape::new(vars, generators.to_vec(), Orbits::of(vars, generators));
        Self {
            number: search.add_group(&landscape, Style::PLAIN),
            steps: STEPS_PER_ORBIT * landscape.size() as u64,
            landscape: landscape.into(),
        }
    }

    /// Few orbits allow few functions, and these steps meet each many times.
    fn enough(&self, search: &Search) -> u64 {
        let size = self.landscape.size();
        if size < 32 && search.max_steps.is_none() { 64 << size } else { u64::MAX }
    }

    pub(crate) fn is_exhausted(&self, search: &Search) -> bool {
        search.groups[self.number].steps >= self.enough(search)
    }

    /// A balanced function that the group itself fixes is what the user would like best. But often
    /// there is none, while some become balanced when a linear function is added.
    pub(crate) fn round(&mut self, style: Style, search: &mut Search) {
        let enough = self.enough(search);
        let walker = |in_place| InGroup {
            landscape: self.landscape.clone(),
            style: Style { in_place, ..style },
        };
        let is_late =
            search.work > STRICT_WORK || search.steps > enough / 2 || search.spent() > 0.5;
        let mut tasks = tasks(self.number, walker(true), self.steps.min(enough / 4));
        if is_late && search.goal.resiliency == Some(0) {
            tasks.iter_mut().step_by(2).for_each(|task| task.walker = Arc::new(walker(false)));
        }
        search.carry_out(tasks);
        self.steps = (2 * self.steps)
            .min(TASKS_AT_ONCE as u64 * TASK_WORK / walker(true).step_work())
            .max(1);
    }
}
