//! The equivalence graphs of a report, for Graphviz.

use itertools::Itertools;
use petgraph::dot::{Config, Dot};

use super::analysis::Analysis;
use super::subject::Subject;
use crate::equiv::graph::EquivalenceGraph;
use crate::expr::write::dot::quote;

/// The colours of Graphviz's scheme `set312`.
const COLOURS: usize = 12;
/// Above this many trees a class is a star around its first member, since a clique would grow
/// with the square of its size.
const MAX_CLIQUE: usize = 50;

/// The classes of one experiment.
struct Cluster<'a> {
    label: String,
    classes: Vec<&'a [usize]>,
}

/// petgraph numbers each graph's nodes from 0, but all clusters of a file share their names.
fn with_prefix(statement: &str, prefix: &str) -> String {
    let statement = statement.trim().trim_end_matches(" [ ]").replace("[ ", "[");
    format!("    {prefix}{};\n", statement.replace(" -- ", &format!(" -- {prefix}")))
}

fn cluster(index: usize, Cluster { label, classes }: &Cluster) -> String {
    let mut colours = vec![0; classes.iter().map(|members| members.len()).sum()];
    let mut graph = EquivalenceGraph::new(colours.len());
    for (class, members) in classes.iter().enumerate() {
        members.iter().for_each(|&tree| colours[tree] = class % COLOURS + 1);
        graph.join(members, if members.len() <= MAX_CLIQUE { members.len() } else { 1 });
    }
    let config = [Config::GraphContentOnly, Config::NodeNoLabel, Config::EdgeNoLabel];
    let statements = format!(
        "{:?}",
        Dot::with_attr_getters(graph.graph(), &config, &|_, _| String::new(), &|_, (node, ())| {
            format!("label=\"{}\", fillcolor={}", node.index(), colours[node.index()])
        })
    );
    let prefix = format!("e{index}_");
    let content = statements.lines().map(|line| with_prefix(line, &prefix)).join("");
    format!("  subgraph cluster_{index} {{\n    label={};\n{content}  }}\n", quote(label))
}

pub(super) fn render(analyses: &[&Analysis], subject: &Subject) -> String {
    let of_trees = analyses.iter().map(|analysis| Cluster {
        label: format!("{} ({})", analysis.title, analysis.relation),
        classes: analysis.classes.iter().map(|class| &class.members[..]).collect(),
    });
    let of_functions = subject.functions.iter().map(|sorted| Cluster {
        label: format!("{} ({})", sorted.name, sorted.relation),
        classes: sorted.classes.iter().map(|class| class.members).collect(),
    });
    let of_sboxes = subject.sbox_classes.iter().map(|sorted| Cluster {
        label: format!("{} ({})", sorted.name, sorted.classes.relation),
        classes: sorted.classes.members.iter().map(Vec::as_slice).collect(),
    });
    let clusters = of_trees
        .chain(of_functions)
        .chain(of_sboxes)
        .enumerate()
        .map(|(index, each)| cluster(index, &each))
        .join("");
    format!(
        "graph equivalence {{\n  node [shape=circle, style=filled, colorscheme=set312];\n\
         {clusters}}}\n"
    )
}
