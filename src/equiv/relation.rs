//! The relations under which trees are compared.

use std::fmt;

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use super::ea::Scope;

/// When two trees count as the same. Each relation includes those before it, and dead terminals
/// never matter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
// How it is spelt in files and on the command line.
#[derive(Serialize, Deserialize, ValueEnum)]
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
    /// Extended affine, for functions without seeds: also up to adding an affine function
    Ea,
    /// For S-boxes: up to any invertible affine change of the pairs of an input and its value
    Ccz,
}

impl Relation {
    /// Those that constructions have, from the finest to the coarsest.
    pub(crate) const ALL: [Self; 5] =
        [Self::Exact, Self::Output, Self::Perm, Self::Npn, Self::Affine];

    /// What the members of a class have in common, for a reader who does not know its name.
    pub(crate) fn in_words(self) -> &'static str {
        match self {
            Self::Exact => "the same truth table",
            Self::Output => "the same, but for a NOT on the result",
            Self::Perm => "the same, but for names and a NOT on the result",
            Self::Npn => "the same, but for names and a NOT on inputs or the result",
            Self::Affine => "the same, but for names, NOTs and an affine change of the variables",
            Self::Ea => "the same, but for an affine change of the input and the output",
            Self::Ccz => "the same, but for an affine change of the graph",
        }
    }

    pub(super) fn negates_output(self) -> bool {
        self >= Self::Output
    }

    pub(super) fn permutes(self) -> bool {
        self >= Self::Perm
    }

    pub(super) fn negates_inputs(self) -> bool {
        self >= Self::Npn
    }

    /// What `ea` or `affine` allows for whole functions.
    pub(crate) fn scope(self) -> Scope {
        if self == Self::Ea { Scope::Extended } else { Scope::Affine }
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Exact => "exact",
            Self::Output => "output",
            Self::Perm => "perm",
            Self::Npn => "npn",
            Self::Affine => "affine",
            Self::Ea => "ea",
            Self::Ccz => "ccz",
        })
    }
}
