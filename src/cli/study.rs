//! `gpcons study`.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde::Serialize;

use super::common::Common;
use super::console::{Console, note, tell};
use super::inputs::Catalogues;
use super::progress::{self, Warnings};
use super::saving::write_report;
use crate::construct::Prover;
use crate::corpus::runner::Task;
use crate::corpus::{Kinds, Stored};
use crate::error::{Context, Result, check_range};
use crate::message::setting;
use crate::report::{Cell, Report, Subject, Table};
use crate::study::shards::{self, MAX_SHARDS, Shard};
use crate::study::slurm::Submission;
use crate::study::{self, Overrides};
use crate::words::counted;

const DEFAULT_SHARDS: usize = 16;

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
    /// A TOML file, or a built-in study: paper, encodings, open
    #[arg(value_name = "STUDY")]
    source: PathBuf,
    /// A small version for trying out: at most 2 draws of seeds, and 10 runs of 50,000 evaluations
    #[arg(long)]
    quick: bool,
    /// Repeat each experiment on at most N draws of seeds
    #[arg(long, value_name = "N")]
    draws: Option<usize>,
    /// Give each run at most N evaluations
    #[arg(long, value_name = "N")]
    evals: Option<u64>,
    /// List the work, and do none of it
    #[arg(long)]
    dry_run: bool,
    /// The folder for the experiments' files (default: studies/NAME)
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The folder for the report (default: reports/study-NAME)
    #[arg(long, value_name = "DIR")]
    report_dir: Option<PathBuf>,
    #[command(flatten)]
    catalogues: Catalogues,
    /// Run shard I of N, counted from 1
    #[arg(long, value_name = "I/N", group = "mode", help_heading = "Clusters")]
    shard: Option<Shard>,
    /// Join the shards and write the report, or name the shards that are missing
    #[arg(long, group = "mode", help_heading = "Clusters")]
    merge: bool,
    /// Submit the unfinished shards as a job array, with a merge that waits for it
    #[arg(long, group = "mode", help_heading = "Clusters")]
    slurm: bool,
    /// The shards of the array, up to 1000 (default: as before, or 16)
    #[arg(long, value_name = "N", requires = "slurm", help_heading = "Clusters")]
    shards: Option<usize>,
    /// The most tasks of the array that run at once (default: no limit)
    #[arg(long, value_name = "N", requires = "slurm", help_heading = "Clusters")]
    max_running: Option<usize>,
    /// Slurm's partition
    #[arg(long, value_name = "NAME", requires = "slurm", help_heading = "Clusters")]
    partition: Option<String>,
    /// Slurm's time limit for each job
    #[arg(long, value_name = "TIME", requires = "slurm", help_heading = "Clusters")]
    time: Option<String>,
    /// Slurm's account
    #[arg(long, value_name = "NAME", requires = "slurm", help_heading = "Clusters")]
    account: Option<String>,
}

/// What is left to do of one experiment.
#[derive(Serialize)]
struct Work {
    experiment: String,
    file: String,
    runs: usize,
    to_do: usize,
    evals: u64,
}

impl Work {
    fn of(task: &Task) -> Result<Self> {
        Ok(Self {
            experiment: task.experiment.title(),
            file: task.path.display().to_string(),
            runs: task.experiment.runs(),
            to_do: task.to_do(&task.stored()?),
            evals: task.experiment.evals(),
        })
    }

    fn row(&self) -> Vec<Cell> {
        vec![Cell::number(self.runs), Cell::number(self.to_do), Cell::text(&self.experiment)]
    }
}

/// A finished study.
#[derive(Serialize)]
struct Outcome<'a> {
    study: &'a str,
    experiments: usize,
    finding: &'a str,
    report: String,
}

fn dry_run(tasks: &[Task], submission: Option<&Submission>, console: &mut Console) -> Result<()> {
    let work: Vec<Work> = tasks.iter().map(Work::of).try_collect()?;
    if console.json {
        return work.iter().try_for_each(|each| console.object(each));
    }
    let evaluations: u128 =
        work.iter().map(|each| each.to_do as u128 * u128::from(each.evals)).sum();
    console
        .line(Table::new(["runs", "to do", "experiment"], work.iter().map(Work::row)).terminal())?;
    console.line(format_args!(
        "{}: {} and {evaluations} evaluations to do.",
        counted(tasks.len(), "experiment"),
        counted(work.iter().map(|each| each.to_do).sum(), "run")
    ))?;
    let Some(submission) = submission else { return Ok(()) };
    console.line(format_args!("\nThe script of the array's {} tasks:", submission.shards))?;
    console.text(submission.array_script()?)
}

/// Written as `--flag=value`, a value that starts with a dash stays a value.
fn flag(name: &str, value: impl AsRef<OsStr>) -> OsString {
    OsString::from_iter([OsStr::new(&format!("--{name}=")), value.as_ref()])
}

impl Study {
    /// This command, as a job on another machine must give it.
    fn command(&self, study: &study::Study, out: &Path, common: &Common) -> Result<Vec<OsString>> {
        let source = match study.built_in {
            Some(_) => self.source.clone(),
            None => std::path::absolute(&self.source).cannot("find", &self.source)?,
        };
        let program = common.program.clone().map_or_else(std::env::current_exe, Ok);
        let program = program.at("cannot find gpcons itself")?;
        let mut command = vec![program.into(), "study".into(), source.into(), flag("out", out)];
        command.push(flag("threads", common.threads.unwrap_or(1).to_string()));
        command.extend(self.report_dir.iter().map(|folder| flag("report-dir", folder)));
        command.extend(self.catalogues.files.iter().map(|file| flag("catalogue", file)));
        command.extend(self.quick.then(|| "--quick".into()));
        command.extend(self.draws.map(|draws| flag("draws", draws.to_string())));
        command.extend(self.evals.map(|evals| flag("evals", evals.to_string())));
        command.extend(common.rng_seed.map(|seed| flag("rng-seed", seed.to_string())));
        Ok(command)
    }

    fn sbatch_options(&self, common: &Common) -> Vec<String> {
        let mut options = Vec::new();
        options.extend(self.partition.iter().map(|name| format!("--partition={name}")));
        options.extend(self.time.iter().map(|time| format!("--time={time}")));
        options.extend(self.account.iter().map(|name| format!("--account={name}")));
        options.push(format!("--cpus-per-task={}", common.threads.unwrap_or(1)));
        options
    }

    fn submission(&self, study: &study::Study, out: &Path, common: &Common) -> Result<Submission> {
        let shards =
            self.shards.or(shards::count_so_far(out)).unwrap_or(DEFAULT_SHARDS.min(study.runs()));
        check_range(setting("shards"), shards, 1..=MAX_SHARDS)?;
        if let Some(most) = self.max_running {
            check_range(setting("max_running"), most, 1..=MAX_SHARDS)?;
        }
        Ok(Submission {
            command: self.command(study, out, common)?,
            options: self.sbatch_options(common),
            shards,
            max_running: self.max_running,
            folder: std::path::absolute(out.join("slurm")).cannot("find", out)?,
        })
    }

    /// Clears the shards away, and reports.
    fn finish(
        &self,
        study: &study::Study,
        results: Vec<Stored>,
        out: &Path,
        prover: &Prover,
        console: &mut Console,
    ) -> Result<()> {
        shards::remove(&study.experiments, out)?;
        let Kinds { results, findings } = results.into_iter().collect();
        let subject = Subject { findings, ..Subject::of_results(results, prover)? };
        let report = Report::of_study(study, &subject, prover)?;
        let default_folder = Path::new("reports").join(format!("study-{}", study.name));
        let folder = self.report_dir.as_ref().unwrap_or(&default_folder);
        write_report(&report, folder)?;
        let finding = report.finding();
        if !console.json {
            return console
                .line(format_args!("{finding}\nThe experiments are in {}.", out.display()));
        }
        let experiments = study.experiments.len();
        console.object(&Outcome {
            study: &study.name,
            experiments,
            finding,
            report: folder.display().to_string(),
        })
    }

    pub(super) fn run(self, common: &Common, console: &mut Console) -> Result<()> {
        let prover = self.catalogues.prover()?;
        let Self { quick, draws, evals, .. } = self;
        let overrides = Overrides { quick, draws, evals, rng_seed: common.rng_seed };
        let study = study::Study::load(&self.source, overrides)?;
        study.skipped.iter().cloned().for_each(note);
        let out = self.out.clone().unwrap_or_else(|| Path::new("studies").join(&study.name));
        let tasks = match self.shard {
            Some(shard) => shard.tasks(&study.experiments, &out)?,
            None => study.experiments.iter().map(|each| Task::whole(each, &out)).collect(),
        };
        let submission = self.slurm.then(|| self.submission(&study, &out, common)).transpose()?;
        if self.dry_run {
            return dry_run(&tasks, submission.as_ref(), console);
        }
        if let Some(shard) = self.shard {
            shard.begin(&out)?;
            progress::complete(&tasks)?;
            tell(format_args!("Shard {shard} is done; --merge joins the shards."));
            return Ok(());
        }
        let mut results = shards::merge(&study.experiments, &out, &Warnings)?;
        if let Some(submission) = submission {
            let unfinished = shards::unfinished(&results, submission.shards);
            if !unfinished.is_empty() {
                unfinished.iter().try_for_each(|shard| shard.begin(&out))?;
                let submitted = submission.submit(&unfinished)?;
                return if console.json {
                    console.object(&submitted)
                } else {
                    console.line(submitted)
                };
            }
            tell("Every run is done, so nothing is submitted.");
        } else if self.merge {
            shards::check_complete(&results, &out)?;
        } else {
            results = progress::complete(&tasks)?;
        }
        self.finish(&study, results, &out, &prover, console)
    }
}
