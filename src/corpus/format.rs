//! The experiment file: JSON Lines, with the setup first and then one line for each run.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::error::{Context, Result, bail, to_json};
use crate::evolve::{Experiment, Run, Setup};
use crate::input::json::{EXPERIMENT_FORMAT, is_experiment, parse_line};
use crate::input::{Line, Text};

/// Raise this with any change that an older release would misread, or that changes what the same
/// settings compute; keep a sample of each version in tests/data.
const VERSION: u32 = 1;

/// The fields by which a file is known, whatever its version.
#[derive(Serialize, Deserialize)]
struct Mark {
    format: String,
    version: u32,
}

/// An experiment with its finished runs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Results {
    /// The settings and seeds.
    pub experiment: Experiment,
    /// The runs, by number.
    pub runs: Vec<Run>,
}

/// What to do with a last line that a kill or a full disk cut short.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tail {
    Refuse,
    Drop,
}

/// What a file holds.
pub(super) struct Parsed {
    pub results: Results,
    /// The line of each run.
    pub lines: Vec<usize>,
}

pub(super) fn line_of(value: &impl Serialize) -> Result<String> {
    Ok(to_json(value)? + "\n")
}

/// The first line of an experiment's file.
pub(super) fn header(experiment: &Experiment) -> Result<String> {
    #[derive(Serialize)]
    struct Header<'a> {
        #[serde(flatten)]
        mark: Mark,
        #[serde(flatten)]
        setup: &'a Setup,
    }
    let mark = Mark { format: EXPERIMENT_FORMAT.to_owned(), version: VERSION };
    line_of(&Header { mark, setup: &experiment.setup })
}

fn parse_header(text: &Text, line: Line) -> Result<Experiment> {
    let remedy = "move the file away and run the experiment again";
    let Mark { version, .. } = parse_line(text, line, remedy)?;
    if version != VERSION {
        bail!(
            Input,
            "{}: this file has format version {version}, but this gpcons reads only version \
             {VERSION}; install a newer gpcons",
            text.name
        );
    }
    Experiment::checked(parse_line(text, line, remedy)?).at(text.place(line.number))
}

/// `None` for a line that was cut short and is to be dropped.
fn parse_run(text: &Text, line: Line, tail: Tail) -> Result<Option<Run>> {
    let cut_short = line.end() == text.content.len();
    let remedy = if cut_short {
        "the file was cut short, and the command that made it will complete it"
    } else {
        "delete the line, and the command that made the file will compute that run again"
    };
    match parse_line(text, line, remedy) {
        Err(_) if cut_short && tail == Tail::Drop => Ok(None),
        run => run.map(Some),
    }
}

pub(super) fn parse(text: &Text, tail: Tail) -> Result<Parsed> {
    let mut lines = text.code_lines();
    let Some(first) = lines.next().filter(|_| is_experiment(text)) else {
        bail!(Input, "{}: this is not a gpcons experiment", text.name);
    };
    let experiment = parse_header(text, first)?;
    let all = experiment.gp().runs;
    let mut runs = Vec::new();
    let mut line_of_run = BTreeMap::new();
    for line in lines {
        let Some(run) = parse_run(text, line, tail)? else { break };
        if run.run >= all || line_of_run.insert(run.run, line.number).is_some() {
            bail!(
                Input,
                "{}: run {} is there twice, or is not one of the {all} runs; delete the line",
                text.place(line.number),
                run.run
            );
        }
        runs.push(run);
    }
    runs.sort_by_key(|run| run.run);
    Ok(Parsed { results: Results { experiment, runs }, lines: line_of_run.into_values().collect() })
}

impl Results {
    /// Reads an experiment file.
    ///
    /// # Errors
    /// If it is not one, is damaged, or comes from a newer release.
    pub fn read(path: impl AsRef<std::path::Path>) -> Result<Self> {
        Ok(parse(&Text::read(path.as_ref())?, Tail::Refuse)?.results)
    }

    /// The file's text, with the runs in order.
    pub(super) fn render(&self) -> Result<String> {
        std::iter::once(header(&self.experiment)).chain(self.runs.iter().map(line_of)).collect()
    }

    /// Adds a run in its place, unless it is there already.
    pub(super) fn insert(&mut self, run: Run) {
        if let Err(place) = self.runs.binary_search_by_key(&run.run, |other| other.run) {
            self.runs.insert(place, run);
        }
    }

    pub(crate) fn has(&self, run: usize) -> bool {
        self.runs.binary_search_by_key(&run, |run| run.run).is_ok()
    }

    /// The numbers of the runs that are still to do.
    pub(crate) fn missing(&self) -> impl Iterator<Item = usize> {
        (0..self.experiment.gp().runs).filter(|&run| !self.has(run))
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.runs.len() == self.experiment.gp().runs
    }
}
