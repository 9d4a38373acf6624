//! Constructions of balanced, highly nonlinear Boolean functions.

mod boolean;
mod cli;
mod construct;
mod corpus;
mod equiv;
mod error;
mod evolve;
mod expr;
mod random;
mod report;
mod simplify;
mod text;

pub use boolean::{BitOrder, Properties, TruthTable};
pub use cli::run_cli;
pub use construct::{
    Construction, Encoding, Known, Proof, Prover, Seeds, Verdict, Witness,
    build::{Built, build},
    census::{Census, CensusClass},
};
pub use corpus::{Results, sources::read_trees};
pub use equiv::{Comparison, Relation, Transformation, classify, compare};
pub use error::{Error, Result};
pub use evolve::{
    EvolveOptions, Experiment, Fitness, GpOptions, Penalty, Run, Score, SearchOptions, SeedKind,
    Variation,
    generality::{SizeResult, test},
};
pub use expr::{Expr, write::Format};
pub use report::Report;
pub use simplify::{Simplified, Simplifier, Step};
