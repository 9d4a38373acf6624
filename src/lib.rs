//! Evolve, simplify, classify and prove constructions of balanced, highly nonlinear Boolean
//! functions. This library does what the `gpcons` commands do.
//!
//! | Command | Start from |
//! |---|---|
//! | `evolve`, `search` | [`Experiment`], and [`Results`] for what is stored |
//! | `find` | [`Finder`], and [`Findings`] for what is stored |
//! | `simplify` | [`Simplifier`], with [`read_trees`] and [`Expr::write`] |
//! | `equiv` | [`classify`], [`compare`] and [`Report`]; for whole functions, [`EaOptions`] |
//! | `equiv --sbox` | [`SBoxOptions`] |
//! | `prove`, `census` | [`Prover`] |
//! | `test`, `apply`, `build` | [`test()`], [`Construction::apply`] and [`BuildOptions`] |
//! | `inspect` | [`ReadOptions::functions`] and [`TruthTable::measure`]; [`SBox`] |
//! | `study` | [`Experiment::run_into`] for each experiment, or [`run_cli`] |
//!
//! [`Control`] watches and stops long calls.
//!
//! # The whole pipeline
//!
//! ```
//! use gpcons::{Construction, EvolveOptions, Experiment, Prover, Relation, Simplifier, Verdict};
//!
//! // Evolve: the paper's experiment (2,5,12,B), on a small budget.
//! let mut options = EvolveOptions::default();
//! options.gp.runs = 4;
//! options.gp.evals = 20_000;
//! let folder = tempfile::tempdir()?;
//! let results = Experiment::evolve(&options)?.run_into(folder.path().join("corpus"))?;
//!
//! // Simplify the trees, and sort them into classes.
//! let simplifier = Simplifier::new();
//! let mut trees = Vec::new();
//! for run in &results.runs {
//!     trees.push(simplifier.simplify(&run.expr)?.expr);
//! }
//! let classes = gpcons::classify(&trees, Relation::Affine)?;
//! assert!(classes.len() <= 2);
//!
//! // Prove one tree of each class, and try it on real seeds.
//! let prover = Prover::new()?;
//! for class in &classes {
//!     let construction = Construction::new(trees[class[0]].clone())?;
//!     assert_eq!(prover.prove(&construction)?.verdict, Verdict::General);
//!     assert_eq!(gpcons::test(&[construction], 9..=9, 8, 0)?[0][0].nonlinearity, 240);
//! }
//!
//! gpcons::Report::new(&[results])?.write(folder.path().join("reports"))?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod boolean;
mod cli;
mod construct;
mod control;
mod corpus;
mod equiv;
mod error;
mod evolve;
mod expr;
mod find;
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzzing;
mod input;
mod job;
mod measure;
mod message;
mod naming;
mod paper;
mod parallel;
#[cfg(feature = "python")]
#[doc(hidden)]
pub mod python;
mod random;
mod report;
mod sbox;
mod simplify;
mod study;
mod symmetry;
mod words;

pub use boolean::{BitOrder, TruthTable};
pub use cli::run_cli;
pub use construct::build::{BuildOptions, Built, Family, build};
pub use construct::census::{Census, CensusClass};
pub use construct::{Construction, Encoding, Known, Proof, Prover, Seeds, Verdict, Witness};
pub use control::Control;
pub use corpus::{
    Findings, Formula, Results,
    load::{Reading, read_trees},
};
pub use equiv::ea::{EaComparison, EaForm, EaMap, EaOptions};
pub use equiv::sbox::{SBoxComparison, SBoxMap, SBoxOptions};
pub use equiv::{Comparison, Relation, Transformation, classify, compare};
pub use error::{Error, ErrorKind, Result};
pub use evolve::generality::{SizeResult, test};
pub use evolve::{
    EvolveOptions, Experiment, Fitness, GpOptions, Penalty, Run, Score, SearchOptions, SeedKind,
    Variation,
};
pub use expr::Expr;
pub use expr::write::{CubeCount, Document, Format};
pub use find::{FindOptions, Finder, Finding, TriedGroup};
pub use input::{Form, Found, Plus, ReadOptions};
pub use measure::{Properties, Value};
pub use report::Report;
pub use sbox::SBox;
pub use simplify::{Simplified, Simplifier, Step};
pub use symmetry::Immunity;
