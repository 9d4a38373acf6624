//! What each subtree computes, and on which rows that matters to the whole tree.
//!
//! In `a AND t`, the subtree `t` matters only where `a` is 1. Those rows are its *care set*; on the
//! others, its *don't cares*, any value will do, which often allows a smaller subtree.

use crate::boolean::TruthTable;
use crate::expr::{Node, Op, children, subtree_sizes};

/// The words that the tables of all subtrees may take together.
pub(super) const MAX_WORDS: usize = 1 << 23;

/// By position in a tree: the size and the truth table of the subtree there.
pub(super) struct Context {
    pub sizes: Vec<usize>,
    pub values: Vec<TruthTable>,
}

/// The table of a constant or a terminal.
pub(super) fn leaf_table(leaf: Node, vars: usize) -> TruthTable {
    match leaf.leaf() {
        Some(var) => TruthTable::variable(vars, var),
        None => TruthTable::constant(vars, leaf == Node::Const(true)),
    }
}

impl Context {
    pub(super) fn new(nodes: &[Node], vars: usize) -> Self {
        let values = vec![TruthTable::constant(0, false); nodes.len()];
        let mut context = Self { sizes: subtree_sizes(nodes), values };
        for (at, &node) in nodes.iter().enumerate().rev() {
            context.values[at] = match node {
                Node::Op(op) => op.apply_to(&context.operands(at)),
                leaf => leaf_table(leaf, vars),
            };
        }
        context
    }

    /// The tables of the operands of the node at `at`.
    pub(super) fn operands(&self, at: usize) -> Vec<&TruthTable> {
        children(&self.sizes, at).map(|child| &self.values[child]).collect()
    }

    /// The positions of the subtree at `at`.
    pub(super) fn span(&self, at: usize) -> std::ops::Range<usize> {
        at..at + self.sizes[at]
    }

    /// Gives the subtree at `target` another table, and those above it theirs.
    pub(super) fn replace(&mut self, nodes: &[Node], target: usize, table: TruthTable) {
        self.values[target] = table;
        for at in (0..target).rev() {
            if let Node::Op(op) = nodes[at]
                && self.span(at).contains(&target)
            {
                self.values[at] = op.apply_to(&self.operands(at));
            }
        }
    }

    /// The rows of `care` on which the subtree at `target` decides the output.
    pub(super) fn care_at(&self, nodes: &[Node], target: usize, care: &TruthTable) -> TruthTable {
        let mut at = 0;
        let mut care = care.clone();
        while let Node::Op(op) = nodes[at]
            && let Some((index, child)) = children(&self.sizes, at)
                .enumerate()
                .find(|&(_, at)| self.span(at).contains(&target))
        {
            care = operand_care(op, &self.operands(at), index, &care);
            at = child;
        }
        care
    }
}

/// The rows of `care` on which operand `index` decides the operator's value.
pub(super) fn operand_care(
    op: Op,
    operands: &[&TruthTable],
    index: usize,
    care: &TruthTable,
) -> TruthTable {
    let words = [0, 1, 2].map(|at| operands[at.min(operands.len() - 1)].words());
    TruthTable::from_word_fn(care.vars(), |i| {
        let [with_zero, with_one] = [0, u64::MAX].map(|value| {
            let [a, b, c] = [0, 1, 2].map(|at| if at == index { value } else { words[at][i] });
            op.apply(a, b, c)
        });
        (with_zero ^ with_one) & care.words()[i]
    })
}
