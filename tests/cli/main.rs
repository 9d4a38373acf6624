//! The binary, used as its users use it.

mod constructions;
mod docs;
mod equivalence;
mod errors;
mod experiments;
mod faults;
mod find;
mod forms;
mod functions;
mod labels;
mod limits;
mod properties;
mod reports;
mod sboxes;
mod scores;
mod settings;
mod slurm;
mod studies;
mod support;
mod trees;
