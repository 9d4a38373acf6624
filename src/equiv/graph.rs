//! The equivalence graph: a node for each tree, and an edge between equivalent ones. Its components
//! are the classes.

use itertools::Itertools;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{NodeIndex, UnGraph};

/// Node `i` is the tree at position `i`.
pub(crate) struct EquivalenceGraph(UnGraph<(), ()>);

impl EquivalenceGraph {
    pub(crate) fn new(trees: usize) -> Self {
        let mut graph = UnGraph::with_capacity(trees, trees);
        (0..trees).for_each(|_| _ = graph.add_node(()));
        Self(graph)
    }

    /// Joins each of the first `hubs` members to all after it. One hub makes a star, which is
    /// enough to connect them; all make a clique.
    pub(crate) fn join(&mut self, members: &[usize], hubs: usize) {
        for (at, &hub) in members.iter().enumerate().take(hubs) {
            for &other in &members[at + 1..] {
                self.0.add_edge(NodeIndex::new(hub), NodeIndex::new(other), ());
            }
        }
    }

    /// Ascending positions, in order of their first members.
    pub(crate) fn classes(&self) -> Vec<Vec<usize>> {
        let components = kosaraju_scc(&self.0).into_iter();
        let positions = |nodes: Vec<NodeIndex>| nodes.into_iter().map(NodeIndex::index).sorted();
        components.map(|nodes| positions(nodes).collect_vec()).sorted().collect()
    }

    pub(crate) fn graph(&self) -> &UnGraph<(), ()> {
        &self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_components_are_the_classes() {
        let mut graph = EquivalenceGraph::new(7);
        graph.join(&[3, 5, 6], 3);
        graph.join(&[0, 2, 4], 1);
        graph.join(&[4, 6], 1);
        assert_eq!(graph.graph().edge_count(), 3 + 2 + 1);
        assert_eq!(graph.classes(), [vec![0, 2, 3, 4, 5, 6], vec![1]]);
    }
}
