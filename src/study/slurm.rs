//! Hands a study's unfinished shards to the cluster scheduler Slurm: one *job array*, which has a
//! task for each shard, and a merge that waits for it.

use std::collections::BTreeSet;
use std::ffi::{OsStr, OsString};
use std::path::PathBuf;
use std::process::Command;
use std::{fmt, fs};

use itertools::Itertools;

use super::jobs::{Active, Job, Ledger, Role, output_of};
use super::shards::Shard;
use crate::error::{Context, Result, bail};
use crate::words::counted;

/// What to submit, and how.
pub(crate) struct Submission {
    /// The `gpcons study` command that each job extends with `--shard` or `--merge`.
    pub command: Vec<OsString>,
    /// Options for `sbatch`, such as `--partition=long`.
    pub options: Vec<String>,
    pub shards: usize,
    /// The most tasks of the array that may run at once.
    pub max_running: Option<usize>,
    /// Where the scripts, the logs and the lists of jobs go; absolute.
    pub folder: PathBuf,
}

/// What was submitted.
#[derive(Default, serde::Serialize)]
pub(crate) struct Submitted {
    array_job: Option<String>,
    merge_job: Option<String>,
    /// The shards that the array runs.
    shards: Vec<usize>,
    /// How many others an earlier array still has queued or running.
    waiting: usize,
}

impl fmt::Display for Submitted {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.array_job, &self.merge_job) {
            (Some(array), Some(merge)) => write!(
                out,
                "Submitted job array {array} for shards {}, and job {merge} to merge them.",
                ranges(&self.shards)
            )?,
            (None, Some(merge)) => write!(out, "Submitted job {merge} to merge the shards.")?,
            (_, None) => write!(out, "Submitted nothing.")?,
        }
        if self.waiting > 0 {
            write!(
                out,
                " Still queued or running from before: {}.",
                counted(self.waiting, "shard")
            )?;
        }
        Ok(())
    }
}

/// A word as the shell must see it to take it as it is.
fn quoted(word: &OsStr) -> Result<String> {
    match word.to_str().map(shlex::try_quote) {
        Some(Ok(quoted)) => Ok(quoted.into_owned()),
        Some(Err(_)) | None => {
            bail!(
                Input,
                "{} is not Unicode text, so it cannot go into a job script",
                word.display()
            )
        }
    }
}

/// `1-3,7`.
fn ranges(indices: &[usize]) -> String {
    let mut runs = indices.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        single => single.iter().join(""),
    });
    runs.join(",")
}

/// A job can wait only for jobs of its own cluster, so new ones go where the earlier ones are.
fn beside(earlier: Option<&Job>) -> Option<String> {
    earlier?.cluster.as_ref().map(|cluster| format!("--clusters={cluster}"))
}

fn shard_of(task: &Active) -> Option<Shard> {
    Some(Shard { index: task.task?, count: task.entry.detail as usize })
}

impl Submission {
    /// A requeued task runs the same script, and carries on from its last finished run.
    fn script(&self, role: Role) -> Result<String> {
        let here = std::env::current_dir().at("cannot find the current folder")?;
        let command: Vec<String> = self.command.iter().map(|word| quoted(word)).try_collect()?;
        let ending = match role {
            Role::Array => format!("--shard \"$SLURM_ARRAY_TASK_ID/{}\"", self.shards),
            Role::Merge => "--merge".to_owned(),
        };
        Ok(format!(
            "#!/bin/sh\ncd {} || exit\nexec {} {ending}\n",
            quoted(here.as_os_str())?,
            command.join(" ")
        ))
    }

    pub(crate) fn array_script(&self) -> Result<String> {
        self.script(Role::Array)
    }

    fn sbatch(&self, role: Role, option: String, earlier: Option<&Job>) -> Result<Job> {
        let path = self.folder.join(format!("{}.sh", role.name()));
        fs::write(&path, self.script(role)?).cannot("write", &path)?;
        // In the name of a log, Slurm expands `%`.
        let folder = self.folder.display().to_string().replace('%', "%%");
        let log = match role {
            Role::Array => "%A_%a",
            Role::Merge => "merge_%j",
        };
        let mut command = Command::new("sbatch");
        command.args(["--parsable", "--open-mode=append"]);
        command.args([
            format!("--job-name={}", role.job_name()),
            format!("--output={folder}/{log}.out"),
        ]);
        let answer =
            output_of(command.arg(option).args(&self.options).args(beside(earlier)).arg(&path))?;
        let Some(job) = answer.lines().last().and_then(Job::parse) else {
            bail!(External, "`sbatch` answered {answer:?} instead of a job number");
        };
        Ok(job)
    }

    fn submit_array(&self, indices: &[usize], earlier: Option<&Job>) -> Result<Job> {
        let limit = self.max_running.map_or(String::new(), |most| format!("%{most}"));
        self.sbatch(Role::Array, format!("--array={}{limit}", ranges(indices)), earlier)
    }

    /// Makes sure that a merge waits for the arrays, which come oldest first. An earlier call may
    /// have submitted its array and then failed to submit that.
    fn ensure_merge(&self, arrays: &[Job]) -> Result<Option<Job>> {
        let Some(newest) = arrays.last() else { return Ok(None) };
        let merges = Ledger::read(&self.folder, Role::Merge)?;
        let queued = merges.active()?;
        if queued.iter().any(|Active { entry, .. }| {
            entry.detail == newest.number && entry.job.cluster == newest.cluster
        }) {
            return Ok(None);
        }
        // With `afterok`, one failed task would leave the merge pending for ever, and unnamed.
        let numbers = arrays.iter().map(|array| array.number).join(":");
        let merge =
            self.sbatch(Role::Merge, format!("--dependency=afterany:{numbers}"), Some(newest));
        let merge = merge.map_err(|error| {
            error.followed_by(
                "; the shards are queued, and the same command will submit their merge",
            )
        })?;
        merges.add(&merge, newest.number)?;
        Ok(Some(merge))
    }

    /// Submits those of the shards that are not queued or running already.
    pub(crate) fn submit(&self, unfinished: &BTreeSet<Shard>) -> Result<Submitted> {
        fs::create_dir_all(&self.folder).cannot("create", &self.folder)?;
        let ledger = Ledger::read(&self.folder, Role::Array)?;
        let active = ledger.active()?;
        let queued: BTreeSet<Shard> = active.iter().filter_map(shard_of).collect();
        let shards = unfinished.difference(&queued).map(|shard| shard.index).collect_vec();
        let mut arrays = active.iter().map(|task| task.entry.job.clone()).unique().collect_vec();
        let mut array_job = None;
        if !shards.is_empty() {
            let array = self.submit_array(&shards, arrays.last())?;
            ledger.add(&array, self.shards as u64)?;
            array_job = Some(array.number.to_string());
            arrays.push(array);
        }
        let merge_job = self.ensure_merge(&arrays)?.map(|merge| merge.number.to_string());
        Ok(Submitted { array_job, merge_job, waiting: unfinished.len() - shards.len(), shards })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn indices_are_written_as_ranges() {
        assert_eq!(ranges(&[1, 2, 3, 7, 9, 10]), "1-3,7,9-10");
    }

    #[test]
    #[cfg(unix)]
    fn names_reach_the_command_as_they_are() {
        let names = ["$(echo run)", "a 'b' \"c\"", "<script>|x", "=cmd\n`x`;"];
        let command = ["printf", "%s|"].iter().chain(&names).map(OsString::from).collect();
        let script = Submission {
            command,
            options: Vec::new(),
            shards: 4,
            max_running: None,
            folder: PathBuf::new(),
        }
        .array_script()
        .unwrap();
        let printed =
            output_of(Command::new("sh").args(["-c", &script]).env("SLURM_ARRAY_TASK_ID", "3"))
                .unwrap();
        assert_eq!(printed, format!("{}|--shard|3/4|", names.join("|")));
    }
}
