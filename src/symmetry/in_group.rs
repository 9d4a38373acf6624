//! The tabu search in one group, as a way to search.

use std::sync::Arc;

use super::aim::{Aim, Style, Zeros};
use super::attempt::{Attempt, COSTLY, Walker};
use super::candidate::{Candidate, Origin};
use super::goal::Goal;
use super::landscape::Landscape;
use super::tabu::Tabu;
use crate::boolean::kernel;
use crate::random::Rng;

/// The search starts again after so many steps for each orbit.
pub(super) const STEPS_PER_ORBIT: u64 = 50;
/// An attempt ends after so many hits that miss the goal.
const MAX_FAILURES: usize = 3 * COSTLY;

pub(super) struct InGroup {
    pub landscape: Arc<Landscape>,
    pub style: Style,
}

/// An estimate of a step's nanoseconds among so many orbits, with so many columns of Walsh values.
pub(super) fn step_work(size: usize, columns: usize, style: Style) -> u64 {
    // Shifts are about as many as orbits, and their rows change with each step.
    let scored = columns * usize::from(style.walsh_weight > 0)
        + 3 * size * usize::from(style.shift_weight > 0);
    (30 + size.div_ceil(16) * scored * 2 / 3 + columns / 4) as u64
}

impl InGroup {
    fn candidate(&self, negative: &[bool], aim: &Aim, goal: &Goal, rng: &mut Rng) -> Candidate {
        let table = self.landscape.table(negative);
        let origin = Origin::Group(self.landscape.generators.clone());
        match aim.zeros {
            Zeros::Any => Candidate::with_zeros_moved(table, origin, goal, rng),
            Zeros::None | Zeros::AtWeights(_) => Candidate::new(table, origin, goal),
        }
    }

    fn setup_work(&self) -> u64 {
        let size = self.landscape.size();
        let for_shifts = (4 * size) << self.landscape.vars;
        (5 * size * self.landscape.columns.len()
            + for_shifts * usize::from(self.style.shift_weight > 0)) as u64
    }
}

impl Walker for InGroup {
    fn step_work(&self) -> u64 {
        step_work(self.landscape.size(), self.landscape.columns.len(), self.style)
    }

    fn attempt(
        &self,
        steps: u64,
        goal: &Goal,
        rng: &mut Rng,
        is_moot: &dyn Fn() -> bool,
    ) -> Attempt {
        let aim = Aim::at(goal, self.style);
        let may_move_zeros = aim.zeros == Zeros::Any;
        let mut tabu = Tabu::new(&self.landscape, aim, kernel::level());
        let mut attempt = Attempt::default();
        // The best state that is no hit.
        let mut nearest = None;
        let mut below = u32::MAX;
        'restarts: while attempt.steps < steps && attempt.failures < MAX_FAILURES && !is_moot() {
            crate::control::checkpoint();
            tabu.restart(rng);
            let end = steps.min(attempt.steps + STEPS_PER_ORBIT * self.landscape.size() as u64);
            while attempt.steps < end {
                let halt = tabu.walk((end - attempt.steps) as usize, below, rng);
                attempt.steps += halt.steps as u64;
                let Some(peak) = halt.peak else { break };
                if peak > tabu.wanted {
                    below = peak;
                    nearest = Some(tabu.negative.clone());
                    continue;
                }
                let hit = self.candidate(&tabu.negative, &aim, goal, rng);
                if !attempt.offer(hit, may_move_zeros, goal, rng) {
                    below = below.min(tabu.wanted + 1);
                    break;
                }
                if !goal.is_open_ended {
                    break 'restarts;
                }
                below = peak;
            }
        }
        attempt.finish(may_move_zeros, goal, rng);
        if attempt.best.is_none() {
            attempt.keep(self.candidate(
                nearest.as_ref().unwrap_or(&tabu.negative),
                &aim,
                goal,
                rng,
            ));
        }
        attempt.work += self.setup_work();
        attempt.least_cost = Some(tabu.least_cost);
        attempt
    }
}
