//! Genetic programming: for constructions, and directly for functions.

mod cache;
mod direct;
mod engine;
mod experiment;
mod fitness;
pub(crate) mod generality;
mod genome;
mod lanes;
mod options;
mod seeds;
mod semantic;
mod settings;
mod variation;

pub(crate) use experiment::Setup;
pub use experiment::{Experiment, Run, Score};
pub use options::{EvolveOptions, Fitness, GpOptions, Penalty, SearchOptions, SeedKind, Variation};
pub(crate) use seeds::{Wanted, read_seed_file};
pub(crate) use settings::Settings;
