//! Moves a function's Walsh zeros to where balance and resiliency need them.
//!
//! Adding a linear function shifts the spectrum, and a linear change of the inputs rearranges it.
//! Neither changes the nonlinearity, or a degree above 1.

use itertools::Itertools;

use super::TruthTable;
use super::linear::{self, Columns, Span};
use crate::random::Rng;

/// From `f` to the function `g` with `g(columns * x) = f(x) + mask.x`.
pub(crate) struct Change {
    pub columns: Columns,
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
            .then(|| Self { columns: linear::identity(f.vars()), mask: rng.pick(&zeros) })
    }

    /// Moves zeros to the mask 0 and all masks with a single one, if they do not all lie in a
    /// hyperplane.
    pub(crate) fn to_resilient(f: &TruthTable, rng: &mut Rng) -> Option<Self> {
        let mut zeros = zeros(f);
        rng.shuffle(&mut zeros);
        let mask = zeros.pop()?;
        let mut span = Span::default();
        let rows = zeros.iter().map(|zero| zero ^ mask).filter(|&row| span.add(row));
        let rows = rows.take(f.vars()).collect_vec();
        (rows.len() == f.vars()).then(|| Self { columns: linear::transposed(&rows), mask })
    }

    pub(crate) fn apply(&self, f: &TruthTable) -> TruthTable {
        let shifted = f ^ &TruthTable::linear(f.vars(), self.mask);
        linear::inverse(&self.columns)
            .map_or_else(|| shifted.clone(), |inverse| shifted.substitute(&inverse, 0))
    }
}
