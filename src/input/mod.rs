//! From users' text to formulas and truth tables.
//!
//! | Step | Files |
//! |---|---|
//! | Find the files, and decode them | `files`, `text` |
//! | Tell a whole file's form | `detect`; then `json`, `pla`, `ecf` or `foreign` |
//! | Cut other text into notes, formulas and values | `statements`; `labels`, `prose`, `values` |
//! | Settle what could be either, by the rest of the file | `listing`, with `evidence` |
//! | Read a formula | `written`, then `formula`; `hints` notes its other readings |
//! | Read values | `blocks` chooses among `rows`, `tables`, `sboxes` and `supports` |
//! | Decide which name is which variable | `numbering` |
//! | Hand over what the command needs | `trees`, or `functions` with `found` |

mod blocks;
mod detect;
mod ecf;
mod entry;
mod evidence;
mod files;
mod foreign;
pub(crate) mod formula;
mod found;
mod functions;
mod groups;
mod hints;
pub(crate) mod json;
mod labels;
mod listing;
mod numbering;
mod options;
mod pla;
mod prose;
mod reader;
mod rows;
mod sboxes;
mod statements;
mod supports;
mod tables;
mod text;
mod trees;
mod values;
mod written;

pub(crate) use detect::holding;
pub(crate) use entry::Entry;
pub(crate) use evidence::Leaning;
pub(crate) use files::{Holding, Origin, files};
pub use found::Found;
pub(crate) use found::Tabulated;
pub use options::{Form, Plus, ReadOptions};
pub(crate) use reader::Reader;
pub(crate) use tables::Lone;
pub(crate) use tables::{single_table, unambiguous_hex};
pub(crate) use text::{Fault, Line, Text};

#[cfg(test)]
mod tests;
