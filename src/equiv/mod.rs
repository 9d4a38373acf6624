//! Equivalence of trees: exact canonical forms, the transformations that show them, and classes.

mod affine;
mod canonical;
mod classes;
mod comparison;
pub(crate) mod graph;
mod npn;
mod symmetry;

use std::fmt;

use serde::{Deserialize, Serialize};

pub use classes::classify;
pub(crate) use classes::{classes_of, grouped};
pub(crate) use comparison::compare_functions;
pub use comparison::{Comparison, Transformation, compare};

/// When two trees count as the same. Each relation includes those before it, and dead terminals
/// never matter.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    Hash,
    PartialOrd,
    Ord,
    Serialize,
    Deserialize,
    clap::ValueEnum,
)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Relation {
    /// The same function of the same names
    Exact,
    /// Also up to negating the output
    Output,
    /// Also up to permuting seeds among seeds and variables among variables
    #[default]
    Perm,
    /// Also up to negating inputs
    Npn,
    /// Also up to an invertible affine change of the additional variables
    Affine,
}

impl Relation {
    pub(crate) const ALL: [Self; 5] =
        [Self::Exact, Self::Output, Self::Perm, Self::Npn, Self::Affine];
}

impl fmt::Display for Relation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(["exact", "output", "perm", "npn", "affine"][*self as usize])
    }
}

#[cfg(test)]
mod tests;
