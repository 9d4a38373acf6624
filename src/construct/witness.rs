//! Looks for a *witness*: seeds on which a construction fails.

use std::sync::OnceLock;

use itertools::Itertools;
use serde::Serialize;

use super::build::best_balanced;
use super::frame::Frame;
use super::seeds::Seeds;
use crate::boolean::{TruthTable, word_count};
use crate::expr::{Seed, Side, Terminal};
use crate::measure::Measured;
use crate::random::{Purpose, Rng};

/// The rows of the construction's table times the words of the built one, for one trial.
const MAX_WORK: usize = 1 << 26;
const MAX_BUILT_VARS: usize = 20;
/// The seeds' sizes for the trials with equal seeds: some faults show only once S is small
/// beside 2^n.
const EQUAL_SIZES: [usize; 5] = [5, 3, 7, 9, 13];
/// The most ways to negate some of those equal seeds.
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
        let balanced = built.is_balanced();
        let nonlinearity = built.nonlinearity();
        let bound = frame.general_bound(seeds);
        let fair = seeds.f.iter().all(TruthTable::is_balanced)
            && seeds.g.iter().all(|seed| Measured::new(seed.clone()).is_bent());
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

/// One group of seeds, ready for any construction to be tried on.
struct Trial {
    seeds: Seeds,
    /// Each terminal's table on them.
    inputs: Vec<TruthTable>,
    built_vars: usize,
    peak_bound: u64,
}

impl Trial {
    fn is_failed_by(&self, construction: &TruthTable) -> bool {
        let built = construction.compose(self.built_vars, &self.inputs);
        !built.is_balanced() || u64::from(built.peak().magnitude) > self.peak_bound
    }
}

/// How the seeds of one trial are drawn.
#[derive(Clone, Copy)]
enum Draw {
    /// One good function for each side. The mask says which of the seeds in use are negated.
    Equal { negated: usize },
    /// Any balanced functions for the seeds f.
    Balanced,
    /// Affine changes of a good function.
    Good,
}

/// A fixed list of seed groups for constructions over one list of terminals, made as needed:
/// first seeds that are all equal up to complement, then random ones.
pub(super) struct Trials<'a> {
    frame: &'a Frame,
    terminals: &'a [Terminal],
    /// How many seeds of each side a group has.
    f_count: usize,
    g_count: usize,
    /// The seeds that the terminals read.
    used: Vec<Seed>,
    trials: Vec<OnceLock<Option<Trial>>>,
}

impl<'a> Trials<'a> {
    pub(super) fn new(
        frame: &'a Frame,
        terminals: &'a [Terminal],
        f_count: usize,
        g_count: usize,
    ) -> Self {
        let used = terminals.iter().filter_map(Terminal::seed).unique().collect_vec();
        let mut trials = Self { frame, terminals, f_count, g_count, used, trials: Vec::new() };
        let count = EQUAL_SIZES.len() * trials.complements() + RANDOM_TRIALS;
        trials.trials.resize_with(count, OnceLock::new);
        trials
    }

    fn complements(&self) -> usize {
        MAX_COMPLEMENTS.min(1 << self.used.len())
    }

    fn draw(&self, seed: Seed, how: Draw, good: &TruthTable, rng: &mut Rng) -> TruthTable {
        match how {
            Draw::Equal { negated } => {
                let place = self.used.iter().position(|&other| other == seed);
                good.negated_if(place.is_some_and(|place| negated >> place & 1 == 1))
            }
            Draw::Balanced if seed.side == Side::F => TruthTable::random_balanced(good.vars(), rng),
            Draw::Balanced | Draw::Good => good.random_affine_change(rng),
        }
    }

    /// Trial number `index`; `None` if it would be too much work.
    fn make(&self, index: usize) -> Option<Trial> {
        let equal_size = EQUAL_SIZES.get(index / self.complements());
        let how = match equal_size {
            Some(_) => Draw::Equal { negated: index % self.complements() },
            None if (index / 6).is_multiple_of(2) => Draw::Balanced,
            None => Draw::Good,
        };
        let vars = equal_size.copied().unwrap_or(3 + index % 6);
        let encoding = self.frame.encoding;
        let g_vars = if encoding.has_g_seeds() { 4 + 2 * (vars / 9) } else { 0 };
        let built_vars = encoding.built_vars(vars, g_vars, self.frame.extra_vars());
        if built_vars > MAX_BUILT_VARS || word_count(built_vars) << self.terminals.len() > MAX_WORK
        {
            return None;
        }
        let mut rng = Rng::new(0, Purpose::Witness, &[index as u64]);
        let good = best_balanced(vars, &[], &mut rng).ok()?.table;
        let bent = TruthTable::random_bent(g_vars.max(2), &mut rng);
        let f = (0..self.f_count)
            .map(|index| self.draw(Seed::f(index), how, &good, &mut rng))
            .collect();
        let g = (0..self.g_count).map(|index| Seed { side: Side::G, index });
        let seeds = Seeds { f, g: g.map(|seed| self.draw(seed, how, &bent, &mut rng)).collect() };
        Some(Trial {
            inputs: self.frame.tables(self.terminals, &seeds).ok()?,
            built_vars,
            peak_bound: self.frame.peak_bound(&seeds),
            seeds,
        })
    }

    /// The first seeds on which the construction with this table fails.
    pub(super) fn refute(&self, table: &TruthTable) -> Option<&Seeds> {
        let trials = self.trials.iter().enumerate();
        let mut trials = trials.flat_map(|(index, trial)| trial.get_or_init(|| self.make(index)));
        trials.find(|trial| trial.is_failed_by(table)).map(|trial| &trial.seeds)
    }
}
