//! The equivalence graphs of a report, for Graphviz.

use itertools::Itertools;
use petgraph::visit::EdgeRef;

use super::analysis::Analysis;
use super::functions::FunctionClasses;
use crate::equiv::graph::equivalence_graph;
use crate::expr::write::dot::quote;

/// The colours of Graphviz's scheme `set312`.
const COLOURS: usize = 12;

/// The classes of one experiment.
struct Cluster<'a> {
    label: String,
    classes: Vec<&'a [usize]>,
}

fn cluster(index: usize, Cluster { label, classes }: &Cluster) -> String {
    let graph = equivalence_graph(classes);
    let label = quote(label);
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

pub(super) fn render(analyses: &[&Analysis], functions: &[FunctionClasses]) -> String {
    let of_trees = analyses.iter().map(|analysis| Cluster {
        label: format!("{} ({})", analysis.title, analysis.relation),
        classes: analysis.classes.iter().map(|class| &class.members[..]).collect(),
    });
    let of_functions = functions.iter().map(|sorted| Cluster {
        label: format!("{} ({})", sorted.name, sorted.relation),
        classes: sorted.classes.iter().map(|class| class.members).collect(),
    });
    let clusters = of_trees
        .chain(of_functions)
        .enumerate()
        .map(|(index, each)| cluster(index, &each))
        .join("");
    format!(
        "graph equivalence {{\n  node [shape=circle, style=filled, colorscheme=set312];\n\
         {clusters}}}\n"
    )
}
