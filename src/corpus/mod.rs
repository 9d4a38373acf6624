//! Results on disk: experiment files, folders of inputs, studies and their shards.

mod format;
pub(crate) mod functions;
pub(crate) mod runner;
pub(crate) mod shards;
pub(crate) mod slurm;
pub(crate) mod sources;
mod store;
pub(crate) mod study;

pub use format::Results;
