//! Results to standard output, and everything else to standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, Stdout, Write};

use serde::Serialize;

use crate::error::{Context, Error, Result, bail, to_json};
use crate::message::{Message, Setting};
use crate::report::TableFormat;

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

    /// The format of `--to`, which JSON would override unnoticed.
    pub(super) fn table_format(&self, to: Option<TableFormat>) -> Result<Option<TableFormat>> {
        if self.json && to.is_some() {
            bail!(Setting, "--to and --json each choose the output; give one of them");
        }
        Ok(to)
    }

    pub(super) fn flush(&mut self) -> Result<()> {
        self.out.flush().at(Self::CANNOT_WRITE)
    }
}
