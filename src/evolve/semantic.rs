//! Geometric semantic variation (Moraglio, Krawiec and Johnson, 2012).
//!
//! Its trees would double in size with every generation, so an individual is its truth table.

use super::engine::Breeder;
use super::genome::{Alphabet, Genome};
use super::semantics::Semantics;
use super::variation::TreeBreeder;
use crate::expr::possible::possible_rows;
use crate::random::Rng;

pub(super) struct SemanticBreeder<'a> {
    trees: TreeBreeder<'a>,
    tree: Genome,
    semantics: Semantics,
    /// The rows that can occur.
    rows: Vec<usize>,
}

impl<'a> SemanticBreeder<'a> {
    pub(super) fn new(alphabet: &'a Alphabet, max_depth: usize) -> Self {
        let rows = possible_rows(&alphabet.terminals).ones().collect();
        Self {
            trees: TreeBreeder::new(alphabet, max_depth),
            tree: Genome::default(),
            semantics: Semantics::new(alphabet, max_depth),
            rows,
        }
    }
}

impl Breeder for SemanticBreeder<'_> {
    type Individual = Vec<u64>;

    fn random(&mut self, table: &mut Vec<u64>, rng: &mut Rng) {
        self.trees.random(&mut self.tree, rng);
        table.clear();
        table.extend(self.semantics.of(&self.tree).table);
    }

    /// Crossover is `IF(R, first, second)` for a random tree R. Half of the children are then
    /// mutated, by setting one random row to 0 or to 1.
    fn breed(&mut self, [first, second]: [&Vec<u64>; 2], child: &mut Vec<u64>, rng: &mut Rng) {
        self.random(child, rng);
        for (word, (first, second)) in child.iter_mut().zip(first.iter().zip(second)) {
            *word = *word & first | !*word & second;
        }
        if rng.coin() {
            let row = self.rows[rng.below(self.rows.len())];
            child[row / 64] =
                child[row / 64] & !(1 << (row % 64)) | u64::from(rng.coin()) << (row % 64);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::construct::Encoding;

    #[test]
    fn a_child_lies_between_its_parents_but_for_one_mutated_row() {
        let alphabet = Alphabet::new(Encoding::External.terminals(4, 0, 3));
        let mut breeder = SemanticBreeder::new(&alphabet, 4);
        let mut rng = Rng::for_test(22);
        let mut mutated = 0;
        for _ in 0..400 {
            let [mut first, mut second, mut child] = [const { Vec::new() }; 3];
            breeder.random(&mut first, &mut rng);
            breeder.random(&mut second, &mut rng);
            breeder.breed([&first, &second], &mut child, &mut rng);
            let outside: u32 = (0..2)
                .map(|at| ((child[at] ^ first[at]) & (child[at] ^ second[at])).count_ones())
                .sum();
            assert!(outside <= 1);
            mutated += outside;
        }
        assert!(mutated > 20);
    }
}
