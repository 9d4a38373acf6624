//! The real functions that a construction is applied to.

use serde::{Deserialize, Serialize};

use crate::boolean::TruthTable;
use crate::error::{Result, bail};
use crate::expr::{Seed, Side};

/// One group of seed functions.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Seeds {
    /// `f0, f1, ..`, all of one size.
    pub f: Vec<TruthTable>,
    /// `g0, g1, ..`, all of one size; only the two-sided encoding has them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub g: Vec<TruthTable>,
}

impl Seeds {
    /// The seeds `f0, f1, ..`.
    pub fn new(f: Vec<TruthTable>) -> Self {
        Self { f, g: Vec::new() }
    }

    /// Adds the seeds `g0, g1, ..`.
    #[must_use]
    pub fn with_g(self, g: Vec<TruthTable>) -> Self {
        Self { g, ..self }
    }

    /// The variables of each seed f.
    pub(crate) fn vars(&self) -> usize {
        self.f.first().map_or(0, TruthTable::vars)
    }

    /// The variables of each seed g; 0 if there are none.
    pub(crate) fn g_vars(&self) -> usize {
        self.g.first().map_or(0, TruthTable::vars)
    }

    /// S: the largest Walsh magnitude of the seeds f.
    pub(crate) fn peak(&self) -> u32 {
        self.f.iter().map(|seed| seed.peak().magnitude).max().unwrap_or(0)
    }

    /// The least nonlinearity of the seeds f.
    pub(crate) fn nonlinearity(&self) -> usize {
        ((1 << self.vars()) - self.peak() as usize) / 2
    }

    pub(super) fn get(&self, seed: Seed) -> Result<&TruthTable> {
        let side = match seed.side {
            Side::F => &self.f,
            Side::G => &self.g,
        };
        let Some(table) = side.get(seed.index) else {
            bail!(Input, "the construction needs seed {seed}, which is not given");
        };
        Ok(table)
    }
}
