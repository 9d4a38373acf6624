//! Constructions: what their terminals stand for, what they build, and what can be proved of them.

pub(crate) mod build;
mod catalogue;
pub(crate) mod census;
mod construction;
mod dobbertin;
pub(crate) mod encoding;
mod lemma;
mod proof;
mod spectrum;
pub(crate) mod stages;
mod witness;

pub use catalogue::Known;
pub use construction::Construction;
pub use encoding::{Encoding, Seeds};
pub use proof::{Proof, Prover, Verdict};
pub use witness::Witness;

#[cfg(test)]
mod tests;
