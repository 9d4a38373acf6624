//! Brings the six-variable search to larger trees, one window at a time.
//!
//! A window is the top of a subtree, down to a *cut*: at most six different subtrees, which then
//! count as its variables. Combinations of them that never occur, or never reach the output, are
//! don't cares.

use std::cmp::Reverse;

use itertools::Itertools;

use super::anneal::{Annealer, MAX_TREE};
use super::context::Context;
use super::draft::Draft;
use super::lookup::{Demand, Lookup};
use super::step::Reason;
use crate::boolean::{TruthTable, word_count};
use crate::expr::{Node, children, machine};

/// The table words that one unit of effort may go through.
const WORK_PER_EFFORT: usize = 1 << 25;
const PACE_PER_EFFORT: usize = 20;
const MAX_WINDOWS_PER_EFFORT: usize = 200;
const MAX_INPUTS: usize = 6;
/// A smaller subtree is not worth a window.
const LEAST_SIZE: usize = 4;

struct Window {
    /// Over the variables `0..inputs.len()`.
    nodes: Vec<Node>,
    /// The position of the smallest subtree that each variable stands for.
    inputs: Vec<usize>,
}

/// A tree with what is known of its subtrees.
struct Surveyed {
    nodes: Vec<Node>,
    context: Context,
    /// For each position, the first that computes the same function.
    classes: Vec<usize>,
}

/// The combinations of the inputs' values that occur on the rows of `care`, as a table.
fn occurring(inputs: &[&TruthTable], care: &TruthTable) -> u64 {
    if care.is_zero() {
        return 0;
    }
    let [rest @ .., last] = inputs else { return 1 };
    occurring(rest, &(care & &!*last)) | occurring(rest, &(care & last)) << (1 << rest.len())
}

impl Surveyed {
    fn of(draft: &Draft) -> Self {
        let context = Context::new(draft.nodes(), draft.vars());
        let mut first = rustc_hash::FxHashMap::default();
        let values = context.values.iter().enumerate();
        let classes = values.map(|(at, value)| *first.entry(value).or_insert(at)).collect();
        Self { nodes: draft.nodes().to_vec(), context, classes }
    }

    fn subtree(&self, at: usize) -> &[Node] {
        &self.nodes[self.context.span(at)]
    }

    fn is_narrow(&self, cut: &[usize]) -> bool {
        cut.iter().map(|&at| self.classes[at]).unique().count() <= MAX_INPUTS
    }

    /// The cut with its largest subtree that allows it replaced by that subtree's operands.
    fn deeper_cut(&self, cut: &[usize]) -> Option<Vec<usize>> {
        let sizes = &self.context.sizes;
        let inner =
            cut.iter().filter(|&&at| sizes[at] > 1).sorted_by_key(|&&at| Reverse(sizes[at]));
        let mut deeper = inner.map(|&opened| {
            let others = cut.iter().copied().filter(|&other| other != opened);
            others.chain(children(sizes, opened)).collect_vec()
        });
        deeper.find(|cut| self.is_narrow(cut))
    }

    /// The leaves under `root` if they are few enough, and else as deep a cut as six inputs allow.
    fn cut(&self, root: usize) -> Vec<usize> {
        let sizes = &self.context.sizes;
        let leaves = self.context.span(root).filter(|&at| sizes[at] == 1).collect_vec();
        if sizes[root] <= MAX_TREE && self.is_narrow(&leaves) {
            return leaves;
        }
        let mut cut = vec![root];
        while cut.len() < MAX_TREE / 3
            && let Some(deeper) = self.deeper_cut(&cut)
        {
            cut = deeper;
        }
        cut
    }

    fn window(&self, root: usize) -> Window {
        let sizes = &self.context.sizes;
        let cut = self.cut(root);
        let smallest_first = cut.iter().copied().sorted_by_key(|&at| (sizes[at], at));
        let inputs = smallest_first.unique_by(|&at| self.classes[at]).collect_vec();
        let mut nodes = Vec::new();
        let mut at = root;
        while at < root + sizes[root] {
            let same = inputs.iter().position(|&input| self.classes[input] == self.classes[at]);
            let input = same.filter(|_| cut.contains(&at));
            nodes.push(input.map_or(self.nodes[at], |var| Node::Leaf(var as u32)));
            at += if input.is_some() { sizes[at] } else { 1 };
        }
        Window { nodes, inputs }
    }

    /// The whole tree with a smaller subtree at `root`, if the search finds one.
    fn improved_at(
        &self,
        root: usize,
        care: &TruthTable,
        pace: usize,
        lookup: &mut Lookup,
    ) -> Option<Vec<Node>> {
        let Self { nodes, context, .. } = self;
        let Window { nodes: top, inputs } = self.window(root);
        let values = inputs.iter().map(|&input| &context.values[input]).collect_vec();
        let care = occurring(&values, &context.care_at(nodes, root, care));
        let care = TruthTable::from_words(inputs.len(), &[care]);
        let goal = Demand::of(&machine::table_of(&top, MAX_INPUTS), &care);
        let weights = inputs.iter().map(|&input| context.sizes[input]).collect();
        let mut annealer = Annealer::new(goal, weights);
        let better = annealer.search(&top, pace, 1, lookup);
        if annealer.cost(&better) >= context.sizes[root] {
            return None;
        }
        let filled = better.iter().flat_map(|node| match node.leaf() {
            Some(var) => self.subtree(inputs[var]),
            None => std::slice::from_ref(node),
        });
        Some(
            nodes[..root]
                .iter()
                .chain(filled)
                .chain(&nodes[context.span(root).end..])
                .copied()
                .collect(),
        )
    }
}

/// Tries a window at each node in turn, for as long as the effort lasts.
pub(super) fn improve(draft: &mut Draft, effort: usize, lookup: &mut Lookup) {
    let words = word_count(draft.vars());
    let survey_cost_per_node = 2 * words + 50;
    let mut tree = Surveyed::of(draft);
    let mut work = draft.size() * survey_cost_per_node;
    let mut tried = 0;
    let mut root = 0;
    while root < draft.size()
        && work < (effort + 1) * WORK_PER_EFFORT
        && tried < (effort + 1) * MAX_WINDOWS_PER_EFFORT
    {
        if tree.context.sizes[root] < LEAST_SIZE {
            root += 1;
            continue;
        }
        work += (200 + root / 2) * (words + 10);
        tried += 1;
        let Some(whole) = tree.improved_at(root, &draft.care, effort * PACE_PER_EFFORT, lookup)
        else {
            root += 1;
            continue;
        };
        let old = draft.expr(tree.subtree(root));
        draft.step(whole, || {
            Reason::default()
                .formula(old)
                .text(" has a smaller equal wherever it affects the output")
        });
        // Two surveys of a large tree would take twice the memory.
        drop(tree);
        tree = Surveyed::of(draft);
        work += draft.size() * survey_cost_per_node;
    }
}
