//! What each command does: a request, a result, and every decision between them.
//!
//! The command line and Python only translate their arguments into a request, and a result into
//! output. Whatever either has to say meanwhile goes to its [`Listener`].

pub(crate) mod build;
pub(crate) mod constructions;
pub(crate) mod equiv;
pub(crate) mod experiment;
mod input;
pub(crate) mod inspect;
pub(crate) mod inspect_sboxes;
#[cfg(feature = "python")]
pub(crate) mod item;
mod listener;
#[cfg(feature = "python")]
pub(crate) mod sameness;
#[cfg(feature = "python")]
mod sbox_sameness;
pub(crate) mod seed_file;
pub(crate) mod simplify;
pub(crate) mod study;

pub(crate) use input::{Input, Sourced};
pub(crate) use listener::Listener;
