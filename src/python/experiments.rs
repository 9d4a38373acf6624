//! Calls that run experiments into their files, and read and report on those.

use std::path::PathBuf;

use itertools::Itertools;
use pyo3::prelude::*;
use serde::Serialize;
use serde_json::{Value, json};

use super::callables::{Raised, Wrapped};
use super::functions::{Function, seeds};
use super::keywords::{Keywords, fields_of};
use crate::corpus::{Plan, Stored};
use crate::error::{Context, Error, ErrorKind, Result};
use crate::evolve::{EvolveOptions, Experiment, GpOptions, SearchOptions};
use crate::find::FindOptions;
use crate::input::{ReadOptions, Selection, Text};
use crate::job::Listener;
use crate::job::experiment::{self, Completed};
use crate::job::seed_file::SeedSource;
use crate::job::study::{Cluster, Outcome, Request};
use crate::report::{Report, Subject, comparisons};

type Fields<'py> = PyResult<Bound<'py, PyAny>>;

/// An experiment with its runs.
#[derive(Serialize)]
struct Described {
    title: String,
    path: Option<String>,
    runs: Value,
    settings: Value,
    is_find: bool,
    /// Its file's content, if it has no file.
    text: Option<String>,
}

impl Described {
    fn of(stored: &Stored, path: Option<PathBuf>) -> Result<Self> {
        Ok(Self {
            title: stored.experiment.title(),
            text: path.is_none().then(|| stored.render()).transpose()?,
            path: path.map(|path| path.to_string_lossy().into_owned()),
            runs: fields_of(&stored.runs)?,
            settings: stored.settings()?,
            is_find: matches!(stored.experiment, Plan::Find(_)),
        })
    }
}

fn complete<'py>(
    name: &str,
    keywords: &Keywords<'py>,
    plan: impl FnOnce(&dyn Listener) -> Result<Plan> + Send,
) -> Fields<'py> {
    let out: Option<PathBuf> = keywords.get("out")?;
    let report_dir: Option<PathBuf> =
        keywords.flag("report")?.then(|| keywords.get("report_dir")).transpose()?;
    let catalogues = keywords.catalogues()?;
    keywords.answer(name, |listener| {
        let prover = report_dir.is_some().then(|| catalogues.prover()).transpose()?;
        let plan = plan(listener)?;
        let Completed { stored, path } = match &out {
            Some(folder) => experiment::complete(&plan, folder, listener)?,
            None => {
                let scratch = tempfile::tempdir().at("cannot make a temporary folder")?;
                experiment::complete(&plan, scratch.path(), listener)?
            }
        };
        let described = Described::of(&stored, out.is_some().then_some(path))?;
        if let Some((folder, prover)) = report_dir.zip(prover) {
            Report::of(&Subject::of_stored(vec![stored], &prover)?)?.write(folder)?;
        }
        Ok(described)
    })
}

/// Takes the keywords on scoring. `call` is the score, if that is code.
fn set_scoring(
    gp: &mut GpOptions,
    call: Option<Wrapped>,
    raised: &Raised,
    keywords: &Keywords,
) -> PyResult<()> {
    gp.score = keywords.get("score")?;
    gp.target_score = keywords.get("target_score")?;
    gp.callable = call.map(|call| raised.score(call));
    Ok(())
}

/// `given` are the seeds, unless the keyword `path` names their file.
#[pyfunction]
pub(super) fn evolve(
    given: Vec<Function>,
    call: Option<Wrapped>,
    keywords: Keywords<'_>,
) -> Fields<'_> {
    let mut options = keywords.over(EvolveOptions::default())?;
    let raised = Raised::default();
    set_scoring(&mut options.gp, call, &raised, &keywords)?;
    let seeds = match keywords.get("path")? {
        None => seeds(&given),
        path => SeedSource::of(path, ReadOptions::default(), Selection::default()),
    };
    let plan = |listener: &dyn Listener| experiment::evolution(&options, seeds, listener);
    raised.or(keywords.py(), complete("evolve", &keywords, plan))
}

#[pyfunction]
pub(super) fn search(call: Option<Wrapped>, keywords: Keywords<'_>) -> Fields<'_> {
    let mut options = keywords.over(SearchOptions::new(0))?;
    let raised = Raised::default();
    set_scoring(&mut options.gp, call, &raised, &keywords)?;
    let outcome = complete("search", &keywords, |_| Ok(Experiment::search(&options)?.into()));
    raised.or(keywords.py(), outcome)
}

#[pyfunction]
pub(super) fn find(
    starts: Vec<Function>,
    calls: Vec<Wrapped>,
    keywords: Keywords<'_>,
) -> Fields<'_> {
    let options = keywords.over(FindOptions::new(0))?;
    let raised = Raised::default();
    let calls = calls.into_iter().map(|call| raised.callable(call)).collect();
    let starts = seeds(&starts);
    let outcome = complete("find", &keywords, |listener| {
        experiment::finding(options, starts, calls, listener)
    });
    raised.or(keywords.py(), outcome)
}

#[pyfunction]
pub(super) fn read_experiment(keywords: Keywords<'_>) -> Fields<'_> {
    let path: PathBuf = keywords.get("path")?;
    keywords.answer("read_experiment", |_| {
        Described::of(&Stored::parse(&Text::read(&path)?)?, Some(path))
    })
}

/// The text of an experiment's file, or its path.
#[derive(FromPyObject)]
pub(super) enum File {
    Content(String),
    Path(PathBuf),
}

#[pyfunction]
pub(super) fn report(files: Vec<File>, keywords: Keywords<'_>) -> Fields<'_> {
    let (folder, catalogues) = (keywords.get::<PathBuf>("out")?, keywords.catalogues()?);
    keywords.answer("report", |_| {
        let experiments = files.iter().map(|file| match file {
            File::Content(content) => Stored::parse(&Text::new("an experiment", content)),
            File::Path(path) => Stored::parse(&Text::read(path)?),
        });
        let subject = Subject::of_stored(experiments.try_collect()?, &catalogues.prover()?)?;
        let report = Report::of(&subject)?;
        report.write(&folder)?;
        Ok(json!({
            "finding": report.finding(),
            "report": folder.to_string_lossy(),
            "comparisons": comparisons::all(&subject.searches)?,
        }))
    })
}

fn cluster(keywords: &Keywords) -> PyResult<Cluster> {
    let shard = keywords.get::<Option<String>>("shard")?.map(|text| text.parse()).transpose();
    Ok(Cluster {
        shard: shard.map_err(|fault: String| Error::new(ErrorKind::Setting, fault))?,
        merge: keywords.flag("merge")?,
        slurm: keywords.flag("slurm")?,
        shards: keywords.get("shards")?,
        max_running: keywords.get("max_running")?,
        partition: keywords.get("partition")?,
        time: keywords.get("time")?,
        account: keywords.get("account")?,
        job_threads: keywords.get("threads")?,
        program: keywords.get("program")?,
    })
}

#[pyfunction]
pub(super) fn study(keywords: Keywords<'_>) -> Fields<'_> {
    let request = Request {
        source: keywords.get("source")?,
        quick: keywords.flag("quick")?,
        draws: keywords.get("draws")?,
        evals: keywords.get("evals")?,
        dry_run: keywords.flag("dry_run")?,
        judge: keywords.get("judge")?,
        out: keywords.get("out")?,
        report_dir: keywords.get("report_dir")?,
        catalogues: keywords.catalogues()?,
        cluster: cluster(&keywords)?,
        rng_seed: keywords.get("rng_seed")?,
    };
    keywords.answer("study", |listener| match request.run(listener)? {
        Outcome::Planned { work, submission } => {
            let script = submission.map(|submission| submission.array_script()).transpose()?;
            Ok(json!({"work": fields_of(&work)?, "script": script}))
        }
        Outcome::ShardDone(shard) => Ok(json!({"shard": shard.to_string()})),
        Outcome::Submitted(submitted) => fields_of(&submitted),
        Outcome::Finished(finished) => fields_of(&finished),
        Outcome::Judged(claims) => Ok(json!({"claims": fields_of(&claims)?})),
    })
}
