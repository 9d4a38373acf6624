//! Turns egg's explanation of why two trees are equal into the steps of a derivation.

use egg::{Analysis, EGraph, FlatTerm};

use super::draft::Draft;
use super::expansion::Condition;
use super::language::{Gate, to_egg};
use super::step::Reason;
use crate::expr::Node;

/// The name under which merges by truth table appear among the rules. No user's rule can have such
/// a name, since a colon ends it.
pub(super) const SAME_TABLE: &str = ":same truth table";

/// How the names of the rules begin that only reorder and regroup operands.
const REORDERING: [&str; 2] = ["commute-", "associate-"];
const REORDERED: &str = "operands are reordered or regrouped";

/// One application of a rule, with the whole tree after it.
#[derive(Default)]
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

    fn reorders(&self) -> bool {
        REORDERING.iter().any(|start| self.rule.starts_with(start))
    }

    fn reason(&self, draft: &Draft) -> Reason {
        let direction = if self.is_backward { ", from right to left" } else { "" };
        if let Some(condition) = Condition::of_rule_name(self.rule) {
            let reason = Reason::from("Shannon's expansion on ");
            reason.formula(draft.expr(&condition.nodes())).text(direction)
        } else if self.rule == SAME_TABLE {
            "a subtree is replaced by one with the same truth table".into()
        } else if self.reorders() {
            REORDERED.into()
        } else {
            format!("rule {}{direction}", self.rule).into()
        }
    }
}

/// Makes `goal` the draft's tree. The e-graph must have both in one e-class, and explanations on if
/// the draft keeps its steps.
pub(super) fn lead_to<A: Analysis<Gate>>(
    draft: &mut Draft,
    goal: Vec<Node>,
    egraph: &mut EGraph<Gate, A>,
) {
    if draft.explains() {
        let mut explanation = egraph.explain_equivalence(&to_egg(draft.nodes()), &to_egg(&goal));
        let terms = explanation.make_flat_explanation().iter().skip(1);
        for rewriting in terms.map(Rewriting::of) {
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
