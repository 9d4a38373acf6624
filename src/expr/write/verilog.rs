//! A Verilog module with one continuous assignment for each tree.

use itertools::Itertools;

use super::{Circuit, spell};
use crate::expr::{Node, Op};

/// No keyword is a letter and digits; any other name is escaped, which keeps its identity.
fn identifier(name: String) -> String {
    match name.as_bytes() {
        [letter, digits @ ..]
            if letter.is_ascii_alphabetic() && digits.iter().all(u8::is_ascii_digit) =>
        {
            name
        }
        _ => format!("\\{name} "),
    }
}

/// The text before, between and after the operands.
fn pieces(op: Op) -> &'static [&'static str] {
    match op {
        Op::Or => &["(", " | ", ")"],
        Op::Xor => &["(", " ^ ", ")"],
        Op::And => &["(", " & ", ")"],
        Op::And2 => &["(", " & ~", ")"],
        Op::Xnor => &["(~(", " ^ ", "))"],
        Op::Not => &["(~", ")"],
        Op::If => &["(", " ? ", " : ", ")"],
    }
}

pub(super) fn document(circuit: &Circuit) -> String {
    let inputs = circuit.input_names().map(identifier).join(", ");
    let outputs = circuit.output_names().map(identifier).join(", ");
    let mut text =
        format!("module gpcons ({inputs}, {outputs});\n  input {inputs};\n  output {outputs};\n");
    for (name, expr) in &circuit.outputs {
        let value = spell(expr, |text, node, index, _| match node {
            Node::Const(value) => text.push_str(if value { "1'b1" } else { "1'b0" }),
            Node::Leaf(at) | Node::Call(at) => {
                text.push_str(&identifier(expr.terminals()[at as usize].label()))
            }
            Node::Op(op) => text.push_str(pieces(op)[index]),
        });
        text += &format!("  assign {} = {value};\n", identifier(name.clone()));
    }
    text + "endmodule\n"
}
