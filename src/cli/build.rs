//! `gpcons build`.

use std::path::PathBuf;

use super::common::Common;
use super::console::Console;
use super::figures;
use super::progress::{self, Terminal};
use super::saving::save;
use crate::construct::build::{BuildOptions, Built};
use crate::error::{Result, bail};
use crate::input::{ReadOptions, Selection};
use crate::job;
use crate::job::seed_file::{self, SeedSource};

/// The flag for the size of the seeds, since `--vars` is that of the result.
const SEED_VARS: &str = "seed-vars";

const EXAMPLES: &str = "Examples:
  gpcons build --vars 11
  gpcons build --vars 13 --resiliency 1
  gpcons build --vars 10 --immunity optimal
  gpcons build --vars 10 --family carlet-feng";

/// Build the most nonlinear balanced function that gpcons can, or a published one
///
/// The function comes from constructions and short searches, and its figures are measured on its
/// own truth table. Another --rng-seed gives another function of the same nonlinearity.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("input_vars", |vars| vars.long(SEED_VARS)))]
pub(super) struct Build {
    #[command(flatten)]
    options: BuildOptions,
    /// Balanced functions of your own, in any form; they take part wherever they are as good
    #[arg(long, value_name = "FILE")]
    seed_file: Option<PathBuf>,

    /// Also write the function to built-VARS.txt in this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadOptions,
    #[command(flatten)]
    selection: Selection,
}

fn description(built: &Built) -> String {
    let Built { vars, nonlinearity, degree, resiliency, .. } = *built;
    let balance = figures::balance(resiliency);
    let record = figures::against_the_record(nonlinearity, built.best_known);
    let immunity = figures::immunity(built.algebraic_immunity, vars);
    let recipe = built.recipe.replace('\n', "\n  ");
    let fast = figures::fast_immunity(built.fast_algebraic_immunity, vars);
    let source =
        built.citation.map(|citation| format!("\nSource: {citation}.")).unwrap_or_default();
    format!(
        "{vars} variables, {balance}, nonlinearity {nonlinearity} ({record})\n\
         degree {degree}, algebraic immunity {immunity}\n\
         fast algebraic immunity {fast}\nRecipe:\n  {recipe}{source}"
    )
}

impl Build {
    pub(super) fn run(mut self, common: &Common, console: &mut Console) -> Result<()> {
        if self.seed_file.is_none() && self.selection.is_given() {
            bail!(Setting, "--match and --column choose from --seed-file, and none is named");
        }
        let seeds = self.seed_file.map_or(SeedSource::None, |path| SeedSource::File {
            path,
            options: self.reading,
            selection: self.selection.clone(),
            vars_flag: Some(SEED_VARS),
        });
        self.options.rng_seed = common.rng_seed();
        self.options.modulus = self.reading.modulus;
        progress::show_status();
        let built = job::build::build(&self.options, seeds, &Terminal)?;
        let text = seed_file::entry(&description(&built), &built.table);
        if let Some(folder) = &self.out {
            let resilient = if self.options.resiliency > 0 { "-resilient" } else { "" };
            let immune = if self.options.immunity.is_some() { "-immune" } else { "" };
            let family = built.family.map(|it| format!("-{}", it.name())).unwrap_or_default();
            save(folder, &format!("built-{}{resilient}{immune}{family}.txt", built.vars), &text)?;
        }
        if console.json { console.object(&built) } else { console.text(text) }
    }
}
