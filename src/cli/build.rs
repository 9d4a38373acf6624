//! `gpcons build`.

use std::path::PathBuf;

use super::common::Common;
use super::console::{Console, reading};
use super::saving::{save, seed_entry};
use crate::boolean::immunity;
use crate::construct::build::{Built, build};
use crate::error::Result;
use crate::evolve::{SeedKind, Wanted, read_seed_file};
use crate::input::{ReadOptions, Reader};

/// The flag for the size of the seeds, since `--vars` is that of the result.
const SEED_VARS: &str = "seed-vars";

/// Build the most nonlinear balanced function that gpcons can construct
///
/// The function is computed from known constructions, and its figures are measured on its own
/// truth table. Another --rng-seed gives another function of the same nonlinearity.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  gpcons build --vars 10")]
#[command(mut_arg("input_vars", |vars| vars.long(SEED_VARS)))]
pub(super) struct Build {
    /// Variables of the function, 3 to 24
    #[arg(long, value_name = "N")]
    vars: usize,
    /// Balanced functions of your own, in any form; they take part wherever they are as good
    #[arg(long, value_name = "FILE")]
    seed_file: Option<PathBuf>,

    /// Also write the function to built-VARS.txt in this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadOptions,
}

fn against_the_record(built: &Built) -> String {
    match built.best_known {
        Some(best) if best > built.nonlinearity => format!("better is known: {best}"),
        Some(best) if best < built.nonlinearity => {
            format!("above the best that gpcons knows of, {best}")
        }
        Some(_) => "the best known".to_owned(),
        None => "gpcons has no record to compare at this size".to_owned(),
    }
}

fn description(built: &Built) -> String {
    let Built { vars, nonlinearity, degree, .. } = built;
    let record = against_the_record(built);
    let immunity = match built.algebraic_immunity {
        Some(immunity) => format!("{immunity} of a possible {}", vars.div_ceil(2)),
        None => format!("not computed above {} variables", immunity::MAX_VARS),
    };
    let recipe = built.recipe.replace('\n', "\n  ");
    format!(
        "{vars} variables, balanced, nonlinearity {nonlinearity} ({record})\n\
         degree {degree}, algebraic immunity {immunity}\n\
         Nonlinearity alone does not make a function fit for a cipher.\n\
         Recipe:\n  {recipe}"
    )
}

impl Build {
    pub(super) fn run(self, common: &Common, console: &mut Console) -> Result<()> {
        let wanted = Wanted { kind: Some(SeedKind::Balanced), one_size: false };
        let mut reader = Reader::new(self.reading);
        reader.vars_flag = Some(SEED_VARS);
        let seeds = match &self.seed_file {
            Some(path) => reading(reader, |reader| read_seed_file(path, wanted, reader))?,
            None => Vec::new(),
        };
        let built = build(self.vars, &seeds, common.rng_seed())?;
        let text = seed_entry(&description(&built), &built.table);
        if let Some(folder) = &self.out {
            save(folder, &format!("built-{}.txt", built.vars), &text)?;
        }
        if console.json { console.object(&built) } else { console.text(text) }
    }
}
