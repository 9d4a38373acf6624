//! The smallest tree of each e-class.
//!
//! egg's own extractor breaks ties by the order in which nodes were added, and that changes when
//! explanations are on. Here the least tree in prefix order wins, so explaining changes no result.

use egg::{EGraph, Id, Language};

use super::language::Gate;
use crate::expr::Node;

const UNKNOWN: usize = usize::MAX / 4;

pub(super) struct Smallest<'a> {
    egraph: &'a EGraph<Gate, ()>,
    /// By e-class.
    sizes: Vec<usize>,
    /// By e-class; empty until it is asked for.
    trees: Vec<Vec<Node>>,
}

impl<'a> Smallest<'a> {
    /// The e-graph must be rebuilt.
    pub(super) fn of(egraph: &'a EGraph<Gate, ()>) -> Self {
        let ids = egraph.nodes().len();
        let mut smallest = Self { egraph, sizes: vec![UNKNOWN; ids], trees: vec![Vec::new(); ids] };
        while smallest.improve() {}
        smallest
    }

    /// Whether a look at every node has lowered any size.
    fn improve(&mut self) -> bool {
        let mut has_improved = false;
        for class in self.egraph.classes() {
            let least = class.iter().map(|gate| self.size_with(gate)).min().unwrap_or(UNKNOWN);
            if least < self.size(class.id) {
                self.sizes[usize::from(class.id)] = least;
                has_improved = true;
            }
        }
        has_improved
    }

    fn size_with(&self, root: &Gate) -> usize {
        1 + root.children().iter().map(|&child| self.size(child)).sum::<usize>()
    }

    /// `class` must be canonical, as the operands of a rebuilt e-graph's nodes are.
    pub(super) fn size(&self, class: Id) -> usize {
        self.sizes[usize::from(class)]
    }

    fn tree_with(&mut self, root: &Gate) -> Vec<Node> {
        let mut nodes = vec![root.node];
        root.children().iter().for_each(|&child| nodes.extend(self.tree(child)));
        nodes
    }

    pub(super) fn tree(&mut self, class: Id) -> &[Node] {
        if self.trees[usize::from(class)].is_empty() {
            let roots = self.egraph[class].iter();
            let roots: Vec<_> =
                roots.filter(|gate| self.size_with(gate) == self.size(class)).collect();
            let trees = roots.into_iter().map(|root| self.tree_with(root));
            self.trees[usize::from(class)] = trees.min().unwrap_or_default();
        }
        &self.trees[usize::from(class)]
    }
}
