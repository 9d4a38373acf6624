//! What a cover must do.

use super::cube::{Cube, union};
use crate::boolean::TruthTable;
use crate::error::{Result, bail};

/// A function with don't cares.
pub(crate) struct Problem {
    /// The rows on which a cover must be 1.
    pub lower: TruthTable,
    /// The rows on which it may be.
    pub upper: TruthTable,
}

impl Problem {
    pub(crate) fn new(table: &TruthTable, dont_cares: &TruthTable) -> Self {
        Self { lower: table & &!dont_cares, upper: table | dont_cares }
    }

    pub(super) fn vars(&self) -> usize {
        self.lower.vars()
    }

    /// Confirms a cover on the rows that matter, apart from how it was found.
    pub(crate) fn check(&self, cubes: &[Cube]) -> Result<()> {
        let ones = union(self.vars(), cubes);
        if !(&(&self.lower & &!&ones) | &(&ones & &!&self.upper)).is_zero() {
            bail!(Internal, "a cover is not its function");
        }
        Ok(())
    }

    /// The same problem among `vars` variables, where its variable `i` becomes `places[i]`.
    pub(crate) fn spread(&self, vars: usize, places: &[usize]) -> Self {
        Self { lower: self.lower.spread(vars, places), upper: self.upper.spread(vars, places) }
    }
}
