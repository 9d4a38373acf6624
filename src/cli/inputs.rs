//! The arguments by which several commands name their input.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use clap::Args;
use itertools::Itertools;

use super::console::{note, reading};
use crate::construct::{Construction, Encoding, Prover, Shape};
use crate::corpus::load::{self, Collection, Given, Sources};
use crate::corpus::{Batch, Formula};
use crate::error::{Error, Result, bail};
use crate::expr::{Expr, Terminal, Tree};
use crate::input::{Form, Found, Origin, ReadOptions, Reader, Text};

const DEFAULT_PATH: &str = "corpus";
const MAX_NAME_NOTES: usize = 3;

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
}

/// Batches, sorted by what they hold.
pub(super) struct Sorted {
    pub batches: Vec<Batch>,
    /// The files of `search` and `find` that were only found in a folder.
    pub searches: Vec<Batch>,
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

    fn read<T>(&self, load: impl FnOnce(&Sources, &mut Reader) -> Result<T>) -> Result<T> {
        let mut direct = given("--hex", &self.hex, Some(Form::Hex));
        direct.extend(given("--bits", &self.bits, Some(Form::Bits)));
        direct.extend(given("-e", &self.formulas, None));
        let sources = Sources {
            paths: if self.is_empty() { vec![DEFAULT_PATH.into()] } else { self.paths.clone() },
            given: direct,
            given_name: "-e",
        };
        let reader = Reader::new(self.options);
        reading(reader, |reader| load(&sources, reader))
            .map_err(|error| with_hint(error, &sources.paths))
    }

    pub(super) fn batches(&self) -> Result<Vec<Batch>> {
        self.read(load::batches)
    }

    /// All trees, of which some may have don't cares.
    pub(super) fn formulas(&self) -> Result<Vec<Formula>> {
        let batches = self.read(|sources, reader| {
            reader.takes_dont_cares = true;
            load::batches(sources, reader)
        });
        Ok(Formula::all_of(batches?))
    }

    pub(super) fn functions(&self) -> Result<Vec<Found>> {
        self.read(load::functions)
    }

    /// Whole functions, file by file.
    pub(super) fn collections(&self) -> Result<Vec<Collection>> {
        self.read(|sources, reader| {
            load::collections(sources, load::Constructions::Refused, reader)
        })
    }

    pub(super) fn sorted(&self) -> Result<Sorted> {
        let mut batches = self.batches()?;
        let searches = batches
            .extract_if(.., |batch| {
                (batch.is_search() || batch.findings.is_some()) && batch.origin == Origin::InFolder
            })
            .collect_vec();
        for Batch { name, .. } in searches.iter().filter(|batch| batch.is_search()) {
            note(format!("passed over {name}: a direct search holds functions, not constructions"));
        }
        Ok(Sorted { batches, searches })
    }
}

fn variables(tree: &Expr) -> impl Iterator<Item = &Terminal> {
    tree.terminals().iter().filter(|terminal| terminal.is_variable())
}

/// A variable that is not `v0..`, or variables without any seed, may be a misspelt seed.
fn has_odd_names(tree: &Expr) -> bool {
    let seedless = tree.terminals().iter().all(|terminal| terminal.seed().is_none());
    variables(tree)
        .any(|variable| seedless || variable.numbered().is_none_or(|name| name.stem != "v"))
}

fn note_odd_names(batches: &[Batch]) {
    let typed =
        batches.iter().filter(|batch| batch.results.is_none()).flat_map(|batch| &batch.trees);
    for Tree { source, expr, .. } in
        typed.filter(|tree| has_odd_names(&tree.expr)).take(MAX_NAME_NOTES)
    {
        note(format!(
            "{source}: only f0, f1, .. and g0, g1, .. are seeds, so these are additional \
             variables: {}",
            variables(expr).join(", ")
        ));
    }
}

/// Trees read as constructions.
#[derive(Args)]
pub(super) struct Constructions {
    #[command(flatten)]
    pub inputs: Inputs,
    /// The additional variables (default: the experiment's, or as many as the tree names)
    #[arg(long, value_name = "K")]
    extra_vars: Option<usize>,
    /// What the terminals stand for (default: the experiment's, or told from the terminals)
    #[arg(long, value_enum)]
    encoding: Option<Encoding>,
}

/// Constructions, and one for one the trees that they were read as.
#[derive(Default)]
pub(super) struct Loaded {
    pub trees: Vec<Tree>,
    pub constructions: Vec<Construction>,
}

impl Constructions {
    pub(super) fn load(&self) -> Result<Loaded> {
        let batches = self.inputs.sorted()?.batches;
        if batches.is_empty() {
            bail!(Input, "found no constructions; `gpcons evolve` makes some");
        }
        note_odd_names(&batches);
        let shape = Shape { encoding: self.encoding, extra_vars: self.extra_vars };
        let mut loaded = Loaded::default();
        for batch in &batches {
            for (at, tree) in batch.trees.iter().enumerate() {
                loaded.trees.push(tree.clone());
                loaded.constructions.push(batch.construction(at, shape)?);
            }
        }
        Ok(loaded)
    }
}

#[derive(Args)]
pub(super) struct Catalogues {
    /// A TOML file of further known constructions; repeat it for several
    #[arg(long = "catalogue", value_name = "FILE")]
    pub files: Vec<PathBuf>,
}

impl Catalogues {
    pub(super) fn prover(&self) -> Result<Prover> {
        self.files.iter().try_fold(Prover::new()?, Prover::catalogue_file)
    }
}
