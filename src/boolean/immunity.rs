//! Algebraic immunity: the least degree of a nonzero annihilator of `f` or of `f + 1`.

use fearless_simd::dispatch;

use super::{TruthTable, bits, kernel};

/// Elimination takes about eight times as long with each further variable.
pub(crate) const MAX_VARS: usize = 14;

/// The monomials seen so far, as independent vectors of their values on a set of points.
/// A monomial that depends on the others gives a polynomial that vanishes on the whole set.
struct Span {
    /// Each variable's value on each point.
    variables: Vec<Vec<u64>>,
    one: Vec<u64>,
    /// By position of the first set bit: the vector from that bit's word on.
    pivots: Vec<Option<Vec<u64>>>,
}

impl Span {
    fn on_ones_of(f: &TruthTable) -> Self {
        let points: Vec<usize> = f.ones().collect();
        let vector = |mask: usize| -> Vec<u64> {
            let word = |chunk: &[usize]| {
                chunk.iter().rev().fold(0, |word, x| word << 1 | u64::from(x & mask == mask))
            };
            points.chunks(64).map(word).collect()
        };
        let variables = (0..f.vars()).map(|var| vector(1 << var)).collect();
        Self { variables, one: vector(0), pivots: vec![None; points.len()] }
    }

    /// Adds the monomial, unless it depends on the earlier ones.
    fn extend(&mut self, monomial: usize) -> bool {
        let mut vector = self.one.clone();
        dispatch!(kernel::level(), _ => {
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
        })
    }
}

/// `None` above [`MAX_VARS`] variables.
pub(crate) fn algebraic_immunity(f: &TruthTable) -> Option<usize> {
    if f.vars() > MAX_VARS {
        return None;
    }
    let mut spans = [Span::on_ones_of(f), Span::on_ones_of(&!f)];
    // Counting monomials shows that an annihilator of this degree always exists.
    let most = f.vars().div_ceil(2);
    let has_annihilator = |&degree: &usize| {
        let mut monomials = (0..f.rows()).filter(|m| m.count_ones() as usize == degree);
        monomials.any(|monomial| spans.iter_mut().any(|span| !span.extend(monomial)))
    };
    Some((0..most).find(has_annihilator).unwrap_or(most))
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
