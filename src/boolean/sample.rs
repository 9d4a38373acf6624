//! Random functions, and random changes that keep a function's quality.

use super::TruthTable;
use crate::random::Rng;

/// The columns of a uniformly random invertible matrix over GF(2).
fn invertible_columns(size: usize, rng: &mut Rng) -> Vec<usize> {
    let (mut columns, mut basis) = (Vec::new(), Vec::<usize>::new());
    while columns.len() < size {
        let column = rng.below(1 << size);
        let rest = basis.iter().fold(column, |rest, vector| rest.min(rest ^ vector));
        if rest != 0 {
            basis.push(rest);
            columns.push(column);
        }
    }
    columns
}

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

    /// `f(Ax + b) + c.x + d` for a random invertible `A`, where `c` keeps the magnitude of W(0).
    /// So nonlinearity, degree above 1, balance and bentness all stay as they are.
    pub(crate) fn random_affine_change(&self, rng: &mut Rng) -> Self {
        let spectrum = self.walsh_spectrum();
        let masks = || (0..self.rows()).filter(|&mask| spectrum[mask].abs() == spectrum[0].abs());
        let mask = masks().nth(rng.below(masks().count())).unwrap_or(0);
        let shifted = (self ^ &Self::linear(self.vars(), mask)).negated_if(rng.coin());
        shifted.substitute(&invertible_columns(self.vars(), rng), rng.below(self.rows()))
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
