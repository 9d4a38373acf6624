//! Moves a function's Walsh zeros to where balance and resiliency need them.
//!
//! Adding a linear function shifts the spectrum, and a linear change of the inputs rearranges it.
//! Neither changes the nonlinearity, or a degree above 1.

use itertools::Itertools;

use super::TruthTable;
use super::linear::Invertible;
use crate::random::Rng;

/// From `f` to the function `g` with `g(matrix * x) = f(x) + mask.x`.
pub(crate) struct Change {
    pub matrix: Invertible,
    pub mask: usize,
}

fn zeros(f: &TruthTable) -> Vec<usize> {
    f.walsh_spectrum().into_iter().positions(|value| value == 0).collect()
}

impl Change {
    /// Moves a random zero to the mask 0, if there is any.
    pub(crate) fn to_balanced(f: &TruthTable, rng: &mut Rng) -> Option<Self> {
        let zeros = zeros(f);
        (!zeros.is_empty())
            .then(|| Self { matrix: Invertible::identity(f.vars()), mask: rng.pick(&zeros) })
    }

    /// Moves zeros to the mask 0 and all masks with a single one, if they do not all lie in a
    /// hyperplane.
    pub(crate) fn to_resilient(f: &TruthTable, rng: &mut Rng) -> Option<Self> {
        let mut zeros = zeros(f);
        rng.shuffle(&mut zeros);
        let mask = zeros.pop()?;
        let rows = Invertible::among(zeros.iter().map(|zero| zero ^ mask), f.vars())?;
        Some(Self { matrix: rows.transposed(), mask })
    }

    pub(crate) fn apply(&self, f: &TruthTable) -> TruthTable {
        (f ^ &TruthTable::linear(f.vars(), self.mask)).substitute(&self.matrix.inverse, 0)
    }
}
