//! The experiment file: JSON Lines, with the setup first and then one line for each run.

use serde::{Deserialize, Serialize};

use crate::error::{Context, Result, bail};
use crate::evolve::{Experiment, Run, Setup};
use crate::text::{Fault, Line, Text};

const FORMAT: &str = "gpcons-experiment";
/// Raise this with any change that an older release would misread, or that changes what the same
/// settings compute; keep a sample of each version in tests/data.
const VERSION: u32 = 1;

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

pub(super) fn line_of(value: &impl Serialize) -> Result<String> {
    Ok(serde_json::to_string(value).at("cannot write JSON")? + "\n")
}

pub(super) fn header(experiment: &Experiment) -> Result<String> {
    #[derive(Serialize)]
    struct Header<'a> {
        #[serde(flatten)]
        mark: Mark,
        #[serde(flatten)]
        setup: &'a Setup,
    }
    line_of(&Header {
        mark: Mark { format: FORMAT.to_owned(), version: VERSION },
        setup: &experiment.0,
    })
}

/// Whether the text starts as an experiment file does, even if it stops short.
pub(super) fn is_experiment(text: &Text) -> bool {
    let first = text.code_lines().next().map_or("", |line| line.text.trim());
    first.contains(FORMAT)
        || (!first.is_empty() && format!("{{\"format\":\"{FORMAT}").starts_with(first))
}

/// One line of JSON, with a fault at its column.
pub(super) fn parse_line<T: serde::de::DeserializeOwned>(
    text: &Text,
    line: Line,
    remedy: &str,
) -> Result<T> {
    serde_json::from_str(line.text).map_err(|error| {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        let column =
            (0..error.column().max(1)).rfind(|&at| line.text.is_char_boundary(at)).unwrap_or(0);
        text.error(Fault::new(
            line.start + column,
            format!("this line is damaged ({cause}); {remedy}"),
        ))
    })
}

impl Results {
    /// Reads an experiment file.
    ///
    /// # Errors
    /// If it is not one, is damaged, or comes from a newer release.
    pub fn read(path: impl AsRef<std::path::Path>) -> Result<Self> {
        Self::parse(&Text::read(path.as_ref())?, Tail::Refuse).map(|(results, _)| results)
    }

    /// Also returns the line of each run.
    pub(super) fn parse(text: &Text, tail: Tail) -> Result<(Self, Vec<usize>)> {
        let mut lines = text.code_lines();
        let Some(first) = lines.next().filter(|_| is_experiment(text)) else {
            bail!("{}: this is not a gpcons experiment", text.name);
        };
        let start_again = "move the file away and run the experiment again";
        let Mark { version, .. } = parse_line(text, first, start_again)?;
        if version != VERSION {
            bail!(
                "{}: this file has format version {version}, but this gpcons reads only version {VERSION}; install a newer gpcons",
                text.name
            );
        }
        let experiment = Experiment::checked(parse_line(text, first, start_again)?)
            .at(text.place(first.number))?;
        let mut runs = std::collections::BTreeMap::new();
        for line in lines {
            let cut_short = line.start + line.text.len() == text.content.len();
            let remedy = match cut_short {
                true => "the file was cut short, and the command that made it will complete it",
                false => {
                    "delete the line, and the command that made the file will compute that run again"
                }
            };
            let run: Run = match parse_line(text, line, remedy) {
                Err(_) if cut_short && tail == Tail::Drop => break,
                run => run?,
            };
            let (number, place) = (run.run, text.place(line.number));
            if number >= experiment.gp().runs || runs.insert(number, (run, line.number)).is_some() {
                bail!(
                    "{place}: run {number} is there twice, or is not one of the {} runs; delete the line",
                    experiment.gp().runs
                );
            }
        }
        let (runs, lines) = runs.into_values().unzip();
        Ok((Self { experiment, runs }, lines))
    }

    /// The file's text, with the runs in order.
    pub(super) fn render(&self) -> Result<String> {
        std::iter::once(header(&self.experiment)).chain(self.runs.iter().map(line_of)).collect()
    }

    pub(crate) fn has(&self, run: usize) -> bool {
        self.runs.binary_search_by_key(&run, |run| run.run).is_ok()
    }

    pub(crate) fn missing(&self) -> impl Iterator<Item = usize> {
        (0..self.experiment.gp().runs).filter(|&run| !self.has(run))
    }
}
