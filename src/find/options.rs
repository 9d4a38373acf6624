//! What a search for a function is asked for.

use serde::{Deserialize, Serialize};

use crate::boolean::TruthTable;
use crate::symmetry::Immunity;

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
    /// The least nonlinearity (default: the best published, or with --resiliency a semi-bent one;
    /// but none beside --where, --maximize or --minimize)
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
    /// A condition on any properties, such as 'fast_algebraic_immunity >= vars - 1'; repeat it for
    /// several
    #[arg(long = "where", value_name = "CONDITION", allow_hyphen_values = true)]
    #[serde(default, rename = "where")]
    pub conditions: Vec<String>,
    /// Spend the whole budget on the greatest value of this property, or of arithmetic over them
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    pub maximize: Option<String>,
    /// The same for the least value
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    pub minimize: Option<String>,
    /// Functions to start from. The search then only changes single values of these
    #[arg(skip)]
    #[serde(default)]
    pub start: Vec<TruthTable>,
    /// The name that the user gave a condition in code, which a file cannot hold.
    #[arg(skip)]
    pub(crate) callable: Option<String>,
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
    /// One search for a function of this size with the best published nonlinearity.
    pub fn new(vars: usize) -> Self {
        Self {
            vars,
            nonlinearity: None,
            balanced: false,
            resiliency: None,
            degree: None,
            immunity: None,
            conditions: Vec::new(),
            maximize: None,
            minimize: None,
            start: Vec::new(),
            callable: None,
            group: Vec::new(),
            runs: 1,
            steps: None,
            rng_seed: 0,
        }
    }
}
