//! Trees over named terminals, their evaluation, and the notations that hold them.

pub(crate) mod block;
mod builder;
mod function;
pub(crate) mod machine;
pub(crate) mod read;
mod terminal;
mod tree;
pub(crate) mod word;
pub(crate) mod write;

pub(crate) use builder::{Builder, NodeId};
pub(crate) use function::{Function, fewest_inputs};
pub(crate) use terminal::{Kind, Seed, Side, Terminal, seed_names};
pub use tree::Expr;
#[cfg(test)]
pub(crate) use tree::tests::{PAPER_TREES, parse, random_expr};
pub(crate) use tree::{MAX_NODES, Node, Op, children, deeper, subtree_sizes};
