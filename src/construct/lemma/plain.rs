//! Lemmas as plain text, for a terminal.

use itertools::Itertools;

use super::notation::{Case, Notation, Sign};
use crate::expr::block::{Spelling, Vector};
use crate::expr::{Expr, Terminal};

/// The conditions of cases line up, unless a value is longer than this.
const MAX_ALIGNED: usize = 48;

pub(in crate::construct) struct Plain;

impl Notation for Plain {
    fn math(&self, formula: &str) -> String {
        formula.to_owned()
    }

    fn sign(&self, sign: Sign) -> &'static str {
        match sign {
            Sign::AtLeast => ">=",
            Sign::AtMost => "<=",
            Sign::NotEqual => "!=",
            Sign::PlusOrMinus => "+-",
            Sign::Times => "*",
            Sign::InnerProduct => ".",
            Sign::Dots => "..",
            Sign::Nonlinearity => "nl",
        }
    }

    fn terminal(&self, terminal: &Terminal) -> String {
        terminal.to_string()
    }

    fn vector(&self, vector: &Vector) -> String {
        vector.spelt(&Spelling::PLAIN)
    }

    fn formula(&self, expr: &Expr) -> String {
        expr.to_string()
    }

    fn xor(&self, summands: &[String]) -> String {
        summands.join(" XOR ")
    }

    fn walsh(&self, summands: &[String]) -> String {
        format!("W[{}]", self.xor(summands))
    }

    fn power_of_two(&self, exponent: &str) -> String {
        format!("2^({exponent})")
    }

    fn hex(&self, digits: &str) -> String {
        digits.to_owned()
    }

    fn cases(&self, left: &str, cases: &[Case]) -> String {
        if let [only] = cases {
            return format!("    {left} = {}", only.value);
        }
        let width = cases.iter().map(|case| case.value.len()).max().unwrap_or(0).min(MAX_ALIGNED);
        let mut lines = cases.iter().map(|Case { value, condition, .. }| {
            format!("    {left} = {value:width$}   if {condition}")
        });
        lines.join("\n")
    }

    fn lemma(&self, lines: &[String], _: bool) -> String {
        lines.join("\n")
    }
}
