//! `gpcons search`.

use std::path::Path;

use super::common::Common;
use super::console::Console;
use super::progress::Terminal;
use super::saving::Destination;
use crate::corpus::{Kinds, Results};
use crate::error::Result;
use crate::evolve::{Experiment, SearchOptions};
use crate::job::experiment::{self, Completed};
use crate::report::{Subject, functions, summary};

/// Evolve balanced, highly nonlinear functions directly
///
/// This is the paper's baseline. Runs are stored and resumed as by `evolve`.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  gpcons search --vars 9 --runs 4 --evals 100000")]
pub(super) struct Search {
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    options: SearchOptions,
}

fn print_summary(results: &[Results], file: &Path, console: &mut Console) -> Result<()> {
    console.line(format_args!(
        "Nonlinearity of the balanced results, stored in {}:\n{}",
        file.display(),
        summary::searches(results).terminal()
    ))?;
    for results in results {
        let sentence = functions::different_in_words(&summary::searched_tables(results));
        sentence.map_or(Ok(()), |sentence| console.line(sentence))?;
    }
    let runs = results.iter().flat_map(|results| &results.runs);
    runs.rev().max_by(|a, b| a.fitness.total_cmp(&b.fitness)).map_or(Ok(()), |best| {
        console.line(format_args!("\nThe best, from run {}:\n{}", best.run, best.expr))
    })
}

impl Search {
    pub(super) fn run(mut self, common: &Common, console: &mut Console) -> Result<()> {
        self.options.gp.rng_seed = common.rng_seed();
        let plan = Experiment::search(&self.options)?.into();
        let Completed { stored, path } =
            experiment::complete(&plan, &self.destination.out, &Terminal)?;
        let Kinds { results: searches, .. } = [stored].into_iter().collect();
        let printed = match console.json {
            true => searches.iter().flat_map(|it| &it.runs).try_for_each(|run| console.object(run)),
            false => print_summary(&searches, &path, console),
        };
        // The report is written even if no one reads the summary to its end.
        let printed = printed.and_then(|()| console.flush());
        self.destination.report_on(&Subject { searches, ..Subject::default() }).and(printed)
    }
}
