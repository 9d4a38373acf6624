//! The pieces of mathematics that a lemma is made of.

use crate::expr::block::Vector;
use crate::expr::{Expr, Terminal};

/// Signs that the notations spell differently.
#[derive(Clone, Copy)]
pub(in crate::construct) enum Sign {
    AtLeast,
    AtMost,
    NotEqual,
    /// In front of a value of either sign.
    PlusOrMinus,
    /// Between two numbers.
    Times,
    /// Between two vectors, with its spaces.
    InnerProduct,
    /// For terms that are left out.
    Dots,
    /// The function that gives the nonlinearity.
    Nonlinearity,
}

/// One line of a definition by cases.
pub(in crate::construct) struct Case {
    pub value: String,
    pub condition: String,
    /// The length of the two as plain text, by which a notation can tell whether they fit a line.
    pub length: usize,
}

/// A way to write a lemma. Unless said otherwise, arguments and results are mathematics.
pub(in crate::construct) trait Notation {
    /// Mathematics within a sentence.
    fn math(&self, formula: &str) -> String;

    fn sign(&self, sign: Sign) -> &'static str;

    fn terminal(&self, terminal: &Terminal) -> String;

    fn vector(&self, vector: &Vector) -> String;

    fn formula(&self, expr: &Expr) -> String;

    fn xor(&self, summands: &[String]) -> String;

    /// The Walsh transform of the XOR of some functions.
    fn walsh(&self, summands: &[String]) -> String;

    /// Two to the power of more than one letter.
    fn power_of_two(&self, exponent: &str) -> String;

    /// Hex digits within a sentence.
    fn hex(&self, digits: &str) -> String;

    /// `left = ..` by cases, on lines of its own. A single case goes without its condition.
    fn cases(&self, left: &str, cases: &[Case]) -> String;

    /// The whole lemma. `has_long_parts` tells that a sentence has a long formula or list in it.
    fn lemma(&self, lines: &[String], has_long_parts: bool) -> String;
}
