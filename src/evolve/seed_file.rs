//! Seeds from a user's file.

use std::path::Path;

use super::options::{EvolveOptions, SeedKind};
use crate::boolean::TruthTable;
use crate::error::{Context, Result, bail};
use crate::input::{Found, Reader};
use crate::measure::Measured;
use crate::message::{Message, message, setting};

/// What a seed file must hold besides well-formed tables.
#[derive(Clone, Copy, Default)]
pub(crate) struct Wanted {
    pub kind: Option<SeedKind>,
    pub one_size: bool,
}

impl EvolveOptions {
    pub(crate) fn wanted_seeds(&self) -> Wanted {
        Wanted { kind: Some(self.seed_kind), one_size: true }
    }
}

fn check_kind(seed: &TruthTable, kind: SeedKind) -> Result<()> {
    let f = Measured::new(seed.clone());
    if !kind.is_bent() && !seed.is_balanced() {
        let hint = if f.is_bent() {
            message!("; it is bent (see ", setting("seed_kind"), " of evolve)")
        } else {
            Message::default()
        };
        let counts = format!("it has {} ones in {} values", seed.weight(), seed.rows());
        bail!(Input, ["this seed is not balanced: ", counts, hint]);
    }
    let lacks_duality = kind.duality().is_some_and(|sign| f.dual_distance(sign) != Some(0));
    if kind.is_bent() && !f.is_bent() || lacks_duality {
        bail!(Input, "this seed is not {}", kind.name());
    }
    Ok(())
}

/// The functions of a seed file, in any form.
pub(crate) fn read_seed_file(
    path: &Path,
    wanted: Wanted,
    reader: &mut Reader,
) -> Result<Vec<TruthTable>> {
    reader.options.check()?;
    let text = reader.open(path)?;
    let found = reader.functions(&text)?;
    if found.is_empty() {
        bail!(Input, "{}: the seed file holds no function", text.name);
    }
    wanted.checked(found)
}

impl Wanted {
    pub(crate) fn checked(self, seeds: Vec<Found>) -> Result<Vec<TruthTable>> {
        if self.kind == Some(SeedKind::MixedDual) && seeds.len() % 2 == 1 {
            bail!(Input, "mixed seeds come in pairs, and there are {}", seeds.len());
        }
        for (at, Found { source, table, .. }) in seeds.iter().enumerate() {
            let first = &seeds[0];
            if self.one_size && table.vars() != first.table.vars() {
                bail!(
                    Input,
                    "{source}: this seed has {} variables, but the one at {} has {}; seeds must \
                     all have one size",
                    table.vars(),
                    first.source,
                    first.table.vars()
                );
            }
            self.kind.map_or(Ok(()), |kind| check_kind(table, kind.at(at))).at(source)?;
        }
        Ok(seeds.into_iter().map(|seed| seed.table).collect())
    }
}
