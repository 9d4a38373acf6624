//! Boolean functions as truth tables: their spectra, normal forms and cryptographic properties.

pub(crate) mod anf;
pub(crate) mod cover;
pub(crate) mod digits;
mod immunity;
pub(crate) mod kernel;
mod properties;
pub(crate) mod records;
mod sample;
mod table;

pub use digits::BitOrder;
pub use properties::Properties;
pub use table::TruthTable;
pub(crate) use table::{MAX_VARS, WORD_VARIABLES, bits, variable_word, word_count};
