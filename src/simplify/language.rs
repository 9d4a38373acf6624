//! Trees in the terms of the e-graph library egg.
//!
//! An *e-graph* holds many equal trees at once. Its nodes are grouped into *e-classes* of equal
//! subtrees, and a node's operands are e-classes rather than single nodes. Here each e-class also
//! knows its truth table.

use egg::{Analysis, DidMerge, EGraph, Id, Language, RecExpr};
use rustc_hash::FxHashMap;

use super::context::leaf_table;
use crate::boolean::TruthTable;
use crate::expr::Node;

/// A node of the e-graph.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Gate {
    pub node: Node,
    operands: [Id; 3],
}

impl Language for Gate {
    type Discriminant = Node;

    fn discriminant(&self) -> Node {
        self.node
    }

    fn matches(&self, other: &Self) -> bool {
        self.node == other.node
    }

    fn children(&self) -> &[Id] {
        &self.operands[..self.node.arity()]
    }

    fn children_mut(&mut self) -> &mut [Id] {
        &mut self.operands[..self.node.arity()]
    }
}

/// Finds the e-classes of equal truth table, which rules alone would often never join.
#[derive(Clone)]
pub(super) struct Tables {
    vars: usize,
    first_with: FxHashMap<TruthTable, Id>,
    /// Pairs with one table. They are merged only after each round, so that an explanation names
    /// a rule wherever one applies.
    pub twins: Vec<[Id; 2]>,
}

impl Tables {
    pub(super) fn new(vars: usize) -> Self {
        Self { vars, first_with: FxHashMap::default(), twins: Vec::new() }
    }
}

impl Analysis<Gate> for Tables {
    type Data = TruthTable;

    fn make(egraph: &mut EGraph<Gate, Self>, gate: &Gate, id: Id) -> TruthTable {
        let table = if let Node::Op(op) = gate.node {
            let operands: Vec<_> =
                gate.children().iter().map(|&child| &egraph[child].data).collect();
            op.apply_to(&operands)
        } else {
            leaf_table(gate.node, egraph.analysis.vars)
        };
        let tables = &mut egraph.analysis;
        match tables.first_with.get(&table) {
            Some(&first) => tables.twins.push([first, id]),
            None => drop(tables.first_with.insert(table.clone(), id)),
        }
        table
    }

    // Sound rules merge only e-classes of one table, so a table never changes.

    fn remake(egraph: &mut EGraph<Gate, Self>, _: &Gate, id: Id) -> TruthTable {
        egraph[id].data.clone()
    }

    fn merge(&mut self, _: &mut TruthTable, _: TruthTable) -> DidMerge {
        DidMerge(false, false)
    }
}

/// Hands a tree's nodes to `add`, operands first.
pub(super) fn add_nodes(nodes: &[Node], mut add: impl FnMut(Gate) -> Id) {
    let mut stack = Vec::new();
    for &node in nodes.iter().rev() {
        let mut operands = [Id::default(); 3];
        operands[..node.arity()].fill_with(|| stack.pop().unwrap_or_default());
        stack.push(add(Gate { node, operands }));
    }
}

/// A tree in egg's form.
pub(super) fn to_egg(nodes: &[Node]) -> RecExpr<Gate> {
    let mut expr = RecExpr::default();
    add_nodes(nodes, |gate| expr.add(gate));
    expr
}

/// A tree of egg's in prefix order.
pub(super) fn from_egg(expr: &RecExpr<Gate>) -> Vec<Node> {
    let mut nodes = Vec::new();
    let mut open = vec![expr.root()];
    while let Some(id) = open.pop() {
        nodes.push(expr[id].node);
        open.extend(expr[id].children().iter().rev());
    }
    nodes
}
