//! `gpcons evolve`.

use std::path::{Path, PathBuf};

use super::common::Common;
use super::console::{Console, reading};
use super::inputs::Catalogues;
use super::progress;
use super::saving::write_report;
use crate::corpus::Kinds;
use crate::corpus::runner::Task;
use crate::error::{Result, bail};
use crate::evolve::{Draws, EvolveOptions, Experiment};
use crate::input::{ReadOptions, Reader};
use crate::report::analysis::Analysis;
use crate::report::{Report, Subject, summary};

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
    /// The folder for the experiment's file
    #[arg(long, default_value = "corpus", value_name = "DIR")]
    out: PathBuf,
    /// Also write the report on this experiment
    #[arg(long)]
    report: bool,
    /// The folder for the report
    #[arg(long, default_value = "reports", value_name = "DIR", requires = "report")]
    report_dir: PathBuf,
    #[command(flatten)]
    catalogues: Catalogues,
    #[command(flatten)]
    options: EvolveOptions,
    #[command(flatten)]
    reading: ReadOptions,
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
        if self.options.seed_file.is_none() && self.reading != ReadOptions::default() {
            bail!(
                Setting,
                "the flags for reading are about --seed-file; for the size of drawn seeds, \
                 use --seed-vars"
            );
        }
        let prover = self.catalogues.prover()?;
        let experiment = reading(Reader::new(self.reading), |reader| {
            Experiment::evolve_with(&self.options, reader, &Draws::default())
        })?;
        let plan = experiment.into();
        let task = Task::whole(&plan, &self.out);
        let Kinds { results, .. } =
            progress::complete(std::slice::from_ref(&task))?.into_iter().collect();
        let subject = if self.report || !console.json {
            Subject::of_results(results.clone(), &prover)?
        } else {
            Subject::default()
        };
        let printed = if console.json {
            results.iter().flat_map(|results| &results.runs).try_for_each(|run| console.object(run))
        } else {
            subject
                .analyses
                .iter()
                .try_for_each(|analysis| print_summary(analysis, &task.path, console))
        };
        // The report is written even if no one reads the summary to its end.
        let printed = printed.and_then(|()| console.flush());
        if self.report {
            write_report(&Report::of(&subject)?, &self.report_dir)?;
        }
        printed
    }
}
