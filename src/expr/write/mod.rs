//! Writes trees in other notations.

mod blif;
mod circuit;
pub(crate) mod dot;
pub(crate) mod latex;
mod paper;
mod pla;
mod two_level;
mod verilog;

use itertools::Itertools;

use super::read::Tree;
use super::{Expr, Node};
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

/// One line a tree, or for the circuit formats and DOT one document with all of them.
pub(crate) fn document(format: Format, trees: &[Tree]) -> Result<String> {
    let lines = |line: fn(&Expr) -> Result<String>| {
        trees.iter().map(|tree| Ok(line(&tree.expr).at(&tree.source)? + "\n")).collect()
    };
    match format {
        Format::Paper => lines(|expr| Ok(expr.to_string())),
        Format::Prefix => lines(|expr| Ok(prefix(expr))),
        Format::Anf => lines(two_level::anf),
        Format::Sop => lines(two_level::sum_of_products),
        Format::Latex => lines(|expr| Ok(format!("${}$", latex::formula(expr)))),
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

    /// What a drawing shows in a node.
    pub(crate) fn label(&self, node: Node) -> String {
        match node {
            Node::Const(value) => u8::from(value).to_string(),
            Node::Leaf(index) => self.terminals()[index as usize].to_string(),
            Node::Call(index) => self.terminals()[index as usize].seed().iter().join(""),
            Node::Op(op) => op.name().to_owned(),
        }
    }
}

fn prefix(expr: &Expr) -> String {
    let word =
        |&node: &Node| expr.label(node) + if matches!(node, Node::Call(_)) { "()" } else { "" };
    expr.nodes().iter().map(word).join(" ")
}

/// Writes a tree without recursion. `piece` appends the text that comes before operand `index`
/// of a node, or after its last; the flag tells the root.
fn spell(expr: &Expr, mut piece: impl FnMut(&mut String, Node, usize, bool)) -> String {
    let (mut text, mut open) = (String::new(), Vec::<(Node, usize)>::new());
    for &node in expr.nodes() {
        open.push((node, 0));
        while let Some((node, index)) = open.pop() {
            piece(&mut text, node, index, open.is_empty());
            if index < node.arity() {
                open.push((node, index + 1));
                break;
            }
        }
    }
    text
}

#[cfg(test)]
mod tests;
