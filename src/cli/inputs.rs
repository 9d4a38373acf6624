//! The arguments that several commands share.

use std::path::PathBuf;

use clap::Args;
use itertools::Itertools;

use super::console::{note, reading};
use crate::construct::{Construction, Encoding, Prover};
use crate::corpus::sources::{self, Batch};
use crate::error::{Result, bail};
use crate::expr::{Expr, Kind};

#[derive(Args)]
pub(super) struct Inputs {
    /// Files or folders; - is standard input (default: corpus)
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// A formula, in any notation; repeat it for several
    #[arg(short = 'e', long = "expr", value_name = "EXPR")]
    pub formulas: Vec<String>,
    /// Read `a XNOR b` as `NOT(a) OR b`, as some code by the paper's authors computes it
    #[arg(long)]
    pub xnor_implies: bool,
}

impl Inputs {
    pub(super) fn paths_or_corpus(&self) -> Vec<PathBuf> {
        if self.paths.is_empty() && self.formulas.is_empty() {
            vec!["corpus".into()]
        } else {
            self.paths.clone()
        }
    }

    pub(super) fn load(&self) -> Result<Vec<Batch>> {
        reading(self.xnor_implies, |reader| {
            sources::load(&self.paths_or_corpus(), &self.formulas, reader)
        })
    }

    /// The batches, and apart from them the direct searches that were only found in a folder.
    pub(super) fn load_apart_from_searches(&self) -> Result<(Vec<Batch>, Vec<Batch>)> {
        let (searches, others): (Vec<_>, Vec<_>) =
            self.load()?.into_iter().partition(|batch| batch.is_search() && !batch.named);
        for search in &searches {
            note(format_args!(
                "note: passed over {}: a direct search holds functions, not constructions",
                search.name
            ));
        }
        Ok((others, searches))
    }
}

/// A variable that is not `v0..`, or variables without any seed, may be a misspelt seed.
fn has_odd_names(tree: &Expr) -> bool {
    let mut variables =
        tree.terminals().iter().filter(|terminal| terminal.kind() == Kind::Variable);
    let seedless = tree.terminals().iter().all(|terminal| terminal.seed().is_none());
    variables.any(|variable| seedless || variable.numbered().is_none_or(|(stem, _)| stem != "v"))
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

impl Constructions {
    /// Where each construction comes from, and the constructions.
    pub(super) fn load(&self) -> Result<(Vec<String>, Vec<Construction>)> {
        let (batches, _) = self.inputs.load_apart_from_searches()?;
        if batches.is_empty() {
            bail!("found no constructions; `gpcons evolve` makes some");
        }
        for tree in batches
            .iter()
            .filter(|batch| batch.results.is_none())
            .flat_map(|batch| &batch.trees)
            .filter(|tree| has_odd_names(&tree.expr))
            .take(3)
        {
            let variables = tree
                .expr
                .terminals()
                .iter()
                .filter(|terminal| terminal.kind() == Kind::Variable)
                .join(", ");
            note(format_args!(
                "note: {}: only f0, f1, .. and g0, g1, .. are seeds, so these are additional variables: {variables}",
                tree.source
            ));
        }
        let trees =
            batches.iter().flat_map(|batch| (0..batch.trees.len()).map(move |at| (batch, at)));
        trees
            .map(|(batch, at)| {
                Ok((
                    batch.trees[at].source.clone(),
                    batch.construction(at, self.encoding, self.extra_vars)?,
                ))
            })
            .collect()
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
