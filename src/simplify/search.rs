//! The search for a tree that the enumeration does not have. It works from truth tables, so its
//! steps are checked but name no rule.

use super::anneal::{self, Annealer};
use super::draft::Draft;
use super::lookup::{Demand, Lookup};
use super::rules::Rule;
use super::{merging, prune, synthesis, tidy, windows};
use crate::expr::Node;

/// The moves of the local search, for each unit of effort.
const PACE_PER_EFFORT: usize = 320;
/// The e-graph and windows take turns this often, each time with half the effort.
const ROUNDS: usize = 4;
const REBUILT: &str = "rebuilt from the truth table, by decomposition and cofactoring";

/// A tree built from the draft's truth table, unless it would be larger than the draft.
pub(super) fn rebuilt(draft: &Draft) -> Option<Vec<Node>> {
    let nodes = synthesis::synthesise(&draft.table(), &draft.care, draft.size())?;
    Some(tidy::ordered(&nodes))
}

pub(super) struct TreeSearch<'a> {
    /// With none, there is no e-graph.
    pub rules: &'a [&'a Rule],
    pub effort: usize,
    /// It stops at this size.
    pub floor: usize,
    /// The number of terminals that the function needs.
    pub live: usize,
}

impl TreeSearch<'_> {
    /// `anew` is the tree that [`rebuilt`] gives.
    pub(super) fn run(&self, draft: &mut Draft, anew: Option<Vec<Node>>) {
        // The user's own tree is the better start, unless it is far larger or has more terminals.
        if let Some(nodes) = anew
            && (3 * nodes.len() < 2 * draft.size()
                || draft.size() > anneal::MAX_TREE
                || draft.vars() > self.live)
        {
            draft.offer(nodes, REBUILT);
            draft.compact();
        }
        self.improve(draft);
        if let Some(nodes) = rebuilt(draft) {
            draft.offer(nodes, REBUILT);
        }
    }

    fn improve(&self, draft: &mut Draft) {
        let mut lookup = Lookup::default();
        for round in 0..ROUNDS {
            let before = draft.size();
            if !self.rules.is_empty() {
                merging::saturate(draft, self.rules);
            }
            if draft.vars() <= 6 && draft.size() <= anneal::MAX_TREE {
                self.anneal(draft, &mut lookup);
                break;
            }
            if prune::fits_in_memory(draft) {
                windows::improve(draft, self.effort >> round, &mut lookup);
            }
            if draft.size() == before {
                break;
            }
            prune::prune(draft);
        }
    }

    /// The local search on the whole of a tree of up to six terminals.
    fn anneal(&self, draft: &mut Draft, lookup: &mut Lookup) {
        let goal = Demand::of(&draft.table(), &draft.care);
        let pace = if draft.vars() == 0 { 0 } else { self.effort * PACE_PER_EFFORT };
        let mut annealer = Annealer::new(goal, vec![1; draft.vars()]);
        let best = annealer.search(draft.nodes(), pace, self.floor, lookup);
        draft.offer(
            tidy::ordered(&best),
            "an equal tree, found by replacing subtrees under their don't cares",
        );
    }
}
