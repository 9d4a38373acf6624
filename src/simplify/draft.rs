//! A tree on its way to being smaller, with the steps that led to it.

use serde::Serialize;

use crate::boolean::TruthTable;
use crate::expr::possible::possible_rows;
use crate::expr::{Expr, Node, Terminal, machine};

/// One step of an explanation, checked by truth table.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// Why the step keeps the function.
    pub reason: String,
    /// The whole tree after the step.
    pub expr: Expr,
}

/// A finished tree, and the steps to it if they were asked for.
pub(super) struct Derivation {
    pub expr: Expr,
    pub steps: Vec<Step>,
}

/// The tree has no calls, and terminal `i` is variable `i` of `care`.
pub(super) struct Draft {
    nodes: Vec<Node>,
    terminals: Vec<Terminal>,
    /// The rows on which the function must stay as it is.
    pub care: TruthTable,
    steps: Option<Vec<Step>>,
}

impl Draft {
    pub(super) fn new(tree: &Expr, explain: bool) -> Self {
        let care = possible_rows(tree.terminals());
        Self {
            nodes: tree.nodes().to_vec(),
            terminals: tree.terminals().to_vec(),
            care,
            steps: explain.then(Vec::new),
        }
    }

    pub(super) fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub(super) fn terminals(&self) -> &[Terminal] {
        &self.terminals
    }

    pub(super) fn size(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn vars(&self) -> usize {
        self.terminals.len()
    }

    pub(super) fn table(&self) -> TruthTable {
        machine::table_of(&self.nodes, self.vars())
    }

    /// Whether the steps are kept.
    pub(super) fn explains(&self) -> bool {
        self.steps.is_some()
    }

    /// Any tree over the draft's terminals.
    pub(super) fn expr(&self, nodes: &[Node]) -> Expr {
        Expr::new(nodes, &self.terminals)
    }

    /// Replaces the tree by an equal one. The reason is worked out only if it is kept.
    pub(super) fn step(&mut self, nodes: Vec<Node>, reason: impl FnOnce() -> String) {
        if let Some(steps) = self.steps.as_mut().filter(|_| nodes != self.nodes) {
            steps.push(Step { reason: reason(), expr: Expr::new(&nodes, &self.terminals) });
        }
        self.nodes = nodes;
    }

    /// Takes the step only if it saves a node.
    pub(super) fn offer(&mut self, nodes: Vec<Node>, reason: &str) {
        if nodes.len() < self.size() {
            self.step(nodes, || reason.to_owned());
        }
    }

    /// Forgets the terminals that the tree has lost, which makes every table smaller.
    pub(super) fn compact(&mut self) {
        *self = Self { steps: self.steps.take(), ..Self::new(&self.expr(&self.nodes), false) };
    }

    pub(super) fn finish(self) -> Derivation {
        Derivation { expr: self.expr(&self.nodes), steps: self.steps.unwrap_or_default() }
    }
}
