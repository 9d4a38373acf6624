//! Trees over named terminals, their evaluation, and the notations that they are written in.
//!
//! A *tree* ([`Expr`]) is a formula: operators at its inner nodes, and *terminals* or constants at
//! its leaves. A terminal is either a *seed*, such as `f0`, which stands for a whole function that
//! is supplied later, or a *variable*, such as `v0`. Taking each terminal as one input bit gives
//! the tree a small truth table of its own ([`Function`]). A terminal is *live* if that table
//! depends on it, and *dead* otherwise.

pub(crate) mod block;
mod builder;
mod expansion;
mod function;
pub(crate) mod machine;
pub(crate) mod names;
mod node;
pub(crate) mod possible;
mod products;
mod sourced;
mod terminal;
mod tree;
pub(crate) mod word;
pub(crate) mod write;

pub(crate) use builder::{Builder, NodeId};
pub(crate) use function::{Function, Reduced, fewest_inputs};
pub(crate) use node::{MAX_NODES, Node, Op, children, deeper, subtree_sizes};
pub(crate) use sourced::{Ports, Tree};
pub(crate) use terminal::{Kind, Seed, Side, Terminal, row_in_words, seed_names};
pub use tree::Expr;
#[cfg(test)]
pub(crate) use tree::tests::{PAPER_TREES, parse, random_expr};
