//! Finds a further symmetry that fits a group.
//!
//! Two random matrices generate nearly all matrices, and so leave no orbits to choose among. The
//! group stays small if the new symmetry `X` only permutes the old ones: `X g = h X` for each
//! generator `g` and some `h` of the group. Those equations are linear in the entries of `X`.

use super::map::{MAX_SIZE, Matrix, Symmetry, product};
use crate::random::Rng;

fn add(sum: &mut Matrix, other: &Matrix) {
    sum.iter_mut().zip(other).for_each(|(sum, other)| *sum ^= other);
}

/// A matrix, and by how much it misses the equation at hand.
#[derive(Clone, Copy)]
struct Trial {
    matrix: Matrix,
    residue: Matrix,
}

/// The matrices that meet all equations so far: the sums of any of `basis`.
pub(super) struct Solutions {
    vars: usize,
    basis: Vec<Matrix>,
}

impl Solutions {
    /// All matrices in the shape of a symmetry; unless `affine`, only those with `b`, `c` and `d`
    /// 0.
    pub(super) fn all(vars: usize, affine: bool) -> Self {
        let mut fixed = [0; MAX_SIZE];
        fixed[vars..vars + 2].copy_from_slice(&[1 << vars, 2 << vars]);
        let mut basis = vec![fixed];
        for column in (0..vars).chain(affine.then_some(vars + 1)) {
            for row in 0..vars + usize::from(affine) {
                let mut unit = [0; MAX_SIZE];
                unit[column] = 1 << row;
                basis.push(unit);
            }
        }
        Self { vars, basis }
    }

    /// Keeps those with `X from = to X`, by Gaussian elimination.
    pub(super) fn require(&mut self, from: &Symmetry, to: &Symmetry) {
        let mut pivots: Vec<Trial> = Vec::new();
        // By the first set bit of a residue: its position among the pivots.
        let mut places = [[None::<u16>; MAX_SIZE]; MAX_SIZE];
        for matrix in std::mem::take(&mut self.basis) {
            let mut trial = Trial { matrix, residue: product(&matrix, &from.matrix) };
            add(&mut trial.residue, &product(&to.matrix, &matrix));
            loop {
                let Some(column) = trial.residue.iter().position(|&column| column != 0) else {
                    break self.basis.push(trial.matrix);
                };
                let place = &mut places[column][trial.residue[column].trailing_zeros() as usize];
                let Some(pivot) = place.map(|at| &pivots[usize::from(at)]) else {
                    *place = Some(pivots.len() as u16);
                    break pivots.push(trial);
                };
                add(&mut trial.matrix, &pivot.matrix);
                add(&mut trial.residue, &pivot.residue);
            }
        }
    }

    /// A random solution, if that happens to be invertible.
    pub(super) fn draw(&self, rng: &mut Rng) -> Option<Symmetry> {
        let vars = self.vars;
        let mut matrix = [0; MAX_SIZE];
        for members in self.basis.chunks(64) {
            let chosen = rng.word() >> (64 - members.len());
            crate::boolean::bits(chosen).for_each(|at| add(&mut matrix, &members[at]));
        }
        // The function's value and the constant 1 must stay in their places.
        if matrix[vars] == 0 {
            add(&mut matrix, self.basis.iter().find(|member| member[vars] != 0)?);
        }
        Some(Symmetry { vars, matrix }).filter(Symmetry::is_invertible)
    }
}
