//! `gpcons evolve`.

use std::path::Path;

use super::common::Common;
use super::console::Console;
use super::progress::Terminal;
use super::saving::Destination;
use crate::error::{Result, bail};
use crate::evolve::EvolveOptions;
use crate::input::{ReadOptions, Selection};
use crate::job::constructions::Catalogues;
use crate::job::experiment::{self, Completed};
use crate::job::seed_file::SeedSource;
use crate::report::analysis::Analysis;
use crate::report::{Subject, summary};

const MAX_CLASSES: usize = 30;

const EXAMPLES: &str = "Examples:
  gpcons evolve --stop-at-optimum --report
  gpcons evolve --seeds 4 --fitness C --penalty live --runs 4
  gpcons evolve --encoding block --runs 2 --evals 100000";

/// Evolve constructions: formulas that build large functions from small ones
///
/// The small functions are the seeds f0, f1, .., and v0, v1, .. are additional variables; together
/// they are the formula's terminals. By default 30 runs of genetic programming each join two seeds
/// of 5 variables into a function of 7. Each run is stored as it ends, and
/// after an interruption the same command carries on.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Evolve {
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    catalogues: Catalogues,
    #[command(flatten)]
    options: EvolveOptions,
    #[command(flatten)]
    reading: ReadOptions,
    #[command(flatten)]
    selection: Selection,
}

fn print_summary(analysis: &Analysis, file: &Path, console: &mut Console) -> Result<()> {
    let mut lines = vec![format!("Experiment {}, stored in {}", analysis.title, file.display())];
    lines.extend(analysis.settings().map(summary::task));
    lines.extend(summary::outcomes(analysis));
    lines.extend(analysis.settings().map(|settings| summary::caution(settings).to_owned()));
    console.line(lines.join("\n"))?;
    let mut table = summary::classes(analysis);
    table.rows.truncate(MAX_CLASSES);
    let mut head = summary::class_count(analysis);
    if analysis.classes.len() > MAX_CLASSES {
        head += &format!(". The {MAX_CLASSES} largest are");
    }
    console.line(format_args!("\n{head}:\n{}", table.terminal()))
}

impl Evolve {
    pub(super) fn run(mut self, common: &Common, console: &mut Console) -> Result<()> {
        self.options.gp.rng_seed = common.rng_seed();
        if self.options.seed_file.is_none()
            && (self.reading != ReadOptions::default() || self.selection.is_given())
        {
            bail!(
                Setting,
                "the flags for reading are about --seed-file; for the size of drawn seeds, \
                 use --seed-vars"
            );
        }
        let prover = self.catalogues.prover()?;
        let seeds = SeedSource::of(self.options.seed_file.clone(), self.reading, self.selection);
        let plan = experiment::evolution(&self.options, seeds, &Terminal)?;
        let Completed { stored, path } =
            experiment::complete(&plan, &self.destination.out, &Terminal)?;
        let is_analysed = self.destination.report || !console.json;
        let subject =
            Subject::of_stored(Vec::from_iter(is_analysed.then(|| stored.clone())), &prover)?;
        let printed = match console.json {
            true => stored.runs.iter().try_for_each(|run| console.object(run)),
            false => {
                subject.analyses.iter().try_for_each(|each| print_summary(each, &path, console))
            }
        };
        // The report is written even if no one reads the summary to its end.
        let printed = printed.and_then(|()| console.flush());
        self.destination.report_on(&subject).and(printed)
    }
}
