//! The finite field GF(2^n), and functions written as polynomials over it.
//!
//! An element is a polynomial in `a` of degree below n, held as the bits of its coefficients.
//! Products are taken modulo a fixed polynomial of degree n, the *modulus*, so `a` is a root of
//! that. The *trace* of `x` is `x + x^2 + x^4 + ..` with n terms, which is always 0 or 1.

mod arithmetic;
mod interpolation;
mod modulus;
mod polynomial;

pub(crate) use arithmetic::{Field, Subfields};
pub(crate) use modulus::{Modulus, power_of_root, product};
pub(crate) use polynomial::Polynomial;

#[cfg(test)]
mod tests;
