//! The paper's notation, `IF(v0, f0, (v1 XOR f1))`, and the prefix notation of its authors'
//! framework ECF, `IF v0 f0 XOR v1 f1`.

use std::fmt;

use itertools::Itertools;
use serde::{Serialize, Serializer};

use super::walk::{Gap, spell};
use crate::expr::{Expr, Node, Terminal};

/// Appends what the paper's layout has in a gap; `label` gives the node's own text.
pub(super) fn fill(text: &mut String, gap: Gap, label: impl FnOnce() -> String) {
    match (gap.node.arity(), gap.written) {
        (0, _) => text.push_str(&label()),
        (2, 1) => text.extend([" ", &label(), " "]),
        (2, _) if gap.is_root => {}
        (2, 0) => text.push('('),
        (_, 0) => text.extend([&label(), "("]),
        (arity, written) if written < arity => text.push_str(", "),
        _ => text.push(')'),
    }
}

/// Bare, a variable x or y as a call's operand would read back as a block.
fn name_beside_calls(terminal: &Terminal) -> String {
    let name = terminal.to_string();
    if name == "x" || name == "y" { format!("\"{name}\"") } else { name }
}

impl fmt::Display for Expr {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let has_calls = self.nodes().iter().any(|node| matches!(node, Node::Call(_)));
        let name = if has_calls { name_beside_calls } else { Terminal::to_string };
        let names = self.terminals().iter().map(name).collect_vec();
        out.write_str(&spell(self, |text, gap| {
            fill(text, gap, || match gap.node.leaf() {
                Some(index) => names[index].clone(),
                None => self.label(gap.node),
            });
        }))
    }
}

impl Serialize for Expr {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// Each operator before its operands; a seed that takes an operand is written `f0()`.
pub(super) fn prefix(expr: &Expr) -> String {
    let mut words = expr.nodes().iter().map(|&node| {
        let mark = if matches!(node, Node::Call(_)) { "()" } else { "" };
        expr.label(node) + mark
    });
    words.join(" ")
}
