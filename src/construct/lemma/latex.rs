//! Lemmas as LaTeX, which fit the page of an `article`.
//!
//! Displayed mathematics breaks neither across lines nor across pages. So only a few short cases
//! are displayed; others become a list in running mathematics, which TeX breaks by itself.

use itertools::Itertools;

use super::notation::{Case, Notation, Sign};
use crate::expr::block::Vector;
use crate::expr::write::{latex, latex_text};
use crate::expr::{Expr, Terminal};

/// The most cases in one display, and the longest that each may be as plain text.
const MAX_DISPLAYED_CASES: usize = 16;
const MAX_DISPLAYED_LENGTH: usize = 54;
/// A subscript cannot be broken, so a longer XOR there is set in several rows.
const SUMMANDS_IN_A_ROW: usize = 5;
/// A table may be cut after so many hex digits.
const HEX_PIECE: usize = 16;

pub(in crate::construct) struct Latex;

fn displayed(left: &str, cases: &[Case]) -> String {
    if let [only] = cases {
        return format!("\\[ {left} = {} \\]", only.value);
    }
    let mut rows =
        cases.iter().map(|case| format!("  {} & \\text{{if }} {}", case.value, case.condition));
    format!("\\[ {left} = \\begin{{cases}}\n{}\n\\end{{cases}} \\]", rows.join(" \\\\\n"))
}

fn listed(left: &str, cases: &[Case]) -> String {
    let mut items = cases.iter().map(|Case { value, condition, .. }| {
        let condition =
            if cases.len() > 1 { format!("\\quad if ${condition}$") } else { String::new() };
        format!("  \\item ${left} = {value}${condition}")
    });
    let layout = "\\leftmargin=3em \\itemindent=-2em \\itemsep=0pt";
    format!("\\begin{{list}}{{}}{{{layout}}}\\raggedright\n{}\n\\end{{list}}", items.join("\n"))
}

impl Notation for Latex {
    fn math(&self, formula: &str) -> String {
        format!("${formula}$")
    }

    fn sign(&self, sign: Sign) -> &'static str {
        match sign {
            Sign::AtLeast => "\\ge",
            Sign::AtMost => "\\le",
            Sign::NotEqual => "\\ne",
            Sign::PlusOrMinus => "\\pm ",
            Sign::Times => "\\cdot",
            Sign::InnerProduct => " \\cdot ",
            Sign::Dots => "\\dots",
            Sign::Nonlinearity => "\\mathrm{nl}",
        }
    }

    fn terminal(&self, terminal: &Terminal) -> String {
        latex::terminal(terminal)
    }

    fn vector(&self, vector: &Vector) -> String {
        vector.spelt(&latex::BLOCKS)
    }

    fn formula(&self, expr: &Expr) -> String {
        latex::formula(expr)
    }

    fn xor(&self, summands: &[String]) -> String {
        summands.join(" \\oplus ")
    }

    fn walsh(&self, summands: &[String]) -> String {
        if summands.len() <= SUMMANDS_IN_A_ROW {
            return format!("W_{{{}}}", self.xor(summands));
        }
        let mut rows = summands.chunks(SUMMANDS_IN_A_ROW).map(|row| self.xor(row));
        format!("W_{{\\substack{{{}}}}}", rows.join(" \\\\ \\oplus "))
    }

    fn power_of_two(&self, exponent: &str) -> String {
        format!("2^{{{exponent}}}")
    }

    fn hex(&self, digits: &str) -> String {
        latex_text::in_pieces(digits, HEX_PIECE, |piece| format!("\\texttt{{{piece}}}"))
    }

    fn cases(&self, left: &str, cases: &[Case]) -> String {
        let fits = cases.len() <= MAX_DISPLAYED_CASES
            && cases.iter().all(|case| case.length <= MAX_DISPLAYED_LENGTH);
        if fits { displayed(left, cases) } else { listed(left, cases) }
    }

    fn lemma(&self, lines: &[String], has_long_parts: bool) -> String {
        // Both keep TeX from running into the margin when it finds no good place to end a line.
        let layout = if has_long_parts { "\\raggedright" } else { "\\emergencystretch=6em" };
        format!("\\begin{{lemma}}{layout}\n{}\n\\end{{lemma}}", lines.join("\n"))
    }
}
