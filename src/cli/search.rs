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
use crate::report::{Subject, functions, scored, searches};

const EXAMPLES: &str = "Examples:
  gpcons search --vars 9 --runs 4 --evals 100000
  gpcons search --vars 8 --runs 4 --score nonlinearity --target 120 --stop-at-target";

/// Evolve functions directly, for the paper's goal or for your own
///
/// Without --score they are to be balanced and highly nonlinear, which is the paper's baseline.
/// Runs are stored and resumed as by `evolve`.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Search {
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    options: SearchOptions,
}

fn print_summary(results: &Results, file: &Path, console: &mut Console) -> Result<()> {
    let all = std::slice::from_ref(results);
    let has_own_score = results.experiment.gp().has_own_score();
    let (subject, table) = match has_own_score {
        true => ("Scores of the results", searches::fitness_table(all)),
        false => ("Nonlinearity of the balanced results", searches::nonlinearity_table(all)),
    };
    console.line(format_args!("{subject}, stored in {}:\n{}", file.display(), table.terminal()))?;
    let variety = functions::different_in_words(&searches::searched_tables(results));
    variety.map_or(Ok(()), |sentence| console.line(sentence))?;
    let Some(best) = scored::best_run(results) else { return Ok(()) };
    let figures = has_own_score.then(|| format!(", has {}", scored::in_words(results, best)));
    let figures = figures.unwrap_or_default();
    console.line(format_args!("\nThe best, from run {}{figures}:\n{}", best.run, best.expr))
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
            false => searches.iter().try_for_each(|results| print_summary(results, &path, console)),
        };
        // The report is written even if no one reads the summary to its end.
        let printed = printed.and_then(|()| console.flush());
        self.destination.report_on(&Subject { searches, ..Subject::default() }).and(printed)
    }
}
