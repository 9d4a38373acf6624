//! Reads trees and functions from text, telling the notation by the text itself.

mod ecf;
mod infix;
mod lexer;
mod lines;
mod parser;
mod pla;
mod prefix;
pub(crate) mod tables;

use std::str::FromStr;

use super::{Expr, Terminal};
use crate::error::{Error, Result};
use crate::text::{Line, Text, excerpt};
pub(super) use lexer::is_plain_name;
pub(crate) use parser::formula;

/// A tree, and where it was found.
#[derive(Clone, Debug)]
pub(crate) struct Tree {
    pub source: String,
    pub expr: Expr,
    /// For an output of a circuit: its name, and the circuit's inputs in their order.
    pub ports: Option<(String, Vec<Terminal>)>,
}

impl Tree {
    pub(crate) fn new(source: String, expr: Expr) -> Self {
        Self { source, expr, ports: None }
    }
}

/// How to read, and what the reader has to tell the user.
#[derive(Default)]
pub(crate) struct Reader {
    /// Read `a XNOR b` as `NOT(a) OR b`.
    pub xnor_implies: bool,
    pub warnings: Vec<String>,
}

impl Reader {
    /// All trees of a PLA, an ECF log, or a list of formulas.
    pub(crate) fn trees(&mut self, text: &Text) -> Result<Vec<Tree>> {
        text.check()?;
        let trees = if pla::is_pla(text) {
            pla::trees(text)
        } else if ecf::is_log(text) {
            ecf::trees(text, self.xnor_implies)
        } else {
            lines::trees(text, self)
        };
        trees.map_err(|fault| text.error(fault))
    }

    fn note_title(&mut self, text: &Text, title: Line) {
        self.warnings.push(format!(
            "{}: took {} as a title",
            text.place(title.number),
            excerpt(title.text)
        ));
    }

    /// The whole text as one formula.
    pub(crate) fn formula(&self, text: &Text) -> Result<Expr> {
        formula(&text.content, self.xnor_implies).map_err(|fault| text.error(fault))
    }
}

/// Whether a file is meant to hold trees, be they well formed or not.
pub(crate) fn holds_trees(text: &Text) -> bool {
    text.check().is_ok() && (pla::is_pla(text) || ecf::is_log(text) || lines::holds_formulas(text))
}

impl FromStr for Expr {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Reader::default().formula(&Text::new("formula", text))
    }
}

#[cfg(test)]
mod tests;
