//! `gpcons study`.

use super::common::Common;
use super::console::{Console, tell};
use super::progress::Terminal;
use super::saving::tell_of_report;
use crate::error::Result;
use crate::job::study::{Finished, Outcome, Request, Work};
use crate::report::{Cell, Table};
use crate::study::slurm::Submission;
use crate::words::counted;

const EXAMPLES: &str = "Examples:
  gpcons study encodings --dry-run
  gpcons study encodings --slurm --partition long --time 1:00:00 --dry-run";

/// Run a grid of experiments, here or on a Slurm cluster, and report on it
///
/// The study `paper` reproduces the whole paper, `encodings` compares the encodings, and `open`
/// searches for functions beyond the records. After any interruption the same command carries on.
/// Shards and Slurm give the same bytes as a local run.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Study {
    #[command(flatten)]
    request: Request,
}

fn row(work: &Work) -> Vec<Cell> {
    vec![Cell::number(work.runs), Cell::number(work.to_do), Cell::text(&work.experiment)]
}

fn print_plan(work: &[Work], submission: Option<Submission>, console: &mut Console) -> Result<()> {
    if console.json {
        return work.iter().try_for_each(|each| console.object(each));
    }
    let evaluations: u128 =
        work.iter().map(|each| each.to_do as u128 * u128::from(each.evals)).sum();
    console.line(Table::new(["runs", "to do", "experiment"], work.iter().map(row)).terminal())?;
    console.line(format_args!(
        "{}: {} and {evaluations} evaluations to do.",
        counted(work.len(), "experiment"),
        counted(work.iter().map(|each| each.to_do).sum(), "run")
    ))?;
    let Some(submission) = submission else { return Ok(()) };
    console.line(format_args!("\nThe script of the array's {} tasks:", submission.shards))?;
    console.text(submission.array_script()?)
}

impl Study {
    pub(super) fn run(mut self, common: &Common, console: &mut Console) -> Result<()> {
        self.request.rng_seed = common.rng_seed;
        self.request.cluster.job_threads = common.threads;
        self.request.cluster.program.clone_from(&common.program);
        match self.request.run(&Terminal)? {
            Outcome::Planned { work, submission } => print_plan(&work, submission, console),
            Outcome::ShardDone(shard) => {
                tell(format_args!("Shard {shard} is done; --merge joins the shards."));
                Ok(())
            }
            Outcome::Submitted(submitted) if console.json => console.object(&submitted),
            Outcome::Submitted(submitted) => console.line(submitted),
            Outcome::Judged(claims) if console.json => {
                claims.iter().try_for_each(|claim| console.object(claim))
            }
            Outcome::Judged(claims) => claims.iter().try_for_each(|claim| console.line(claim)),
            Outcome::Finished(finished) => {
                let Finished { finding, report, out, .. } = &finished;
                if self.request.cluster.slurm {
                    tell("Every run is done, so nothing is submitted.");
                }
                tell_of_report(report.as_ref());
                if console.json {
                    return console.object(&finished);
                }
                console.line(format_args!("{finding}\nThe experiments are in {}.", out.display()))
            }
        }
    }
}
