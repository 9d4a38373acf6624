//! Linear algebra over GF(2), where a vector is a row of bits and addition is XOR.
//!
//! `span` is the crate's one Gaussian elimination, for vectors of any type, and `panels` spreads it
//! over the huge systems of `wide` vectors. `matrix` has the small matrices whose columns are
//! integers.

mod matrix;
mod panels;
mod span;
mod wide;

pub(crate) use matrix::{
    AffineMap, Columns, Invertible, apply, identity, inverse, null_space, parity, product,
    random_invertible, transposed,
};
pub(crate) use panels::WideSpan;
pub(crate) use span::{Equation, Span, Traced, Vector, relations};
pub(crate) use wide::Wide;
