//! Constructions of balanced, highly nonlinear Boolean functions.

mod boolean;
mod error;
mod random;

pub use boolean::{BitOrder, Properties, TruthTable};
pub use error::{Error, Result};
