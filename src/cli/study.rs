use std::ffi::OsString;
use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde_json::json;

use super::console::{Console, note, write_report};
use super::inputs::Catalogues;
use super::{Common, progress};
use crate::corpus::Results;
use crate::corpus::runner::Task;
use crate::corpus::shards::{self, MAX_SHARDS, Shard};
use crate::corpus::slurm::Submission;
use crate::corpus::study::{self, Overrides};
use crate::error::{Context, Result, bail, check_range};
use crate::report::{Cell, Report, Subject, Table};
use crate::text::counted;

const DEFAULT_SHARDS: usize = 16;

/// Run a grid of experiments, here or on a Slurm cluster, and report on it
///
/// The study `paper` reproduces the whole paper, and `encodings` compares the encodings. After any
/// interruption the same command carries on. Shards and Slurm give the same bytes as a local run.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  gpcons study encodings --dry-run\n  gpcons study encodings --slurm --partition long --time 1:00:00 --dry-run"
)]
pub(super) struct Study {
    /// A TOML file, or a built-in study: paper, encodings
    #[arg(value_name = "STUDY")]
    source: PathBuf,
    /// A small version for trying out: at most 10 runs of 50,000 evaluations
    #[arg(long)]
    quick: bool,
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

fn list(tasks: &[Task], console: &mut Console) -> Result<()> {
    let (mut rows, mut runs, mut evaluations) = (Vec::new(), 0, 0u128);
    for task in tasks {
        let (stored, gp) = (task.stored()?, task.experiment.gp());
        let left = task.runs.iter().filter(|&&run| !stored.has(run)).count();
        (runs, evaluations) = (runs + left, evaluations + left as u128 * u128::from(gp.evals));
        if console.json {
            console.object(&json!({"experiment": task.experiment.title(), "file": task.path.display().to_string(), "runs": gp.runs, "to_do": left, "evals": gp.evals}))?;
        }
        rows.push(vec![
            Cell::number(gp.runs),
            Cell::number(left),
            Cell::text(task.experiment.title()),
        ]);
    }
    if console.json {
        return Ok(());
    }
    let table = Table::new(["runs", "to do", "experiment"], rows).terminal();
    console.line(format_args!(
        "{table}\n{}: {} and {evaluations} evaluations to do.",
        counted(tasks.len(), "experiment"),
        counted(runs, "run")
    ))
}

/// Names the shards that a merge still lacks.
fn check_complete(results: &[Results], out: &Path) -> Result<()> {
    let missing: usize = results.iter().map(|results| results.missing().count()).sum();
    if missing == 0 {
        return Ok(());
    }
    let Some(count) = shards::started(out).iter().map(|shard| shard.count).max() else {
        bail!(
            "{} of the study are missing, and {} holds no shards; run them with --shard or --slurm first",
            counted(missing, "run"),
            out.display()
        );
    };
    let unfinished = shards::unfinished(results, count).iter().join(", ");
    bail!(
        "{} missing, from shard {unfinished}; the rest is merged. Run those with --shard, or --slurm again, and then merge again",
        counted(missing, "run")
    );
}

impl Study {
    fn submission(&self, study: &study::Study, out: &Path, common: &Common) -> Result<Submission> {
        let runs: usize = study.experiments.iter().map(|experiment| experiment.gp().runs).sum();
        let shards = self
            .shards
            .or(shards::started(out).iter().map(|shard| shard.count).max())
            .unwrap_or(DEFAULT_SHARDS.min(runs));
        check_range("--shards", shards, 1..=MAX_SHARDS)?;
        let threads = common.threads.unwrap_or(1);
        // Written as `--flag=value`, a value that starts with a dash stays a value.
        let flag =
            |name: &str, value: &Path| OsString::from_iter([name.as_ref(), value.as_os_str()]);
        let source = if study.built_in.is_some() {
            self.source.clone()
        } else {
            std::path::absolute(&self.source).cannot("find", &self.source)?
        };
        let mut command = vec![
            std::env::current_exe().at("cannot find gpcons itself")?.into(),
            "study".into(),
            source.into(),
            flag("--out=", out),
            format!("--threads={threads}").into(),
        ];
        command.extend(
            self.report_dir
                .iter()
                .map(|folder| flag("--report-dir=", folder))
                .chain(self.catalogues.files.iter().map(|file| flag("--catalogue=", file))),
        );
        command.extend(
            self.quick
                .then(|| "--quick".into())
                .into_iter()
                .chain(common.rng_seed.map(|seed| format!("--rng-seed={seed}").into())),
        );
        let passed =
            [("partition", &self.partition), ("time", &self.time), ("account", &self.account)];
        let options = passed
            .into_iter()
            .filter_map(|(name, value)| Some(format!("--{name}={}", value.as_ref()?)))
            .chain([format!("--cpus-per-task={threads}")]);
        Ok(Submission {
            command,
            options: options.collect(),
            shards,
            folder: std::path::absolute(out.join("slurm")).cannot("find", out)?,
        })
    }

    pub(super) fn run(self, common: &Common, console: &mut Console) -> Result<()> {
        let prover = self.catalogues.prover()?;
        let study = study::Study::load(
            &self.source,
            Overrides { quick: self.quick, rng_seed: common.rng_seed },
        )?;
        study.skipped.iter().for_each(|notice| note(format_args!("note: {notice}")));
        let (experiments, out) = (
            &study.experiments,
            self.out.clone().unwrap_or_else(|| Path::new("studies").join(&study.name)),
        );
        let tasks = match self.shard {
            Some(shard) => shard.tasks(experiments, &out)?,
            None => experiments.iter().map(|experiment| Task::whole(experiment, &out)).collect(),
        };
        let submission = self.slurm.then(|| self.submission(&study, &out, common)).transpose()?;
        if self.dry_run {
            list(&tasks, console)?;
            return submission.filter(|_| !console.json).map_or(Ok(()), |jobs| {
                console.text(format_args!(
                    "\nThe script of the array's {} tasks:\n{}",
                    jobs.shards,
                    jobs.array_script()?
                ))
            });
        }
        if let Some(shard) = self.shard {
            shard.begin(&out)?;
            progress::complete(&tasks)?;
            note(format_args!("Shard {shard} is done; --merge joins the shards."));
            return Ok(());
        }
        let mut results = shards::merge(experiments, &out)?;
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
            note("Every run is done, so nothing is submitted.");
        } else if self.merge {
            check_complete(&results, &out)?;
        } else {
            results = progress::complete(&tasks)?;
        }
        shards::remove(experiments, &out)?;
        let report = Report::of_study(
            &study.name,
            study.built_in == Some("paper"),
            &Subject::of_results(results, &prover)?,
            &prover,
        )?;
        let folder = self
            .report_dir
            .unwrap_or_else(|| Path::new("reports").join(format!("study-{}", study.name)));
        write_report(&report, &folder)?;
        match console.json {
            true => console.object(&json!({"study": study.name, "experiments": experiments.len(), "finding": report.finding(), "report": folder.display().to_string()})),
            false => console.line(format_args!("{}\nThe experiments are in {}.", report.finding(), out.display())),
        }
    }
}
