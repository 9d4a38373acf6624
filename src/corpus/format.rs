//! The experiment file: JSON Lines, with the setup first and then one line for each run.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::plan::{Plan, Record};
use crate::error::{Context, Error, ErrorKind, Result, bail, to_json};
use crate::evolve::Experiment;
use crate::find::{FindOptions, Finder};
use crate::input::json::{EXPERIMENT_FORMAT, is_experiment, parse_line};
use crate::input::{Line, Text};
use crate::words::excerpt;

/// Raise this with any change that an older release would misread, or that changes what the same
/// settings compute; keep a sample of each version in tests/data.
const NEWEST_VERSION: u32 = 3;

/// The oldest version that can hold the experiment, so that older releases read all that they can.
fn version_for(plan: &Plan) -> u32 {
    match plan {
        Plan::Gp(experiment) => experiment.format_version(),
        Plan::Find(finder) if finder.has_newer_settings() => 3,
        Plan::Find(_) => 1,
    }
}

/// The fields by which a file is known, whatever its version.
#[derive(Serialize, Deserialize)]
struct Mark {
    format: String,
    version: u32,
}

/// The setup of a search for a function.
#[derive(Serialize, Deserialize)]
struct FindSetup<S> {
    kind: String,
    settings: S,
}

#[derive(Deserialize)]
struct Kind {
    kind: Option<String>,
}

const FIND: &str = "find";
const HEADER_REMEDY: &str = "move the file away and run the experiment again";

/// An experiment with its finished runs.
#[derive(Clone)]
pub(crate) struct Stored {
    pub experiment: Plan,
    /// By number.
    pub runs: Vec<Record>,
}

/// What to do with a last line that a kill or a full disk cut short.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tail {
    Refuse,
    Drop,
}

/// What a file holds.
pub(super) struct Parsed {
    pub stored: Stored,
    /// The line of each run.
    pub lines: Vec<usize>,
}

pub(super) fn line_of(value: &impl Serialize) -> Result<String> {
    Ok(to_json(value)? + "\n")
}

/// The first line of an experiment's file.
pub(super) fn header(experiment: &Plan) -> Result<String> {
    line_of(&header_fields(experiment)?)
}

fn header_fields(experiment: &Plan) -> Result<Value> {
    #[derive(Serialize)]
    struct Header<S> {
        #[serde(flatten)]
        mark: Mark,
        #[serde(flatten)]
        setup: S,
    }
    let mark = Mark { format: EXPERIMENT_FORMAT.to_owned(), version: version_for(experiment) };
    let fields = match experiment {
        Plan::Gp(experiment) => serde_json::to_value(Header { mark, setup: &experiment.setup }),
        Plan::Find(finder) => {
            let setup = FindSetup { kind: FIND.to_owned(), settings: finder.settings()? };
            serde_json::to_value(Header { mark, setup })
        }
    };
    fields.map_err(|cause| Error::caused_by(ErrorKind::Internal, cause))
}

/// The places of the fields that `given` has and `kept` lacks, as JSON pointers below `place`.
fn dropped_fields(given: &Value, kept: Option<&Value>, place: &str) -> Vec<String> {
    let Some(kept) = kept else { return vec![place.to_owned()] };
    match given {
        Value::Object(fields) => (fields.iter())
            .flat_map(|(name, field)| {
                let step = name.replace('~', "~0").replace('/', "~1");
                dropped_fields(field, kept.get(name), &format!("{place}/{step}"))
            })
            .collect(),
        Value::Array(items) => (items.iter().enumerate())
            .flat_map(|(at, item)| dropped_fields(item, kept.get(at), &format!("{place}/{at}")))
            .collect(),
        _ => Vec::new(),
    }
}

/// Whether the field is read at all. One that is only left out of files while it has its default
/// shows itself by refusing a value of the wrong type.
fn is_read(header: &Value, place: &str) -> bool {
    let mut probe = header.clone();
    let Some(field) = probe.pointer_mut(place) else { return false };
    *field = serde_json::json!({"of": ["no setting's type"]});
    let text = Text::new("probe", &probe.to_string());
    text.code_lines().next().is_some_and(|line| parse_setup(&text, line).is_err())
}

/// Without a setting that a later release added, the same file would stand for other runs. Serde's
/// own check for unknown fields would also bind the public types, and fails on flattened ones.
fn check_all_known(text: &Text, line: Line, plan: &Plan) -> Result<()> {
    let given: Value = parse_line(text, line, HEADER_REMEDY)?;
    let dropped = dropped_fields(&given, Some(&header_fields(plan)?), "");
    match dropped.iter().find(|place| !is_read(&given, place)) {
        Some(place) => {
            let name = place.trim_start_matches("/settings/").trim_start_matches('/');
            Err(unknown_setting(text, line, name))
        }
        None => Ok(()),
    }
}

fn unknown_setting(text: &Text, line: Line, name: &str) -> Error {
    let message = format!(
        "{}: this experiment has the setting {}, which this gpcons does not know; install a newer \
         gpcons",
        text.place(line.number),
        excerpt(name)
    );
    Error::new(ErrorKind::Input, message)
}

/// The field that serde itself refused, as in a group of seeds. It tells that only in words.
fn refused_field(error: &Error) -> Option<String> {
    let message = error.to_string();
    Some(message.split_once("(unknown field `")?.1.split_once('`')?.0.to_owned())
}

fn parse_header(text: &Text, line: Line) -> Result<Plan> {
    let Mark { version, .. } = parse_line(text, line, HEADER_REMEDY)?;
    if !(1..=NEWEST_VERSION).contains(&version) {
        bail!(
            Input,
            "{}: this file has format version {version}, but this gpcons reads only versions 1 to \
             {NEWEST_VERSION}; install a newer gpcons",
            text.name
        );
    }
    let plan = parse_setup(text, line).map_err(|error| match refused_field(&error) {
        Some(name) => unknown_setting(text, line, &name),
        None => error,
    })?;
    check_all_known(text, line, &plan).map(|()| plan)
}

fn parse_setup(text: &Text, line: Line) -> Result<Plan> {
    let Kind { kind } = parse_line(text, line, HEADER_REMEDY)?;
    let plan = if kind.as_deref() == Some(FIND) {
        let FindSetup::<FindOptions> { settings, .. } = parse_line(text, line, HEADER_REMEDY)?;
        Finder::as_stored(&settings).map(|finder| Plan::Find(finder.into()))
    } else {
        Experiment::checked(parse_line(text, line, HEADER_REMEDY)?).map(Plan::from)
    };
    plan.at(text.place(line.number))
}

/// `None` for a line that was cut short and is to be dropped.
fn parse_run(text: &Text, line: Line, plan: &Plan, tail: Tail) -> Result<Option<Record>> {
    let cut_short = line.end() == text.content.len();
    let remedy = if cut_short {
        "the file was cut short, and the command that made it will complete it"
    } else {
        "delete the line, and the command that made the file will compute that run again"
    };
    let record = match plan {
        Plan::Gp(_) => parse_line(text, line, remedy).map(Record::Gp),
        Plan::Find(_) => parse_line(text, line, remedy).map(Record::Find),
    };
    match record {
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
    let all = experiment.runs();
    let mut runs = Vec::new();
    let mut line_of_run = BTreeMap::new();
    for line in lines {
        let Some(run) = parse_run(text, line, &experiment, tail)? else { break };
        if run.number() >= all || line_of_run.insert(run.number(), line.number).is_some() {
            bail!(
                Input,
                "{}: run {} is there twice, or is not one of the {all} runs; delete the line",
                text.place(line.number),
                run.number()
            );
        }
        runs.push(run);
    }
    runs.sort_by_key(|run| run.number());
    Ok(Parsed { stored: Stored { experiment, runs }, lines: line_of_run.into_values().collect() })
}

impl Stored {
    /// The runs that the text of an experiment's file has so far.
    pub(crate) fn parse(text: &Text) -> Result<Self> {
        Ok(parse(text, Tail::Refuse)?.stored)
    }

    /// As the file's first line has them.
    #[cfg(feature = "python")]
    pub(crate) fn settings(&self) -> Result<Value> {
        Ok(header_fields(&self.experiment)?["settings"].take())
    }

    /// The file's text, with the runs in order.
    pub(crate) fn render(&self) -> Result<String> {
        std::iter::once(header(&self.experiment)).chain(self.runs.iter().map(line_of)).collect()
    }

    /// Adds a run in its place, unless it is there already.
    pub(super) fn insert(&mut self, run: Record) {
        if let Err(place) = self.runs.binary_search_by_key(&run.number(), |other| other.number()) {
            self.runs.insert(place, run);
        }
    }

    pub(crate) fn has(&self, run: usize) -> bool {
        self.runs.binary_search_by_key(&run, |run| run.number()).is_ok()
    }

    /// The numbers of the runs that are still to do.
    pub(crate) fn missing(&self) -> impl Iterator<Item = usize> {
        (0..self.experiment.runs()).filter(|&run| !self.has(run))
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.runs.len() == self.experiment.runs()
    }
}
