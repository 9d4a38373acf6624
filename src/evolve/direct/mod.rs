//! The fitness of a tree that is itself the function, as in direct search.
//!
//! A small function is evaluated as a truth table. For a large one that costs too much, so
//! `polynomial` expands the tree, and `reduction` finds the peak from small parts of that. The
//! user's own score may need any property, so it always gets the table.

mod core;
mod polynomial;
mod reduction;

use fearless_simd::dispatch;

use self::core::Core;
use super::cache::Cache;
use super::genome::{Alphabet, Genome};
use super::objective::{Judge, imbalance};
use super::options::GpOptions;
use crate::boolean::kernel;
use crate::boolean::word_count;
use crate::error::Result;
use crate::expr::machine::{Inputs, Machine, Opcode};
use crate::measure::Cost;
use polynomial::Expander;
use reduction::{Measure, Reducer};

/// From this size on, taking the polynomial apart costs less than the truth table.
const ALGEBRAIC_FROM: usize = 14;
/// Below this size, a transform costs less than a lookup.
const CACHED_FROM: usize = 11;
/// It stays within the processor's own cache, unless a score takes far longer than a miss there.
const CACHE_BYTES: usize = 512 << 10;
const SLOW_CACHE_BYTES: usize = 16 << 20;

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
    opcodes: Box<[Opcode; 64]>,
    machine: Machine,
    judge: Judge,
    cache: Cache,
    core: Core,
    algebra: Option<Algebra>,
}

impl DirectScorer {
    pub(super) fn new(alphabet: &Alphabet, options: &GpOptions) -> Result<Self> {
        let vars = alphabet.terminals.len();
        let judge = Judge::new(options)?;
        let is_slow = matches!(&judge, Judge::Own(scorer) if scorer.cost == Cost::Heavy);
        let bytes = if is_slow { SLOW_CACHE_BYTES } else { CACHE_BYTES };
        let suits_algebra = vars >= ALGEBRAIC_FROM && !options.has_own_score();
        Ok(Self {
            vars,
            opcodes: alphabet.table(Opcode::of),
            machine: Machine::new(Inputs::Variables(vars)),
            judge,
            cache: Cache::new(word_count(vars), bytes, options.evals),
            core: Core::new(vars),
            algebra: suits_algebra.then(|| Algebra::new(alphabet)),
        })
    }

    pub(super) fn fitness(&mut self, tree: &Genome) -> f64 {
        let Self { vars, machine, opcodes, judge, cache, core, algebra } = self;
        let vars = *vars;
        let (objective, peaks) = match judge {
            Judge::BuiltIn(objective, peaks) => (*objective, peaks),
            Judge::Own(scorer) => {
                let words = tree.run_on(machine, opcodes);
                return match scorer.cost {
                    Cost::Pass | Cost::Transform if vars < CACHED_FROM => {
                        scorer.of_table(words, vars)
                    }
                    _ => {
                        let score = || scorer.of_table(words, vars);
                        dispatch!(kernel::level(), _ => cache.get_or(words, score))
                    }
                };
            }
        };
        if let Some(Algebra { expander, reducer }) = algebra
            && let Some(polynomial) = expander.expand(tree)
        {
            return match reducer.measure(polynomial, peaks) {
                Measure::Balanced(peak) => objective.of_peak(peak, vars),
                Measure::Unbalanced { distance } => -f64::from(distance),
            };
        }
        let words = tree.run_on(machine, opcodes);
        match imbalance(words, vars) {
            0 if vars < CACHED_FROM => objective.of_peak(peaks.peak(words, vars), vars),
            0 => core.cached(words, cache, peaks, |peak| objective.of_peak(peak, vars)),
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
                DirectScorer { algebra: None, ..DirectScorer::new(&alphabet, &options).unwrap() };
            let mut algebraic = DirectScorer {
                algebra: Some(Algebra::new(&alphabet)),
                ..DirectScorer::new(&alphabet, &options).unwrap()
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
