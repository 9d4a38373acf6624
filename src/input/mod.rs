//! From users' text to formulas and truth tables.
//!
//! Reading has three stages. [`files`] finds the files, and [`Text`] decodes each. Then `trees` or
//! `functions` tells from the text itself what form it has. Last, the file for that form reads it:
//! `lines` for lists of formulas, `pla`, `ecf`, `json` or `tables`.

mod ecf;
mod files;
pub(crate) mod formula;
mod functions;
pub(crate) mod json;
mod lines;
mod numbering;
mod pla;
mod prose;
mod reader;
mod tables;
mod text;
mod trees;

pub(crate) use files::{Origin, files};
pub(crate) use functions::Total;
pub(crate) use reader::Reader;
pub(crate) use tables::{Form, Found, TableOptions, unambiguous_hex};
pub(crate) use text::{Fault, Line, Text};

#[cfg(test)]
mod tests;
