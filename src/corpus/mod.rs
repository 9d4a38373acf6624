//! The *corpus*: experiments on disk, one file each.
//!
//! `format` says what such a file holds, `store` writes one safely, and `runner` computes the runs
//! that it lacks. `load` gathers the input of a command, from these files and from all others.

mod batch;
mod format;
mod formula;
pub(crate) mod load;
mod lock;
mod parts;
mod plan;
mod results;
pub(crate) mod runner;
pub(crate) mod store;

pub(crate) use batch::Batch;
pub(crate) use format::Stored;
pub use formula::Formula;
#[cfg(feature = "python")]
pub(crate) use lock::take_inherited_descriptors;
pub(crate) use plan::{Plan, Record};
pub(crate) use results::Kinds;
pub use results::{Findings, Results};
