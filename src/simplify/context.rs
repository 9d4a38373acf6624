//! What each subtree computes, and on which rows that matters to the whole tree.

use super::leaf_table;
use crate::boolean::TruthTable;
use crate::expr::{Node, Op, children, subtree_sizes};

/// The words that the tables of all subtrees may take together.
pub(super) const MAX_WORDS: usize = 1 << 23;

pub(super) struct Context {
    pub sizes: Vec<usize>,
    pub values: Vec<TruthTable>,
}

impl Context {
    pub(super) fn new(nodes: &[Node], vars: usize) -> Self {
        let sizes = subtree_sizes(nodes);
        let mut values = vec![TruthTable::constant(0, false); nodes.len()];
        for (at, &node) in nodes.iter().enumerate().rev() {
            values[at] = match node {
                Node::Op(op) => op.apply_to(
                    &children(&sizes, at).map(|child| &values[child]).collect::<Vec<_>>(),
                ),
                leaf => leaf_table(leaf, vars),
            };
        }
        Self { sizes, values }
    }

    /// The rows of `care` on which the subtree at `target` decides the output.
    pub(super) fn care_at(&self, nodes: &[Node], target: usize, care: &TruthTable) -> TruthTable {
        let (mut at, mut care) = (0, care.clone());
        while let Node::Op(op) = nodes[at]
            && let Some((index, child)) = children(&self.sizes, at)
                .enumerate()
                .take_while(|&(_, child)| child <= target)
                .last()
        {
            let operands: Vec<_> =
                children(&self.sizes, at).map(|child| &self.values[child]).collect();
            (at, care) = (child, operand_care(op, &operands, index, &care));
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
        let with = |value: u64| {
            let [a, b, c] = [0, 1, 2].map(|at| if at == index { value } else { words[at][i] });
            op.apply(a, b, c)
        };
        (with(0) ^ with(u64::MAX)) & care.words()[i]
    })
}
