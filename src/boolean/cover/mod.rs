//! Two-level minimisation: a function as an OR of few products.
//!
//! A *literal* is a variable or its negation, and a *cube* is a product of literals. A cube that is
//! 1 only where the function may be, and from which no literal can go, is a *prime* (implicant). A
//! *cover* is a list of cubes whose OR is 1 wherever the function must be.
//!
//! Where all primes can be listed, choosing among them is a covering problem (`matrix`,
//! `reduction`, `bound`, `weighting`). Elsewhere a cover is improved cube by cube (`refine`). All
//! budgets are counts, so no clock decides a result.

mod bound;
mod cube;
mod matrix;
mod minimise;
mod primes;
mod problem;
mod reduction;
mod refine;
mod shared;
#[cfg(test)]
mod tests;
mod weighting;

pub(crate) use cube::{Cube, Literal, union};
pub(crate) use minimise::Cover;
pub(crate) use problem::Problem;
pub(crate) use shared::share;
