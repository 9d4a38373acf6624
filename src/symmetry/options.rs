//! What a search for a function is asked for.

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

fn one() -> usize {
    1
}

/// The criteria that a function is to meet, each as a least value, and how to look for it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, clap::Args)]
#[non_exhaustive]
pub struct FindOptions {
    /// Variables of the function, 3 to 16
    #[arg(long, value_name = "N")]
    pub vars: usize,
    /// The least nonlinearity (default: the best published, or with --resiliency a semi-bent one)
    #[arg(long, value_name = "L")]
    pub nonlinearity: Option<usize>,
    /// The function must be balanced
    #[arg(long)]
    #[serde(default)]
    pub balanced: bool,
    /// The least resiliency; 0 is balance
    #[arg(long, value_name = "M")]
    pub resiliency: Option<usize>,
    /// The least algebraic degree
    #[arg(long, value_name = "D")]
    pub degree: Option<usize>,
    /// The least algebraic immunity
    #[arg(long, value_name = "I|optimal")]
    pub immunity: Option<Immunity>,
    /// Symmetries that the function has: rotation, rotation:K, dihedral, dihedral:K, frobenius,
    /// cycles such as '(0 1 2)(3 4)', or a matrix by its columns; repeat it for several (default: a
    /// survey of random groups)
    #[arg(long, value_name = "SPEC")]
    #[serde(default)]
    pub group: Vec<String>,
    /// Independent runs
    #[arg(long, default_value_t = 1, value_name = "N")]
    #[serde(default = "one")]
    pub runs: usize,
    /// The budget of each run, in steps of the search (default: about a minute of one core's work)
    #[arg(long, value_name = "N")]
    pub steps: Option<u64>,
    /// The random seed; the same one gives the same results on any machine
    #[arg(skip)]
    #[serde(default)]
    pub rng_seed: u64,
}

impl FindOptions {
    /// One survey for a function of this size with the best published nonlinearity.
    pub fn new(vars: usize) -> Self {
        Self {
            vars,
            nonlinearity: None,
            balanced: false,
            resiliency: None,
            degree: None,
            immunity: None,
            group: Vec::new(),
            runs: 1,
            steps: None,
            rng_seed: 0,
        }
    }
}
