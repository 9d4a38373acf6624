//! Equality saturation: applies every rule wherever it matches, and keeps both the old subtree and
//! the new one in an e-graph. Once that holds a smaller tree, it starts afresh from there, which
//! keeps the e-graph small.
//!
//! A round applies all its matches or none, so its outcome does not depend on their order. The
//! quick search without explanations and its repetition with them therefore find the same tree.

use super::draft::Draft;
use super::expansion::Condition;
use super::extraction::Smallest;
use super::language::{Gate, to_egg};
use super::rules::Rule;
use super::{explanation, prune};
use crate::expr::Node;
use egg::{EGraph, Id};

/// Larger trees leave the rules no room.
const MAX_TREE: usize = 400;
/// How often it starts afresh.
const MAX_STARTS: usize = 12;
const MAX_ROUNDS: usize = 8;
/// A round with more matches than this, and four for each node, would cost much and find little.
const MAX_MATCHES: usize = 1000;

/// A subtree, and its expansion on a condition.
struct Expansion {
    tree: Vec<Node>,
    condition: Condition,
    expanded: Vec<Node>,
}

fn expansions(tree: &[Node], conditions: Vec<Condition>, draft: &Draft) -> Vec<Expansion> {
    let expansions = conditions.into_iter().map(|condition| Expansion {
        tree: tree.to_vec(),
        condition,
        expanded: condition.expand(tree, draft),
    });
    expansions.collect()
}

struct Saturation<'a> {
    rules: &'a [&'a Rule],
    egraph: EGraph<Gate, ()>,
    root: Id,
}

impl<'a> Saturation<'a> {
    fn new(mut egraph: EGraph<Gate, ()>, tree: &[Node], rules: &'a [&'a Rule]) -> Self {
        let root = egraph.add_expr(&to_egg(tree));
        egraph.rebuild();
        Self { rules, egraph, root }
    }

    /// The first round expands each subtree on each of its variables. Pairs of variables cost more,
    /// so they wait for the second round, and are for the whole tree only.
    fn expansions(&self, draft: &Draft, round: usize) -> Vec<Expansion> {
        let mut all = Vec::new();
        if round == 0 {
            let mut smallest = Smallest::of(&self.egraph);
            for class in self.egraph.classes() {
                let tree = smallest.tree(class.id);
                all.extend(expansions(tree, Condition::variables_of(tree), draft));
            }
        } else if round == 1 {
            all = expansions(draft.nodes(), Condition::pairs_of(draft.nodes()), draft);
        }
        all
    }

    /// Searches for all rules first, so that their order gives none an advantage. False if there
    /// are too many matches to go on.
    fn round(&mut self, draft: &Draft, round: usize) -> bool {
        let mut room = MAX_MATCHES + 4 * draft.size();
        let mut found = Vec::new();
        for rule in self.rules {
            let matches = rule.matches(&self.egraph, room + 1);
            let count = matches.iter().map(|class| class.substs.len()).sum();
            let Some(left) = room.checked_sub(count) else { return false };
            room = left;
            found.push(matches);
        }
        let expansions = self.expansions(draft, round);
        for (rule, matches) in self.rules.iter().zip(&found) {
            rule.apply(&mut self.egraph, matches);
        }
        for Expansion { tree, condition, expanded } in expansions {
            let [from, to] =
                [tree, expanded].map(|nodes| self.egraph.add_expr_uncanonical(&to_egg(&nodes)));
            self.egraph.union_trusted(from, to, condition.rule_name());
        }
        self.egraph.rebuild();
        true
    }

    /// The smallest tree of the first round that has one smaller than the draft's.
    fn smaller_tree(&mut self, draft: &Draft) -> Option<Vec<Node>> {
        for round in 0..MAX_ROUNDS {
            if !self.round(draft, round) {
                break;
            }
            let mut smallest = Smallest::of(&self.egraph);
            let root = self.egraph.find(self.root);
            if smallest.size(root) < draft.size() {
                return Some(smallest.tree(root).to_vec());
            }
        }
        None
    }
}

/// Rewrites the draft until it has the size `floor`, or the rules find nothing smaller.
pub(super) fn rewrite(draft: &mut Draft, rules: &[&Rule], floor: usize) {
    for _ in 0..MAX_STARTS {
        if draft.size() <= floor || draft.size() > MAX_TREE {
            return;
        }
        let mut egraph = EGraph::default();
        if draft.explains() {
            egraph = egraph.with_explanations_enabled();
        }
        let mut saturation = Saturation::new(egraph, draft.nodes(), rules);
        let Some(smaller) = saturation.smaller_tree(draft) else { return };
        explanation::lead_to(draft, smaller, &mut saturation.egraph, rules);
        if draft.size() > floor {
            prune::prune(draft);
        }
    }
}
