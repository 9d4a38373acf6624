//! One stretch of tabu search in one group, and the checks on what it hits.

use std::sync::Arc;

use super::goal::Goal;
use super::landscape::Landscape;
use super::map::{Parts, Symmetry};
use super::tabu::{Aim, Tabu, Zeros};
use crate::boolean::zeros::Change;
use crate::boolean::{TruthTable, kernel};
use crate::measure::Measured;
use crate::random::Rng;

/// The search starts again after so many steps for each orbit.
pub(super) const STEPS_PER_ORBIT: u64 = 50;
/// An attempt ends after so many hits that fail on degree or immunity.
const MAX_FAILURES: usize = 3;

impl Aim {
    /// `in_place` says that the zeros must be where the goal needs them. If not, they are moved
    /// there afterwards.
    pub(super) fn at(goal: &Goal, in_place: bool) -> Self {
        let zeros = match goal.resiliency {
            None => Zeros::None,
            Some(resiliency) if in_place => Zeros::UpToWeight(resiliency as u32),
            Some(_) => Zeros::Any,
        };
        if goal.resiliency > Some(0) {
            // Many values are 0, so the others must come close to the peak.
            return Self {
                threshold: (goal.peak().saturating_sub(8) / 2) as u16,
                zeros,
                tenure: [2, 8],
            };
        }
        // The values of a bent function, which are as even as any can be.
        Self { threshold: ((1usize << goal.vars).isqrt() / 2) as u16, zeros, tenure: [3, 12] }
    }
}

/// An estimate of a step's nanoseconds. Budgets count this *work*, so that no clock decides.
pub(super) fn step_work(size: usize) -> u64 {
    (30 + size.div_ceil(16) * size * 2 / 3 + size / 4) as u64
}

pub(super) struct Task {
    /// The group's number in the search.
    pub group: usize,
    pub landscape: Arc<Landscape>,
    pub aim: Aim,
    pub steps: u64,
}

/// How good a state is; greater is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Standing {
    pub meets_goal: bool,
    /// Whether it has the balance and resiliency of the goal.
    pub has_zeros: bool,
    pub nonlinearity: usize,
}

/// A function, with symmetries that it has.
pub(super) struct Candidate {
    pub standing: Standing,
    pub table: TruthTable,
    pub generators: Vec<Symmetry>,
}

pub(super) struct Attempt {
    pub steps: u64,
    pub work: u64,
    pub least_cost: i32,
    /// The hits that missed the goal after all.
    pub failures: usize,
    pub best: Candidate,
}

impl Task {
    /// The function of these signs, with its zeros moved to where the goal needs them.
    fn candidate(&self, negative: &[bool], goal: &Goal, rng: &mut Rng) -> Candidate {
        let mut table = self.landscape.table(negative);
        let mut generators = self.landscape.generators.clone();
        let change = match (self.aim.zeros, goal.resiliency) {
            (Zeros::Any, Some(0)) => Change::to_balanced(&table, rng),
            (Zeros::Any, _) => Change::to_resilient(&table, rng),
            (Zeros::None | Zeros::UpToWeight(_), _) => None,
        };
        if let Some(change) = change {
            table = change.apply(&table);
            let change = Symmetry::new(&Parts {
                columns: change.matrix.columns,
                linear: change.mask,
                ..Parts::default()
            });
            generators.iter_mut().for_each(|generator| *generator = generator.conjugated(&change));
        }
        let has_zeros = goal
            .resiliency
            .is_none_or(|least| Measured::new(table.clone()).resiliency() >= least as i32);
        let nonlinearity = table.nonlinearity();
        let meets_goal =
            has_zeros && nonlinearity >= goal.nonlinearity && goal.is_met_algebraically(&table);
        Candidate { standing: Standing { meets_goal, has_zeros, nonlinearity }, table, generators }
    }

    /// An estimate of the nanoseconds that checking a hit takes.
    fn check_work(goal: &Goal) -> u64 {
        let immunity =
            if goal.immunity > 0 { 1u64 << (3 * goal.vars).saturating_sub(17) } else { 0 };
        (20 << goal.vars) + immunity
    }

    /// `is_moot` says when another task has made this one needless.
    pub(super) fn carry_out(
        &self,
        goal: &Goal,
        rng: &mut Rng,
        is_moot: impl Fn() -> bool,
    ) -> Attempt {
        let size = self.landscape.size();
        let wanted = goal.peak() as u32 / 2;
        let mut tabu = Tabu::new(&self.landscape, self.aim, kernel::level());
        let mut steps = 0;
        let mut hits: Vec<Candidate> = Vec::new();
        // The best state that is no hit.
        let mut nearest = None;
        let mut below = u32::MAX;
        'restarts: while steps < self.steps && hits.len() < MAX_FAILURES && !is_moot() {
            crate::control::checkpoint();
            tabu.restart(rng);
            let end = self.steps.min(steps + STEPS_PER_ORBIT * size as u64);
            while steps < end {
                let halt = tabu.walk((end - steps) as usize, below, rng);
                steps += halt.steps as u64;
                let Some(peak) = halt.peak else { break };
                below = peak.max(wanted + 1);
                if peak > wanted {
                    nearest = Some(tabu.negative.clone());
                    continue;
                }
                hits.push(self.candidate(&tabu.negative, goal, rng));
                if hits.iter().any(|hit| hit.standing.meets_goal) {
                    break 'restarts;
                }
                break;
            }
        }
        let failures = hits.iter().filter(|hit| !hit.standing.meets_goal).count();
        let setup = (4 << goal.vars) + 3 * (size * size) as u64;
        let work = setup + steps * step_work(size) + hits.len() as u64 * Self::check_work(goal);
        let best = hits.into_iter().max_by_key(|hit| hit.standing);
        let best =
            best.unwrap_or_else(|| self.candidate(&nearest.unwrap_or(tabu.negative), goal, rng));
        Attempt { steps, work, least_cost: tabu.least_cost, failures, best }
    }
}
