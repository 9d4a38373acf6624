//! Looks for seeds on which a construction fails.

use std::sync::OnceLock;

use itertools::Itertools;
use serde::Serialize;

use super::build::{best_balanced, random_bent};
use super::encoding::{Encoding, Frame, Seeds};
use crate::boolean::TruthTable;
use crate::expr::{Side, Terminal};
use crate::random::{Purpose, Rng};

/// The rows of the construction's table times the words of the built one, for one trial.
const MAX_WORK: usize = 1 << 26;
const MAX_BUILT_VARS: usize = 20;
const MAX_COMPLEMENTS: usize = 64;
const RANDOM_TRIALS: usize = 240;

/// Balanced seeds on which the built function is unbalanced or short of the general bound.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Witness {
    /// The number of variables of each seed f.
    pub seed_vars: usize,
    /// `f0, f1, ..`.
    pub seeds: Vec<TruthTable>,
    /// The bent seeds `g0, g1, ..` of the two-sided encoding.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub g_seeds: Vec<TruthTable>,
    /// Whether the built function is balanced.
    pub balanced: bool,
    /// The built function's nonlinearity.
    pub nonlinearity: usize,
    /// The nonlinearity that a general construction has at least, on these seeds.
    pub bound: usize,
}

impl Witness {
    /// A witness, if the function that was built from these seeds fails.
    pub(super) fn check(built: &TruthTable, seeds: &Seeds, frame: &Frame) -> Option<Self> {
        let (balanced, nonlinearity, bound) =
            (built.is_balanced(), built.nonlinearity(), frame.general_bound(seeds));
        let fair =
            seeds.f.iter().all(TruthTable::is_balanced) && seeds.g.iter().all(TruthTable::is_bent);
        (fair && !(balanced && nonlinearity >= bound)).then(|| Self {
            seed_vars: seeds.vars(),
            seeds: seeds.f.clone(),
            g_seeds: seeds.g.clone(),
            balanced,
            nonlinearity,
            bound,
        })
    }
}

struct Trial {
    seeds: Seeds,
    inputs: Vec<TruthTable>,
    peak_bound: u64,
}

/// A fixed list of seed groups for constructions over one list of terminals, made as needed:
/// first seeds that are all equal up to complement, then random ones.
pub(super) struct Trials<'a> {
    frame: &'a Frame,
    terminals: &'a [Terminal],
    /// How many seeds f and g a group has.
    counts: [usize; 2],
    /// The seeds that the terminals read.
    used: Vec<crate::expr::Seed>,
    trials: Vec<OnceLock<Option<Trial>>>,
}

impl<'a> Trials<'a> {
    /// The seeds' sizes for the trials with equal seeds: some faults show only once S is small
    /// beside 2^n.
    const EQUAL_SIZES: [usize; 5] = [5, 3, 7, 9, 13];

    pub(super) fn new(frame: &'a Frame, terminals: &'a [Terminal], counts: [usize; 2]) -> Self {
        let used = terminals.iter().filter_map(Terminal::seed).unique().collect_vec();
        let mut trials = Self { frame, terminals, counts, used, trials: Vec::new() };
        trials.trials.resize_with(
            Self::EQUAL_SIZES.len() * trials.complements() + RANDOM_TRIALS,
            OnceLock::new,
        );
        trials
    }

    fn complements(&self) -> usize {
        MAX_COMPLEMENTS.min(1 << self.used.len())
    }

    fn make(&self, index: usize) -> Option<Trial> {
        let mut rng = Rng::new(0, Purpose::Witness, &[index as u64]);
        let equal = Self::EQUAL_SIZES.get(index / self.complements());
        let vars = equal.copied().unwrap_or(3 + index % 6);
        let g_vars = if self.frame.encoding == Encoding::TwoSided { 4 + 2 * (vars / 9) } else { 0 };
        let built_vars = self.frame.encoding.built_vars(vars, g_vars, self.frame.extra_vars());
        if built_vars > MAX_BUILT_VARS
            || crate::boolean::word_count(built_vars) << self.terminals.len() > MAX_WORK
        {
            return None;
        }
        let good = best_balanced(vars, &[], &mut rng).ok()?.table;
        let bent = random_bent(g_vars.max(2), &mut rng);
        let mut seed = |side: Side, number: usize| {
            let base = if side == Side::F { &good } else { &bent };
            match equal {
                Some(_) => {
                    let place =
                        self.used.iter().position(|seed| (seed.side, seed.index) == (side, number));
                    base.negated_if(
                        place.is_some_and(|place| (index % self.complements()) >> place & 1 == 1),
                    )
                }
                None if side == Side::F && (index / 6).is_multiple_of(2) => {
                    TruthTable::random_balanced(vars, &mut rng)
                }
                None => base.random_affine_change(&mut rng),
            }
        };
        let f = (0..self.counts[0]).map(|number| seed(Side::F, number)).collect();
        let seeds =
            Seeds { f, g: (0..self.counts[1]).map(|number| seed(Side::G, number)).collect() };
        Some(Trial {
            inputs: self.frame.tables(self.terminals, &seeds).ok()?,
            peak_bound: self.frame.peak_bound(&seeds),
            seeds,
        })
    }

    /// The first seeds on which the construction with this table fails.
    pub(super) fn refute(&self, table: &TruthTable) -> Option<&Seeds> {
        let mut trials = self
            .trials
            .iter()
            .enumerate()
            .filter_map(|(index, trial)| trial.get_or_init(|| self.make(index)).as_ref());
        let fails = |trial: &&Trial| {
            let built = table.compose(self.frame.built_vars(&trial.seeds), &trial.inputs);
            !built.is_balanced() || u64::from(built.peak().magnitude) > trial.peak_bound
        };
        trials.find(fails).map(|trial| &trial.seeds)
    }
}
