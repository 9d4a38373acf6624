//! What measuring gives.

use std::fmt;

use itertools::Itertools;
use serde::{Serialize, Serializer};

pub(super) type Named = Vec<(&'static str, Value)>;

/// The value of a property or a score. It serialises as the commands' JSON has it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Value {
    /// There is none: the function is past a limit, or not of the kind that has one.
    Undefined,
    /// Yes or no.
    Flag(bool),
    /// A whole number.
    #[serde(serialize_with = "narrowest")]
    Integer(i128),
    /// A score that is no whole number.
    Real(f64),
    /// A table in hex, or a formula.
    Text(String),
    /// Several whole numbers.
    Integers(Vec<i64>),
    /// Values that occur, ascending, each with how often it does.
    Counts(Vec<(i32, usize)>),
    /// Several values, each under its name.
    #[serde(serialize_with = "as_object")]
    Fields(Vec<(&'static str, Value)>),
}

pub(super) fn as_object<S: Serializer>(
    fields: &[(&str, Value)],
    out: S,
) -> Result<S::Ok, S::Error> {
    out.collect_map(fields.iter().map(|(name, value)| (name, value)))
}

/// Not every format has integers of 128 bits, and few values need them.
fn narrowest<S: Serializer>(integer: &i128, out: S) -> Result<S::Ok, S::Error> {
    match i64::try_from(*integer) {
        Ok(narrow) => out.serialize_i64(narrow),
        Err(_) => out.serialize_i128(*integer),
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Undefined => out.write_str("undefined"),
            Self::Flag(flag) => out.write_str(if *flag { "yes" } else { "no" }),
            Self::Integer(integer) => integer.fmt(out),
            Self::Real(real) => real.fmt(out),
            Self::Text(text) => out.write_str(text),
            Self::Integers(integers) => integers.iter().format(" ").fmt(out),
            Self::Counts(counts) => {
                counts.iter().map(|(value, count)| format!("{value} x{count}")).join(", ").fmt(out)
            }
            Self::Fields(fields) => {
                fields.iter().map(|(name, value)| format!("{name}: {value}")).join("; ").fmt(out)
            }
        }
    }
}
