//! The equivalence graphs of a report, for Graphviz.

use itertools::Itertools;
use petgraph::visit::EdgeRef;

use super::analysis::Analysis;
use crate::equiv::graph::equivalence_graph;
use crate::expr::write::dot::quote;

/// The colours of Graphviz's scheme `set312`.
const COLOURS: usize = 12;

fn cluster(index: usize, analysis: &Analysis) -> String {
    let graph =
        equivalence_graph(&analysis.classes.iter().map(|class| &class.members[..]).collect_vec());
    let label = quote(&format!("{} ({})", analysis.title, analysis.relation));
    let mut text = format!("  subgraph cluster_{index} {{\n    label={label};\n");
    for node in graph.node_indices() {
        let tree = node.index();
        let colour = graph[node] % COLOURS + 1;
        text += &format!("    e{index}_{tree} [label=\"{tree}\", fillcolor={colour}];\n");
    }
    for edge in graph.edge_references() {
        let [from, to] = [edge.source().index(), edge.target().index()];
        text += &format!("    e{index}_{from} -- e{index}_{to};\n");
    }
    text + "  }\n"
}

pub(super) fn render(analyses: &[&Analysis]) -> String {
    let clusters =
        analyses.iter().enumerate().map(|(index, analysis)| cluster(index, analysis)).join("");
    format!(
        "graph equivalence {{\n  node [shape=circle, style=filled, colorscheme=set312];\n\
         {clusters}}}\n"
    )
}
