//! Linear algebra over GF(2), where a vector is a row of bits and addition is XOR.
//!
//! `span` is the crate's one Gaussian elimination, for vectors of any type. `matrix` has the small
//! matrices whose columns are integers.

mod matrix;
mod span;

pub(crate) use matrix::{
    AffineMap, Columns, Invertible, apply, identity, inverse, null_space, parity, product,
    random_invertible, transposed,
};
pub(crate) use span::{Equation, Span, Traced, Vector, relations};
