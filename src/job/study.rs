//! `study`: a grid of experiments, run here, in shards or on Slurm, and its report.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde::Serialize;

use super::constructions::Catalogues;
use super::listener::Listener;
use crate::construct::Prover;
use crate::corpus::Stored;
use crate::corpus::runner::{self, Task};
use crate::error::{Context, Result, bail, check_range};
use crate::message::setting;
use crate::paper;
use crate::report::{Report, Subject};
use crate::study::shards::{self, MAX_SHARDS, Shard};
use crate::study::slurm::{Submission, Submitted};
use crate::study::{BuiltIn, Overrides, Study};

const DEFAULT_SHARDS: usize = 16;

#[derive(clap::Args)]
#[group(id = "studying")]
pub(crate) struct Request {
    /// A TOML file, or a built-in study: paper, encodings, open
    #[arg(value_name = "STUDY")]
    pub source: PathBuf,
    /// A small version for trying out: at most 2 draws of seeds, and 10 runs of 50,000 evaluations
    #[arg(long)]
    pub quick: bool,
    /// Repeat each experiment on at most N draws of seeds
    #[arg(long, value_name = "N")]
    pub draws: Option<usize>,
    /// Give each run at most N evaluations
    #[arg(long, value_name = "N")]
    pub evals: Option<u64>,
    /// List the work, and do none of it
    #[arg(long)]
    pub dry_run: bool,
    /// Run nothing, and judge the paper's claims again from the outcomes in this report's folder
    #[arg(long, value_name = "DIR")]
    pub judge: Option<PathBuf>,
    /// The folder for the experiments' files (default: studies/NAME)
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// The folder for the report (default: reports/study-NAME)
    #[arg(long, value_name = "DIR")]
    pub report_dir: Option<PathBuf>,
    #[command(flatten)]
    pub catalogues: Catalogues,
    #[command(flatten)]
    pub cluster: Cluster,
    #[arg(skip)]
    pub rng_seed: Option<u64>,
}

/// How the runs are shared among machines.
#[derive(clap::Args)]
pub(crate) struct Cluster {
    /// Run shard I of N, counted from 1
    #[arg(long, value_name = "I/N", help_heading = "Clusters")]
    pub shard: Option<Shard>,
    /// Join the shards and write the report, or name the shards that are missing
    #[arg(long, help_heading = "Clusters")]
    pub merge: bool,
    /// Submit the unfinished shards as a job array, with a merge that waits for it
    #[arg(long, help_heading = "Clusters")]
    pub slurm: bool,
    /// The shards of the array, up to 1000 (default: as before, or 16)
    #[arg(long, value_name = "N", help_heading = "Clusters")]
    pub shards: Option<usize>,
    /// The most tasks of the array that run at once (default: no limit)
    #[arg(long, value_name = "N", help_heading = "Clusters")]
    pub max_running: Option<usize>,
    /// Slurm's partition
    #[arg(long, value_name = "NAME", help_heading = "Clusters")]
    pub partition: Option<String>,
    /// Slurm's time limit for each job
    #[arg(long, value_name = "TIME", help_heading = "Clusters")]
    pub time: Option<String>,
    /// Slurm's account
    #[arg(long, value_name = "NAME", help_heading = "Clusters")]
    pub account: Option<String>,
    /// The threads of each job; by default one.
    #[arg(skip)]
    pub job_threads: Option<usize>,
    /// The `gpcons` command for the jobs; by default the running executable.
    #[arg(skip)]
    pub program: Option<PathBuf>,
}

pub(crate) enum Outcome {
    /// A dry run: nothing was done.
    Planned {
        work: Vec<Work>,
        submission: Option<Submission>,
    },
    ShardDone(Shard),
    Submitted(Submitted),
    Finished(Finished),
    Judged(Vec<paper::Claim>),
}

/// What is left to do of one experiment.
#[derive(Serialize)]
pub(crate) struct Work {
    pub experiment: String,
    pub file: String,
    pub runs: usize,
    pub to_do: usize,
    pub evals: u64,
}

/// A study with all of its runs and its report.
#[derive(Serialize)]
pub(crate) struct Finished {
    pub study: String,
    pub experiments: usize,
    pub finding: String,
    /// The report's folder.
    pub report: String,
    #[serde(skip)]
    pub out: PathBuf,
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
}

/// Written as `--flag=value`, a value that starts with a dash stays a value.
fn flag(name: &str, value: impl AsRef<OsStr>) -> OsString {
    OsString::from_iter([OsStr::new(&format!("--{name}=")), value.as_ref()])
}

impl Cluster {
    fn check(&self) -> Result<()> {
        let [shard, merge, slurm] = ["shard", "merge", "slurm"].map(setting);
        if [self.shard.is_some(), self.merge, self.slurm].into_iter().filter(|&on| on).count() > 1 {
            bail!(Setting, [shard, ", ", merge, " and ", slurm, " cannot be used with each other"]);
        }
        let for_slurm = [
            ("shards", self.shards.is_some()),
            ("max_running", self.max_running.is_some()),
            ("partition", self.partition.is_some()),
            ("time", self.time.is_some()),
            ("account", self.account.is_some()),
        ];
        match for_slurm.into_iter().find(|&(_, is_given)| is_given && !self.slurm) {
            Some((name, _)) => bail!(Setting, [setting(name), " needs ", slurm]),
            None => Ok(()),
        }
    }

    fn threads(&self) -> usize {
        self.job_threads.unwrap_or(1)
    }

    fn sbatch_options(&self) -> Vec<String> {
        let mut options = Vec::new();
        options.extend(self.partition.iter().map(|name| format!("--partition={name}")));
        options.extend(self.time.iter().map(|time| format!("--time={time}")));
        options.extend(self.account.iter().map(|name| format!("--account={name}")));
        options.push(format!("--cpus-per-task={}", self.threads()));
        options
    }
}

impl Request {
    /// This request, as the command that a job on another machine must give.
    fn command(&self, study: &Study, out: &Path) -> Result<Vec<OsString>> {
        let source = match study.built_in {
            Some(_) => self.source.clone(),
            None => std::path::absolute(&self.source).cannot("find", &self.source)?,
        };
        let program = self.cluster.program.clone().map_or_else(std::env::current_exe, Ok);
        let program = program.at("cannot find gpcons itself")?;
        let mut command = vec![program.into(), "study".into(), source.into(), flag("out", out)];
        command.push(flag("threads", self.cluster.threads().to_string()));
        command.extend(self.report_dir.iter().map(|folder| flag("report-dir", folder)));
        command.extend(self.catalogues.files.iter().map(|file| flag("catalogue", file)));
        command.extend(self.quick.then(|| "--quick".into()));
        command.extend(self.draws.map(|draws| flag("draws", draws.to_string())));
        command.extend(self.evals.map(|evals| flag("evals", evals.to_string())));
        command.extend(self.rng_seed.map(|seed| flag("rng-seed", seed.to_string())));
        Ok(command)
    }

    fn submission(&self, study: &Study, out: &Path) -> Result<Submission> {
        let Cluster { shards, max_running, .. } = self.cluster;
        let shards =
            shards.or(shards::count_so_far(out)).unwrap_or(DEFAULT_SHARDS.min(study.runs()));
        check_range(setting("shards"), shards, 1..=MAX_SHARDS)?;
        if let Some(most) = max_running {
            check_range(setting("max_running"), most, 1..=MAX_SHARDS)?;
        }
        Ok(Submission {
            command: self.command(study, out)?,
            options: self.cluster.sbatch_options(),
            shards,
            max_running,
            folder: std::path::absolute(out.join("slurm")).cannot("find", out)?,
        })
    }

    /// Clears the shards away, and writes the report.
    fn finish(
        &self,
        study: &Study,
        results: Vec<Stored>,
        out: PathBuf,
        prover: &Prover,
    ) -> Result<Finished> {
        shards::remove(&study.experiments, &out)?;
        let subject = Subject::of_stored(results, prover)?;
        let report = match study.is_the_papers() {
            true => paper::report(&subject, prover)?,
            false => Report::of_study(&study.name, &subject)?,
        };
        let default_folder = Path::new("reports").join(format!("study-{}", study.name));
        let folder = self.report_dir.as_ref().unwrap_or(&default_folder);
        report.write(folder)?;
        Ok(Finished {
            study: study.name.clone(),
            experiments: study.experiments.len(),
            finding: report.finding().to_owned(),
            report: folder.display().to_string(),
            out,
        })
    }

    pub(crate) fn run(&self, listener: &dyn Listener) -> Result<Outcome> {
        let &Self { quick, draws, evals, rng_seed, ref cluster, .. } = self;
        cluster.check()?;
        let prover = self.catalogues.prover()?;
        if let Some(folder) = &self.judge {
            if BuiltIn::named(&self.source) != Some(BuiltIn::Paper) {
                bail!(
                    Setting,
                    [setting("judge"), " is only for the study `paper`, which has claims"]
                );
            }
            return paper::judged_again(folder, &prover).map(Outcome::Judged);
        }
        let study = Study::load(&self.source, Overrides { quick, draws, evals, rng_seed })?;
        study.skipped.iter().for_each(|note| listener.note(note.clone()));
        let out = self.out.clone().unwrap_or_else(|| Path::new("studies").join(&study.name));
        let tasks = match cluster.shard {
            Some(shard) => shard.tasks(&study.experiments, &out)?,
            None => study.experiments.iter().map(|each| Task::whole(each, &out)).collect(),
        };
        let submission = cluster.slurm.then(|| self.submission(&study, &out)).transpose()?;
        if self.dry_run {
            let work = tasks.iter().map(Work::of).try_collect()?;
            return Ok(Outcome::Planned { work, submission });
        }
        if let Some(shard) = cluster.shard {
            shard.begin(&out)?;
            runner::complete(&tasks, &*listener.watch_runs())?;
            return Ok(Outcome::ShardDone(shard));
        }
        let mut results = shards::merge(&study.experiments, &out, &*listener.watch_runs())?;
        if let Some(submission) = submission {
            let unfinished = shards::unfinished(&results, submission.shards);
            if !unfinished.is_empty() {
                unfinished.iter().try_for_each(|shard| shard.begin(&out))?;
                return submission.submit(&unfinished).map(Outcome::Submitted);
            }
        } else if cluster.merge {
            shards::check_complete(&results, &out)?;
        } else {
            results = runner::complete(&tasks, &*listener.watch_runs())?;
        }
        self.finish(&study, results, out, &prover).map(Outcome::Finished)
    }
}
