//! The fitness of a tree that is itself the function.

mod polynomial;
mod reduction;

use super::GpOptions;
use super::cache::Cache;
use super::fitness::{balanced_objective, imbalance};
use super::genome::{Alphabet, Genome};
use crate::boolean::kernel::{self, PeakFinder};
use crate::boolean::word_count;
use crate::expr::machine::{Inputs, Machine, Opcode};
use polynomial::Expander;
use reduction::Reducer;

/// From this size on, taking the polynomial apart costs less than the truth table.
const ALGEBRAIC_FROM: usize = 14;
/// Below this size, a transform costs less than a lookup.
const CACHED_FROM: usize = 11;
const CACHE_BYTES: usize = 512 << 10;

pub(super) struct DirectScorer {
    vars: usize,
    objective: u8,
    opcodes: Box<[Opcode; 64]>,
    machine: Machine,
    peaks: PeakFinder,
    cache: Cache,
    algebra: Option<(Expander, Reducer)>,
}

impl DirectScorer {
    pub(super) fn new(alphabet: &Alphabet, options: &GpOptions) -> Self {
        let vars = alphabet.terminals.len();
        Self {
            vars,
            objective: options.objective,
            opcodes: alphabet.table(Opcode::of),
            machine: Machine::new(Inputs::Variables(vars)),
            peaks: PeakFinder::new(kernel::level()),
            cache: Cache::new(word_count(vars), CACHE_BYTES, options.evals),
            algebra: (vars >= ALGEBRAIC_FROM)
                .then(|| (Expander::new(alphabet), Reducer::new(vars))),
        }
    }

    pub(super) fn fitness(&mut self, tree: &Genome) -> f64 {
        let (vars, objective) = (self.vars, self.objective);
        if let Some((expander, reducer)) = &mut self.algebra
            && let Some(polynomial) = expander.expand(tree)
        {
            return match reducer.peak_if_balanced(polynomial, &mut self.peaks) {
                Ok(peak) => balanced_objective(peak, vars, objective),
                Err(distance) => -f64::from(distance),
            };
        }
        let words = self.machine.run(tree.genes().iter().map(|gene| &self.opcodes[gene.symbol()]));
        match imbalance(words, vars) {
            0 if vars < CACHED_FROM => {
                balanced_objective(self.peaks.peak(words, vars), vars, objective)
            }
            0 => {
                fearless_simd::dispatch!(kernel::level(), _ => self.cache.get_or(words, || balanced_objective(self.peaks.peak(words, vars), vars, objective)))
            }
            distance => -f64::from(distance),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::evolve::engine::evolve;
    use crate::evolve::variation::TreeBreeder;
    use crate::expr::{Node, Terminal};
    use crate::random::Rng;

    fn plain_fitness(tree: &Genome, alphabet: &Alphabet) -> f64 {
        let nodes = alphabet.decode(tree);
        let spectrum = Node::table(&nodes, alphabet.terminals.len()).walsh_spectrum();
        let (rows, peak) = (spectrum.len() as f64, spectrum.iter().map(|w| w.abs()).max().unwrap());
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
            let alphabet = Alphabet::new((0..vars).map(Terminal::extra).collect());
            let options = GpOptions { evals, population: 50, ..GpOptions::default() };
            let mut dense =
                DirectScorer { algebra: None, ..DirectScorer::new(&alphabet, &options) };
            let mut algebraic = DirectScorer {
                algebra: Some((Expander::new(&alphabet), Reducer::new(vars))),
                ..DirectScorer::new(&alphabet, &options)
            };
            let fitness = |tree: &Genome| {
                let expected = plain_fitness(tree, &alphabet);
                assert_eq!(
                    [dense.fitness(tree), algebraic.fitness(tree)],
                    [expected; 2],
                    "{}",
                    alphabet.expr(tree)
                );
                expected
            };
            evolve(
                &mut TreeBreeder::new(&alphabet, depth),
                fitness,
                |_, _| false,
                &options,
                &mut Rng::for_test(25),
            );
        }
    }
}
