//! Results to standard output, and everything else to standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, Stdout, Write};

use serde::Serialize;

use crate::error::{Context, Error, Result, to_json};
use crate::expr::Tree;
use crate::input::Reader;
use crate::message::{Message, Setting};

const MAX_NOTES: usize = 20;

/// A line on standard error. If even that cannot be written, there is no one left to tell.
pub(super) fn tell(line: impl Display) {
    let _ = writeln!(io::stderr(), "{line}");
}

fn as_flag(setting: &Setting) -> String {
    let flag = format!("--{}", setting.flag.replace('_', "-"));
    setting.value.iter().fold(flag, |flag, value| format!("{flag} {value}"))
}

/// The library's text, with its settings as flags.
pub(super) fn with_flags(message: &Message) -> String {
    message.spelt(as_flag)
}

/// Something that was assumed or passed over.
pub(super) fn note(message: impl Into<Message>) {
    tell(format_args!("note: {}", with_flags(&message.into())));
}

/// Reads with this reader, and passes on its notes even if the reading fails.
pub(super) fn reading<T>(
    mut reader: Reader,
    read: impl FnOnce(&mut Reader) -> Result<T>,
) -> Result<T> {
    let result = read(&mut reader);
    let left_out = reader.notes.len().saturating_sub(MAX_NOTES);
    reader.notes.into_iter().take(MAX_NOTES).for_each(note);
    if left_out > 0 {
        note(format!("and {left_out} more notes"));
    }
    result
}

/// Whether no one reads the output any more, as after `| head`.
pub(super) fn is_closed_pipe(error: &Error) -> bool {
    error.io_kind() == Some(io::ErrorKind::BrokenPipe)
}

/// Lets a command go on to its answer when no one reads its output any more.
pub(super) fn unless_closed(printed: Result<()>) -> Result<()> {
    printed.or_else(|error| if is_closed_pipe(&error) { Ok(()) } else { Err(error) })
}

/// Standard output.
pub(super) struct Console {
    /// Whether the user wants JSON.
    pub json: bool,
    out: BufWriter<Stdout>,
}

/// A value's fields, after a `source` and any `label` that say which input it is about.
#[derive(Serialize)]
struct Sourced<'a, T> {
    source: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<&'a str>,
    #[serde(flatten)]
    value: &'a T,
}

pub(super) fn sourced_json(
    source: &str,
    label: Option<&str>,
    value: &impl Serialize,
) -> Result<String> {
    to_json(&Sourced { source, label, value })
}

impl Console {
    const CANNOT_WRITE: &str = "cannot write to standard output";

    pub(super) fn new(json: bool) -> Self {
        Self { json, out: BufWriter::new(io::stdout()) }
    }

    pub(super) fn text(&mut self, text: impl Display) -> Result<()> {
        write!(self.out, "{text}").at(Self::CANNOT_WRITE)
    }

    pub(super) fn line(&mut self, text: impl Display) -> Result<()> {
        self.text(format_args!("{text}\n"))
    }

    pub(super) fn object(&mut self, value: &impl Serialize) -> Result<()> {
        self.line(to_json(value)?)
    }

    pub(super) fn about(&mut self, tree: &Tree, value: &impl Serialize) -> Result<()> {
        self.line(sourced_json(&tree.source, tree.label.as_deref(), value)?)
    }

    pub(super) fn flush(&mut self) -> Result<()> {
        self.out.flush().at(Self::CANNOT_WRITE)
    }
}
