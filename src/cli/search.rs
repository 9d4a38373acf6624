//! `gpcons search`.

use std::path::PathBuf;

use super::common::Common;
use super::console::Console;
use super::progress::Terminal;
use crate::corpus::Kinds;
use crate::error::Result;
use crate::evolve::{Experiment, SearchOptions};
use crate::job::experiment::{self, Completed};
use crate::report::{functions, summary};

/// Evolve balanced, highly nonlinear functions directly
///
/// This is the paper's baseline. Runs are stored and resumed as by `evolve`.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  gpcons search --vars 9 --runs 4 --evals 100000")]
pub(super) struct Search {
    /// The folder for the experiment's file
    #[arg(long, default_value = "corpus", value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    options: SearchOptions,
}

impl Search {
    pub(super) fn run(mut self, common: &Common, console: &mut Console) -> Result<()> {
        self.options.gp.rng_seed = common.rng_seed();
        let plan = Experiment::search(&self.options)?.into();
        let Completed { stored, path } = experiment::complete(&plan, &self.out, &Terminal)?;
        let Kinds { results, .. } = [stored].into_iter().collect();
        let mut runs = results.iter().flat_map(|results| &results.runs);
        if console.json {
            return runs.try_for_each(|run| console.object(run));
        }
        console.line(format_args!(
            "Nonlinearity of the balanced results, stored in {}:\n{}",
            path.display(),
            summary::searches(&results).terminal()
        ))?;
        for results in &results {
            let sentence = functions::different_in_words(&summary::searched_tables(results));
            sentence.map_or(Ok(()), |sentence| console.line(sentence))?;
        }
        runs.rev().max_by(|a, b| a.fitness.total_cmp(&b.fitness)).map_or(Ok(()), |best| {
            console.line(format_args!("\nThe best, from run {}:\n{}", best.run, best.expr))
        })
    }
}
