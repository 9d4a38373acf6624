//! The readers, tried on whole texts.

mod circuits;
mod functions;
mod readings;
mod round_trip;
mod surrounded;
mod trees;
