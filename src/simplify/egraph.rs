//! Equality saturation: applies every rule wherever it matches, keeping both the old subtree and
//! the new one in an e-graph, and then takes the smallest tree that the e-graph holds.

use egg::{AstSize, EGraph, Extractor, FlatTerm};

use super::draft::Draft;
use super::language::{Gate, Tables, from_egg, to_egg};
use super::rules::Rule;
use crate::boolean::word_count;
use crate::expr::Node;

/// Larger trees leave the rules no room.
const MAX_TREE: usize = 400;
const MAX_NODES: usize = 1000;
/// The words that the e-classes' tables may take together.
const MAX_WORDS: usize = 1 << 22;
const ROUNDS: usize = 6;
/// Without a cap, associativity alone would fill the e-graph.
const MATCHES_PER_RULE: usize = 100;
/// The name under which merges by truth table appear among the rules.
const SAME_TABLE: &str = "same truth table";

/// Flattens one step of an explanation, and notes the rule that led to it.
fn push_term(term: &FlatTerm<Gate>, nodes: &mut Vec<Node>, reason: &mut String) {
    nodes.push(term.node.node);
    if let Some(rule) = term.forward_rule.or(term.backward_rule) {
        let direction = if term.forward_rule.is_none() { ", from right to left" } else { "" };
        *reason = match rule.as_str() {
            SAME_TABLE => "a subtree is replaced by one with the same truth table".to_owned(),
            rule => format!("rule {rule}{direction}"),
        };
    }
    term.children.iter().for_each(|child| push_term(child, nodes, reason));
}

/// Searches for all rules first, so that their order gives none an advantage.
fn apply_rules(egraph: &mut EGraph<Gate, Tables>, rules: &[&Rule], node_limit: usize) {
    let found: Vec<_> =
        rules.iter().map(|rule| rule.search_with_limit(egraph, MATCHES_PER_RULE)).collect();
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
///
/// With a `goal`, the result is known already and only its reasons are wanted: the rules then work
/// alone, since a merge by truth table explains nothing.
pub(super) fn saturate(draft: &mut Draft, rules: &[&Rule], goal: Option<&[Node]>) {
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
        if goal.is_none() {
            merge_twins(&mut egraph);
        }
        egraph.rebuild();
        if egraph.nodes().len() >= limit {
            break;
        }
    }
    let reached =
        goal.map(to_egg).filter(|goal| egraph.lookup_expr(goal) == Some(egraph.find(root)));
    let best = reached.unwrap_or_else(|| Extractor::new(&egraph, AstSize).find_best(root).1);
    let nodes = from_egg(&best);
    if nodes.len() >= draft.size() {
        return;
    }
    if draft.explains() {
        let mut explanation = egraph.explain_equivalence(&start, &best);
        for term in explanation.make_flat_explanation().iter().skip(1) {
            let mut nodes = Vec::new();
            let mut reason = String::new();
            push_term(term, &mut nodes, &mut reason);
            draft.step(nodes, || reason);
        }
    }
    draft.step(nodes, || "the smallest tree of the e-graph".to_owned());
}
