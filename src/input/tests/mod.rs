//! The readers, tried on whole texts.

mod functions;
mod round_trip;
mod trees;
