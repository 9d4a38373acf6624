use std::path::PathBuf;

use super::console::{Console, reading, write_report};
use super::inputs::Catalogues;
use super::{Common, progress};
use crate::corpus::runner::Task;
use crate::error::Result;
use crate::evolve::{EvolveOptions, Experiment};
use crate::report::{Report, Subject, summary};
use crate::text::counted;

const MAX_CLASSES: usize = 30;

/// Evolve constructions by genetic programming
///
/// Without options this is the paper's experiment (2,5,12,B). Each run is stored as it ends, and
/// after an interruption the same command carries on.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  gpcons evolve --runs 4 --report\n  gpcons evolve --seeds 4 --fitness C --penalty live --runs 4\n  gpcons evolve --encoding block --runs 2 --evals 100000"
)]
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
}

impl Evolve {
    pub(super) fn run(mut self, common: &Common, console: &mut Console) -> Result<()> {
        self.options.gp.rng_seed = common.rng_seed.unwrap_or(0);
        let prover = self.catalogues.prover()?;
        let experiment =
            reading(false, |reader| Experiment::evolve_reading(&self.options, reader))?;
        let task = [Task::whole(&experiment, &self.out)];
        let results = progress::complete(&task)?;
        let subject = if self.report || !console.json {
            Subject::of_results(results.clone(), &prover)?
        } else {
            Subject::default()
        };
        let printed = if console.json {
            results.iter().flat_map(|results| &results.runs).try_for_each(|run| console.object(run))
        } else {
            subject.analyses.iter().try_for_each(|analysis| {
                console.line(format_args!(
                    "{}, stored in {}",
                    analysis.title,
                    task[0].path.display()
                ))?;
                console.line(summary::outcomes(analysis).join("\n"))?;
                let mut classes = summary::classes(analysis);
                classes.rows.truncate(MAX_CLASSES);
                let cut = if analysis.classes.len() > MAX_CLASSES {
                    format!(", of which the {MAX_CLASSES} largest are")
                } else {
                    String::new()
                };
                console.line(format_args!(
                    "\n{} under {}{cut}:\n{}",
                    counted(analysis.classes.len(), "class"),
                    analysis.relation,
                    classes.terminal()
                ))
            })
        };
        // The report is written even if no one reads the summary to its end.
        let printed = printed.and_then(|()| console.flush());
        if self.report {
            write_report(&Report::of("gpcons report", &subject, None)?, &self.report_dir)?;
        }
        printed
    }
}
