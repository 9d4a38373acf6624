//! The table of properties, and conditions and scores over it.
//!
//! A [`Property`] is one entry, whose name is the JSON field, the Python attribute, the column of a
//! table, and the word in a condition. `function` has the entries for Boolean functions, in a file
//! for each family. Each is computed alone, from a [`Measured`] function that makes its spectrum
//! and the like on first use. `arithmetic` is the language of conditions and scores.

mod arithmetic;
mod column;
mod function;
mod property;
mod released;
mod value;

pub(crate) use arithmetic::{Call, Condition, Demand, Score};
pub(crate) use column::{Column, Row};
pub(crate) use function::Measured;
pub(crate) use function::spectrum::{histogram, resiliency};
pub(crate) use property::{Compute, Cost, Limit, Listed, Measurable, Property};
pub use released::Properties;
pub use value::Value;
