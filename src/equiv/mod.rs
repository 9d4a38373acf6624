//! Equivalence of trees: when two are the same construction in other words.
//!
//! A [`Relation`] says which changes do not count, such as renaming variables. It sorts functions
//! into *classes*. A *canonical form* is one member of each class that can be computed from any
//! other, so two functions are equivalent exactly if their canonical forms are equal.
//!
//! `canonical` finds that form, with `npn` or `affine` for the search. `classes` groups by it, and
//! `comparison` derives from it the transformation between two trees. `ea` does all that for whole
//! functions of up to 16 variables, and `seedless` hands it the trees that are such functions.
//! `sbox` does it for S-boxes.

mod affine;
mod answer;
mod canonical;
mod choice;
mod classes;
mod comparison;
pub(crate) mod ea;
pub(crate) mod graph;
mod grouping;
mod npn;
mod relation;
pub(crate) mod sbox;
pub(crate) mod seedless;
mod whole_seeds;

pub use answer::{Comparison, Transformation};
pub(crate) use classes::classes_of;
pub use classes::classify;
pub use comparison::compare;
pub(crate) use comparison::compare_functions;
pub(crate) use grouping::grouped;
pub use relation::Relation;

#[cfg(test)]
mod tests;
