//! Random functions, and random changes that keep a function's quality.

use itertools::Itertools;

use super::linear::{identity, parity, random_invertible};
use super::table::TruthTable;
use crate::random::Rng;

impl TruthTable {
    #[cfg(test)]
    pub(crate) fn random(vars: usize, rng: &mut Rng) -> Self {
        Self::from_word_fn(vars, |_| rng.word())
    }

    pub(crate) fn random_balanced(vars: usize, rng: &mut Rng) -> Self {
        let mut values: Vec<bool> = (0..1usize << vars).map(|row| row % 2 == 1).collect();
        rng.shuffle(&mut values);
        Self::from_fn(vars, |row| values[row])
    }

    /// A random affine change of the inner product `x.y`, the simplest bent function. `vars` is
    /// even.
    pub(crate) fn random_bent(vars: usize, rng: &mut Rng) -> Self {
        Self::from_fn(vars, |row| parity(row & row >> (vars / 2))).random_affine_change(rng)
    }

    /// `f(Ax + b) + c.x + d` for a random invertible `A`, where `c` keeps the magnitude of W(0).
    /// So nonlinearity, degree above 1, balance and bentness all stay as they are.
    pub(crate) fn random_affine_change(&self, rng: &mut Rng) -> Self {
        let spectrum = self.walsh_spectrum();
        let masks = spectrum.iter().positions(|value| value.abs() == spectrum[0].abs());
        let mask = rng.pick(&masks.collect_vec());
        let shifted = (self ^ &Self::linear(self.vars(), mask)).negated_if(rng.coin());
        shifted.substitute(&random_invertible(self.vars(), rng), rng.below(self.rows()))
    }

    /// `f(L(x + b)) + b.x + d` for a random orthogonal `L` and a random `b` with an even number of
    /// ones. A self-dual or anti-self-dual function stays so.
    pub(crate) fn random_orthogonal_change(&self, rng: &mut Rng) -> Self {
        let vars = self.vars();
        let mut even = || {
            let vector = rng.below(self.rows());
            vector ^ usize::from(parity(vector))
        };
        let mut columns = identity(vars);
        // Such reflections, `x + (u.x) u`, keep all inner products.
        for u in std::iter::repeat_with(&mut even).take(2 * vars) {
            columns
                .iter_mut()
                .filter(|column| parity(**column & u))
                .for_each(|column| *column ^= u);
        }
        let shift = even();
        let changed = self.substitute(&columns, 0).shifted(shift);
        (&changed ^ &Self::linear(vars, shift)).negated_if(rng.coin())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_affine_change_keeps_balance_and_nonlinearity() {
        let mut rng = Rng::for_test(3);
        for vars in 5..=9 {
            let f = TruthTable::random_balanced(vars, &mut rng);
            let g = f.random_affine_change(&mut rng);
            assert!(g.is_balanced() && g != f);
            assert_eq!(g.nonlinearity(), f.nonlinearity());
        }
    }
}
