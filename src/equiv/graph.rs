//! The equivalence graph: a node for each tree, and an edge between equivalent ones.

use itertools::Itertools;
use petgraph::graph::{NodeIndex, UnGraph};

/// Above this many trees a class is a star around its first member, since a clique would grow
/// with the square of its size. The components are the classes either way.
const MAX_CLIQUE: usize = 50;

/// Node `i` is tree `i`, and its weight is the number of its class.
pub(crate) fn equivalence_graph(classes: &[&[usize]]) -> UnGraph<usize, ()> {
    let mut graph = UnGraph::default();
    let members = classes
        .iter()
        .enumerate()
        .flat_map(|(class, members)| members.iter().map(move |&member| (member, class)));
    for (_, class) in members.sorted() {
        graph.add_node(class);
    }
    for members in classes {
        let hubs = if members.len() <= MAX_CLIQUE { members.len() } else { 1 };
        for (at, &hub) in members.iter().enumerate().take(hubs) {
            for &other in &members[at + 1..] {
                graph.add_edge(NodeIndex::new(hub), NodeIndex::new(other), ());
            }
        }
    }
    graph
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_components_are_the_classes() {
        let graph = equivalence_graph(&[&[0, 2, 3], &[1], &(4..104).collect_vec()]);
        assert_eq!((graph.node_count(), graph.edge_count()), (104, 3 + 99));
        assert_eq!(petgraph::algo::connected_components(&graph), 3);
        assert!(graph.contains_edge(NodeIndex::new(2), NodeIndex::new(3)));
    }
}
