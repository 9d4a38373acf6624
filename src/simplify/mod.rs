//! Makes trees small. The size of a tree is its number of nodes.
//!
//! [`Simplifier`] leads a tree through these stages, and checks the result by truth table:
//!
//! | Stage | File |
//! |---|---|
//! | Remove what cannot affect the output | `prune` |
//! | Look the function up among all small trees | `library`, `lookup` |
//! | Rewrite it by named rules | `rules`, `egraph` |
//! | Search among nearby trees | `anneal`, `windows` |
//! | Build it anew from its truth table | `synthesis` |

mod anneal;
mod context;
mod draft;
mod egraph;
mod language;
mod library;
mod lookup;
mod prune;
pub(crate) mod rules;
mod simplifier;
mod synthesis;
mod tidy;
mod windows;

pub use draft::Step;
pub(crate) use prune::dead_nodes;
pub(crate) use simplifier::DEFAULT_EFFORT;
pub use simplifier::{Simplified, Simplifier};

#[cfg(test)]
mod tests;
