//! The *survey*: a search through random groups, for when the user names none.
//!
//! Most groups are no good, and a short try shows that. So every new group gets a few steps, which
//! is level 0. The best of each level go on to the next, with four times the steps, as long as no
//! level has had more work than level 0. This is known as successive halving.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::attempt::{Task, step_work};
use super::goal::Goal;
use super::landscape::{Landscape, MAX_ORBITS};
use super::orbits::Orbits;
use super::permutations;
use super::sampler::{Sampler, Samples};
use super::search::Search;
use super::tabu::Aim;
use crate::random::Rng;

const LEVELS: usize = 6;
/// Rounds grow, so that a short run wastes little and a long one keeps many cores busy.
const CHAINS: RangeInclusive<usize> = 4..=256;
/// A group is dropped after so many hits that fail on degree or immunity.
const MAX_FAILURES: usize = 6;

/// The numbers of orbits worth trying. Fewer leave too little choice, and more take too long.
fn sizes(goal: &Goal) -> RangeInclusive<usize> {
    let least = if goal.vars >= 13 { 11 } else { ((1usize << goal.vars) / 8).clamp(2, 20) };
    // Very symmetric functions seldom have a high degree or immunity.
    let is_demanding =
        goal.vars >= 12 || goal.degree > 0 || goal.immunity > 0 || goal.resiliency > Some(0);
    least..=if is_demanding { 160 } else { 100 }
}

/// A rotation of all variables leaves about so many orbits, and smaller groups are worth a try too.
fn most_orbits_of_permutations(vars: usize) -> usize {
    ((3 << vars) / (2 * vars)).clamp(64, MAX_ORBITS / 2)
}

fn steps_at(level: usize, size: usize) -> u64 {
    let all_functions = (1u64 << size.min(60).saturating_sub(6)) + 20;
    (((size * size) as u64) << (2 * level)).min(all_functions)
}

/// A new group, and whether its Walsh zeros must be in place.
struct Sample {
    landscape: Landscape,
    fingerprint: u64,
    in_place: bool,
}

struct Chain {
    samples: Vec<Sample>,
    work: u64,
}

/// A group that waits for its next level; the least cost for each orbit comes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Waiting {
    score: u64,
    group: usize,
}

/// A group at work on a level.
struct Entered {
    group: usize,
    level: usize,
}

struct Survey {
    goal: Goal,
    sampler: Sampler,
    seen: FxHashSet<u64>,
    /// By the level that they have had.
    waiting: [BinaryHeap<Reverse<Waiting>>; LEVELS - 1],
    work: [u64; LEVELS],
    /// Those of the round at hand.
    entered: Vec<Entered>,
    tasks: Vec<Task>,
}

impl Survey {
    /// For resiliency 1, enough Walsh zeros anywhere will do; for more, they must be in place.
    fn chain(&self, rng: &mut Rng) -> Chain {
        let vars = self.goal.vars;
        let in_place =
            self.goal.resiliency.is_some_and(|least| least > 1 || least == 1 && rng.below(4) > 0);
        let Samples { groups, work } = if in_place {
            permutations::sample(vars, most_orbits_of_permutations(vars), rng)
        } else {
            self.sampler.chain(rng)
        };
        let samples = groups.into_iter().map(|landscape| {
            // With zeros in place, the coordinates matter.
            let weights =
                landscape.columns.iter().filter(|column| in_place && column.least_weight <= 2);
            let fingerprint = landscape.fingerprint().wrapping_add(weights.count() as u64);
            Sample { landscape, fingerprint, in_place }
        });
        Chain { samples: samples.collect(), work }
    }

    fn enter(&mut self, group: usize, landscape: Landscape, level: usize, search: &Search) {
        let steps = steps_at(level, landscape.size());
        self.work[level] += steps * step_work(landscape.size());
        self.tasks.extend(search.tasks(group, &Arc::new(landscape), steps));
        self.entered.push(Entered { group, level });
    }

    fn enter_new(
        &mut self,
        Sample { landscape, fingerprint, in_place }: Sample,
        search: &mut Search,
    ) {
        if self.seen.insert(fingerprint) {
            let group = search.add_group(&landscape, Aim::at(&self.goal, in_place));
            self.enter(group, landscape, 0, search);
        }
    }

    fn sample(&mut self, chains: usize, search: &mut Search) {
        let streams: Vec<Rng> = (0..chains).map(|_| search.next_rng()).collect();
        let chains: Vec<_> = streams.into_par_iter().map(|mut rng| self.chain(&mut rng)).collect();
        for Chain { samples, work } in chains {
            self.work[0] += work;
            search.work += work;
            samples.into_iter().for_each(|sample| self.enter_new(sample, search));
        }
    }

    fn promote(&mut self, level: usize, search: &Search) {
        while let Some(&Reverse(Waiting { group, .. })) = self.waiting[level - 1].peek() {
            let size = search.groups[group].orbits;
            if self.work[level] + steps_at(level, size) * step_work(size) > self.work[0] {
                break;
            }
            self.waiting[level - 1].pop();
            let generators = search.groups[group].generators.clone();
            let orbits = Orbits::of(self.goal.vars, &generators);
            self.enter(group, Landscape::new(self.goal.vars, generators, orbits), level, search);
        }
    }

    /// A group goes on unless it fails too often, or all its functions have been met.
    fn line_up(&mut self, search: &Search) {
        for Entered { group, level } in self.entered.drain(..) {
            let known = &search.groups[group];
            let has_more = level + 1 < LEVELS
                && steps_at(level + 1, known.orbits) > steps_at(level, known.orbits);
            if has_more && known.failures < MAX_FAILURES {
                let score = 1024 * known.least_cost as u64 / known.orbits as u64;
                self.waiting[level].push(Reverse(Waiting { score, group }));
            }
        }
    }

    fn round(&mut self, chains: usize, search: &mut Search) {
        self.sample(chains, search);
        (1..LEVELS).for_each(|level| self.promote(level, search));
        // At small sizes the groups run out, and then each gets another turn.
        if self.tasks.is_empty() && self.waiting.iter().all(BinaryHeap::is_empty) {
            self.seen.clear();
        }
        search.carry_out(std::mem::take(&mut self.tasks));
        self.line_up(search);
    }
}

pub(super) fn survey(search: &mut Search) {
    let goal = search.goal;
    let mut survey = Survey {
        goal,
        sampler: Sampler::new(goal.vars, sizes(&goal)),
        seen: FxHashSet::default(),
        waiting: Default::default(),
        work: [0; LEVELS],
        entered: Vec::new(),
        tasks: Vec::new(),
    };
    let mut chains = *CHAINS.start();
    while !search.is_over() {
        survey.round(chains, search);
        chains = (chains + 1).min(*CHAINS.end());
    }
}
