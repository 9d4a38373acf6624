//! Last touches that change no function: the order of operands, and calls of the inner encoding.

use itertools::Itertools;

use crate::expr::{Builder, Expr, Node, NodeId, Op, Terminal, children, deeper, subtree_sizes};

/// The least leaf near the start of a subtree.
fn first_leaf(subtree: &[Node]) -> Option<&Node> {
    subtree.iter().take(8).filter(|node| node.arity() == 0).min()
}

/// Puts the smaller operand of each commutative operator first.
pub(super) fn ordered(nodes: &[Node]) -> Vec<Node> {
    let sizes = subtree_sizes(nodes);
    let mut output = Vec::new();
    let mut open = vec![0];
    while let Some(at) = open.pop() {
        output.push(nodes[at]);
        let mut operands = children(&sizes, at).collect_vec();
        if matches!(nodes[at], Node::Op(Op::And | Op::Or | Op::Xor | Op::Xnor)) {
            operands.sort_by_key(|&at| (sizes[at], first_leaf(&nodes[at..at + sizes[at]])));
        }
        open.extend(operands.iter().rev());
    }
    output
}

/// Writes each choice between a seed's two halves, `IF(t, f0(1), f0(0))`, as the call `f0(t)`.
pub(super) fn with_calls(tree: &Expr) -> Expr {
    let mut folder =
        CallFolder { tree, sizes: subtree_sizes(tree.nodes()), builder: Builder::default() };
    let root = folder.add(0, false);
    folder.builder.finish(root)
}

struct CallFolder<'a> {
    tree: &'a Expr,
    sizes: Vec<usize>,
    builder: Builder,
}

impl CallFolder<'_> {
    /// The call that an IF with these operands is, if its branches are the halves of one seed.
    fn add_call(&mut self, operands: &[usize]) -> Option<NodeId> {
        let &[condition, then, otherwise] = operands else { return None };
        let [then, otherwise] =
            [then, otherwise].map(|at| self.tree.terminal_at(self.tree.nodes()[at]));
        let &Terminal::Half(seed, high) = then? else { return None };
        (*otherwise? == Terminal::Half(seed, !high)).then(|| {
            let input = deeper(|| self.add(condition, !high));
            self.builder.call(seed, input)
        })
    }

    fn add_node(&mut self, node: Node, operands: &[usize]) -> NodeId {
        let operands = operands.iter().map(|&at| deeper(|| self.add(at, false))).collect_vec();
        match node {
            Node::Const(value) => self.builder.constant(value),
            Node::Leaf(index) | Node::Call(index) => {
                self.builder.leaf(&self.tree.terminals()[index as usize])
            }
            Node::Op(op) => self.builder.op(op, &operands),
        }
    }

    /// Adds the subtree at `at`, or its negation, which some operators can absorb.
    fn add(&mut self, at: usize, negate: bool) -> NodeId {
        let operands = children(&self.sizes, at).collect_vec();
        match self.tree.nodes()[at] {
            Node::Op(Op::Not) => deeper(|| self.add(operands[0], !negate)),
            Node::Op(Op::Xor) if negate => self.add_node(Node::Op(Op::Xnor), &operands),
            Node::Op(Op::Xnor) if negate => self.add_node(Node::Op(Op::Xor), &operands),
            node => {
                let added =
                    self.add_call(&operands).unwrap_or_else(|| self.add_node(node, &operands));
                self.builder.negated_if(negate, added)
            }
        }
    }
}

/// The tree with 0 for every terminal and call that reads nothing in `live`.
pub(super) fn zeroed_outside(tree: &Expr, live: &[Terminal]) -> Expr {
    let sizes = subtree_sizes(tree.nodes());
    let is_dead = tree.terminals().iter().map(|terminal| !live.contains(terminal)).collect_vec();
    let mut nodes = Vec::new();
    let mut at = 0;
    while let Some(&node) = tree.nodes().get(at) {
        let dead = match node {
            Node::Leaf(index) => is_dead[index as usize],
            Node::Call(low) => is_dead[low as usize] && is_dead[low as usize + 1],
            Node::Const(_) | Node::Op(_) => false,
        };
        nodes.push(if dead { Node::Const(false) } else { node });
        at += if dead { sizes[at] } else { 1 };
    }
    Expr::new(&nodes, tree.terminals())
}
