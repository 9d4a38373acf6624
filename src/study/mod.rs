//! A *study*: many experiments, described by one file and run as a whole.
//!
//! `grid` reads the file, and `plan` makes the experiments of it. To run on several machines, the
//! runs are dealt out into `shards`, which `slurm` can hand to a cluster.

pub(crate) mod grid;
mod jobs;
mod plan;
pub(crate) mod shards;
pub(crate) mod slurm;

pub(crate) use plan::{BuiltIn, Overrides, Study};
