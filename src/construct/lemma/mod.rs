//! States what is proved of a construction.
//!
//! `statement` and `further` have each sentence once, built from the pieces that a `Notation`
//! supplies. `plain` and `latex` are the two notations.

mod further;
mod latex;
mod notation;
mod plain;
mod statement;

pub(super) use latex::Latex;
pub(super) use plain::Plain;
pub(super) use statement::{Grounds, Lemma};
