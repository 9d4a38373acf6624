use std::path::PathBuf;

use super::Common;
use super::console::{Console, reading, save, seed_file};
use crate::boolean::BitOrder;
use crate::construct::build::{Built, build};
use crate::error::Result;
use crate::evolve::{SeedKind, Wanted, read_seed_file};

/// Build the most nonlinear balanced function that gpcons can construct
///
/// The function is computed from known constructions, and its figures are measured on its own
/// truth table. Another --rng-seed gives another function of the same nonlinearity.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  gpcons build --vars 10")]
pub(super) struct Build {
    /// Variables of the function, 3 to 24
    #[arg(long, value_name = "N")]
    vars: usize,
    /// Balanced functions of your own, one a line; they take part wherever they are as good
    #[arg(long, value_name = "FILE")]
    seed_file: Option<PathBuf>,
    /// How the seed file lists a function's values; the output is always in SageMath's order
    #[arg(long, value_enum, default_value_t, value_name = "ORDER")]
    bit_order: BitOrder,
    /// Also write the function to built-VARS.txt in this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

fn description(built: &Built) -> String {
    let record = match built.best_known {
        Some(best) if best > built.nonlinearity => format!("better is known: {best}"),
        Some(best) if best < built.nonlinearity => {
            format!("above the best that gpcons knows of, {best}")
        }
        Some(_) => "the best known".to_owned(),
        None => "gpcons has no record to compare at this size".to_owned(),
    };
    let immunity = built.algebraic_immunity.map_or_else(
        || "not computed above 14 variables".to_owned(),
        |immunity| format!("{immunity} of a possible {}", built.vars.div_ceil(2)),
    );
    format!(
        "{} variables, balanced, nonlinearity {} ({record})\ndegree {}, algebraic immunity {immunity}\n\
         Nonlinearity alone does not make a function fit for a cipher.\nRecipe:\n  {}",
        built.vars,
        built.nonlinearity,
        built.degree,
        built.recipe.replace('\n', "\n  ")
    )
}

impl Build {
    pub(super) fn run(self, common: &Common, console: &mut Console) -> Result<()> {
        let wanted =
            Wanted { kind: Some(SeedKind::Balanced), one_size: false, order: self.bit_order };
        let seeds = self
            .seed_file
            .as_ref()
            .map(|path| reading(false, |reader| read_seed_file(path, wanted, reader)))
            .transpose()?;
        let built = build(self.vars, &seeds.unwrap_or_default(), common.rng_seed.unwrap_or(0))?;
        let text = seed_file([(description(&built), &built.table)]);
        if let Some(folder) = &self.out {
            save(folder, &format!("built-{}.txt", built.vars), &text)?;
        }
        if console.json { console.object(&built) } else { console.text(text) }
    }
}
