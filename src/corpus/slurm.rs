//! Hands a study's unfinished shards to Slurm: one job array, and a merge that waits for it.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use itertools::Itertools;

use super::shards::Shard;
use crate::error::{Context, Result, bail};

pub(crate) struct Submission {
    /// The `gpcons study` command that each job extends with `--shard` or `--merge`.
    pub command: Vec<OsString>,
    /// Options for `sbatch`, such as `--partition=long`.
    pub options: Vec<String>,
    pub shards: usize,
    /// Where the scripts, the logs and the list of jobs go; absolute.
    pub folder: PathBuf,
}

#[derive(Default, serde::Serialize)]
pub(crate) struct Submitted {
    array_job: Option<String>,
    merge_job: Option<String>,
    /// The shards that the array runs.
    shards: Vec<usize>,
    /// How many others an earlier array still has queued or running.
    waiting: usize,
}

impl std::fmt::Display for Submitted {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.array_job.as_ref().zip(self.merge_job.as_ref()) {
            Some((array, merge)) => write!(
                out,
                "Submitted job array {array} for shards {}, and job {merge} to merge them.",
                ranges(&self.shards)
            )?,
            None => write!(out, "Submitted nothing.")?,
        }
        if self.waiting > 0 {
            write!(
                out,
                " Still queued or running from before: {}.",
                crate::text::counted(self.waiting, "shard")
            )?;
        }
        Ok(())
    }
}

fn quoted(word: &std::ffi::OsStr) -> Result<String> {
    let Some(word) = word.to_str() else {
        bail!("{} is not Unicode, so it cannot go into a job script", word.display())
    };
    shlex::try_quote(word).map(String::from).at(word)
}

fn output_of(command: &mut Command) -> Result<String> {
    let name = command.get_program().display().to_string();
    let output = command
        .output()
        .at(format_args!("cannot run Slurm's `{name}` (without Slurm, use --shard or neither)"))?;
    if !output.status.success() {
        bail!("`{name}` failed: {}", String::from_utf8_lossy(&output.stderr).trim());
    }
    Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

/// `1-3,7`.
fn ranges(indices: &[usize]) -> String {
    let range = |run: &[usize]| {
        if let [first, .., last] = run { format!("{first}-{last}") } else { run.iter().join("") }
    };
    indices.chunk_by(|a, b| a + 1 == *b).map(range).join(",")
}

impl Submission {
    fn script(&self, ending: &str) -> Result<String> {
        let here = std::env::current_dir().at("cannot find the current folder")?;
        let command: Vec<String> = self.command.iter().map(|word| quoted(word)).try_collect()?;
        Ok(format!(
            "#!/bin/sh\ncd {} || exit\nexec {} {ending}\n",
            quoted(here.as_os_str())?,
            command.join(" ")
        ))
    }

    /// A requeued task runs the same script, and carries on from its last finished run.
    pub(crate) fn array_script(&self) -> Result<String> {
        self.script(&format!("--shard \"$SLURM_ARRAY_TASK_ID/{}\"", self.shards))
    }

    fn sbatch(
        &self,
        name: &str,
        script: &str,
        log: &str,
        option: Option<String>,
    ) -> Result<String> {
        let path = self.folder.join(format!("{name}.sh"));
        fs::write(&path, script).cannot("write", &path)?;
        // In the name of a log, Slurm expands `%`.
        let folder = self.folder.display().to_string().replace('%', "%%");
        let mut command = Command::new("sbatch");
        command.args([
            "--parsable",
            "--open-mode=append",
            &format!("--job-name=gpcons-{name}"),
            &format!("--output={folder}/{log}.out"),
        ]);
        let answer = output_of(command.args(option).args(&self.options).arg(&path))?;
        // On a federation the answer is `id;cluster`.
        let job = answer.lines().last().unwrap_or_default().split(';').next().unwrap_or_default();
        if job.parse::<u64>().is_err() {
            bail!("`sbatch` answered {answer:?} instead of a job number");
        }
        Ok(job.to_owned())
    }

    /// The tasks of this study's earlier arrays that are queued or running: job and shard.
    fn active(&self, list: &Path) -> Result<Vec<(String, Shard)>> {
        let Ok(earlier) = fs::read_to_string(list) else { return Ok(Vec::new()) };
        // Asking by job number fails once Slurm has forgotten the job, so this asks by name.
        let queue = output_of(Command::new("squeue").args([
            "--noheader",
            "--all",
            "--array",
            "--name=gpcons-array",
            "--format=%F %K",
        ]))?;
        let task = |line: &str| {
            let (job, index) = line.trim().split_once(' ')?;
            let count =
                earlier.lines().find_map(|entry| entry.strip_prefix(job)?.strip_prefix(' '))?;
            Some((job.to_owned(), format!("{index}/{count}").parse().ok()?))
        };
        Ok(queue.lines().filter_map(task).collect())
    }

    pub(crate) fn submit(&self, unfinished: &BTreeSet<Shard>) -> Result<Submitted> {
        fs::create_dir_all(&self.folder).cannot("create", &self.folder)?;
        let list = self.folder.join(".arrays");
        let active = self.active(&list)?;
        let indices = unfinished
            .iter()
            .filter(|shard| active.iter().all(|(_, other)| other != *shard))
            .map(|shard| shard.index)
            .collect_vec();
        let mut submitted =
            Submitted { waiting: unfinished.len() - indices.len(), ..Submitted::default() };
        if indices.is_empty() {
            return Ok(submitted);
        }
        let array = self.sbatch(
            "array",
            &self.array_script()?,
            "%A_%a",
            Some(format!("--array={}", ranges(&indices))),
        )?;
        let entries =
            fs::read_to_string(&list).unwrap_or_default() + &format!("{array} {}\n", self.shards);
        fs::write(&list, entries).cannot("write", &list)?;
        // With `afterok`, one failed task would leave the merge pending for ever, and unnamed.
        let jobs = active.iter().map(|(job, _)| job).chain([&array]).unique().join(":");
        submitted.merge_job = Some(self.sbatch(
            "merge",
            &self.script("--merge")?,
            "merge_%j",
            Some(format!("--dependency=afterany:{jobs}")),
        )?);
        (submitted.array_job, submitted.shards) = (Some(array), indices);
        Ok(submitted)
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
        let script = Submission { command, options: Vec::new(), shards: 4, folder: PathBuf::new() }
            .array_script()
            .unwrap();
        let printed =
            output_of(Command::new("sh").args(["-c", &script]).env("SLURM_ARRAY_TASK_ID", "3"))
                .unwrap();
        assert_eq!(printed, format!("{}|--shard|3/4|", names.join("|")));
    }
}
