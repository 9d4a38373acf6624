//! Genetic programming (GP): for constructions, and directly for functions.
//!
//! GP keeps a *population* of trees. Each has a *fitness*, the higher the better. Again and again,
//! two good trees are combined into a child by *crossover*, the child may be changed by *mutation*,
//! and it replaces a poor tree. Scoring one tree is an *evaluation*; a *run* is one population with
//! a budget of evaluations, and an [`Experiment`] is many runs with the same settings.
//!
//! A construction is scored on *groups* of seeds: it is applied to each, and the built functions'
//! nonlinearities are combined. The *training* groups decide its fitness; the *unseen* ones show
//! afterwards whether it works on other seeds too.
//!
//! Stored runs must come out the same in every release, so the order in which this module draws
//! random numbers is part of the file format.

mod cache;
mod direct;
mod engine;
mod experiment;
mod fitness;
pub(crate) mod generality;
mod genome;
mod lanes;
mod naming;
mod objective;
mod options;
mod own_code;
mod own_score;
mod performance;
mod run;
mod seed_file;
mod seed_kind;
mod seeds;
mod semantic;
mod semantics;
mod settings;
mod supply;
mod variation;

pub use experiment::Experiment;
pub(crate) use objective::Objective;
pub use options::{EvolveOptions, Fitness, GpOptions, Penalty, SearchOptions, SeedKind, Variation};
#[cfg(feature = "python")]
pub(crate) use own_code::OwnCode;
pub use performance::Score;
pub use run::Run;
pub(crate) use seed_file::{Wanted, read_seed_file};
pub(crate) use seeds::Draws;
pub(crate) use settings::{PaperName, Settings};
