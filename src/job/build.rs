//! `build` and `apply`, which make functions.

use serde::Serialize;

use super::constructions::GivenShape;
use super::listener::Listener;
use super::seed_file::SeedSource;
use crate::boolean::TruthTable;
use crate::construct::Seeds;
use crate::construct::build::{BuildOptions, Built};
use crate::construct::stages::Stages;
use crate::corpus::Formula;
use crate::error::{Result, bail};
use crate::evolve::{SeedKind, Wanted};

pub(crate) fn build(
    options: &BuildOptions,
    seeds: SeedSource,
    listener: &dyn Listener,
) -> Result<Built> {
    let wanted = Wanted { kind: Some(SeedKind::Balanced), one_size: false };
    options.build(&seeds.seeds(wanted, listener)?)
}

pub(crate) struct ApplyRequest {
    pub shape: GivenShape,
    pub seeds: SeedSource,
    pub g_seeds: SeedSource,
    pub times: usize,
    pub rng_seed: u64,
}

/// The function that a construction makes of one group of seeds.
#[derive(Serialize)]
pub(crate) struct Applied {
    pub vars: usize,
    #[serde(rename = "hex")]
    pub table: TruthTable,
    pub nonlinearity: usize,
    pub balanced: bool,
}

impl Applied {
    fn of(table: TruthTable) -> Self {
        let [vars, nonlinearity] = [table.vars(), table.nonlinearity()];
        Self { vars, nonlinearity, balanced: table.is_balanced(), table }
    }
}

impl ApplyRequest {
    pub(crate) fn run(self, formulas: &[Formula], listener: &dyn Listener) -> Result<Vec<Applied>> {
        let [construction] = &self.shape.constructions(formulas)?[..] else {
            bail!(
                Input,
                "apply takes one construction, but the input has {}; give the one you want with -e",
                formulas.len()
            );
        };
        let wanted = Wanted { kind: None, one_size: true };
        let seeds = Seeds {
            f: self.seeds.seeds(wanted, listener)?,
            g: self.g_seeds.seeds(wanted, listener)?,
        };
        let Stages { tables, notes } =
            construction.apply_repeatedly(&seeds, self.times, self.rng_seed)?;
        notes.into_iter().for_each(|note| listener.note(note));
        Ok(tables.into_iter().map(Applied::of).collect())
    }
}
