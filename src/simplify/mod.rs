//! Makes trees small. The size of a tree is its number of nodes.
//!
//! [`Simplifier`] leads a tree through these stages, and checks the result by truth table:
//!
//! | Stage | File |
//! |---|---|
//! | Find the least size there can be, among all small trees | `target`, `library`, `lookup` |
//! | Remove what cannot affect the output | `prune` |
//! | Rewrite it by named rules, in an e-graph | `rules`, `expansion`, `rewriting`, `explanation` |
//! | If that falls short, search from its table | `search`, `merging`, `anneal`, `windows` |
//! | Build it anew | `synthesis` |

mod anneal;
mod context;
mod dead;
mod draft;
mod expansion;
mod explanation;
mod extraction;
mod language;
mod library;
mod lookup;
mod merging;
mod prune;
mod rewriting;
pub(crate) mod rules;
mod search;
mod simplifier;
mod step;
mod synthesis;
mod target;
mod tidy;
mod windows;

pub(crate) use dead::dead_nodes;
pub(crate) use simplifier::DEFAULT_EFFORT;
pub use simplifier::{Simplified, Simplifier};
pub use step::Step;
pub(crate) use step::{derivation_latex, derivation_lines};

#[cfg(test)]
mod tests;
