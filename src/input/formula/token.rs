//! The smallest parts of a formula.

use crate::error::{self, bail};
use crate::expr::{Builder, NodeId, Op, Terminal};

/// An operator as written, which may stand for several nodes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operator {
    Plain(Op),
    Nand,
    Nor,
    /// `NOT(a) OR b`.
    Implies,
    /// C's `&&` and `||`, which bind more loosely than `|`.
    Logical(Op),
    /// `f0()`: a seed as a prefix operator.
    Call(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Symbol {
    Open,
    Close,
    Comma,
    Question,
    Colon,
    Constant(bool),
    Terminal(Terminal),
    Operator(Operator),
    /// `->` or `<->`.
    Arrow(Operator),
    /// NOT, after its operand.
    Prime,
    End,
}

/// A symbol, and the bytes of the text that it takes.
#[derive(Clone)]
pub(super) struct Token {
    pub symbol: Symbol,
    pub start: usize,
    pub end: usize,
}

impl Symbol {
    pub(super) fn plain(op: Op) -> Self {
        Self::Operator(Operator::Plain(op))
    }
}

impl Token {
    /// A token at the start of some text.
    pub(super) fn leading(symbol: Symbol, length: usize) -> Self {
        Self { symbol, start: 0, end: length }
    }
}

impl Operator {
    pub(super) fn arity(self) -> usize {
        match self {
            Self::Plain(op) => op.arity(),
            Self::Call(_) => 1,
            Self::Nand | Self::Nor | Self::Implies | Self::Logical(_) => 2,
        }
    }

    /// Adds the operator's nodes. AND, OR and XOR take any number of operands from two up.
    pub(super) fn build(
        self,
        mut operands: Vec<NodeId>,
        builder: &mut Builder,
    ) -> error::Result<NodeId> {
        let joins = matches!(self, Self::Plain(Op::And | Op::Or | Op::Xor) | Self::Logical(_));
        if operands.len() != self.arity() && !(joins && operands.len() > 2) {
            bail!(Input, "this operator takes {} operand(s), not {}", self.arity(), operands.len());
        }
        let node = match self {
            Self::Plain(op) | Self::Logical(op) if joins => builder.join(op, operands, false),
            Self::Plain(op) | Self::Logical(op) => builder.op(op, &operands),
            Self::Nand | Self::Nor => {
                let inner =
                    builder.op(if self == Self::Nand { Op::And } else { Op::Or }, &operands);
                builder.op(Op::Not, &[inner])
            }
            Self::Implies => {
                operands[0] = builder.op(Op::Not, &operands[..1]);
                builder.op(Op::Or, &operands)
            }
            Self::Call(seed) => builder.call(seed, operands[0]),
        };
        builder.check_size().map(|()| node)
    }
}
