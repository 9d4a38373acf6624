//! The user's last word on where the data is: a part of each line, or a column.

use itertools::Itertools;
use regex::Regex;

use super::prose;
use super::text::{Line, Text};
use crate::error::{Error, ErrorKind, Result, bail};
use crate::message::{Message, Setting, message, setting};
use crate::words::{counted, excerpt};

/// What can divide a line into cells, with the least ambiguous first.
const DELIMITERS: [u8; 5] = *b"\t;,|&";

#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
pub(crate) struct Selection {
    /// Read only the lines that match, and of each the first group: 'best (\w+)'
    #[arg(long = "match", value_name = "REGEX", help_heading = "Reading")]
    pub pattern: Option<String>,
    /// Read only this column of a table, by its header or its number from 1
    #[arg(long, value_name = "NAME|N", help_heading = "Reading")]
    pub column: Option<String>,
}

pub(super) fn match_setting() -> Setting {
    setting("match")
}

pub(super) fn column_setting() -> Setting {
    setting("column")
}

/// The end of an error in a file that has other text beside its data.
pub(super) fn remedy() -> Message {
    message!("; to read only a part of the file, use ", match_setting(), " or ", column_setting())
}

fn matches(text: &Text, pattern: &str) -> Result<Text> {
    let regex = Regex::new(pattern).map_err(|cause| {
        let fault = message!(match_setting(), format!(" is no regular expression: {cause}"));
        Error::new(ErrorKind::Setting, fault).with_source(cause)
    })?;
    let group = usize::from(regex.captures_len() > 1);
    let mut picked = Vec::new();
    for line in text.lines() {
        let Some(captures) = regex.captures(line.text) else { continue };
        match captures.get(group).filter(|part| !part.as_str().trim().is_empty()) {
            Some(part) => picked.push((line.number, part.as_str())),
            None if line.text.trim().is_empty() => {}
            None => {
                let fault =
                    message!(match_setting(), " matches this line, but takes nothing of it");
                return Err(text.error(line.fault(fault)));
            }
        }
    }
    Ok(text.picked(picked))
}

/// The first delimiter that every line has; with none, white space divides the cells.
fn delimiter(lines: &[Line]) -> Option<u8> {
    let shared = |mark: &u8| lines.iter().all(|line| line.text.as_bytes().contains(mark));
    let is_between = |mark: &u8| lines[0].text.trim_end_matches(';').as_bytes().contains(mark);
    DELIMITERS.into_iter().filter(is_between).find(shared)
}

/// Splits lines as CSV does, so that a quoted cell may have the delimiter in it.
struct Splitter(Option<csv_core::Reader>);

impl Splitter {
    fn new(delimiter: Option<u8>) -> Self {
        Self(delimiter.map(|mark| csv_core::ReaderBuilder::new().delimiter(mark).build()))
    }

    fn cells(&mut self, line: &str) -> Vec<String> {
        let line = line.trim_end_matches("\\hline").trim_end_matches([' ', '\\']);
        let Some(reader) = &mut self.0 else {
            return line.split_whitespace().map(str::to_owned).collect();
        };
        let line = line.trim_matches(['|', ' ']);
        let mut content = vec![0; line.len() + 1];
        let mut ends = vec![0; line.len() + 2];
        reader.reset();
        let (_, _, written, count) = reader.read_record(line.as_bytes(), &mut content, &mut ends);
        // The last cell has no delimiter after it.
        let bounds = [0].into_iter().chain(ends[..count].iter().copied()).chain([written]);
        let cells = bounds
            .tuple_windows()
            .map(|(start, end)| String::from_utf8_lossy(&content[start..end]));
        cells.map(|cell| cell.trim().trim_matches(['"', '$', '`']).to_owned()).collect()
    }
}

/// The position of the column with this name, if the line is a header that has it.
fn position(header: &[String], name: &str) -> Option<usize> {
    let exact = header.iter().positions(|cell| cell == name).exactly_one().ok();
    exact.or_else(|| {
        header.iter().positions(|cell| cell.eq_ignore_ascii_case(name)).exactly_one().ok()
    })
}

fn column(text: &Text, wanted: &str) -> Result<Text> {
    // A spreadsheet's header may start with `#`.
    let is_row = |line: &Line| {
        let is_header = line.number == 1 && line.text.starts_with("#,");
        (is_header || !line.code().is_empty() || line.text.starts_with(';'))
            && !prose::is_rule(line.text.trim())
    };
    let lines = text.lines().filter(is_row).collect_vec();
    let Some(&top) = lines.first() else { return Ok(text.picked(Vec::<(usize, &str)>::new())) };
    let mut splitter = Splitter::new(delimiter(&lines));
    let header = splitter.cells(top.text);
    let (at, rows) = match (wanted.parse::<usize>(), position(&header, wanted)) {
        (Ok(0), _) => bail!(Setting, [column_setting(), " counts from 1"]),
        (Ok(number), _) => (number - 1, &lines[..]),
        (Err(_), Some(at)) => (at, &lines[1..]),
        (Err(_), None) => {
            let names = header.iter().take(20).map(|cell| excerpt(cell)).join(", ");
            let fault = format!(
                "not just one column is called {}; this header has {names}",
                excerpt(wanted)
            );
            return Err(text.error(top.fault(fault)));
        }
    };
    let mut picked = Vec::new();
    for line in rows {
        let mut cells = splitter.cells(line.text);
        if cells.len() != header.len() {
            let fault = format!(
                "this line has {}, but the first has {}",
                counted(cells.len(), "cell"),
                header.len()
            );
            return Err(text.error(line.fault(fault)));
        }
        match cells.get_mut(at).map(std::mem::take).filter(|cell| !cell.is_empty()) {
            Some(cell) => picked.push((line.number, cell)),
            None => {
                return Err(
                    text.error(line.fault(format!("this line has nothing in column {}", at + 1)))
                );
            }
        }
    }
    Ok(text.picked(picked))
}

impl Selection {
    pub(crate) fn is_given(&self) -> bool {
        *self != Self::default()
    }

    /// The chosen part of a text, under its own line numbers. With both flags, the column is one
    /// of what matches.
    pub(super) fn of(&self, mut text: Text) -> Result<Text> {
        if let Some(pattern) = &self.pattern {
            text = matches(&text, pattern)?;
        }
        match &self.column {
            Some(wanted) => column(&text, wanted),
            None => Ok(text),
        }
    }
}
