//! The walk that all notations with parentheses share. It has no recursion, so any depth will do.

use crate::expr::{Expr, Node};

/// A place in a node's text: before an operand, or after the last. A leaf has just one.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    pub node: Node,
    /// How many of the node's operands are written already.
    pub written: usize,
    pub is_root: bool,
}

/// A tree's text, where `fill` appends what stands in each gap.
pub(super) fn spell(expr: &Expr, mut fill: impl FnMut(&mut String, Gap)) -> String {
    let mut text = String::new();
    let mut open = Vec::new();
    for &node in expr.nodes() {
        open.push(Gap { node, written: 0, is_root: open.is_empty() });
        while let Some(gap) = open.pop() {
            fill(&mut text, gap);
            if gap.written < gap.node.arity() {
                open.push(Gap { written: gap.written + 1, ..gap });
                break;
            }
        }
    }
    text
}
