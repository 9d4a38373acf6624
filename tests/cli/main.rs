//! The binary, used as its users use it.

mod constructions;
mod docs;
mod experiments;
mod faults;
mod functions;
mod limits;
mod reports;
mod studies;
mod support;
mod trees;
