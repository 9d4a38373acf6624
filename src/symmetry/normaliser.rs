//! Finds a further symmetry that fits a group.
//!
//! Two random matrices generate nearly all matrices, and so leave no orbits to choose among. The
//! group stays small if the new symmetry `X` only permutes the old ones: `X g = h X` for each
//! generator `g` and some `h` of the group. Those equations are linear in the entries of `X`.

use super::map::{MAX_SIZE, Matrix, Symmetry};
use crate::boolean::linear::{Traced, Vector, product, relations};
use crate::random::Rng;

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

    /// Keeps those with `X from = to X`.
    pub(super) fn require(&mut self, from: &Symmetry, to: &Symmetry) {
        self.basis = relations(self.basis.iter().map(|matrix| {
            let mut difference = product(matrix, &from.matrix);
            difference.add(&product(&to.matrix, matrix), 0);
            Traced { image: difference, origin: *matrix }
        }));
    }

    /// A random solution, if that happens to be invertible.
    pub(super) fn draw(&self, rng: &mut Rng) -> Option<Symmetry> {
        let vars = self.vars;
        let mut matrix = [0; MAX_SIZE];
        for members in self.basis.chunks(64) {
            let chosen = rng.word() >> (64 - members.len());
            crate::boolean::bits(chosen).for_each(|at| matrix.add(&members[at], 0));
        }
        // The function's value and the constant 1 must stay in their places.
        if matrix[vars] == 0 {
            matrix.add(self.basis.iter().find(|member| member[vars] != 0)?, 0);
        }
        Some(Symmetry { vars, matrix }).filter(Symmetry::is_invertible)
    }
}
