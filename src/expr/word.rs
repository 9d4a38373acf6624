//! Evaluates nodes on one word, for trees of at most six terminals, without branching on the node.

use super::{Node, Op};
use crate::boolean::WORD_VARIABLES;

/// A node as `(b & m0) ^ (c & m1) ^ m2 ^ (a & ((b & m3) ^ (c & m1) ^ m4))` of its operands.
#[derive(Clone, Copy)]
pub(crate) struct WordForm {
    pub masks: [u64; 5],
    pub arity: usize,
}

const ALL: u64 = u64::MAX;

/// The seven operators, the two constants and the six terminals.
static FORMS: [WordForm; 16] = {
    let mut forms = [WordForm { masks: [0; 5], arity: 0 }; 16];
    forms[Op::Or as usize] = WordForm { masks: [ALL, 0, 0, ALL, ALL], arity: 2 };
    forms[Op::Xor as usize] = WordForm { masks: [ALL, 0, 0, 0, ALL], arity: 2 };
    forms[Op::And as usize] = WordForm { masks: [0, 0, 0, ALL, 0], arity: 2 };
    forms[Op::And2 as usize] = WordForm { masks: [0, 0, 0, ALL, ALL], arity: 2 };
    forms[Op::Xnor as usize] = WordForm { masks: [ALL, 0, ALL, 0, ALL], arity: 2 };
    forms[Op::Not as usize] = WordForm { masks: [0, 0, ALL, 0, ALL], arity: 1 };
    forms[Op::If as usize] = WordForm { masks: [0, ALL, 0, ALL, 0], arity: 3 };
    forms[8].masks[2] = ALL;
    let mut var = 0;
    while var < 6 {
        forms[9 + var].masks[2] = WORD_VARIABLES[var];
        var += 1;
    }
    forms
};

impl WordForm {
    /// A call is not in this table; see [`Self::of_any`].
    #[inline(always)]
    pub(crate) fn of(node: Node) -> &'static Self {
        let index = match node {
            Node::Op(op) => op as usize,
            Node::Const(value) => 7 + usize::from(value),
            Node::Leaf(var) | Node::Call(var) => 9 + var as usize,
        };
        &FORMS[index & 15]
    }

    /// Any node over the first six terminals, calls included.
    pub(crate) fn of_any(node: Node) -> Self {
        let Node::Call(low) = node else { return *Self::of(node) };
        let [low, high] = [low, low + 1].map(|half| Self::of(Node::Leaf(half)).masks[2]);
        Self { masks: [0, 0, low, 0, low ^ high], arity: 1 }
    }

    #[inline(always)]
    pub(crate) fn apply(&self, a: u64, b: u64, c: u64) -> u64 {
        let [m0, m1, m2, m3, m4] = self.masks;
        (b & m0) ^ (c & m1) ^ m2 ^ (a & ((b & m3) ^ (c & m1) ^ m4))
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
