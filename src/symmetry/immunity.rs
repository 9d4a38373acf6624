//! The setting for a least algebraic immunity, which `find` and `build` share.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// A least algebraic immunity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", expecting = "expected a number or \"optimal\"")]
#[non_exhaustive]
pub enum Immunity {
    /// The most that the size allows: half the variables, rounded up.
    Optimal,
    /// This or more.
    #[serde(untagged)]
    AtLeast(usize),
}

impl Immunity {
    pub(crate) fn least(self, vars: usize) -> usize {
        match self {
            Self::Optimal => vars.div_ceil(2),
            Self::AtLeast(least) => least,
        }
    }
}

impl FromStr for Immunity {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.parse() {
            Ok(least) => Ok(Self::AtLeast(least)),
            Err(_) if text.eq_ignore_ascii_case("optimal") => Ok(Self::Optimal),
            Err(_) => Err("an immunity is a number or `optimal`".to_owned()),
        }
    }
}

impl fmt::Display for Immunity {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Optimal => out.write_str("optimal"),
            Self::AtLeast(least) => least.fmt(out),
        }
    }
}
