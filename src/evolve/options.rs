//! What users can ask for: the same names on the command line, in study files and in Rust.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use serde::{Deserialize, Serialize};

use super::own_code::OwnCode;
use crate::construct::Encoding;

/// The functions that serve as seeds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SeedKind {
    // Here and below, the numbers go into the random streams of stored runs.
    /// Balanced, with the best published nonlinearity
    Balanced = 0,
    /// Bent; they exist for even sizes only
    Bent = 1,
    /// Self-dual bent
    SelfDual = 2,
    /// Anti-self-dual bent
    AntiSelfDual = 3,
    /// Self-dual and anti-self-dual in turn: the first seed is self-dual, and the second is not
    MixedDual = 4,
}

/// How the objective values of the seed groups make one fitness.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, ValueEnum)]
#[value(rename_all = "UPPER")]
#[non_exhaustive]
pub enum Fitness {
    /// The first group, plus the others once it reaches the target
    A = 0,
    /// The sum over all groups
    B = 1,
    /// The minimum over all groups
    C = 2,
}

/// Which terminals count as missing; fitness is divided by one more than their number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Penalty {
    /// Those absent from the tree's text, as in the paper
    Text = 0,
    /// Those on which the tree's function does not depend
    Live = 1,
    /// No penalty
    None = 2,
}

/// How children are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Variation {
    /// The paper's five crossovers and subtree mutation
    Tree,
    /// Geometric semantic crossover and mutation, on truth tables
    Semantic,
}

/// The settings of the genetic programming itself. The defaults are the paper's.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Args)]
#[serde(default)]
#[command(next_help_heading = "Genetic programming")]
#[non_exhaustive]
pub struct GpOptions {
    /// 1: nonlinearity. 2: also rewards few Walsh values of the largest magnitude
    #[arg(long, default_value_t = Self::default().objective, value_name = "1|2")]
    pub objective: u8,
    /// Your own objective, the higher the better: arithmetic over any properties of a function,
    /// such as 'nonlinearity - absolute_indicator / 8'
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub score: Option<String>,
    /// The same, in the user's own code.
    #[arg(skip)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) callable: Option<OwnCode>,
    /// Independent runs
    #[arg(long, default_value_t = Self::default().runs, value_name = "N")]
    pub runs: usize,
    /// Evaluations in each run, the first population included
    #[arg(long, default_value_t = Self::default().evals, value_name = "N")]
    pub evals: u64,
    /// Individuals in the population
    #[arg(long, default_value_t = Self::default().population, value_name = "N")]
    pub population: usize,
    /// The greatest depth of a tree; the root has depth 0
    #[arg(long, default_value_t = Self::default().depth, value_name = "N")]
    pub depth: usize,
    /// The nonlinearity to reach; by default the best published for the size
    #[arg(skip)]
    pub target: Option<usize>,
    /// The score to reach. Without a score of your own it is a nonlinearity, by default the best
    /// published for the size
    #[arg(long = "target", value_name = "N", allow_hyphen_values = true)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target_score: Option<f64>,
    /// End each run as soon as it reaches the target
    #[arg(long)]
    pub stop_at_target: bool,
    /// The random seed; the same one gives the same results on any machine
    #[arg(skip)]
    pub rng_seed: u64,
}

impl Default for GpOptions {
    fn default() -> Self {
        Self {
            objective: 2,
            score: None,
            callable: None,
            runs: 30,
            evals: 500_000,
            population: 500,
            depth: 5,
            target: None,
            target_score: None,
            stop_at_target: false,
            rng_seed: 0,
        }
    }
}

/// An experiment that evolves constructions. The default is the paper's (2,5,12,B); a setting
/// that is `None` takes the default of the encoding.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Args)]
#[serde(default)]
#[non_exhaustive]
pub struct EvolveOptions {
    /// Seeds f0, f1, .. in a group, 1 to 4 (default: 2; block: 1)
    #[arg(long, value_name = "N")]
    pub seeds: Option<usize>,
    /// Variables of each seed, 3 to 8 (default: 5, or those of the seed file)
    #[arg(long, value_name = "N")]
    pub seed_vars: Option<usize>,
    /// Additional variables, 1 to 4 (default: 2; two-sided and block: 0)
    #[arg(long, value_name = "K")]
    pub extra_vars: Option<usize>,
    /// The kind of the seeds
    #[arg(long, value_enum, default_value_t = Self::default().seed_kind, value_name = "KIND")]
    pub seed_kind: SeedKind,
    /// Take the seeds from this file, in any form, instead of evolving them
    #[arg(long, value_name = "FILE")]
    pub seed_file: Option<PathBuf>,
    /// Groups of seeds to train on
    #[arg(long, default_value_t = Self::default().groups, value_name = "N")]
    pub groups: usize,
    /// How the groups make one fitness
    #[arg(long, value_enum, ignore_case = true, default_value_t = Self::default().fitness)]
    pub fitness: Fitness,
    /// Which terminals count as missing (default: text; block: none)
    #[arg(long, value_enum)]
    pub penalty: Option<Penalty>,
    /// What the terminals stand for
    #[arg(long, value_enum, default_value_t = Self::default().encoding)]
    pub encoding: Encoding,
    /// How children are made
    #[arg(long, value_enum, default_value_t = Self::default().variation)]
    pub variation: Variation,
    /// Two-sided: seeds g0, g1, .. in a group, 1 to 4 (default: 2)
    #[arg(long, value_name = "N")]
    pub g_seeds: Option<usize>,
    /// Two-sided: variables of each seed g (default: 4)
    #[arg(long, value_name = "N")]
    pub g_vars: Option<usize>,
    /// Two-sided: the kind of the seeds g (default: bent)
    #[arg(long, value_enum, value_name = "KIND")]
    pub g_kind: Option<SeedKind>,
    /// Block: a terminal of your own, such as 'f(x+rot(y,1))'; together they replace the nine
    #[arg(long = "terminal", value_name = "EXPR")]
    pub terminals: Vec<String>,
    /// End each run once no tree can be fitter. The results stay the same. The best possible
    /// fitness is known up to four terminals; above that this changes nothing
    #[arg(long)]
    pub stop_at_optimum: bool,
    /// Take seeds as the search finds them, without a random affine change
    #[arg(long)]
    pub raw_seeds: bool,
    /// A run's result is the last tree that has its best fitness, instead of the first
    #[arg(long)]
    pub last_best: bool,
    /// The genetic programming's own settings
    #[serde(flatten)]
    #[command(flatten)]
    pub gp: GpOptions,
}

impl Default for EvolveOptions {
    fn default() -> Self {
        Self {
            seeds: None,
            seed_vars: None,
            extra_vars: None,
            seed_kind: SeedKind::Balanced,
            seed_file: None,
            groups: 4,
            fitness: Fitness::B,
            penalty: None,
            encoding: Encoding::External,
            variation: Variation::Tree,
            g_seeds: None,
            g_vars: None,
            g_kind: None,
            terminals: Vec::new(),
            stop_at_optimum: false,
            raw_seeds: false,
            last_best: false,
            gp: GpOptions::default(),
        }
    }
}

/// An experiment that evolves functions directly.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Args)]
#[non_exhaustive]
pub struct SearchOptions {
    /// Variables of the function, 3 to 20
    #[arg(long, value_name = "N")]
    pub vars: usize,
    /// The genetic programming's own settings
    #[serde(flatten)]
    #[command(flatten)]
    pub gp: GpOptions,
}

impl SearchOptions {
    /// The paper's settings, for functions of `vars` variables.
    pub fn new(vars: usize) -> Self {
        Self { vars, gp: GpOptions::default() }
    }
}
