//! Equivalence of trees: when two are the same construction in other words.
//!
//! A [`Relation`] says which changes do not count, such as renaming variables. It sorts functions
//! into *classes*. A *canonical form* is one member of each class that can be computed from any
//! other, so two functions are equivalent exactly if their canonical forms are equal.
//!
//! `canonical` finds that form, with `npn` or `affine` for the search. `classes` groups by it, and
//! `comparison` derives from it the transformation between two trees.

mod affine;
mod canonical;
mod choice;
mod classes;
mod comparison;
pub(crate) mod graph;
mod npn;
mod relation;
mod whole_seeds;

pub use classes::classify;
pub(crate) use classes::{classes_of, grouped};
pub(crate) use comparison::compare_functions;
pub use comparison::{Comparison, Transformation, compare};
pub use relation::Relation;

#[cfg(test)]
mod tests;
