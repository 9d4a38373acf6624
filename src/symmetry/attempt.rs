//! One stretch of any local search, and what becomes of its *hits*: the functions that meet all
//! that it steers by.

use std::collections::BTreeMap;

use super::candidate::Candidate;
use super::goal::Goal;
use crate::random::Rng;

/// Up to this size, even the heavy conditions take only milliseconds.
const QUICK_VARS: usize = 12;
/// Above it, an open-ended attempt verifies only its last hits.
const LATE_HITS: usize = 2;
/// Adding a linear function changes the immunity, so each Walsh zero is another chance. At an odd
/// size, fewer than one in three have the optimal immunity.
const ZEROS_TRIED: usize = 4;
/// A failure that took a linear system counts as so many cheap ones.
pub(super) const COSTLY: usize = 10;

/// A way to search, from any random stream.
pub(crate) trait Walker: Send + Sync {
    /// An estimate of a step's nanoseconds.
    fn step_work(&self) -> u64;

    /// Takes up to so many steps. `is_moot` says when another attempt has made this one needless.
    fn attempt(
        &self,
        steps: u64,
        goal: &Goal,
        rng: &mut Rng,
        is_moot: &dyn Fn() -> bool,
    ) -> Attempt;
}

#[derive(Default)]
pub(crate) struct Attempt {
    pub steps: u64,
    /// Beside that of its steps.
    pub work: u64,
    pub least_cost: Option<i32>,
    /// The hits that missed the goal after all; see [`COSTLY`].
    pub failures: usize,
    /// How many of those each condition has rejected.
    pub rejections: BTreeMap<String, u64>,
    pub best: Option<Candidate>,
    /// Hits that await the heavy tests, each better than the one before.
    screened: Vec<Candidate>,
}

impl Attempt {
    pub(crate) fn has_succeeded(&self) -> bool {
        self.best.as_ref().is_some_and(|best| best.standing.meets_goal)
    }

    /// Keeps a function if it is the best so far. A later success always is.
    pub(crate) fn keep(&mut self, candidate: Candidate) {
        self.work += candidate.work;
        let standing = candidate.standing;
        if standing.meets_goal || self.best.as_ref().is_none_or(|best| best.standing < standing) {
            self.best = Some(candidate);
        }
    }

    fn reject(&mut self, candidate: Candidate, weight: usize) {
        self.failures += weight;
        for condition in &candidate.unmet {
            *self.rejections.entry(condition.clone()).or_default() += 1;
        }
        self.keep(candidate);
    }

    /// `may_move_zeros` says that the hit may be balanced by another linear function.
    fn verify(
        &mut self,
        mut hit: Candidate,
        may_move_zeros: bool,
        goal: &Goal,
        rng: &mut Rng,
    ) -> bool {
        hit.verify(goal);
        let has_chances = may_move_zeros && 2 * goal.immunity > goal.vars;
        for _ in 1..if has_chances { ZEROS_TRIED } else { 1 } {
            if hit.function.known_immunity().is_none_or(|immunity| immunity >= goal.immunity) {
                break;
            }
            self.work += hit.work;
            hit = Candidate::with_zeros_moved(hit.function.table, hit.origin, goal, rng);
            hit.verify(goal);
        }
        let succeeds = hit.standing.meets_goal;
        if succeeds {
            self.keep(hit)
        } else {
            self.reject(hit, COSTLY)
        }
        succeeds
    }

    /// Tests a hit, and tells whether it has passed so far.
    pub(crate) fn offer(
        &mut self,
        mut hit: Candidate,
        may_move_zeros: bool,
        goal: &Goal,
        rng: &mut Rng,
    ) -> bool {
        if !hit.passes_cheap_tests() {
            self.reject(hit, 1);
        } else if !hit.passes_screen(goal) {
            self.reject(hit, COSTLY);
        } else if goal.is_open_ended && goal.vars > QUICK_VARS {
            self.work += std::mem::take(&mut hit.work);
            self.screened.drain(..self.screened.len().saturating_sub(LATE_HITS - 1));
            self.screened.push(hit);
            return true;
        } else {
            return self.verify(hit, may_move_zeros, goal, rng);
        }
        false
    }

    /// Verifies the hits that still wait, the best first, until one passes.
    pub(crate) fn finish(&mut self, may_move_zeros: bool, goal: &Goal, rng: &mut Rng) {
        let mut waiting = std::mem::take(&mut self.screened).into_iter().rev();
        waiting.any(|hit| self.verify(hit, may_move_zeros, goal, rng));
    }
}
