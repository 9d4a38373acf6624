//! The Walsh transform in vector instructions: one source, compiled for every instruction set.
//!
//! The transform of `2^n` values takes n *stages*. Each pairs the values up and replaces every pair
//! by its sum and its difference, which is called a *butterfly*.

mod aligned;
mod level;
mod peak;
mod spectrum;
mod weight;

pub(crate) use aligned::Aligned;
#[cfg(test)]
pub(crate) use level::levels;
pub(crate) use level::{has_wide_shuffles, level, requested_level};
pub(crate) use peak::{Peak, PeakFinder};
pub(crate) use spectrum::{autocorrelation, plain_spectrum};
pub(crate) use weight::weight;
