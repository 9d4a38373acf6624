//! Writes trees in other notations: one file for each, and [`document`] to choose among them.

mod blif;
mod c;
mod circuit;
mod covered;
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
use crate::parallel;
use circuit::Circuit;
use covered::Covered;
pub use covered::CubeCount;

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
    /// A sum of few products
    Sop,
    /// Espresso's PLA, with few cubes
    Pla,
    /// The Berkeley Logic Interchange Format
    Blif,
    /// A Verilog module
    Verilog,
    /// A LaTeX formula
    Latex,
    /// A Graphviz drawing
    Dot,
    /// A C function that computes 64 values at once
    C,
}

fn one_a_line(trees: &[Tree], line: fn(&Expr) -> Result<String>) -> Result<String> {
    trees.iter().map(|tree| Ok(line(&tree.expr).at(&tree.source)? + "\n")).collect()
}

/// Trees in some notation. Its fields are those that `simplify --to` adds to the JSON.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Document {
    /// It ends in a newline.
    pub text: String,
    /// For the notations that write covers: those of all trees together.
    #[serde(flatten)]
    pub cubes: Option<CubeCount>,
}

fn sums_of_products(trees: &[Tree]) -> Result<Document> {
    let mut text = String::new();
    let mut total = CubeCount { cubes: 0, is_minimum: true };
    let lines = parallel::try_map(trees, |tree| {
        Covered::of(tree).map(|own| (two_level::sum_of_products(&own), own.count()))
    });
    for (line, count) in lines? {
        text += &(line + "\n");
        total.cubes += count.cubes;
        total.is_minimum &= count.is_minimum;
    }
    Ok(Document { text, cubes: Some(total) })
}

/// One line a tree, or for the circuit formats and DOT one document with all of them.
pub(crate) fn document(format: Format, trees: &[Tree]) -> Result<Document> {
    let text = match format {
        Format::Sop => return sums_of_products(trees),
        Format::Pla => return pla::document(trees),
        Format::Paper => one_a_line(trees, |expr| Ok(expr.to_string()))?,
        Format::Prefix => one_a_line(trees, |expr| Ok(paper::prefix(expr)))?,
        Format::Anf => one_a_line(trees, two_level::anf)?,
        Format::Latex => one_a_line(trees, |expr| Ok(latex::paragraph(expr)))?,
        Format::Blif => blif::document(&Circuit::of(trees)),
        Format::Verilog => verilog::document(&Circuit::of(trees)),
        Format::C => c::document(&Circuit::of(trees))?,
        Format::Dot => dot::document(trees),
    };
    Ok(Document { text, cubes: None })
}

impl Expr {
    /// The tree in another notation, ending in a newline.
    ///
    /// # Errors
    /// If the notation needs the truth table, and the tree has more than 24 terminals.
    pub fn write(&self, format: Format) -> Result<String> {
        Ok(document(format, &[Tree::new("formula".to_owned(), self.clone())])?.text)
    }
}

#[cfg(test)]
mod tests;
