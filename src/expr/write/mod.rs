//! Writes trees in other notations: one file for each, and [`document`] to choose among them.

mod blif;
mod circuit;
pub(crate) mod dot;
pub(crate) mod latex;
pub(crate) mod latex_text;
mod paper;
mod pla;
mod two_level;
mod verilog;
mod walk;

use super::{Expr, Tree};
use crate::error::{Context, Result};
use circuit::Circuit;

/// A notation to write trees in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// The paper's notation
    #[value(alias = "infix")]
    Paper,
    /// Operators first, without parentheses, as ECF writes trees
    Prefix,
    /// The algebraic normal form, as SageMath writes it
    Anf,
    /// A minimised sum of products
    Sop,
    /// Espresso's PLA, with minimised covers
    Pla,
    /// The Berkeley Logic Interchange Format
    Blif,
    /// A Verilog module
    Verilog,
    /// A LaTeX formula
    Latex,
    /// A Graphviz drawing
    Dot,
}

fn one_a_line(trees: &[Tree], line: fn(&Expr) -> Result<String>) -> Result<String> {
    trees.iter().map(|tree| Ok(line(&tree.expr).at(&tree.source)? + "\n")).collect()
}

/// One line a tree, or for the circuit formats and DOT one document with all of them.
pub(crate) fn document(format: Format, trees: &[Tree]) -> Result<String> {
    match format {
        Format::Paper => one_a_line(trees, |expr| Ok(expr.to_string())),
        Format::Prefix => one_a_line(trees, |expr| Ok(paper::prefix(expr))),
        Format::Anf => one_a_line(trees, two_level::anf),
        Format::Sop => one_a_line(trees, two_level::sum_of_products),
        Format::Latex => one_a_line(trees, |expr| Ok(latex::paragraph(expr))),
        Format::Pla => pla::document(&Circuit::of(trees)),
        Format::Blif => Ok(blif::document(&Circuit::of(trees))),
        Format::Verilog => Ok(verilog::document(&Circuit::of(trees))),
        Format::Dot => Ok(dot::document(trees)),
    }
}

impl Expr {
    /// The tree in another notation, ending in a newline.
    ///
    /// # Errors
    /// If the notation needs the truth table, and the tree has more than 24 terminals.
    pub fn write(&self, format: Format) -> Result<String> {
        document(format, &[Tree::new("formula".to_owned(), self.clone())])
    }
}

#[cfg(test)]
mod tests;
