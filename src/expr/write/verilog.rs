//! A Verilog module with one continuous assignment for each tree.

use itertools::Itertools;

use super::circuit::{Circuit, Output};
use super::walk::spell;
use crate::expr::{Expr, Node, Op};

/// Whether some version or dialect of Verilog might reserve the word. Tools differ in their lists
/// and standards keep adding to them, but every keyword is in lower case and starts with two
/// letters, or with one, an underscore and another, as `s_until` does. So `a`, `x0` and `Carry` are
/// safe.
fn could_be_keyword(name: &str) -> bool {
    let second_letter = name.get(1..).unwrap_or_default().trim_start_matches('_');
    !name.contains(char::is_uppercase) && second_letter.starts_with(char::is_alphabetic)
}

/// A name that is not surely a plain identifier is escaped, which keeps its identity.
fn identifier(name: String) -> String {
    let plain = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && !name.starts_with(|first: char| first.is_ascii_digit());
    if plain && !could_be_keyword(&name) {
        return name;
    }
    // Icarus expands macros even within an escaped name. No name has a `#`, so none can clash.
    format!("\\{} ", name.replace('`', "#60"))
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

fn expression(expr: &Expr) -> String {
    spell(expr, |text, gap| match gap.node {
        Node::Const(value) => text.push_str(if value { "1'b1" } else { "1'b0" }),
        Node::Leaf(at) | Node::Call(at) => {
            text.push_str(&identifier(expr.terminals()[at as usize].label()));
        }
        Node::Op(op) => text.push_str(pieces(op)[gap.written]),
    })
}

pub(super) fn document(circuit: &Circuit) -> String {
    let inputs = circuit.input_names().map(identifier).join(", ");
    let outputs = circuit.output_names().map(identifier).join(", ");
    let mut text =
        format!("module gpcons ({inputs}, {outputs});\n  input {inputs};\n  output {outputs};\n");
    for Output { name, expr } in &circuit.outputs {
        text += &format!("  assign {} = {};\n", identifier(name.clone()), expression(expr));
    }
    text + "endmodule\n"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whatever_could_be_a_keyword_is_escaped() {
        for name in ["bool", "wone", "const", "interface", "do", "s_until", "tri0", "9a", "a.b"] {
            assert_eq!(identifier(name.to_owned()), format!("\\{name} "));
        }
        assert_eq!(identifier("`include".to_owned()), "\\#60include ");
        for name in ["a", "x10", "z0_1", "v_0", "Carry"] {
            assert_eq!(identifier(name.to_owned()), name);
        }
    }
}
