//! Algebraic immunity, which measures a function's resistance to algebraic attacks.
//!
//! An *annihilator* of `f` is a nonzero function that is 0 wherever `f` is 1. The immunity is the
//! least degree of an annihilator of `f` or of `f + 1`. Write each monomial as the vector of its
//! values on the points where `f` is 1: an annihilator is then a linear dependence among those
//! vectors, which Gaussian elimination finds.

use fearless_simd::dispatch;

use super::{TruthTable, bits, kernel};

/// Elimination takes about eight times as long with each further variable.
pub(crate) const MAX_VARS: usize = 14;

/// The monomials seen so far, as independent vectors of their values on a set of points.
struct Elimination {
    /// Each variable's value on each point.
    variables: Vec<Vec<u64>>,
    /// The constant 1 on each point.
    one: Vec<u64>,
    /// By position of the first set bit: the vector from that bit's word on.
    pivots: Vec<Option<Vec<u64>>>,
}

/// One bit for each point: the monomial's value there.
fn values_on(points: &[usize], monomial: usize) -> Vec<u64> {
    let words = points.chunks(64).map(|chunk| {
        chunk.iter().rev().fold(0, |word, x| word << 1 | u64::from(x & monomial == monomial))
    });
    words.collect()
}

impl Elimination {
    fn on_ones_of(f: &TruthTable) -> Self {
        let points: Vec<usize> = f.ones().collect();
        Self {
            variables: (0..f.vars()).map(|var| values_on(&points, 1 << var)).collect(),
            one: values_on(&points, 0),
            pivots: vec![None; points.len()],
        }
    }

    /// Adds the monomial, and tells whether it is independent of the earlier ones.
    fn add(&mut self, monomial: usize) -> bool {
        dispatch!(kernel::level(), _ => self.add_inline(monomial))
    }

    #[inline(always)]
    fn add_inline(&mut self, monomial: usize) -> bool {
        let mut vector = self.one.clone();
        for var in bits(monomial as u64) {
            vector.iter_mut().zip(&self.variables[var]).for_each(|(word, factor)| *word &= factor);
        }
        for index in 0..vector.len() {
            while vector[index] != 0 {
                let slot = &mut self.pivots[64 * index + vector[index].trailing_zeros() as usize];
                let Some(pivot) = slot else {
                    *slot = Some(vector[index..].to_vec());
                    return true;
                };
                vector[index..].iter_mut().zip(pivot).for_each(|(word, pivot)| *word ^= *pivot);
            }
        }
        false
    }
}

/// `None` above [`MAX_VARS`] variables.
pub(crate) fn algebraic_immunity(f: &TruthTable) -> Option<usize> {
    if f.vars() > MAX_VARS {
        return None;
    }
    let mut sides = [Elimination::on_ones_of(f), Elimination::on_ones_of(&!f)];
    // Counting monomials shows that an annihilator of this degree always exists.
    let most = f.vars().div_ceil(2);
    for degree in 0..most {
        for monomial in (0..f.rows()).filter(|mask| mask.count_ones() as usize == degree) {
            if sides.iter_mut().any(|side| !side.add(monomial)) {
                return Some(degree);
            }
        }
    }
    Some(most)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_matches_a_search_over_all_annihilators() {
        let all = || (0..256).map(|word| TruthTable::from_words(3, &[word]));
        for f in all() {
            let annihilates = |g: &TruthTable| (g & &f).is_zero() || (g & &!&f).is_zero();
            let least = all().skip(1).filter(annihilates).map(|g| g.degree()).min();
            assert_eq!(algebraic_immunity(&f), least, "{f}");
        }
    }

    #[test]
    fn majority_has_the_largest_possible_immunity() {
        let majority = |vars| TruthTable::from_fn(vars, |x| 2 * x.count_ones() as usize > vars);
        assert_eq!(algebraic_immunity(&majority(11)), Some(6));
        assert_eq!(algebraic_immunity(&majority(15)), None);
    }
}
