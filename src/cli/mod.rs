//! The command line: one file for each command, with arguments in and output out.

mod apply;
mod build;
mod census;
mod common;
mod console;
mod equiv;
mod evolve;
mod figures;
mod find;
mod finding;
mod inputs;
mod inspect;
mod listing;
mod program;
mod progress;
mod properties;
mod prove;
mod saving;
mod sboxes;
mod search;
mod simplify;
mod study;
mod test;

pub use program::run_cli;
