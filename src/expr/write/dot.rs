//! Trees as a Graphviz drawing.

use crate::expr::{Tree, children, subtree_sizes};
use crate::words::one_line;

/// A quoted string that Graphviz shows as it is; it would decode entities and backslashes.
pub(crate) fn quote(text: &str) -> String {
    let text = one_line(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{text}\"")
}

pub(super) fn document(trees: &[Tree]) -> String {
    let mut text = "digraph trees {\n  ordering=out;\n  edge [arrowhead=none];\n".to_owned();
    for (index, Tree { source, expr, .. }) in trees.iter().enumerate() {
        text += &format!("  subgraph cluster_{index} {{\n    label={};\n", quote(source));
        let sizes = subtree_sizes(expr.nodes());
        for (at, &node) in expr.nodes().iter().enumerate() {
            let style = if node.arity() == 0 { ", style=filled, fillcolor=gray90" } else { "" };
            text += &format!("    t{index}_{at} [label={}{style}];\n", quote(&expr.label(node)));
            for child in children(&sizes, at) {
                text += &format!("    t{index}_{at} -> t{index}_{child};\n");
            }
        }
        text += "  }\n";
    }
    text + "}\n"
}
