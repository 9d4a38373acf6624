//! A tree on its way to being smaller, with the steps that led to it.

use super::step::{Reason, Step};
use crate::boolean::TruthTable;
use crate::expr::possible::possible_rows;
use crate::expr::{Expr, Node, Terminal, machine};

/// A finished tree, and the steps to it if they were asked for.
pub(super) struct Derivation {
    pub expr: Expr,
    pub steps: Vec<Step>,
}

/// The tree has no calls, and terminal `i` is variable `i` of `care`.
#[derive(Clone)]
pub(super) struct Draft {
    nodes: Vec<Node>,
    terminals: Vec<Terminal>,
    /// The rows on which the function must stay as it is.
    pub care: TruthTable,
    /// Whether `care` is the user's. A terminal that the tree lacks may then be of use to it.
    has_dont_cares: bool,
    steps: Option<Vec<Step>>,
}

/// A tree over the terminals `own`, as one over `all`, which are sorted and include those.
pub(super) fn placed(nodes: &[Node], own: &[Terminal], all: &[Terminal]) -> Vec<Node> {
    let places: Vec<_> = own.iter().map(|own| all.partition_point(|other| other < own)).collect();
    nodes.iter().map(|node| node.renumbered(|index| places[index])).collect()
}

impl Draft {
    pub(super) fn new(tree: &Expr, explain: bool) -> Self {
        let care = possible_rows(tree.terminals());
        Self {
            nodes: tree.nodes().to_vec(),
            terminals: tree.terminals().to_vec(),
            care,
            has_dont_cares: false,
            steps: explain.then(Vec::new),
        }
    }

    /// A draft that has to keep its function only where `care` is 1. `terminals` are those of
    /// `care`; they are sorted, and include the tree's own.
    pub(super) fn within(self, terminals: &[Terminal], care: TruthTable) -> Self {
        let nodes = placed(&self.nodes, &self.terminals, terminals);
        Self { nodes, terminals: terminals.to_vec(), care, has_dont_cares: true, ..self }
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
    pub(super) fn step(&mut self, nodes: Vec<Node>, reason: impl FnOnce() -> Reason) {
        if let Some(steps) = self.steps.as_mut().filter(|_| nodes != self.nodes) {
            steps.push(Step::new(reason(), Expr::new(&nodes, &self.terminals)));
        }
        self.nodes = nodes;
    }

    /// Replaces the tree by an equal one, which names only terminals of the draft.
    pub(super) fn step_to(&mut self, tree: &Expr, reason: &str) {
        self.step(placed(tree.nodes(), tree.terminals(), &self.terminals), || reason.into());
    }

    /// Takes the step only if it saves a node.
    pub(super) fn offer(&mut self, nodes: Vec<Node>, reason: &str) {
        if nodes.len() < self.size() {
            self.step(nodes, || reason.into());
        }
    }

    /// The number of steps that are kept so far.
    pub(super) fn step_count(&self) -> usize {
        self.steps.as_ref().map_or(0, Vec::len)
    }

    /// Forgets the steps from this one on, for a single step to stand for them.
    pub(super) fn forget_steps_from(&mut self, first: usize) {
        self.steps.iter_mut().for_each(|steps| steps.truncate(first));
    }

    /// The same for the last step, if it has this reason.
    pub(super) fn forget_last_step_if(&mut self, reason: &str) {
        self.steps.as_mut().and_then(|steps| steps.pop_if(|last| last.reason == reason));
    }

    /// Forgets the terminals that the tree has lost, which makes every table smaller.
    pub(super) fn compact(&mut self) {
        if !self.has_dont_cares {
            *self = Self { steps: self.steps.take(), ..Self::new(&self.expr(&self.nodes), false) };
        }
    }

    pub(super) fn finish(self) -> Derivation {
        Derivation { expr: self.expr(&self.nodes), steps: self.steps.unwrap_or_default() }
    }
}
