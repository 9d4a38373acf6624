//! The arguments by which several commands name their input.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use clap::Args;

use super::progress::Terminal;
use crate::corpus::load::{Given, Sources};
use crate::error::{Error, Result};
use crate::input::{Form, Lone, ReadOptions, Selection, Text};
use crate::job::{Input, Listener};

const DEFAULT_PATH: &str = "corpus";

#[derive(Args)]
pub(super) struct Inputs {
    /// Files or folders; - is standard input (default: corpus)
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// A formula, in any notation; repeat it for several
    #[arg(short = 'e', long = "expr", value_name = "EXPR")]
    formulas: Vec<String>,
    /// A truth table in hex; spaces, line breaks and 0x are ignored; repeat it for several
    #[arg(long, value_name = "H")]
    hex: Vec<String>,
    /// A truth table as the bits f(0), f(1), ..; repeat it for several
    #[arg(long, value_name = "B")]
    bits: Vec<String>,
    #[command(flatten)]
    pub options: ReadOptions,
    #[command(flatten)]
    pub selection: Selection,
}

/// Says what a path that does not exist was probably meant to be.
fn with_hint(error: Error, paths: &[PathBuf]) -> Error {
    let missing = paths.iter().find(|path| path.as_os_str() != "-" && !path.exists());
    match missing.filter(|_| error.io_kind() == Some(ErrorKind::NotFound)) {
        Some(path) if path.as_path() == Path::new(DEFAULT_PATH) => {
            error.followed_by("; `gpcons evolve` makes it")
        }
        Some(path) if path.to_string_lossy().contains(['(', ' ']) => {
            error.followed_by("; a formula goes after -e")
        }
        Some(path) if Lone::of(&path.to_string_lossy()) == Lone::Hex => {
            error.followed_by(format!("; if it is a truth table, write --hex {}", path.display()))
        }
        Some(_) | None => error,
    }
}

/// The texts after one flag.
fn given(flag: &str, texts: &[String], form: Option<Form>) -> Vec<Given> {
    let numbered = (1..).zip(texts);
    numbered
        .map(|(number, text)| Given { text: Text::new(format!("{flag} #{number}"), text), form })
        .collect()
}

impl Inputs {
    /// Whether the user names no input at all.
    pub(super) fn is_empty(&self) -> bool {
        self.paths.is_empty() && !self.has_direct_input()
    }

    /// Whether something is given on the command line itself.
    pub(super) fn has_direct_input(&self) -> bool {
        !(self.formulas.is_empty() && self.hex.is_empty() && self.bits.is_empty())
    }

    /// Gives the input to a job, or to one of its own ways of reading.
    pub(super) fn read<T>(
        &self,
        job: impl FnOnce(&Input, &dyn Listener) -> Result<T>,
    ) -> Result<T> {
        let mut direct = given("--hex", &self.hex, Some(Form::Hex));
        direct.extend(given("--bits", &self.bits, Some(Form::Bits)));
        direct.extend(given("-e", &self.formulas, None));
        let paths = if self.is_empty() { vec![DEFAULT_PATH.into()] } else { self.paths.clone() };
        let sources = Sources { paths, given: direct, given_name: "-e" };
        let input = Input { sources, options: self.options, selection: self.selection.clone() };
        job(&input, &Terminal).map_err(|error| with_hint(error, &input.sources.paths))
    }
}
