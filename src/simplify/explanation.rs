//! Turns egg's explanation of why two trees are equal into the steps of a derivation.

use egg::{Analysis, EGraph, FlatTerm};
use itertools::{Itertools, iproduct};
use rustc_hash::FxHashMap;

use super::draft::Draft;
use super::expansion::Condition;
use super::language::{Gate, to_egg};
use super::rules::{REVERSED, Rule};
use super::step::Reason;
use crate::expr::{Node, subtree_sizes};

/// The name under which merges by truth table appear among the rules. No user's rule can have such
/// a name, since a colon ends it.
pub(super) const SAME_TABLE: &str = ":same truth table";

/// How the names of the rules begin that only reorder and regroup operands.
const REORDERING: [&str; 2] = ["commute-", "associate-"];
const REORDERED: &str = "operands are reordered or regrouped";

/// One application of a rule, with the whole tree after it.
#[derive(Clone, Default)]
struct Rewriting {
    nodes: Vec<Node>,
    rule: &'static str,
    is_backward: bool,
}

impl Rewriting {
    fn of(term: &FlatTerm<Gate>) -> Self {
        let mut rewriting = Self::default();
        rewriting.push(term);
        rewriting
    }

    fn push(&mut self, term: &FlatTerm<Gate>) {
        self.nodes.push(term.node.node);
        if let Some(rule) = term.forward_rule.or(term.backward_rule) {
            self.rule = rule.as_str();
            self.is_backward = term.forward_rule.is_none();
        }
        term.children.iter().for_each(|child| self.push(child));
    }

    /// The rule's name in its file.
    fn name(&self) -> &'static str {
        self.rule.strip_prefix(REVERSED).unwrap_or(self.rule)
    }

    fn reorders(&self) -> bool {
        REORDERING.iter().any(|start| self.name().starts_with(start))
    }

    fn reason(&self, draft: &Draft) -> Reason {
        let is_leftward = self.is_backward != self.rule.starts_with(REVERSED);
        let direction = if is_leftward { ", from right to left" } else { "" };
        if let Some(condition) = Condition::of_rule_name(self.rule) {
            let reason = Reason::from("Shannon's expansion on ");
            reason.formula(draft.expr(&condition.nodes())).text(direction)
        } else if self.rule == SAME_TABLE {
            "a subtree is replaced by one with the same truth table".into()
        } else if self.reorders() {
            REORDERED.into()
        } else {
            format!("rule {}{direction}", self.name()).into()
        }
    }
}

/// Each step that a single rule makes from one tree of the path to a later one, by their positions.
fn shortcuts(path: &[Rewriting], rules: &[&Rule]) -> FxHashMap<[usize; 2], Rewriting> {
    let places = (0..path.len()).into_group_map_by(|&place| &path[place].nodes);
    let mut steps = FxHashMap::default();
    for (from, Rewriting { nodes, .. }) in path.iter().enumerate() {
        let sizes = subtree_sizes(nodes);
        for (rule, at) in iproduct!(rules, 0..nodes.len()) {
            let reached = rule.applied_at(nodes, &sizes, at).and_then(|tree| places.get(&tree));
            for &to in reached.into_iter().flatten() {
                let ends = [from.min(to), from.max(to)];
                let (nodes, rule) = (path[ends[1]].nodes.clone(), rule.name.as_str());
                steps.entry(ends).or_insert(Rewriting { nodes, rule, is_backward: to < from });
            }
        }
    }
    steps
}

/// The steps after the path's first tree, without its detours. egg explains an equality by the
/// merges that it made first, so it may walk in a circle where one rule would do.
fn shortened(path: &[Rewriting], rules: &[&Rule]) -> Vec<Rewriting> {
    let shortcuts = shortcuts(path, rules);
    // Reorderings come second, since a run of them is shown as one step.
    let cost =
        |steps: &Vec<&Rewriting>| (steps.iter().filter(|it| !it.reorders()).count(), steps.len());
    let mut best_to: Vec<Vec<&Rewriting>> = vec![Vec::new()];
    for (to, own_step) in path.iter().enumerate().skip(1) {
        let mut best = [&best_to[to - 1][..], &[own_step]].concat();
        for (from, before) in best_to.iter().enumerate() {
            let other = match shortcuts.get(&[from, to]) {
                _ if path[from].nodes == own_step.nodes => before.clone(),
                Some(step) => [&before[..], &[step]].concat(),
                None => continue,
            };
            best = std::cmp::min_by_key(best, other, cost);
        }
        best_to.push(best);
    }
    best_to.pop().into_iter().flatten().cloned().collect()
}

/// Makes `goal` the draft's tree. The e-graph must have both in one e-class, and explanations on if
/// the draft keeps its steps.
pub(super) fn lead_to<A: Analysis<Gate>>(
    draft: &mut Draft,
    goal: Vec<Node>,
    egraph: &mut EGraph<Gate, A>,
    rules: &[&Rule],
) {
    if draft.explains() {
        let mut explanation = egraph.explain_equivalence(&to_egg(draft.nodes()), &to_egg(&goal));
        let path = explanation.make_flat_explanation().iter().map(Rewriting::of).collect_vec();
        for rewriting in shortened(&path, rules) {
            // A run of reorderings is one step, even if it began in an earlier e-graph.
            if rewriting.reorders() {
                draft.forget_last_step_if(REORDERED);
            }
            let reason = rewriting.reason(draft);
            draft.step(rewriting.nodes, || reason);
        }
    }
    draft.step(goal, || "the smallest tree of the e-graph".into());
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::super::draft::placed;
    use super::super::{Simplifier, Step, rules};
    use super::*;
    use crate::expr::{Expr, parse, random_expr};
    use crate::random::{Rng, property_cases};

    /// Whether the rule with this name in its file, read from left to right, makes the trees equal.
    /// egg does the matching here, in an e-graph that knows no other rule.
    fn follows(name: &str, [left, right]: [&Expr; 2]) -> bool {
        let all = left
            .terminals()
            .iter()
            .chain(right.terminals())
            .cloned()
            .sorted()
            .dedup()
            .collect_vec();
        let [left, right] =
            [left, right].map(|it| to_egg(&placed(it.nodes(), it.terminals(), &all)));
        let mut egraph = EGraph::<Gate, ()>::default();
        let root = egraph.add_expr(&left);
        egraph.rebuild();
        let built_in = rules::basic().unwrap().iter().chain(rules::further().unwrap());
        let named = built_in.filter(|rule| rule.name.as_str() == name).collect_vec();
        let found = named.iter().map(|rule| rule.matches(&egraph, usize::MAX)).collect_vec();
        named.iter().zip(found).for_each(|(rule, found)| rule.apply(&mut egraph, &found));
        egraph.rebuild();
        egraph.lookup_expr(&right) == Some(egraph.find(root))
    }

    fn checked_steps(tree: &Expr) -> Vec<Step> {
        let simplifier = Simplifier::new().rules_only(true).explain(true);
        let steps = simplifier.simplify(tree).unwrap().steps.unwrap();
        let trees = [tree].into_iter().chain(steps.iter().map(|step| &step.expr));
        for (before, Step { reason, expr: after, .. }) in trees.zip(&steps) {
            let Some(label) = reason.strip_prefix("rule ") else { continue };
            let holds = match label.strip_suffix(", from right to left") {
                Some(name) => follows(name, [after, before]),
                None => follows(label, [before, after]),
            };
            assert!(holds, "{reason}: {before} to {after}");
        }
        steps
    }

    #[test]
    fn a_derivation_takes_no_detour_through_more_negations() {
        let steps =
            checked_steps(&parse("(NOT(x2) AND2 x3) XOR ((IF(x0, x2, x3) XNOR x0) OR NOT(x1))"));
        assert!(steps.iter().any(|step| step.reason == "rule de-morgan-or, from right to left"));
        assert!(steps.iter().all(|step| !step.expr.to_string().contains("NOT(NOT(")), "{steps:#?}");
    }

    proptest! {
        #![proptest_config(property_cases(100, 2))]

        #[test]
        fn each_step_is_its_rule_in_the_direction_that_it_names(seed: u64) {
            checked_steps(&random_expr("a b c d e", 4, &mut Rng::for_test(seed)));
        }
    }
}
