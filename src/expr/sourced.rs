//! A tree together with what is known of its origin.

use super::terminal::Terminal;
use super::tree::Expr;

/// A tree, and where it was found.
#[derive(Clone, Debug)]
pub(crate) struct Tree {
    /// The place, such as `trees.txt:3`.
    pub source: String,
    pub expr: Expr,
    /// Present if the tree is one output of a circuit.
    pub ports: Option<Ports>,
}

/// How a circuit names an output and its inputs.
#[derive(Clone, Debug)]
pub(crate) struct Ports {
    pub output: Option<String>,
    /// In the circuit's order; the tree need not use them all.
    pub inputs: Vec<Terminal>,
}

impl Tree {
    pub(crate) fn new(source: String, expr: Expr) -> Self {
        Self { source, expr, ports: None }
    }

    /// All terminals that the tree is over: its circuit's inputs, or else those that it names.
    pub(crate) fn inputs(&self) -> &[Terminal] {
        self.ports.as_ref().map_or(self.expr.terminals(), |ports| &ports.inputs)
    }

    /// Another formula under this tree's name and with all its inputs, as a circuit needs them.
    pub(crate) fn replaced_by(&self, expr: Expr) -> Self {
        let output = self.ports.as_ref().and_then(|ports| ports.output.clone());
        let ports = Ports { output, inputs: self.inputs().to_vec() };
        Self { source: self.source.clone(), expr, ports: Some(ports) }
    }
}
