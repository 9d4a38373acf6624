//! `gpcons apply`.

use std::path::PathBuf;

use super::common::Common;
use super::console::Console;
use super::inputs::Inputs;
use super::progress::Terminal;
use super::saving::save;
use crate::error::{Result, bail};
use crate::job::Input;
use crate::job::build::{Applied, ApplyRequest};
use crate::job::constructions::GivenShape;
use crate::job::seed_file::{self, SeedSource};

const EXAMPLE: &str = "Example:
  gpcons build --vars 5 > seeds.txt
  gpcons apply -e 'IF(v0, f0, f1 XOR v1)' --seed-file seeds.txt --times 2";

/// Build functions from your own seeds
///
/// The file holds whole groups f0, f1, .., each of which gives one function, or less than one
/// group. The output is itself a seed file, for the next stage.
#[derive(clap::Args)]
#[command(after_help = EXAMPLE)]
pub(super) struct Apply {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    shape: GivenShape,
    /// The seeds f0, f1, .., in any form; the flags for reading are about them
    #[arg(long, value_name = "FILE")]
    seed_file: PathBuf,
    /// Two-sided: the seeds g0, g1, .. (default: random bent functions of 4 variables)
    #[arg(long, value_name = "FILE")]
    g_seed_file: Option<PathBuf>,

    /// Apply it this many times, each result being all the seeds f of the next stage
    #[arg(long, default_value_t = 1, value_name = "N")]
    times: usize,
    /// Also write the functions to applied-VARS.txt in this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

fn in_seed_file(Applied { vars, table, nonlinearity, balanced }: &Applied) -> String {
    let balance = if *balanced { "balanced" } else { "not balanced" };
    seed_file::entry(&format!("{vars} variables, {balance}, nonlinearity {nonlinearity}"), table)
}

impl Apply {
    pub(super) fn run(mut self, common: &Common, console: &mut Console) -> Result<()> {
        if self.inputs.is_empty() {
            bail!(
                Setting,
                "apply needs a construction: give it with -e, or as a file with one tree"
            );
        }
        let options = self.inputs.options;
        let selection = std::mem::take(&mut self.inputs.selection);
        self.inputs.options = options.for_formulas();
        let request = ApplyRequest {
            shape: self.shape,
            seeds: SeedSource::of(Some(self.seed_file), options, selection.clone()),
            g_seeds: SeedSource::of(self.g_seed_file, options, selection),
            times: self.times,
            rng_seed: common.rng_seed(),
        };
        let functions = request.run(&self.inputs.read(Input::constructions)?, &Terminal)?;
        let text: String = functions.iter().map(in_seed_file).collect();
        if let (Some(folder), Some(first)) = (&self.out, functions.first()) {
            save(folder, &format!("applied-{}.txt", first.vars), &text)?;
        }
        if console.json {
            return functions.iter().try_for_each(|function| console.object(function));
        }
        console.text(text)
    }
}
