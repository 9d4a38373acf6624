//! Boolean functions as truth tables: their spectra and normal forms.
//!
//! A *Boolean function* of n variables maps n bits to one. Its *truth table* lists the value for
//! each of the 2^n inputs, which are called *rows* or *points*. Throughout, `+` between bits is XOR
//! (arithmetic in the field GF(2)), and `a.x` is the parity of `a & x`.
//!
//! | Term | Meaning |
//! |---|---|
//! | weight | The number of rows on which the function is 1 |
//! | balanced | That is half of all rows |
//! | affine function | `a.x + c`, for a *mask* `a` and a constant `c`; *linear* if `c` is 0 |
//! | Walsh value `W(a)` | The rows on which the function equals `a.x`, less the other rows |
//! | spectrum, peak | All Walsh values, and the largest of their magnitudes |
//! | nonlinearity | The fewest rows to change to get an affine function: `(2^n - peak) / 2` |
//! | bent | All Walsh values have the magnitude `2^(n/2)`, the least that the peak can be |
//!
//! Ciphers need functions that are balanced and highly nonlinear.

pub(crate) mod anf;
pub(crate) mod cover;
pub(crate) mod digits;
pub(crate) mod field;
pub(crate) mod immunity;
pub(crate) mod kernel;
pub(crate) mod linear;
pub(crate) mod products;
pub(crate) mod records;
mod sample;
mod table;
mod word;
pub(crate) mod zeros;

pub use digits::BitOrder;
pub(crate) use table::MAX_VARS;
pub use table::TruthTable;
pub(crate) use word::{WORD_VARIABLES, all_bits, bits, flipped_word, variable_word, word_count};
