//! A C function for each tree. It is *bitsliced*: each bit position of its arguments is one input,
//! so a call computes 64 values.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::circuit::{Circuit, Output};
use crate::error::{OrInternal, Result};
use crate::expr::{Expr, Node, Op, Terminal};

const PREAMBLE: &str = "#include <stdint.h>

/* Bit i of the result is the function's value on bit i of each argument. */";

/// Only one letter with any digits is surely no keyword, macro or name of ours. Any other name
/// follows the `stem` and its position, as far as C can spell it.
fn identifier(name: &str, stem: &str, position: usize) -> String {
    let mut letters = name.chars();
    let is_plain = letters.next().is_some_and(|first| first.is_ascii_alphabetic())
        && letters.all(|next| next.is_ascii_digit() || next == '_');
    if is_plain {
        return name.to_owned();
    }
    let words = name.split(|it: char| !it.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    [format!("{stem}{position}").as_str()].into_iter().chain(words).join("_")
}

fn operation(op: Op, operands: &[String]) -> Option<String> {
    Some(match (op, operands) {
        (Op::Not, [a]) => format!("~{a}"),
        (Op::Or, [a, b]) => format!("{a} | {b}"),
        (Op::Xor, [a, b]) => format!("{a} ^ {b}"),
        (Op::And, [a, b]) => format!("{a} & {b}"),
        (Op::And2, [a, b]) => format!("{a} & ~{b}"),
        (Op::Xnor, [a, b]) => format!("~({a} ^ {b})"),
        (Op::If, [a, b, c]) => format!("({a} & {b}) | (~{a} & {c})"),
        _ => return None,
    })
}

/// One statement for each different operation, so that no depth of a tree troubles a compiler.
fn body(expr: &Expr, arguments: &FxHashMap<&Terminal, String>) -> Option<String> {
    let mut text = String::new();
    let mut computed = FxHashMap::default();
    let mut stack: Vec<String> = Vec::new();
    for &node in expr.nodes().iter().rev() {
        let value = match node {
            Node::Const(value) => if value { "UINT64_MAX" } else { "UINT64_C(0)" }.to_owned(),
            Node::Leaf(_) | Node::Call(_) => arguments.get(expr.terminal_at(node)?)?.clone(),
            Node::Op(op) => {
                let operands: Option<Vec<_>> = (0..op.arity()).map(|_| stack.pop()).collect();
                let name = format!("tmp{}", computed.len());
                let entry = computed.entry(operation(op, &operands?)?);
                let name = entry.or_insert_with_key(|operation| {
                    text += &format!("    const uint64_t {name} = {operation};\n");
                    name
                });
                name.clone()
            }
        };
        stack.push(value);
    }
    Some(text + &format!("    return {};\n", stack.pop()?))
}

pub(super) fn document(circuit: &Circuit) -> Result<String> {
    let names = circuit.input_names().enumerate().map(|(at, name)| identifier(&name, "in", at));
    let arguments: FxHashMap<&Terminal, String> = circuit.inputs.iter().zip(names).collect();
    let parameters =
        circuit.inputs.iter().map(|it| format!("uint64_t {}", arguments[it])).join(", ");
    let mut text = PREAMBLE.to_owned();
    for (at, Output { name, expr }) in circuit.outputs.iter().enumerate() {
        text += &format!("\nuint64_t gpcons_{}({parameters})\n{{\n", identifier(name, "out", at));
        for unused in circuit.inputs.iter().filter(|input| !expr.terminals().contains(input)) {
            text += &format!("    (void){};\n", arguments[unused]);
        }
        text += &body(expr, &arguments).or_internal("a tree is malformed")?;
        text += "}\n";
    }
    Ok(text)
}
