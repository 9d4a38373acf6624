//! `prove`, `test` and `census`, which judge constructions.

use std::path::PathBuf;

use itertools::Itertools;

use crate::construct::census::Census;
use crate::construct::listing::Listing;
use crate::construct::{Construction, Encoding, Proof, Prover, Shape};
use crate::corpus::Formula;
use crate::equiv::Relation;
use crate::error::{Context, Result};
use crate::evolve::generality::{self, SizeResult};
use crate::parallel;

/// Proofs are handed on in order, this many at a time.
const CHUNK: usize = 1024;

/// What the user says of the constructions' shape.
#[derive(Clone, Copy, clap::Args)]
pub(crate) struct GivenShape {
    /// The additional variables (default: the experiment's, or as many as the tree names)
    #[arg(long, value_name = "K")]
    pub extra_vars: Option<usize>,
    /// What the terminals stand for (default: the experiment's, or told from the terminals)
    #[arg(long, value_enum)]
    pub encoding: Option<Encoding>,
}

impl GivenShape {
    pub(super) fn constructions(self, formulas: &[Formula]) -> Result<Vec<Construction>> {
        let shape = Shape { encoding: self.encoding, extra_vars: self.extra_vars };
        formulas.iter().map(|formula| formula.construction_in(shape)).collect()
    }
}

#[derive(Default, clap::Args)]
pub(crate) struct Catalogues {
    /// A TOML file of further known constructions; repeat it for several
    #[arg(long = "catalogue", value_name = "FILE")]
    pub files: Vec<PathBuf>,
}

impl Catalogues {
    pub(crate) fn prover(&self) -> Result<Prover> {
        self.files.iter().try_fold(Prover::new()?, Prover::catalogue_file)
    }
}

#[derive(clap::Args)]
pub(crate) struct ProveRequest {
    #[command(flatten)]
    pub shape: GivenShape,
    #[command(flatten)]
    pub catalogues: Catalogues,
}

impl ProveRequest {
    /// `take` gets the proofs in order.
    pub(crate) fn run<'a>(
        &self,
        formulas: &'a [Formula],
        mut take: impl FnMut(&'a Formula, Proof) -> Result<()>,
    ) -> Result<()> {
        let prover = self.catalogues.prover()?;
        let pairs = formulas.iter().zip(self.shape.constructions(formulas)?).collect_vec();
        parallel::in_chunks(
            &pairs,
            CHUNK,
            |(formula, construction)| prover.prove(construction).at(formula.source()),
            |(formula, _), proof| take(formula, proof),
        )
    }
}

#[derive(clap::Args)]
pub(crate) struct TestRequest {
    #[command(flatten)]
    pub shape: GivenShape,
    /// The smallest function to build
    #[arg(long, default_value_t = 6, value_name = "N")]
    pub min_vars: usize,
    /// The largest function to build, up to 24
    #[arg(long, default_value_t = 18, value_name = "N")]
    pub max_vars: usize,
    /// The groups of seeds for each size
    #[arg(long, default_value_t = 8, value_name = "N")]
    pub groups: usize,
}

impl TestRequest {
    /// For each formula, a result for each size.
    pub(crate) fn run(&self, formulas: &[Formula], rng_seed: u64) -> Result<Vec<Vec<SizeResult>>> {
        let sizes = self.min_vars..=self.max_vars;
        generality::test(&self.shape.constructions(formulas)?, sizes, self.groups, rng_seed)
    }
}

#[derive(clap::Args)]
pub(crate) struct CensusRequest {
    /// Seeds, 1 to 6
    #[arg(long, default_value_t = 2, value_name = "S")]
    pub seeds: usize,
    /// Additional variables, 0 to 4; with 4 there can be one seed only
    #[arg(long, default_value_t = 2, value_name = "K")]
    pub extra_vars: usize,
    /// The relation whose classes are listed
    #[arg(long, value_enum, default_value_t)]
    pub relation: Relation,
    #[command(flatten)]
    pub wanted: Listing,
    #[command(flatten)]
    pub catalogues: Catalogues,
}

impl CensusRequest {
    pub(crate) fn run(&self) -> Result<Census> {
        self.catalogues.prover()?.census_of(
            &self.wanted,
            self.seeds,
            self.extra_vars,
            self.relation,
        )
    }
}
