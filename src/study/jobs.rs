//! The jobs that a study has handed to Slurm, and which of them Slurm still has.

use std::fs;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use itertools::Itertools;

use crate::error::{Cause, Context, Result, bail};
use crate::message::{message, setting};

/// The two jobs of a study.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// One job with a task for each shard.
    Array,
    /// The job that waits for the arrays, and then merges.
    Merge,
}

impl Role {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Array => "array",
            Self::Merge => "merge",
        }
    }

    /// The name under which Slurm lists it.
    pub(super) fn job_name(self) -> String {
        format!("gpcons-{}", self.name())
    }
}

/// A job's number means something only on its own cluster.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Job {
    pub number: u64,
    /// `None` for the cluster that the user is logged in to.
    pub cluster: Option<String>,
}

impl Job {
    /// From `number` or `number;cluster`, as `sbatch --parsable` answers.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let mut fields = text.trim().splitn(2, ';');
        let number = fields.next()?.parse().ok()?;
        Some(Self {
            number,
            cluster: fields.next().filter(|name| !name.is_empty()).map(str::to_owned),
        })
    }

    fn written(&self) -> String {
        [self.number.to_string()].iter().chain(&self.cluster).join(";")
    }
}

/// A submitted job, with a number that says more about it: for an array how many shards the study
/// had, and for a merge the newest array that it waits for.
pub(super) struct LedgerLine {
    pub job: Job,
    pub detail: u64,
}

/// The jobs of one role, one a line, in a file of the study's folder.
pub(super) struct Ledger {
    path: PathBuf,
    role: Role,
    entries: Vec<LedgerLine>,
}

/// A job or one of an array's tasks, queued or running.
pub(super) struct Active<'a> {
    pub entry: &'a LedgerLine,
    /// The task's index in its array.
    pub task: Option<usize>,
}

/// Runs one of Slurm's commands, and returns what it prints.
pub(super) fn output_of(command: &mut Command) -> Result<String> {
    let name = command.get_program().display().to_string();
    let output = command.output().map_err(|cause| {
        let remedy = message!(" (without Slurm, use ", setting("shard"), " or neither)");
        cause.into_error().at(format_args!("cannot run Slurm's `{name}`")).followed_by(remedy)
    })?;
    if !output.status.success() {
        bail!(External, "`{name}` failed: {}", String::from_utf8_lossy(&output.stderr).trim());
    }
    Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

/// Each job of this role on a cluster, one a line: its number, and its index if it is a task.
fn queue(role: Role, cluster: Option<&str>) -> Result<String> {
    let mut command = Command::new("squeue");
    // Asking by job number fails once Slurm has forgotten the job, so this asks by name.
    command.args([
        "--noheader",
        "--all",
        "--array",
        &format!("--name={}", role.job_name()),
        "--format=%F %K",
    ]);
    command.args(cluster.map(|name| format!("--clusters={name}")));
    // The user's own defaults, such as SQUEUE_STATES or SQUEUE_PARTITION, would hide tasks.
    for name in std::env::vars_os().map(|(name, _)| name) {
        if name.as_encoded_bytes().starts_with(b"SQUEUE_") || name == "SLURM_CLUSTERS" {
            command.env_remove(name);
        }
    }
    output_of(&mut command)
}

fn entry_of(line: &str) -> Option<LedgerLine> {
    let [job, detail] = line.split_whitespace().collect_array()?;
    Some(LedgerLine { job: Job::parse(job)?, detail: detail.parse().ok()? })
}

impl Ledger {
    pub(super) fn read(folder: &Path, role: Role) -> Result<Self> {
        let path = folder.join(format!(".{}s", role.name()));
        let text = match fs::read_to_string(&path) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => String::new(),
            text => text.cannot("read", &path)?,
        };
        Ok(Self { path, role, entries: text.lines().filter_map(entry_of).collect() })
    }

    pub(super) fn add(&self, job: &Job, detail: u64) -> Result<()> {
        let file = fs::File::options().append(true).create(true).open(&self.path);
        let line = format!("{} {detail}\n", job.written());
        file.and_then(|mut file| file.write_all(line.as_bytes())).cannot("write", &self.path)
    }

    /// What Slurm still has of these jobs, oldest first.
    pub(super) fn active(&self) -> Result<Vec<Active<'_>>> {
        let mut active = Vec::new();
        for cluster in self.entries.iter().map(|entry| &entry.job.cluster).unique() {
            let listing = queue(self.role, cluster.as_deref())?;
            let lines = listing
                .lines()
                .filter_map(|line| line.split_whitespace().collect_array())
                .collect_vec();
            for entry in self.entries.iter().filter(|entry| entry.job.cluster == *cluster) {
                let own = lines.iter().filter(|[number, _]| number.parse() == Ok(entry.job.number));
                active.extend(own.map(|[_, task]| Active { entry, task: task.parse().ok() }));
            }
        }
        Ok(active)
    }
}
