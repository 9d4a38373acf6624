//! The products `f*g` of low degree, on which fast algebraic attacks rest.
//!
//! Such an attack needs a `g` of small degree for which `f*g` has a moderate one. Write the ANF of
//! `f*m` for each monomial `m` as a vector, with its terms of the highest degree first. Take the
//! `m` by rising degree, and reduce each vector by those before it. Its first term then has the
//! least degree of any `f*g` in which `m` is the last monomial of `g`.

use itertools::Itertools;

use super::TruthTable;
use super::immunity::{ball, ball_size};
use super::linear::{Equation, Wide, WideSpan};

/// The monomials above some degree, each with its position in a vector.
struct Terms {
    /// The highest degree first.
    monomials: Vec<usize>,
    /// By monomial.
    positions: Vec<Option<u32>>,
}

impl Terms {
    fn above(degree: usize, vars: usize) -> Self {
        let lacking = vars.checked_sub(degree + 1).map_or(Vec::new(), |most| ball(vars, most));
        let monomials = lacking.into_iter().map(|lacks| lacks ^ ((1 << vars) - 1)).collect_vec();
        let mut positions = vec![None; 1 << vars];
        (0..).zip(&monomials).for_each(|(at, &monomial)| positions[monomial] = Some(at));
        Self { monomials, positions }
    }

    /// Those of `f*factor`, which is the factor times what is left of `f` where the factor is 1.
    fn of_product(&self, f: &TruthTable, factor: usize) -> Wide {
        let others = (0..f.vars()).map(|var| 1 << var).filter(|bit| factor & bit == 0);
        let rest = f.substitute(&others.collect_vec(), factor).mobius();
        let mut vector = Wide::zero(self.monomials.len());
        let multiples = std::iter::successors(Some(factor), |last| Some((last + 1) | factor));
        let multiples = multiples.take(rest.rows()).collect_vec();
        for at in rest.ones().filter_map(|term| self.positions[multiples[term]]) {
            vector.flip(at as usize);
        }
        vector
    }
}

impl TruthTable {
    /// For `deg g` = 1 to `most`, the least `deg fg`; but never less than `floor`, since terms of
    /// up to that degree are not looked at. `watch` hears the share of the work that is done.
    pub(crate) fn product_degrees(
        &self,
        most: usize,
        floor: usize,
        watch: impl Fn(f64),
    ) -> Vec<usize> {
        let vars = self.vars();
        let terms = Terms::above(floor, vars);
        let products = ball(vars, most).into_iter().map(|factor| terms.of_product(self, factor));
        let leads = WideSpan::default().extend(products, watch);
        let degree_at = |at: usize| terms.monomials[at].count_ones() as usize;
        let degrees = (1..=most).map(|degree| {
            let own = &leads[ball_size(vars, degree - 1)..ball_size(vars, degree)];
            own.iter().map(|lead| lead.map_or(floor, degree_at)).fold(vars, usize::min)
        });
        degrees.collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Rng;

    #[test]
    fn it_can_be_stopped() {
        let f = TruthTable::random(10, &mut Rng::for_test(63));
        assert!(crate::control::notices_a_stop(|| f.product_degrees(4, 5, drop)));
    }
}
