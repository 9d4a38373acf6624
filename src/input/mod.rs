//! From users' text to formulas and truth tables.
//!
//! | Step | Files |
//! |---|---|
//! | Find the files, and the part that the user chose | `files`, `text`, `selection` |
//! | Tell a whole file's form | `detect`; then `json`, `pla`, `ecf`, `circuits` or `foreign` |
//! | Cut other text into notes, formulas and values | `statements`; `labels`, `prose`, `values` |
//! | Take an index out of the values | `pairs`, `headed`; `indexed` |
//! | Settle what could be either, by the rest of the file | `listing`; `evidence`, `figures` |
//! | Read a formula | `written`, then `formula`; `hints` notes its other readings |
//! | Read a polynomial over a field | `trace`, `modulus` |
//! | Choose a reading for values | `blocks`; `shape`, `readings` |
//! | Read them | `rows`, `tables`, `sboxes`, `supports`, `minterms`, `decimal`; `literals` |
//! | Decide which name is which variable | `numbering` |
//! | Say what was read; hand it over | `layout`, `account`; `trees`, or `functions` with `found` |

mod account;
mod blocks;
mod circuits;
mod decimal;
mod detect;
mod ecf;
mod entry;
mod evidence;
mod figures;
mod files;
mod foreign;
pub(crate) mod formula;
mod found;
mod functions;
mod groups;
mod headed;
mod hints;
mod indexed;
pub(crate) mod json;
mod labels;
mod layout;
mod listing;
mod literals;
mod long_lists;
mod minterms;
pub(crate) mod modulus;
mod numbering;
mod options;
mod pairs;
mod pla;
mod prose;
mod reader;
mod readings;
mod rows;
mod sboxes;
mod selection;
mod shape;
mod statements;
mod supports;
mod tables;
mod text;
mod trace;
mod trees;
mod values;
mod written;

pub(crate) use detect::holding;
pub(crate) use entry::Entry;
pub(crate) use evidence::Leaning;
pub(crate) use files::{Holding, Origin, files};
pub use found::Found;
pub(crate) use found::{FoundSBox, Tabulated};
pub(crate) use layout::Layout;
pub use options::{Form, Plus, ReadOptions};
pub(crate) use reader::Reader;
#[cfg(feature = "python")]
pub(crate) use sboxes::looks_like_an_sbox;
pub(crate) use selection::Selection;
pub(crate) use tables::Lone;
#[cfg(feature = "python")]
pub(crate) use tables::single_table;
pub(crate) use tables::unambiguous_hex;
pub(crate) use text::{Fault, Line, Text};

#[cfg(test)]
mod tests;
