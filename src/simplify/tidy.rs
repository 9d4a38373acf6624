//! Last touches that change no function: the order of operands, and calls of the inner encoding.

use itertools::Itertools;

use crate::expr::{Builder, Expr, Node, NodeId, Op, Terminal, children, deeper, subtree_sizes};

/// Puts the smaller operand of each commutative operator first.
pub(super) fn ordered(nodes: &[Node]) -> Vec<Node> {
    let sizes = subtree_sizes(nodes);
    let first_leaf =
        |at: usize| nodes[at..at + sizes[at].min(8)].iter().filter(|node| node.arity() == 0).min();
    let (mut output, mut open) = (Vec::new(), vec![0]);
    while let Some(at) = open.pop() {
        output.push(nodes[at]);
        let mut operands = children(&sizes, at).collect_vec();
        if matches!(nodes[at], Node::Op(Op::And | Op::Or | Op::Xor | Op::Xnor)) {
            operands.sort_by_key(|&operand| (sizes[operand], first_leaf(operand)));
        }
        open.extend(operands.iter().rev());
    }
    output
}

/// Writes each choice between a seed's two halves as a call of that seed.
pub(super) fn with_calls(tree: &Expr) -> Expr {
    let mut builder = Builder::default();
    let root = build(tree, &subtree_sizes(tree.nodes()), 0, false, &mut builder);
    builder.finish(root)
}

/// Adds the subtree at `at`, or its negation, which some operators can absorb.
fn build(tree: &Expr, sizes: &[usize], at: usize, negate: bool, builder: &mut Builder) -> NodeId {
    let operands = children(sizes, at).collect_vec();
    let terminal = |at: usize| {
        if let Node::Leaf(index) = tree.nodes()[at] {
            Some(&tree.terminals()[index as usize])
        } else {
            None
        }
    };
    let mut operand = |at: usize, negate: bool| deeper(|| build(tree, sizes, at, negate, builder));
    let (node, negate) = match (tree.nodes()[at], negate) {
        (Node::Op(Op::Not), _) => return operand(operands[0], !negate),
        (Node::Op(Op::Xor), true) => (Node::Op(Op::Xnor), false),
        (Node::Op(Op::Xnor), true) => (Node::Op(Op::Xor), false),
        other => other,
    };
    let built = if let [condition, then, otherwise] = operands[..]
        && let (Some(&Terminal::Half(seed, high)), Some(other)) =
            (terminal(then), terminal(otherwise))
        && *other == Terminal::Half(seed, !high)
    {
        let input = operand(condition, !high);
        builder.call(seed, input)
    } else {
        let operands = operands.iter().map(|&at| operand(at, false)).collect_vec();
        match node {
            Node::Const(value) => builder.constant(value),
            Node::Leaf(index) | Node::Call(index) => {
                builder.leaf(&tree.terminals()[index as usize])
            }
            Node::Op(op) => builder.op(op, &operands),
        }
    };
    builder.negated_if(negate, built)
}

/// The tree with 0 for every terminal and call that reads nothing in `live`.
pub(super) fn zeroed_outside(tree: &Expr, live: &[Terminal]) -> Expr {
    let (sizes, is_live) = (subtree_sizes(tree.nodes()), |index: u32| {
        live.contains(&tree.terminals()[index as usize])
    });
    let (mut nodes, mut at) = (Vec::new(), 0);
    while let Some(&node) = tree.nodes().get(at) {
        let dead = match node {
            Node::Leaf(index) => !is_live(index),
            Node::Call(low) => !is_live(low) && !is_live(low + 1),
            _ => false,
        };
        nodes.push(if dead { Node::Const(false) } else { node });
        at += if dead { sizes[at] } else { 1 };
    }
    Expr::new(&nodes, tree.terminals())
}
