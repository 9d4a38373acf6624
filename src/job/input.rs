//! A command's input, read as whichever kind of thing the command takes.

use itertools::Itertools;
use serde::Serialize;

use super::listener::Listener;
use crate::corpus::load::{self, Collection, Sources};
use crate::corpus::{Batch, Formula};
use crate::error::{Result, bail};
use crate::expr::{Expr, Terminal, Tree};
use crate::input::{Origin, ReadOptions, Reader, Selection, Tabulated};
use crate::report::sbox_classes::SBoxFile;

const MAX_NAME_NOTES: usize = 3;

/// Files and texts, and how to read them.
pub(crate) struct Input {
    pub sources: Sources,
    pub options: ReadOptions,
    pub selection: Selection,
}

/// A result's fields, after a `source` and any `label` that say which input it is about.
#[derive(Serialize)]
pub(crate) struct Sourced<'a, T> {
    pub source: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label: Option<&'a str>,
    #[serde(flatten)]
    pub result: T,
}

impl<'a, T> Sourced<'a, T> {
    pub(crate) fn about(tree: &'a Tree, result: T) -> Self {
        Self { source: &tree.source, label: tree.label.as_deref(), result }
    }
}

/// Batches, by what they hold.
#[derive(Default)]
pub(super) struct Batches {
    pub of_trees: Vec<Batch>,
    /// The files of `search` and `find` that were only found in a folder.
    pub of_searches: Vec<Batch>,
}

impl Input {
    fn read<T>(
        &self,
        listener: &dyn Listener,
        load: impl FnOnce(&Sources, &mut Reader) -> Result<T>,
    ) -> Result<T> {
        let mut reader = Reader::new(self.options);
        reader.selection = self.selection.clone();
        listener.reading(reader, |reader| load(&self.sources, reader))
    }

    /// All trees, of which some may have don't cares.
    pub(crate) fn formulas(&self, listener: &dyn Listener) -> Result<Vec<Formula>> {
        let batches = self.read(listener, |sources, reader| {
            reader.takes_dont_cares = true;
            load::batches(sources, reader)
        });
        Ok(Formula::all_of(batches?))
    }

    /// All functions and S-boxes.
    pub(crate) fn tables(&self, listener: &dyn Listener) -> Result<Vec<Tabulated>> {
        self.read(listener, load::tables)
    }

    /// Whole functions, file by file.
    pub(super) fn collections(&self, listener: &dyn Listener) -> Result<Vec<Collection>> {
        self.read(listener, |sources, reader| {
            load::collections(sources, load::Constructions::Refused, reader)
        })
    }

    /// S-boxes, file by file.
    pub(crate) fn sbox_files(&self, listener: &dyn Listener) -> Result<Vec<SBoxFile>> {
        let mut reader = Reader::new(self.options.for_sboxes());
        reader.selection = self.selection.clone();
        let collections = listener.reading(reader, |reader| {
            load::collections(&self.sources, load::Constructions::Refused, reader)
        })?;
        let files = collections.into_iter().map(|Collection { name, items }| {
            Ok(SBoxFile { name, sboxes: Tabulated::sboxes(items)? })
        });
        files.collect()
    }

    pub(super) fn batches(&self, listener: &dyn Listener) -> Result<Batches> {
        let mut of_trees = self.read(listener, load::batches)?;
        let of_searches = of_trees
            .extract_if(.., |batch| {
                (batch.is_search() || batch.findings.is_some()) && batch.origin == Origin::InFolder
            })
            .collect_vec();
        for Batch { name, .. } in of_searches.iter().filter(|batch| batch.is_search()) {
            let why = "a direct search holds functions, not constructions";
            listener.note(format!("passed over {name}: {why}").into());
        }
        Ok(Batches { of_trees, of_searches })
    }

    /// The trees that are to be taken as constructions.
    pub(crate) fn constructions(&self, listener: &dyn Listener) -> Result<Vec<Formula>> {
        let batches = self.batches(listener)?.of_trees;
        if batches.is_empty() {
            bail!(Input, "found no constructions; `gpcons evolve` makes some");
        }
        note_odd_names(&batches, listener);
        Ok(Formula::all_of(batches))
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

fn note_odd_names(batches: &[Batch], listener: &dyn Listener) {
    let typed =
        batches.iter().filter(|batch| batch.results.is_none()).flat_map(|batch| &batch.trees);
    for Tree { source, expr, .. } in
        typed.filter(|tree| has_odd_names(&tree.expr)).take(MAX_NAME_NOTES)
    {
        let note = format!(
            "{source}: only f0, f1, .. and g0, g1, .. are seeds, so these are additional \
             variables: {}",
            variables(expr).join(", ")
        );
        listener.note(note.into());
    }
}
