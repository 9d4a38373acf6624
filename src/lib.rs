//! Constructions of balanced, highly nonlinear Boolean functions.

mod boolean;
mod error;
mod expr;
mod random;
mod simplify;
mod text;

pub use boolean::{BitOrder, Properties, TruthTable};
pub use error::{Error, Result};
pub use expr::{Expr, write::Format};
pub use simplify::{Simplified, Simplifier, Step};
