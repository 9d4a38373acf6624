//! Calls that run experiments into their files, and read those.

use std::path::{Path, PathBuf};

use gpcons::{
    EvolveOptions, Experiment, FindOptions, Finder, Findings, Report, Results, SearchOptions,
};
use serde_json::{Value, json};

use crate::arguments::Arguments;
use crate::errors::Outcome;

fn described(title: String, path: &Path, runs: impl serde::Serialize) -> Outcome<Value> {
    Ok(json!({"title": title, "path": path.to_string_lossy(), "runs": serde_json::to_value(runs)?}))
}

fn run(experiment: &Experiment, arguments: &Arguments) -> Outcome<Value> {
    let folder: PathBuf = arguments.get("out")?;
    let runs = experiment.run_into(&folder)?.runs;
    described(experiment.title(), &folder.join(experiment.file_name()), runs)
}

pub(super) fn evolve(arguments: &Arguments) -> Outcome<Value> {
    run(&Experiment::evolve(&arguments.over(EvolveOptions::default())?)?, arguments)
}

pub(super) fn search(arguments: &Arguments) -> Outcome<Value> {
    run(&Experiment::search(&arguments.over(SearchOptions::new(0))?)?, arguments)
}

pub(super) fn find(arguments: &Arguments) -> Outcome<Value> {
    let finder = Finder::new(&arguments.over(FindOptions::new(0))?)?;
    let folder: PathBuf = arguments.get("out")?;
    let runs = finder.run_into(&folder)?.runs;
    described(finder.title(), &folder.join(finder.file_name()), runs)
}

enum File {
    Results(Box<Results>),
    Findings(Box<Findings>),
}

impl File {
    fn read(path: &Path) -> Outcome<Self> {
        match Findings::read(path) {
            Ok(findings) => Ok(Self::Findings(findings.into())),
            // A file that is neither gives the same error again.
            Err(own) => Results::read(path).map(|it| Self::Results(it.into())).or(Err(own.into())),
        }
    }
}

pub(super) fn open(arguments: &Arguments) -> Outcome<Value> {
    let path: PathBuf = arguments.get("path")?;
    match File::read(&path)? {
        File::Results(own) => described(own.experiment.title(), &path, own.runs),
        File::Findings(own) => described(own.finder.title(), &path, own.runs),
    }
}

pub(super) fn report(arguments: &Arguments) -> Outcome<Value> {
    let mut results = Vec::new();
    let mut findings = Vec::new();
    for path in arguments.get::<Vec<PathBuf>>("paths")? {
        match File::read(&path)? {
            File::Results(own) => results.push(*own),
            File::Findings(own) => findings.push(*own),
        }
    }
    let report = Report::of_all(&results, &findings, &arguments.prover()?)?;
    let folder: PathBuf = arguments.get("out")?;
    report.write(&folder)?;
    Ok(json!({"finding": report.finding(), "report": folder.to_string_lossy()}))
}
