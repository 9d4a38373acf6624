//! Shards of a study for separate machines, and joining them again.
//!
//! The study's runs are dealt out in turn, as cards are. A shard writes files of its own, in the
//! experiment format, under `shards/I-of-N/`; a *merge* moves their runs into the experiments'
//! files.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fmt, fs, str::FromStr};

use itertools::Itertools;

use crate::corpus::runner::{Progress, Task};
use crate::corpus::store::{self, OnDisk, Store};
use crate::corpus::{Plan, Stored};
use crate::error::{Context, Result, bail};

use crate::message::setting;
use crate::words::counted;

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
        Self::parse(text, "/")
            .ok_or_else(|| format!("a shard is I/N, with I from 1 to N and N at most {MAX_SHARDS}"))
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}/{}", self.index, self.count)
    }
}

impl Shard {
    fn parse(text: &str, separator: &str) -> Option<Self> {
        let [index, count] =
            text.split(separator).collect_array()?.map(|number| number.parse().ok());
        let shard = Self { index: index?, count: count? };
        ((1..=shard.count).contains(&shard.index) && shard.count <= MAX_SHARDS).then_some(shard)
    }

    /// The shard that has the run of this number, counted through the whole study.
    fn of_run(number: usize, count: usize) -> Self {
        Self { index: number % count + 1, count }
    }

    fn folder(self, out: &Path) -> PathBuf {
        out.join("shards").join(format!("{}-of-{}", self.index, self.count))
    }

    fn file(self, out: &Path, experiment: &Plan) -> PathBuf {
        self.folder(out).join(experiment.file_name() + ".shard")
    }

    /// Makes the shard's folder, by which a merge can name it even if it never runs.
    pub(crate) fn begin(self, out: &Path) -> Result<()> {
        fs::create_dir_all(self.folder(out)).cannot("create", &self.folder(out))
    }

    /// This shard's runs, less those that are merged already.
    pub(crate) fn tasks<'a>(self, experiments: &'a [Plan], out: &Path) -> Result<Vec<Task<'a>>> {
        let mut tasks = Vec::new();
        let mut before = 0;
        for experiment in experiments {
            let merged = Task::whole(experiment, out).stored()?;
            let runs = merged
                .missing()
                .filter(|run| Self::of_run(before + run, self.count) == self)
                .collect_vec();
            if !runs.is_empty() {
                tasks.push(Task { experiment, path: self.file(out, experiment), runs });
            }
            before += experiment.runs();
        }
        Ok(tasks)
    }
}

/// The shards that have a folder.
fn started(out: &Path) -> Vec<Shard> {
    let folders = fs::read_dir(out.join("shards")).into_iter().flatten().flatten();
    folders
        .filter_map(|folder| Shard::parse(folder.file_name().to_str()?, "-of-"))
        .sorted()
        .collect()
}

/// Into how many shards the study has been cut so far, if at all.
pub(crate) fn count_so_far(out: &Path) -> Option<usize> {
    started(out).iter().map(|shard| shard.count).max()
}

/// The shards, out of `count`, that have runs still to do.
pub(crate) fn unfinished(study: &[Stored], count: usize) -> BTreeSet<Shard> {
    let mut shards = BTreeSet::new();
    let mut before = 0;
    for results in study {
        shards.extend(results.missing().map(|run| Shard::of_run(before + run, count)));
        before += results.experiment.runs();
    }
    shards
}

fn merge_one(
    experiment: &Plan,
    shards: &[Shard],
    out: &Path,
    progress: &dyn Progress,
) -> Result<Stored> {
    let path = Task::whole(experiment, out).path;
    let OnDisk { results: merged, is_tidy } = store::peek(&path, experiment)?;
    let mut new = Vec::new();
    for file in shards.iter().map(|shard| shard.file(out, experiment)).filter(|file| file.exists())
    {
        let runs = store::peek(&file, experiment)?.results.runs;
        new.extend(runs.into_iter().filter(|run| !merged.has(run.number())));
    }
    if new.is_empty() && (is_tidy || merged.runs.is_empty()) {
        return Ok(merged);
    }
    let mut store = Store::open(&path, experiment)?;
    store.warning().into_iter().for_each(|warning| progress.warn(warning));
    for run in new.into_iter().sorted_by_key(|run| run.number()) {
        if !store.has(run.number()) {
            store.append(run)?;
        }
    }
    store.close()
}

/// Adds every shard's finished runs to the experiments' own files.
pub(crate) fn merge(
    experiments: &[Plan],
    out: &Path,
    progress: &dyn Progress,
) -> Result<Vec<Stored>> {
    let shards = started(out);
    experiments.iter().map(|experiment| merge_one(experiment, &shards, out, progress)).collect()
}

/// Names the shards that a merge still lacks.
pub(crate) fn check_complete(study: &[Stored], out: &Path) -> Result<()> {
    let missing: usize = study.iter().map(|results| results.missing().count()).sum();
    if missing == 0 {
        return Ok(());
    }
    let missing = counted(missing, "run");
    let [shard, slurm] = ["shard", "slurm"].map(setting);
    let Some(count) = count_so_far(out) else {
        let fault =
            format!("{missing} of the study are missing, and {} holds no shards", out.display());
        bail!(External, [fault, "; run them with ", shard, " or ", slurm, " first"]);
    };
    let shards = unfinished(study, count).iter().join(", ");
    let fault = format!("{missing} missing, from shard {shards}; the rest is merged. ");
    bail!(
        External,
        [fault, "Run those with ", shard, ", or ", slurm, " again, and then merge again"]
    );
}

/// Removes the shards' files, once every run is in the experiments' own.
pub(crate) fn remove(experiments: &[Plan], out: &Path) -> Result<()> {
    for shard in started(out) {
        let files = experiments.iter().map(|experiment| shard.file(out, experiment));
        files.filter(|file| file.exists()).try_for_each(|file| store::remove(&file))?;
        // Folders that still hold another study's files stay.
        let _ = fs::remove_dir(shard.folder(out));
    }
    let _ = fs::remove_dir(out.join("shards"));
    Ok(())
}
