//! The fitness of a tree that is itself the function, as in direct search.
//!
//! A small function is evaluated as a truth table. For a large one that costs too much, so
//! `polynomial` expands the tree, and `reduction` finds the peak from small parts of that.

mod polynomial;
mod reduction;

use fearless_simd::dispatch;

use super::cache::Cache;
use super::genome::{Alphabet, Genome};
use super::objective::{Objective, imbalance};
use super::options::GpOptions;
use crate::boolean::kernel::{self, PeakFinder};
use crate::boolean::word_count;
use crate::expr::machine::{Inputs, Machine, Opcode};
use polynomial::Expander;
use reduction::{Measure, Reducer};

/// From this size on, taking the polynomial apart costs less than the truth table.
const ALGEBRAIC_FROM: usize = 14;
/// Below this size, a transform costs less than a lookup.
const CACHED_FROM: usize = 11;
const CACHE_BYTES: usize = 512 << 10;

struct Algebra {
    expander: Expander,
    reducer: Reducer,
}

impl Algebra {
    fn new(alphabet: &Alphabet) -> Self {
        Self { expander: Expander::new(alphabet), reducer: Reducer::new(alphabet.terminals.len()) }
    }
}

pub(super) struct DirectScorer {
    vars: usize,
    objective: Objective,
    opcodes: Box<[Opcode; 64]>,
    machine: Machine,
    peaks: PeakFinder,
    cache: Cache,
    algebra: Option<Algebra>,
}

impl DirectScorer {
    pub(super) fn new(alphabet: &Alphabet, options: &GpOptions) -> Self {
        let vars = alphabet.terminals.len();
        Self {
            vars,
            objective: options.scoring(),
            opcodes: alphabet.table(Opcode::of),
            machine: Machine::new(Inputs::Variables(vars)),
            peaks: PeakFinder::new(kernel::level()),
            cache: Cache::new(word_count(vars), CACHE_BYTES, options.evals),
            algebra: (vars >= ALGEBRAIC_FROM).then(|| Algebra::new(alphabet)),
        }
    }

    pub(super) fn fitness(&mut self, tree: &Genome) -> f64 {
        let Self { vars, objective, .. } = *self;
        if let Some(Algebra { expander, reducer }) = &mut self.algebra
            && let Some(polynomial) = expander.expand(tree)
        {
            return match reducer.measure(polynomial, &mut self.peaks) {
                Measure::Balanced(peak) => objective.of_peak(peak, vars),
                Measure::Unbalanced { distance } => -f64::from(distance),
            };
        }
        let Self { machine, opcodes, peaks, cache, .. } = self;
        let words = tree.run_on(machine, opcodes);
        match imbalance(words, vars) {
            0 if vars < CACHED_FROM => objective.of_peak(peaks.peak(words, vars), vars),
            0 => dispatch!(kernel::level(), _ => {
                cache.get_or(words, || objective.of_peak(peaks.peak(words, vars), vars))
            }),
            distance => -f64::from(distance),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::evolve::engine::{Keep, evolve};
    use crate::evolve::variation::TreeBreeder;
    use crate::expr::machine;
    use crate::random::Rng;

    fn plain_fitness(tree: &Genome, alphabet: &Alphabet) -> f64 {
        let nodes = alphabet.decode(tree);
        let spectrum = machine::table_of(&nodes, alphabet.terminals.len()).walsh_spectrum();
        let rows = spectrum.len() as f64;
        let peak = spectrum.iter().map(|w| w.abs()).max().unwrap();
        match spectrum[0] {
            0 => {
                (rows - f64::from(peak)) / 2.0 + 1.0
                    - spectrum.iter().filter(|w| w.abs() == peak).count() as f64 / rows
            }
            sum => -f64::from(sum.abs()) / 2.0,
        }
    }

    #[test]
    fn every_shortcut_gives_the_plain_fitness_all_through_a_run() {
        for (vars, depth, evals) in [
            (3, 3, 2000),
            (7, 5, 20_000),
            (10, 5, 30_000),
            (12, 5, 10_000),
            (14, 7, 2000),
            (16, 5, 3000),
            (18, 5, 600),
            (20, 4, 150),
        ] {
            let alphabet = Alphabet::of_variables(vars);
            let options = GpOptions { evals, population: 50, ..GpOptions::default() };
            let mut dense =
                DirectScorer { algebra: None, ..DirectScorer::new(&alphabet, &options) };
            let mut algebraic = DirectScorer {
                algebra: Some(Algebra::new(&alphabet)),
                ..DirectScorer::new(&alphabet, &options)
            };
            evolve(
                &mut TreeBreeder::new(&alphabet, depth),
                |tree| {
                    let expected = plain_fitness(tree, &alphabet);
                    let found = [dense.fitness(tree), algebraic.fitness(tree)];
                    assert_eq!(found, [expected; 2], "{}", alphabet.expr(tree));
                    expected
                },
                |_, _| false,
                &options,
                Keep::First,
                &mut Rng::for_test(25),
            );
        }
    }
}
