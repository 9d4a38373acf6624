//! Assembles a tree from its leaves up, as parsers meet it.

use rustc_hash::FxHashMap;

use super::node::{MAX_NODES, Node, Op};
use super::terminal::Terminal;
use super::tree::Expr;
use crate::error::{Result, bail};

/// A subtree that has been added to a [`Builder`].
#[derive(Clone, Copy, Default)]
pub(crate) struct NodeId(usize);

/// A node with its operands; those beyond its arity are of no account.
struct Linked {
    node: Node,
    operands: [NodeId; 3],
}

/// Each node that is added must be used as an operand at most once.
#[derive(Default)]
pub(crate) struct Builder {
    nodes: Vec<Linked>,
    terminals: Vec<Terminal>,
    places: FxHashMap<Terminal, u32>,
}

impl Builder {
    /// The terminal's position, which it gets on first use.
    fn place(&mut self, terminal: &Terminal) -> u32 {
        if let Some(&place) = self.places.get(terminal) {
            return place;
        }
        // A seed's two halves are neighbours, which is how a call finds them.
        let added = if let Terminal::Half(seed, _) = *terminal {
            vec![Terminal::Half(seed, false), Terminal::Half(seed, true)]
        } else {
            vec![terminal.clone()]
        };
        for terminal in added {
            self.places.insert(terminal.clone(), self.terminals.len() as u32);
            self.terminals.push(terminal);
        }
        self.places[terminal]
    }

    fn add(&mut self, node: Node, operands: &[NodeId]) -> NodeId {
        let operands =
            std::array::from_fn(|index| operands.get(index).copied().unwrap_or_default());
        self.nodes.push(Linked { node, operands });
        NodeId(self.nodes.len() - 1)
    }

    pub(crate) fn constant(&mut self, value: bool) -> NodeId {
        self.add(Node::Const(value), &[])
    }

    pub(crate) fn leaf(&mut self, terminal: &Terminal) -> NodeId {
        if let Terminal::Half(seed, value) = *terminal {
            let value = self.constant(value);
            return self.call(seed, value);
        }
        let place = self.place(terminal);
        self.add(Node::Leaf(place), &[])
    }

    pub(crate) fn call(&mut self, seed: usize, operand: NodeId) -> NodeId {
        let place = self.place(&Terminal::Half(seed, false));
        self.add(Node::Call(place), &[operand])
    }

    pub(crate) fn op(&mut self, op: Op, operands: &[NodeId]) -> NodeId {
        self.add(Node::Op(op), operands)
    }

    pub(crate) fn negated_if(&mut self, negate: bool, operand: NodeId) -> NodeId {
        if negate { self.op(Op::Not, &[operand]) } else { operand }
    }

    /// Joins any number of operands from the left; none gives `empty`.
    pub(crate) fn join(&mut self, op: Op, operands: Vec<NodeId>, empty: bool) -> NodeId {
        let joined = operands.into_iter().reduce(|left, right| self.op(op, &[left, right]));
        joined.unwrap_or_else(|| self.constant(empty))
    }

    /// Refuses a tree past the limit.
    pub(crate) fn check_size(&self) -> Result<()> {
        if self.nodes.len() > MAX_NODES {
            bail!(Limit, "the tree is past the limit of {MAX_NODES} nodes");
        }
        Ok(())
    }

    /// The tree under `root`.
    pub(crate) fn finish(self, root: NodeId) -> Expr {
        let mut nodes = Vec::with_capacity(self.nodes.len());
        let mut open = vec![root];
        while let Some(NodeId(id)) = open.pop() {
            let Linked { node, operands } = &self.nodes[id];
            nodes.push(*node);
            open.extend(operands[..node.arity()].iter().rev());
        }
        Expr::new(&nodes, &self.terminals)
    }
}
