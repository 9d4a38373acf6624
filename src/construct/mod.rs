//! Constructions: what their terminals stand for, what they build, and what can be proved of them.
//!
//! A *construction* is a tree read as a recipe. Put real functions of n variables in for its seeds,
//! take its k *additional variables* as further inputs, and the tree computes one larger function,
//! the *built function* F. Its [`Encoding`] says how the terminals are wired to F's inputs.
//!
//! With S the largest Walsh magnitude of the seeds, no recipe can promise less than `2^(k/2) S` for
//! F's. That is the *general bound*. A construction is *general* if F is balanced and within the
//! bound for all balanced seeds of every size. docs/methods/proofs.md has the mathematics.

// A `_` arm would let a new encoding inherit another's proof without a compile error.
#![deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

pub(crate) mod build;
mod catalogue;
pub(crate) mod census;
mod construction;
mod dobbertin;
mod duality;
pub(crate) mod encoding;
mod frame;
mod lemma;
pub(crate) mod listing;
mod proof;
mod seeds;
mod spectrum;
pub(crate) mod stages;
mod verdict;
mod witness;

pub use catalogue::Known;
pub use construction::Construction;
pub(crate) use construction::Shape;
pub use encoding::Encoding;
pub(crate) use frame::Frame;
pub use proof::{Proof, Prover};
pub use seeds::Seeds;
pub use verdict::Verdict;
pub use witness::Witness;

#[cfg(test)]
mod goal_tests;
#[cfg(test)]
mod tests;
