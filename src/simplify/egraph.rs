//! Equality saturation in egg, with an analysis that knows each e-class's truth table.

use egg::{Analysis, AstSize, DidMerge, EGraph, Extractor, FlatTerm, Id, Language, RecExpr};
use rustc_hash::FxHashMap;

use super::Draft;
use super::rules::Rule;
use crate::boolean::{TruthTable, word_count};
use crate::expr::Node;

/// Larger trees leave the rules no room.
const MAX_TREE: usize = 400;
const MAX_NODES: usize = 1000;
/// The words that the e-classes' tables may take together.
const MAX_WORDS: usize = 1 << 22;
const ROUNDS: usize = 6;
/// Without a cap, associativity alone would fill the e-graph.
const MATCHES_PER_RULE: usize = 100;
const SAME_TABLE: &str = "same truth table";

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Gate {
    pub node: Node,
    operands: [Id; 3],
}

impl Language for Gate {
    type Discriminant = Node;

    fn discriminant(&self) -> Node {
        self.node
    }

    fn matches(&self, other: &Self) -> bool {
        self.node == other.node
    }

    fn children(&self) -> &[Id] {
        &self.operands[..self.node.arity()]
    }

    fn children_mut(&mut self) -> &mut [Id] {
        &mut self.operands[..self.node.arity()]
    }
}

/// Finds the e-classes of equal truth table, which rules alone would often never join.
#[derive(Clone)]
pub(super) struct Tables {
    vars: usize,
    first_with: FxHashMap<TruthTable, Id>,
    /// Merged after each round, so that an explanation names a rule wherever one applies.
    twins: Vec<(Id, Id)>,
}

impl Analysis<Gate> for Tables {
    type Data = TruthTable;

    fn make(egraph: &mut EGraph<Gate, Self>, gate: &Gate, id: Id) -> TruthTable {
        let table = match gate.node {
            Node::Op(op) => op.apply_to(
                &gate.children().iter().map(|&child| &egraph[child].data).collect::<Vec<_>>(),
            ),
            leaf => super::leaf_table(leaf, egraph.analysis.vars),
        };
        let tables = &mut egraph.analysis;
        match tables.first_with.get(&table) {
            Some(&first) => tables.twins.push((first, id)),
            None => drop(tables.first_with.insert(table.clone(), id)),
        }
        table
    }

    fn remake(egraph: &mut EGraph<Gate, Self>, _: &Gate, id: Id) -> TruthTable {
        egraph[id].data.clone()
    }

    fn merge(&mut self, _: &mut TruthTable, _: TruthTable) -> DidMerge {
        DidMerge(false, false)
    }
}

/// Hands a tree's nodes to `add`, operands first.
pub(super) fn add_nodes(nodes: &[Node], mut add: impl FnMut(Gate) -> Id) {
    let mut stack = Vec::new();
    for &node in nodes.iter().rev() {
        let operands = std::array::from_fn(|index| {
            if index < node.arity() { stack.pop() } else { None }.unwrap_or_default()
        });
        stack.push(add(Gate { node, operands }));
    }
}

fn rec_expr(nodes: &[Node]) -> RecExpr<Gate> {
    let mut expr = RecExpr::default();
    add_nodes(nodes, |gate| expr.add(gate));
    expr
}

fn push_expr(expr: &RecExpr<Gate>, id: Id, nodes: &mut Vec<Node>) {
    nodes.push(expr[id].node);
    expr[id].children().iter().for_each(|&child| push_expr(expr, child, nodes));
}

/// Flattens one step of an explanation, and notes the rule that led to it.
fn push_term(term: &FlatTerm<Gate>, nodes: &mut Vec<Node>, reason: &mut String) {
    nodes.push(term.node.node);
    if let Some(rule) = term.forward_rule.or(term.backward_rule) {
        *reason = match rule.as_str() {
            SAME_TABLE => "a subtree is replaced by one with the same truth table".to_owned(),
            rule => format!(
                "rule {rule}{}",
                if term.forward_rule.is_none() { ", from right to left" } else { "" }
            ),
        };
    }
    term.children.iter().for_each(|child| push_term(child, nodes, reason));
}

fn merge_twins(egraph: &mut EGraph<Gate, Tables>) {
    for (first, second) in std::mem::take(&mut egraph.analysis.twins) {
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
    let (start, goal) = (rec_expr(draft.nodes()), goal.map(rec_expr));
    // Explanations change the order of egg's work, so they are on whether wanted or not.
    let tables = Tables { vars: draft.vars(), first_with: FxHashMap::default(), twins: Vec::new() };
    let mut egraph = EGraph::new(tables).with_explanations_enabled();
    let root = egraph.add_expr(&start);
    egraph.rebuild();
    for _ in 0..ROUNDS {
        let found: Vec<_> =
            rules.iter().map(|rule| rule.search_with_limit(&egraph, MATCHES_PER_RULE)).collect();
        for (rule, matches) in rules.iter().zip(&found) {
            if egraph.nodes().len() < limit {
                rule.apply(&mut egraph, matches);
            }
        }
        if goal.is_none() {
            merge_twins(&mut egraph);
        }
        egraph.rebuild();
        if egraph.nodes().len() >= limit {
            break;
        }
    }
    let reached = goal.filter(|goal| egraph.lookup_expr(goal) == Some(egraph.find(root)));
    let best = reached.unwrap_or_else(|| Extractor::new(&egraph, AstSize).find_best(root).1);
    let mut nodes = Vec::new();
    push_expr(&best, best.root(), &mut nodes);
    if nodes.len() >= draft.size() {
        return;
    }
    if draft.explains() {
        for term in egraph.explain_equivalence(&start, &best).make_flat_explanation().iter().skip(1)
        {
            let (mut nodes, mut reason) = (Vec::new(), String::new());
            push_term(term, &mut nodes, &mut reason);
            draft.step(nodes, || reason);
        }
    }
    draft.step(nodes, || "the smallest tree of the e-graph".to_owned());
}
