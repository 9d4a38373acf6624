//! The *survey*: a search through random groups, for when the user names none.
//!
//! Most groups are no good, and a short try shows that. So every new group gets a few steps, which
//! is level 0. The best of each level go on to the next, with four times the steps, as long as no
//! level has had more work than level 0. This is known as successive halving.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::RangeInclusive;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::aim::Style;
use super::attempt::{Attempt, COSTLY};
use super::goal::Goal;
use super::groups::tasks;
use super::in_group::{InGroup, STEPS_PER_ORBIT, step_work};
use super::landscape::Landscape;
use super::orbits::Orbits;
use super::search::{Group, Search, Task};
use super::source::{Sample, Source};
use crate::random::Rng;

const LEVELS: usize = 6;
/// Rounds grow, so that a short run wastes little and a long one keeps many cores busy.
const CHAINS: RangeInclusive<usize> = 4..=256;
/// A group is dropped after so many hits that miss the goal.
const MAX_FAILURES: usize = 12 * COSTLY;

fn steps_at(level: usize, size: usize) -> u64 {
    let all_functions = (1u64 << size.min(60).saturating_sub(6)) + 20;
    (((size * size.min(STEPS_PER_ORBIT as usize)) as u64) << (2 * level)).min(all_functions)
}

fn work_at(level: usize, group: &Group) -> u64 {
    steps_at(level, group.orbits) * step_work(group.orbits, group.columns, group.style)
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

pub(crate) struct Survey {
    source: Source,
    /// Those of the next round.
    chains: usize,
    seen: FxHashSet<u64>,
    /// By the level that they have had.
    waiting: [BinaryHeap<Reverse<Waiting>>; LEVELS - 1],
    work: [u64; LEVELS],
    /// Those of the round at hand.
    entered: Vec<Entered>,
    tasks: Vec<Task>,
}

impl Survey {
    pub(crate) fn new(style: Style, goal: &Goal) -> Self {
        Self {
            source: Source::new(goal, style),
            chains: *CHAINS.start(),
            seen: FxHashSet::default(),
            waiting: Default::default(),
            work: [0; LEVELS],
            entered: Vec::new(),
            tasks: Vec::new(),
        }
    }

    fn enter(&mut self, group: usize, landscape: Landscape, level: usize, search: &Search) {
        let known = &search.groups[group];
        self.work[level] += work_at(level, known);
        let walker = InGroup { landscape: landscape.into(), style: known.style };
        self.tasks.extend(tasks(group, walker, steps_at(level, known.orbits)));
        self.entered.push(Entered { group, level });
    }

    fn enter_new(&mut self, sample: Sample, search: &mut Search) {
        let Sample { landscape, fingerprint, style, is_capable } = sample;
        // A run must have some function to show, even if no group can give a good one.
        let is_needed = search.best.is_none() && self.tasks.is_empty();
        if (is_capable || is_needed) && self.seen.insert(fingerprint) {
            let group = search.add_group(&landscape, style);
            self.enter(group, landscape, 0, search);
        }
    }

    fn sample(&mut self, search: &mut Search) {
        let streams: Vec<Rng> = (0..self.chains).map(|_| search.next_rng()).collect();
        let chain = |mut rng| self.source.chain(&search.goal, self.work[0], &mut rng);
        let chains = streams.into_par_iter().map(chain);
        for chain in chains.collect::<Vec<_>>() {
            self.work[0] += chain.work;
            search.work += chain.work;
            chain.samples.into_iter().for_each(|sample| self.enter_new(sample, search));
        }
    }

    fn promote(&mut self, level: usize, search: &Search) {
        let goal = &search.goal;
        while let Some(&Reverse(Waiting { group, .. })) = self.waiting[level - 1].peek() {
            if self.work[level] + work_at(level, &search.groups[group]) > self.work[0] {
                break;
            }
            self.waiting[level - 1].pop();
            let generators = search.groups[group].generators.clone();
            let orbits = Orbits::within(goal.vars, goal.slice, &generators);
            self.enter(group, Landscape::new(goal.vars, generators, orbits), level, search);
        }
    }

    /// A group goes on unless it fails too often, or all its functions have been met.
    fn line_up(&mut self, search: &Search) {
        for Entered { group, level } in self.entered.drain(..) {
            let known = &search.groups[group];
            let has_more = level + 1 < LEVELS
                && steps_at(level + 1, known.orbits) > steps_at(level, known.orbits);
            if has_more && known.failures < MAX_FAILURES {
                let score = 1024 * u64::from(known.least_cost as u32) / known.columns as u64;
                self.waiting[level].push(Reverse(Waiting { score, group }));
            }
        }
    }

    /// Tries some new groups, and gives the best of the old ones more steps.
    pub(crate) fn round(&mut self, search: &mut Search) {
        crate::control::checkpoint();
        self.sample(search);
        (1..LEVELS).for_each(|level| self.promote(level, search));
        if self.tasks.is_empty() {
            search.record(Attempt::default());
            // At small sizes the groups run out, and then each gets another turn.
            if self.waiting.iter().all(BinaryHeap::is_empty) {
                self.seen.clear();
            }
        }
        search.carry_out(std::mem::take(&mut self.tasks));
        self.line_up(search);
        self.chains = (self.chains + 1).min(*CHAINS.end());
    }

    /// Goes on until the run is over.
    pub(crate) fn complete(mut self, search: &mut Search) {
        while !search.is_over() {
            self.round(search);
        }
    }
}
