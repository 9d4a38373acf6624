//! Evaluates nodes on one word, for trees of at most six terminals, without branching on the node.
//!
//! In a random tree the next node cannot be predicted, so a `match` on it would stall the
//! processor. Instead every node is one formula in its operands `a`, `b` and `c`,
//!
//! ```text
//! constant + a + b + a*b + (c + a*c)
//! ```
//!
//! with `+` for XOR, and a mask that keeps or drops each of the five terms. OR keeps `a`, `b` and
//! `a*b`; IF keeps `a*b` and the last; a leaf is only a constant, which is its terminal's table.

use super::node::{Node, Op};
use crate::boolean::WORD_VARIABLES;

/// For each term of the formula: all ones to keep it, or zeros to drop it.
#[derive(Clone, Copy)]
pub(crate) struct Masks<T> {
    pub constant: T,
    pub a: T,
    pub b: T,
    pub a_and_b: T,
    /// `c` where `a` is 0.
    pub c_unless_a: T,
}

impl<T: Copy> Masks<T> {
    #[inline(always)]
    pub(crate) fn from_array([constant, a, b, a_and_b, c_unless_a]: [T; 5]) -> Self {
        Self { constant, a, b, a_and_b, c_unless_a }
    }

    pub(crate) fn to_array(self) -> [T; 5] {
        [self.constant, self.a, self.b, self.a_and_b, self.c_unless_a]
    }

    /// The node's value, on words or on vectors.
    #[inline(always)]
    pub(crate) fn apply(&self, a: T, b: T, c: T) -> T
    where
        T: std::ops::BitAnd<Output = T> + std::ops::BitXor<Output = T>,
    {
        let c = c & self.c_unless_a;
        (b & self.b) ^ c ^ self.constant ^ (a & ((b & self.a_and_b) ^ c ^ self.a))
    }
}

/// One kind of node, ready to be evaluated.
#[derive(Clone, Copy)]
pub(crate) struct WordForm {
    pub masks: Masks<u64>,
    pub arity: usize,
}

const KEEP: u64 = u64::MAX;
const NONE: Masks<u64> = Masks { constant: 0, a: 0, b: 0, a_and_b: 0, c_unless_a: 0 };

/// Where the constants and the terminals are in [`FORMS`].
const FIRST_CONSTANT: usize = Op::ALL.len();
const FIRST_TERMINAL: usize = FIRST_CONSTANT + 2;

/// The seven operators, the two constants and the six terminals.
static FORMS: [WordForm; 16] = {
    let mut forms = [WordForm { masks: NONE, arity: 0 }; 16];
    let mut at = 0;
    while at < Op::ALL.len() {
        forms[Op::ALL[at] as usize] = WordForm::of_operator(Op::ALL[at]);
        at += 1;
    }
    forms[FIRST_CONSTANT + 1].masks.constant = KEEP;
    let mut var = 0;
    while var < 6 {
        forms[FIRST_TERMINAL + var].masks.constant = WORD_VARIABLES[var];
        var += 1;
    }
    forms
};

impl WordForm {
    const fn of_operator(op: Op) -> Self {
        let masks = match op {
            Op::Or => Masks { a: KEEP, b: KEEP, a_and_b: KEEP, ..NONE },
            Op::Xor => Masks { a: KEEP, b: KEEP, ..NONE },
            Op::And => Masks { a_and_b: KEEP, ..NONE },
            Op::And2 => Masks { a: KEEP, a_and_b: KEEP, ..NONE },
            Op::Xnor => Masks { constant: KEEP, a: KEEP, b: KEEP, ..NONE },
            Op::Not => Masks { constant: KEEP, a: KEEP, ..NONE },
            Op::If => Masks { a_and_b: KEEP, c_unless_a: KEEP, ..NONE },
        };
        Self { masks, arity: op.arity() }
    }

    /// The form of a node that is no call; see [`Self::of_any`].
    #[inline(always)]
    pub(crate) fn of(node: Node) -> &'static Self {
        let index = match node {
            Node::Op(op) => op as usize,
            Node::Const(value) => FIRST_CONSTANT + usize::from(value),
            Node::Leaf(var) | Node::Call(var) => FIRST_TERMINAL + var as usize,
        };
        &FORMS[index % FORMS.len()]
    }

    /// Any node over the first six terminals, calls included.
    pub(crate) fn of_any(node: Node) -> Self {
        let Node::Call(low) = node else { return *Self::of(node) };
        let [low, high] = [low, low + 1].map(|half| Self::of(Node::Leaf(half)).masks.constant);
        Self { masks: Masks { constant: low, a: low ^ high, ..NONE }, arity: 1 }
    }

    #[inline(always)]
    pub(crate) fn apply(&self, a: u64, b: u64, c: u64) -> u64 {
        self.masks.apply(a, b, c)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_form_is_its_operator() {
        let [a, b, c, ..] = WORD_VARIABLES;
        for op in Op::ALL {
            let form = WordForm::of(Node::Op(op));
            assert_eq!((form.apply(a, b, c), form.arity), (op.apply(a, b, c), op.arity()));
        }
        assert_eq!(WordForm::of_any(Node::Call(1)).apply(a, 0, 0), Op::If.apply(a, c, b));
    }
}
