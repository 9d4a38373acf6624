//! An *S-box*: a function with several output bits, as ciphers use them.
//!
//! Each output bit is a Boolean function, called a *coordinate*. The XOR of any nonempty set of
//! coordinates is a *component*. An attack may use any component, so the S-box is only as
//! nonlinear as its worst one.
//!
//! The tables and properties are defined as in SageMath.

mod properties;
mod tables;
mod values;

pub(crate) use tables::{Grid, TableKind};
pub use values::SBox;

#[cfg(test)]
pub(crate) mod tests;
