//! The nodes of a tree, and how to find one's way among them.
//!
//! A tree is a flat list of nodes in *prefix order*: each operator is followed by its operands'
//! subtrees, one after another. So a subtree is a slice, and no walk needs pointers.

use crate::boolean::TruthTable;

/// The most nodes that a tree may have. Its depth has no other limit.
pub(crate) const MAX_NODES: usize = 100_000;

/// The paper's seven operators.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Op {
    Or,
    Xor,
    And,
    /// AND with its second operand negated.
    And2,
    /// XOR with its result negated.
    Xnor,
    Not,
    /// The second operand where the first is 1, and the third elsewhere.
    If,
}

impl Op {
    /// The five binary operators come first. Stored runs depend on this order.
    pub(crate) const ALL: [Self; 7] =
        [Self::Or, Self::Xor, Self::And, Self::And2, Self::Xnor, Self::Not, Self::If];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Or => "OR",
            Self::Xor => "XOR",
            Self::And => "AND",
            Self::And2 => "AND2",
            Self::Xnor => "XNOR",
            Self::Not => "NOT",
            Self::If => "IF",
        }
    }

    /// The number of operands.
    #[inline(always)]
    pub(crate) const fn arity(self) -> usize {
        match self {
            Self::Not => 1,
            Self::Or | Self::Xor | Self::And | Self::And2 | Self::Xnor => 2,
            Self::If => 3,
        }
    }

    /// The operator on 64 rows at once. Operands beyond the arity are ignored.
    #[inline(always)]
    pub(crate) fn apply(self, a: u64, b: u64, c: u64) -> u64 {
        match self {
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::And => a & b,
            Self::And2 => a & !b,
            Self::Xnor => !(a ^ b),
            Self::Not => !a,
            Self::If => a & b | !a & c,
        }
    }

    /// The operator on whole tables of one size.
    pub(crate) fn apply_to(self, operands: &[&TruthTable]) -> TruthTable {
        let [a, b, c] = [0, 1, 2].map(|index| operands[index.min(operands.len() - 1)].words());
        TruthTable::from_word_fn(operands[0].vars(), |i| self.apply(a[i], b[i], c[i]))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Node {
    Const(bool),
    /// A terminal, by its position among the tree's.
    Leaf(u32),
    /// A seed whose last input is the operand, as in `f0(v0 XOR v1)`. It holds the position of the
    /// terminal `f0(0)`; `f0(1)` is the next.
    Call(u32),
    Op(Op),
}

impl Node {
    /// The number of operands.
    #[inline(always)]
    pub(crate) fn arity(self) -> usize {
        match self {
            Self::Const(_) | Self::Leaf(_) => 0,
            Self::Call(_) => 1,
            Self::Op(op) => op.arity(),
        }
    }

    /// The position of its terminal, if it is a leaf that has one.
    #[inline(always)]
    pub(crate) fn leaf(self) -> Option<usize> {
        if let Self::Leaf(index) = self { Some(index as usize) } else { None }
    }

    /// The same node with its terminal renumbered.
    pub(crate) fn renumbered(self, place: impl FnOnce(usize) -> usize) -> Self {
        match self {
            Self::Leaf(index) => Self::Leaf(place(index as usize) as u32),
            Self::Call(index) => Self::Call(place(index as usize) as u32),
            Self::Const(_) | Self::Op(_) => self,
        }
    }
}

/// The size of the subtree at each position.
pub(crate) fn subtree_sizes(nodes: &[Node]) -> Vec<usize> {
    let mut sizes = vec![1; nodes.len()];
    for (at, node) in nodes.iter().enumerate().rev() {
        for _ in 0..node.arity() {
            sizes[at] += sizes[at + sizes[at]];
        }
    }
    sizes
}

/// The positions of the operands of the node at `at`.
pub(crate) fn children(sizes: &[usize], at: usize) -> impl Iterator<Item = usize> + Clone {
    let end = at + sizes[at];
    std::iter::successors(Some(at + 1), move |&child| Some(child + sizes.get(child)?))
        .take_while(move |&child| child < end)
}

/// Runs one level of a recursion over a tree, on a new stack if this one is nearly used up.
pub(crate) fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}
