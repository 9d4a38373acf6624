//! The algebraic normal form (ANF): a function as an XOR of *monomials*, which are products of
//! variables, such as `x0*x1 + x2 + 1`. Every function has exactly one, and its *degree* is the
//! most variables in any monomial. A monomial is stored as the mask of its variables.

use std::cmp::Reverse;

use itertools::Itertools;

use super::word::BY_WEIGHT;
use super::{TruthTable, WORD_VARIABLES, bits};

/// The Möbius transform, which turns values into ANF coefficients and back.
#[inline(always)]
pub(crate) fn mobius(words: &mut [u64], vars: usize) {
    for (var, high) in WORD_VARIABLES.iter().enumerate().take(vars) {
        for word in words.iter_mut() {
            *word ^= *word << (1 << var) & high;
        }
    }
    for var in 6..vars {
        let half = 1 << (var - 6);
        for pair in words.chunks_exact_mut(2 * half) {
            let (low, high) = pair.split_at_mut(half);
            high.iter_mut().zip(low).for_each(|(high, low)| *high ^= *low);
        }
    }
}

/// Appends a monomial; the product of no variables is 1.
fn write_product(monomial: usize, names: &[String], text: &mut String) {
    if monomial == 0 {
        text.push('1');
    }
    text.extend(Itertools::intersperse(bits(monomial as u64).map(|var| names[var].as_str()), "*"));
}

impl TruthTable {
    /// Bit `m` of the result is the coefficient of the product of the variables in `m`.
    /// The transform is its own inverse.
    pub(crate) fn mobius(&self) -> Self {
        let mut words = self.words().to_vec();
        mobius(&mut words, self.vars());
        Self::from_words(self.vars(), &words)
    }

    /// The ANF's products as masks of variables, in SageMath's (lexicographic) order.
    pub(crate) fn monomials(&self) -> Vec<usize> {
        let mut monomials: Vec<usize> = self.mobius().ones().collect();
        monomials.sort_unstable_by_key(|monomial| Reverse(monomial.reverse_bits()));
        monomials
    }

    /// The algebraic degree; 0 for both constants.
    pub fn degree(&self) -> usize {
        self.mobius().most_ones()
    }

    /// The most ones in any input on which the table is 1; 0 if there is none. For the
    /// coefficients of an ANF, that is its degree.
    pub(crate) fn most_ones(&self) -> usize {
        let words = self.words().iter().enumerate().rev();
        words.fold(0, |most, (index, word)| {
            let outside = index.count_ones() as usize;
            // Only a weight that would beat the best so far is looked for.
            let mut better = (most + 1).saturating_sub(outside)..BY_WEIGHT.len();
            better
                .rfind(|&inside| word & BY_WEIGHT[inside] != 0)
                .map_or(most, |inside| outside + inside)
        })
    }

    /// The algebraic normal form over `x0, x1, ..`, as SageMath prints it.
    pub fn anf(&self) -> String {
        self.anf_over(&(0..self.vars()).map(|var| format!("x{var}")).collect_vec())
    }

    /// The algebraic normal form with these names for the variables.
    pub(crate) fn anf_over(&self, names: &[String]) -> String {
        if self.is_zero() {
            return "0".to_owned();
        }
        let mut text = String::new();
        for (at, monomial) in self.monomials().into_iter().enumerate() {
            text.push_str(if at == 0 { "" } else { " + " });
            write_product(monomial, names, &mut text);
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Rng;

    #[test]
    fn the_monomials_sum_to_the_function() {
        for vars in 0..=8 {
            let f = TruthTable::random(vars, &mut Rng::for_test(vars as u64));
            let monomials = f.monomials();
            let sum = |x: usize| monomials.iter().filter(|&&m| x & m == m).count() % 2 == 1;
            assert_eq!(TruthTable::from_fn(vars, sum), f);
        }
    }
}
