//! The Berkeley Logic Interchange Format: one gate for each operator. A gate is a line `.names`
//! with its inputs and its output, and then the rows on which that is 1.

use itertools::Itertools;

use super::circuit::{Circuit, Output};
use crate::boolean::WORD_VARIABLES;
use crate::expr::{Expr, Node, Op, children, subtree_sizes};

/// A start for the names of inner wires that no input or output has.
fn unused_stem(circuit: &Circuit) -> String {
    let mut stem = "n".to_owned();
    while circuit.input_names().chain(circuit.output_names()).any(|name| name.starts_with(&stem)) {
        stem.push('_');
    }
    stem
}

/// The wire that carries the value of the node at `at`.
fn wire(expr: &Expr, at: usize, stem: &str) -> String {
    match expr.terminal_at(expr.nodes()[at]) {
        Some(terminal) => terminal.label(),
        None => format!("{stem}_{at}"),
    }
}

fn true_rows(op: Op) -> String {
    let table = op.apply(WORD_VARIABLES[0], WORD_VARIABLES[1], WORD_VARIABLES[2]);
    let rows = (0..1 << op.arity()).filter(|row| table >> row & 1 == 1);
    rows.map(|row| (0..op.arity()).map(|var| row >> var & 1).join("") + " 1\n").collect()
}

/// The gates of one output, operands first.
fn gates(Output { name, expr }: &Output, stem: &str) -> String {
    let sizes = subtree_sizes(expr.nodes());
    let mut text = String::new();
    for (at, &node) in expr.nodes().iter().enumerate().rev() {
        let rows = match node {
            Node::Const(true) => "1\n".to_owned(),
            Node::Const(false) => String::new(),
            Node::Op(op) => true_rows(op),
            Node::Leaf(_) | Node::Call(_) => continue,
        };
        let wires = children(&sizes, at).chain([at]).map(|at| wire(expr, at, stem)).join(" ");
        text += &format!(".names {wires}\n{rows}");
    }
    text + &format!(".names {} {name}\n1 1\n", wire(expr, 0, stem))
}

pub(super) fn document(circuit: &Circuit) -> String {
    let mut text = format!(
        ".model gpcons\n.inputs {}\n.outputs {}\n",
        circuit.input_names().join(" "),
        circuit.output_names().join(" ")
    );
    let stem = unused_stem(circuit);
    for (index, output) in circuit.outputs.iter().enumerate() {
        text += &gates(output, &format!("{stem}{index}"));
    }
    text + ".end\n"
}
