//! The paper's notation: `IF(v0, f0, (v1 XOR f1))`.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::spell;
use crate::expr::{Expr, Node, read};

/// The paper's layout, with `label` for each node's own text.
pub(super) fn laid_out(expr: &Expr, label: impl Fn(Node) -> String) -> String {
    spell(expr, |text, node, index, root| match (node.arity(), index) {
        (0, _) => text.push_str(&label(node)),
        (2, 1) => text.extend([" ", &label(node), " "]),
        (2, _) if root => {}
        (2, 0) => text.push('('),
        (_, 0) => text.extend([&label(node), "("]),
        (arity, _) if index < arity => text.push_str(", "),
        _ => text.push(')'),
    })
}

impl fmt::Display for Expr {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Bare, a variable x or y as a call's operand would read back as a block.
        let has_calls = self.nodes().iter().any(|node| matches!(node, Node::Call(_)));
        let quoted = |name: String| {
            if has_calls && (name == "x" || name == "y") { format!("\"{name}\"") } else { name }
        };
        let names: Vec<String> =
            self.terminals().iter().map(ToString::to_string).map(quoted).collect();
        out.write_str(&laid_out(self, |node| match node {
            Node::Leaf(index) => names[index as usize].clone(),
            _ => self.label(node),
        }))
    }
}

impl Serialize for Expr {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Expr {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        read::formula(&String::deserialize(input)?, false)
            .map_err(|fault| serde::de::Error::custom(fault.message))
    }
}
