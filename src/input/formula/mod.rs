//! Reads one formula, in any notation.
//!
//! `lexer` splits the text into tokens, and `products` finds the products that have no sign. The
//! grammars `infix` and `prefix` then try in turn; no text means different things in the two.

mod block;
mod infix;
mod lexer;
mod parser;
pub(super) mod polynomial;
mod prefix;
mod products;
mod reading;
mod token;

pub(super) use lexer::{Dialect, without_ending};
pub(crate) use reading::read;
pub(super) use reading::{Formula, Habits, read_as};
