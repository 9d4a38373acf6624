//! The Berkeley Logic Interchange Format: one gate for each operator.

use itertools::Itertools;

use super::Circuit;
use crate::boolean::WORD_VARIABLES;
use crate::expr::{Node, children, subtree_sizes};

pub(super) fn document(circuit: &Circuit) -> String {
    let mut text = format!(
        ".model gpcons\n.inputs {}\n.outputs {}\n",
        circuit.input_names().join(" "),
        circuit.output_names().join(" ")
    );
    let mut stem = "n".to_owned();
    while circuit.input_names().chain(circuit.output_names()).any(|name| name.starts_with(&stem)) {
        stem.push('_');
    }
    for (output, (name, expr)) in circuit.outputs.iter().enumerate() {
        let (nodes, sizes) = (expr.nodes(), subtree_sizes(expr.nodes()));
        let wire = |at: usize| match nodes[at] {
            Node::Leaf(index) => expr.terminals()[index as usize].label(),
            _ => format!("{stem}{output}_{at}"),
        };
        for (at, &node) in nodes.iter().enumerate().rev() {
            match node {
                Node::Const(value) => {
                    text += &format!(".names {}\n{}", wire(at), if value { "1\n" } else { "" })
                }
                Node::Op(op) => {
                    text += &format!(
                        ".names {} {}\n",
                        children(&sizes, at).map(wire).join(" "),
                        wire(at)
                    );
                    let table = op.apply(WORD_VARIABLES[0], WORD_VARIABLES[1], WORD_VARIABLES[2]);
                    for row in (0..1 << op.arity()).filter(|row| table >> row & 1 == 1) {
                        text +=
                            &format!("{} 1\n", (0..op.arity()).map(|var| row >> var & 1).join(""));
                    }
                }
                Node::Leaf(_) | Node::Call(_) => {}
            }
        }
        text += &format!(".names {} {name}\n1 1\n", wire(0));
    }
    text + ".end\n"
}
