//! The steps of a derivation, and a whole derivation as text or LaTeX.

use std::fmt;

use itertools::Itertools;
use serde::Serialize;

use crate::expr::write::{latex, latex_text};
use crate::expr::{Expr, Terminal};
use crate::words::one_line;

#[derive(Clone, Debug)]
enum Phrase {
    Text(String),
    Formula(Expr),
    /// A terminal with its value.
    Value(Terminal, bool),
}

/// A sentence with formulas in it, which LaTeX sets as such.
#[derive(Clone, Debug, Default)]
pub(super) struct Reason(Vec<Phrase>);

impl<T: Into<String>> From<T> for Reason {
    fn from(text: T) -> Self {
        Self::default().text(text)
    }
}

impl Reason {
    pub(super) fn text(mut self, text: impl Into<String>) -> Self {
        self.0.push(Phrase::Text(text.into()));
        self
    }

    pub(super) fn formula(mut self, formula: Expr) -> Self {
        self.0.push(Phrase::Formula(formula));
        self
    }

    pub(super) fn value(mut self, terminal: &Terminal, value: bool) -> Self {
        self.0.push(Phrase::Value(terminal.clone(), value));
        self
    }

    fn latex(&self) -> String {
        let mut phrases = self.0.iter().map(|phrase| match phrase {
            Phrase::Text(text) => latex_text::prose(text),
            Phrase::Formula(formula) => latex::paragraph(formula),
            Phrase::Value(name, value) => {
                format!("${} = {}$", latex::terminal(name), u8::from(*value))
            }
        });
        phrases.join("")
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|phrase| match phrase {
            Phrase::Text(text) => out.write_str(text),
            Phrase::Formula(formula) => write!(out, "`{formula}`"),
            Phrase::Value(name, value) => write!(out, "{name} = {}", u8::from(*value)),
        })
    }
}

/// One step of an explanation, checked by truth table.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// Why the step keeps the function.
    pub reason: String,
    /// The whole tree after the step.
    pub expr: Expr,
    #[serde(skip)]
    phrases: Reason,
}

impl Step {
    pub(super) fn new(reason: Reason, expr: Expr) -> Self {
        Self { reason: reason.to_string(), expr, phrases: reason }
    }

    pub(super) fn with_tree(self, expr: Expr) -> Self {
        Self { expr, ..self }
    }
}

/// The tree, and then each step's reason with the tree after it.
pub(crate) fn derivation_lines(tree: &Expr, steps: &[Step]) -> Vec<String> {
    let steps = (1..).zip(steps).flat_map(|(number, step)| {
        [format!("{number}. {}:", one_line(&step.reason)), format!("   {}", step.expr)]
    });
    [format!("   {tree}")].into_iter().chain(steps).collect()
}

/// A box in which a long formula or reason may take several lines.
fn boxed(width: f64, content: &str) -> String {
    format!("\\parbox[t]{{{width}\\linewidth}}{{\\raggedright {content}\\strut}}")
}

/// An `align*` of amsmath, with a row for each step: the tree, and the reason beside it.
pub(crate) fn derivation_latex(tree: &Expr, steps: &[Step]) -> String {
    let first = format!("& {}", boxed(0.9, &latex::paragraph(tree)));
    let rows = steps.iter().map(|step| {
        let tree = boxed(0.52, &latex::paragraph(&step.expr));
        let reason = boxed(0.35, &format!("\\footnotesize {}", step.phrases.latex()));
        format!("={{}} & {tree} \\quad {reason}")
    });
    let rows = [first].into_iter().chain(rows).join(" \\\\\n");
    format!("{{\\allowdisplaybreaks\n\\begin{{align*}}\n{rows}\n\\end{{align*}}}}\n")
}
