//! The search's own use of the e-graph. Beside the basic rules it merges all e-classes of equal
//! truth table, which finds more in a large tree than rules do, but explains nothing.
//!
//! Stored runs of semantic variation hold trees that went through here, so its results are part of
//! the file format.

use egg::{AstSize, EGraph, Extractor};

use super::draft::Draft;
use super::explanation::{self, SAME_TABLE};
use super::language::{Gate, Tables, from_egg, to_egg};
use super::rules::Rule;
use crate::boolean::word_count;

/// Larger trees leave the rules no room.
const MAX_TREE: usize = 400;
const MAX_NODES: usize = 1000;
/// The words that the e-classes' tables may take together.
const MAX_WORDS: usize = 1 << 22;
const ROUNDS: usize = 6;
/// Without a cap, associativity alone would fill the e-graph.
const MATCHES_PER_RULE: usize = 100;

/// Searches for all rules first, so that their order gives none an advantage.
fn apply_rules(egraph: &mut EGraph<Gate, Tables>, rules: &[&Rule], node_limit: usize) {
    let found: Vec<_> = rules.iter().map(|rule| rule.matches(egraph, MATCHES_PER_RULE)).collect();
    for (rule, matches) in rules.iter().zip(&found) {
        if egraph.nodes().len() < node_limit {
            rule.apply(egraph, matches);
        }
    }
}

fn merge_twins(egraph: &mut EGraph<Gate, Tables>) {
    for [first, second] in std::mem::take(&mut egraph.analysis.twins) {
        egraph.union_trusted(first, second, SAME_TABLE);
    }
}

/// Rewrites the draft for a fixed number of rounds. egg's own runner is not used, because it
/// also stops by the clock.
pub(super) fn saturate(draft: &mut Draft, rules: &[&Rule]) {
    let limit = MAX_NODES.min(MAX_WORDS / word_count(draft.vars()));
    if draft.size() > MAX_TREE.min(limit) {
        return;
    }
    let start = to_egg(draft.nodes());
    // Explanations change the order of egg's work, so they are on whether wanted or not.
    let mut egraph = EGraph::new(Tables::new(draft.vars())).with_explanations_enabled();
    let root = egraph.add_expr(&start);
    egraph.rebuild();
    for _ in 0..ROUNDS {
        apply_rules(&mut egraph, rules, limit);
        merge_twins(&mut egraph);
        egraph.rebuild();
        if egraph.nodes().len() >= limit {
            break;
        }
    }
    let (size, best) = Extractor::new(&egraph, AstSize).find_best(root);
    if size < draft.size() {
        explanation::lead_to(draft, from_egg(&best), &mut egraph, rules);
    }
}
