//! The parts of a tree that its output does not need, for drawing them in grey.

use super::context::{Context, MAX_WORDS};
use crate::boolean::{TruthTable, word_count};
use crate::expr::possible::possible_rows;
use crate::expr::{Expr, Kind, Node, machine};

/// The tree with 0 for each terminal that its function does not depend on.
fn without_dead_terminals(nodes: &[Node], vars: usize) -> Vec<Node> {
    let table = machine::table_of(nodes, vars);
    let is_dead = |node: Node| node.leaf().is_some_and(|var| !table.depends_on(var));
    nodes.iter().map(|&node| if is_dead(node) { Node::Const(false) } else { node }).collect()
}

/// Of two subtrees that can each go, the second may be needed once the first has gone. So each is
/// judged against the tree as the earlier ones have left it.
fn constant_subtrees(nodes: &[Node], possible: &TruthTable) -> Vec<bool> {
    let mut context = Context::new(nodes, possible.vars());
    let mut dead = Vec::new();
    while dead.len() < nodes.len() {
        let at = dead.len();
        let care = context.care_at(nodes, at, possible);
        let mut constants =
            [false, true].map(|value| TruthTable::constant(care.vars(), value)).into_iter();
        match constants.find(|constant| context.values[at].agrees(constant, &care)) {
            Some(constant) => {
                context.replace(nodes, at, constant);
                dead.resize(context.span(at).end, true);
            }
            None => dead.push(false),
        }
    }
    dead
}

/// For each node, whether it is in a part that a constant can replace. All can go together.
pub(crate) fn dead_nodes(tree: &Expr) -> Vec<bool> {
    let lowered = tree.without_calls();
    let nodes = lowered.nodes();
    let vars = tree.terminals().len();
    let dead = if nodes.len() * word_count(vars) <= MAX_WORDS {
        constant_subtrees(&without_dead_terminals(nodes, vars), &possible_rows(tree.terminals()))
    } else {
        vec![false; nodes.len()]
    };
    // The halves that stand for calls have no place in the tree itself.
    let own_nodes = nodes.iter().zip(dead).filter(|&(&node, _)| {
        lowered.terminal_at(node).is_none_or(|terminal| terminal.kind() != Kind::Half)
    });
    own_nodes.map(|(_, dead)| dead).collect()
}
