//! Results to standard output, and everything else to standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, Stdout, Write};
use std::path::Path;

use serde::Serialize;

use crate::boolean::TruthTable;
use crate::error::{Context, Error, Result, bail};
use crate::expr::read::Reader;
use crate::expr::read::tables::unambiguous_hex;
use crate::report::Report;

const MAX_WARNINGS: usize = 20;

pub(super) struct Console {
    pub json: bool,
    out: BufWriter<Stdout>,
}

/// A line on standard error. If even that cannot be written, there is no one left to tell.
pub(super) fn note(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

/// Reads with a new reader, and passes on its warnings even if the reading fails.
pub(super) fn reading<T>(
    xnor_implies: bool,
    read: impl FnOnce(&mut Reader) -> Result<T>,
) -> Result<T> {
    let mut reader = Reader { xnor_implies, warnings: Vec::new() };
    let result = read(&mut reader);
    reader
        .warnings
        .iter()
        .take(MAX_WARNINGS)
        .for_each(|warning| note(format_args!("note: {warning}")));
    if reader.warnings.len() > MAX_WARNINGS {
        note(format_args!("note: and {} more notes", reader.warnings.len() - MAX_WARNINGS));
    }
    result
}

/// Lets a command go on to its answer when no one reads its output any more.
pub(super) fn unless_closed(printed: Result<()>) -> Result<()> {
    printed.or_else(|error| if error.is_closed_pipe() { Ok(()) } else { Err(error) })
}

pub(super) fn write_report(report: &Report, folder: &Path) -> Result<()> {
    report.write(folder)?;
    note(format_args!(
        "The report is {}, with Markdown, JSON, DOT, plots and tables beside it.",
        folder.join("report.html").display()
    ));
    Ok(())
}

/// Functions as a seed file: each on a line, under a comment.
pub(super) fn seed_file<'a>(tables: impl IntoIterator<Item = (String, &'a TruthTable)>) -> String {
    let entry = |(comment, table): (String, &TruthTable)| {
        comment.lines().map(|line| format!("# {line}\n")).collect::<String>()
            + &unambiguous_hex(table)
            + "\n"
    };
    tables.into_iter().map(entry).collect()
}

/// Writes a new file; one that is there with other content is never replaced.
pub(super) fn save(folder: &Path, name: &str, content: &str) -> Result<()> {
    let path = folder.join(name);
    std::fs::create_dir_all(folder).cannot("create", folder)?;
    match std::fs::read(&path) {
        Ok(old) if !content.as_bytes().starts_with(&old) => bail!(
            "{} holds other functions, and is left as it is; move it, or choose another --out",
            path.display()
        ),
        _ => std::fs::write(&path, content).cannot("write", &path)?,
    }
    note(format_args!("Wrote {}.", path.display()));
    Ok(())
}

impl Console {
    pub(super) fn new(json: bool) -> Self {
        Self { json, out: BufWriter::new(io::stdout()) }
    }

    pub(super) fn text(&mut self, text: impl Display) -> Result<()> {
        write!(self.out, "{text}").map_err(Error::output)
    }

    pub(super) fn line(&mut self, text: impl Display) -> Result<()> {
        self.text(format_args!("{text}\n"))
    }

    pub(super) fn object(&mut self, value: &impl Serialize) -> Result<()> {
        self.line(serde_json::to_string(value).at("cannot write JSON")?)
    }

    /// The value's fields, after a `source` that says which input it is about.
    pub(super) fn sourced(&mut self, source: &str, value: &impl Serialize) -> Result<()> {
        #[derive(Serialize)]
        struct Sourced<'a, T> {
            source: &'a str,
            #[serde(flatten)]
            value: &'a T,
        }
        self.object(&Sourced { source, value })
    }

    pub(super) fn flush(&mut self) -> Result<()> {
        self.out.flush().map_err(Error::output)
    }
}
