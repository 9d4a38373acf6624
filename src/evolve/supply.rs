//! Good seeds, found by direct search as the paper finds them.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::engine::{Keep, evolve};
use super::genome::{Alphabet, Genome};
use super::objective::Objective;
use super::options::{GpOptions, SeedKind};
use super::variation::TreeBreeder;
use crate::boolean::TruthTable;
use crate::boolean::kernel::{self, PeakFinder};
use crate::expr::machine::{Inputs, Machine, Opcode};
use crate::measure::Measured;
use crate::random::Rng;

/// A search that has not succeeded by then does better to start again.
const EVALS_PER_TRY: u64 = 40_000;
/// The most searches for one size; further seeds are affine changes of their results.
const MAX_SEARCHES: usize = 16;
/// After this many repeats, a size is taken to have no more functions to give.
const MAX_REPEATS: usize = 200;

/// Scores trees as candidates for a seed.
struct SeedScorer {
    vars: usize,
    kind: SeedKind,
    opcodes: Box<[Opcode; 64]>,
    machine: Machine,
    peaks: PeakFinder,
}

impl SeedScorer {
    fn fitness(&mut self, tree: &Genome) -> f64 {
        let words = tree.run_on(&mut self.machine, &self.opcodes);
        let objective = Objective::WithPeakCount;
        if !self.kind.is_bent() {
            return objective.of_table(words, self.vars, &mut self.peaks);
        }
        // The distance alone misleads a search, so it only decides among the bent functions.
        let distance = self.kind.duality().and_then(|sign| {
            Measured::new(TruthTable::from_words(self.vars, words)).dual_distance(sign)
        });
        objective.of_peak(self.peaks.peak(words, self.vars), self.vars)
            - distance.map_or(0.0, |distance| distance as f64 / f64::from(1 << self.vars))
    }
}

/// A function of this kind and of the best nonlinearity; `vars` is at most 8.
fn evolved(vars: usize, kind: SeedKind, rng: &mut Rng) -> TruthTable {
    let alphabet = Alphabet::of_variables(vars);
    let mut scorer = SeedScorer {
        vars,
        kind,
        opcodes: alphabet.table(Opcode::of),
        machine: Machine::new(Inputs::Variables(vars)),
        peaks: PeakFinder::new(kernel::level()),
    };
    let goal = kind.nonlinearity(vars) as f64;
    let options = GpOptions { evals: EVALS_PER_TRY, ..GpOptions::default() };
    let mut breeder = TreeBreeder::new(&alphabet, options.depth);
    loop {
        let outcome = evolve(
            &mut breeder,
            |tree| scorer.fitness(tree),
            |_, score| score >= goal,
            &options,
            Keep::First,
            rng,
        );
        if outcome.fitness >= goal {
            return TruthTable::from_words(
                vars,
                outcome.best.run_on(&mut scorer.machine, &scorer.opcodes),
            );
        }
    }
}

/// Hands out seeds, none twice while others exist.
pub(super) struct Supply {
    rng: Rng,
    used: FxHashSet<TruthTable>,
    /// The results of the searches so far, by size and kind.
    found: FxHashMap<(usize, SeedKind), Vec<TruthTable>>,
}

impl Supply {
    /// `used` are the functions that it is not to hand out.
    pub(super) fn new(rng: Rng, used: &[TruthTable]) -> Self {
        Self { rng, used: used.iter().cloned().collect(), found: FxHashMap::default() }
    }

    /// A random change of `base` that keeps its kind.
    pub(super) fn variant(&mut self, base: &TruthTable, kind: SeedKind) -> TruthTable {
        let variants =
            std::iter::repeat_with(|| kind.variant(base, &mut self.rng)).take(MAX_REPEATS);
        variants
            .find_or_last(|variant| self.used.insert(variant.clone()))
            .unwrap_or_else(|| base.clone())
    }

    /// A search's result as it is.
    pub(super) fn raw(&mut self, vars: usize, kind: SeedKind) -> TruthTable {
        let mut seed = evolved(vars, kind, &mut self.rng);
        for _ in 0..MAX_REPEATS {
            if self.used.insert(seed.clone()) {
                break;
            }
            seed = evolved(vars, kind, &mut self.rng);
        }
        seed
    }

    /// A random change of a search's result.
    pub(super) fn fresh(&mut self, vars: usize, kind: SeedKind) -> TruthTable {
        let found = self.found.entry((vars, kind)).or_default();
        let base = if found.len() < MAX_SEARCHES {
            found.push(evolved(vars, kind, &mut self.rng));
            found[found.len() - 1].clone()
        } else {
            found[self.rng.below(found.len())].clone()
        };
        self.variant(&base, kind)
    }
}
