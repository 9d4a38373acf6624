//! Shards of a study for separate machines, and joining them again.
//!
//! The study's runs are dealt out in turn. A shard writes files of its own, in the experiment
//! format, under `shards/I-of-N/`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fmt, fs, str::FromStr};

use itertools::Itertools;

use super::Results;
use super::runner::Task;
use super::store::{self, Store};
use crate::error::{Context, Result};
use crate::evolve::Experiment;

/// Slurm's default limit on the indices of a job array.
pub(crate) const MAX_SHARDS: usize = 1000;

/// Shard `index` of `count`, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Shard {
    pub count: usize,
    pub index: usize,
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> std::result::Result<Self, String> {
        let shard = text.split_once('/').and_then(|(index, count)| {
            Some(Self { index: index.parse().ok()?, count: count.parse().ok()? })
        });
        let valid = shard
            .filter(|shard| (1..=shard.count).contains(&shard.index) && shard.count <= MAX_SHARDS);
        valid
            .ok_or_else(|| format!("a shard is I/N, with I from 1 to N and N at most {MAX_SHARDS}"))
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}/{}", self.index, self.count)
    }
}

/// Each experiment with the number of runs before it.
fn numbered<'a>(
    experiments: impl IntoIterator<Item = &'a Experiment>,
) -> impl Iterator<Item = (usize, &'a Experiment)> {
    experiments.into_iter().scan(0, |before, experiment| {
        Some((std::mem::replace(before, *before + experiment.gp().runs), experiment))
    })
}

impl Shard {
    fn of_run(number: usize, count: usize) -> Self {
        Self { index: number % count + 1, count }
    }

    fn folder(self, out: &Path) -> PathBuf {
        out.join("shards").join(format!("{}-of-{}", self.index, self.count))
    }

    fn file(self, out: &Path, experiment: &Experiment) -> PathBuf {
        self.folder(out).join(experiment.file_name() + ".shard")
    }

    /// Makes the shard's folder, by which a merge can name it even if it never runs.
    pub(crate) fn begin(self, out: &Path) -> Result<()> {
        fs::create_dir_all(self.folder(out)).cannot("create", &self.folder(out))
    }

    /// This shard's runs, less those that are merged already.
    pub(crate) fn tasks<'a>(
        self,
        experiments: &'a [Experiment],
        out: &Path,
    ) -> Result<Vec<Task<'a>>> {
        let task = |(before, experiment): (usize, &'a Experiment)| {
            let merged = Task::whole(experiment, out).stored()?;
            let runs = merged
                .missing()
                .filter(|run| Self::of_run(before + run, self.count) == self)
                .collect_vec();
            Ok(Task { experiment, path: self.file(out, experiment), runs })
        };
        numbered(experiments).map(task).filter_ok(|task| !task.runs.is_empty()).collect()
    }
}

/// The shards that have a folder.
pub(crate) fn started(out: &Path) -> Vec<Shard> {
    let folders = fs::read_dir(out.join("shards")).into_iter().flatten().flatten();
    folders
        .filter_map(|folder| folder.file_name().to_str()?.replace("-of-", "/").parse().ok())
        .sorted()
        .collect()
}

/// The shards, out of `count`, that have runs still to do.
pub(crate) fn unfinished(results: &[Results], count: usize) -> BTreeSet<Shard> {
    let before =
        numbered(results.iter().map(|results| &results.experiment)).map(|(before, _)| before);
    results
        .iter()
        .zip(before)
        .flat_map(|(results, before)| {
            results.missing().map(move |run| Shard::of_run(before + run, count))
        })
        .collect()
}

/// Adds every shard's finished runs to the experiments' own files.
pub(crate) fn merge(experiments: &[Experiment], out: &Path) -> Result<Vec<Results>> {
    let shards = started(out);
    let merge_one = |experiment: &Experiment| {
        let path = Task::whole(experiment, out).path;
        let (merged, tidy) = store::peek(&path, experiment)?;
        let mut new = Vec::new();
        for file in
            shards.iter().map(|shard| shard.file(out, experiment)).filter(|file| file.exists())
        {
            new.extend(
                store::peek(&file, experiment)?
                    .0
                    .runs
                    .into_iter()
                    .filter(|run| !merged.has(run.run)),
            );
        }
        if new.is_empty() && (tidy || merged.runs.is_empty()) {
            return Ok(merged);
        }
        let mut store = Store::open(&path, experiment)?;
        for run in new.into_iter().sorted_by_key(|run| run.run) {
            if !store.has(run.run) {
                store.append(run)?;
            }
        }
        store.close()
    };
    experiments.iter().map(merge_one).collect()
}

/// Removes the shards' files, once every run is in the experiments' own.
pub(crate) fn remove(experiments: &[Experiment], out: &Path) -> Result<()> {
    for shard in started(out) {
        for file in experiments
            .iter()
            .map(|experiment| shard.file(out, experiment))
            .filter(|file| file.exists())
        {
            fs::remove_file(&file).cannot("remove", &file)?;
        }
        // Folders that still hold another study's files stay.
        let _ = fs::remove_dir(shard.folder(out));
    }
    let _ = fs::remove_dir(out.join("shards"));
    Ok(())
}
