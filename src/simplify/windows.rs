//! Brings the six-variable search to larger trees, one window at a time.
//!
//! A window is the top of a subtree, down to at most six different subtrees that then count as its
//! variables. Combinations of them that never occur, or never reach the output, are don't cares.

use itertools::Itertools;

use super::Draft;
use super::anneal::{Annealer, MAX_TREE};
use super::context::Context;
use super::lookup::{Demand, Lookup};
use crate::boolean::{TruthTable, word_count};
use crate::expr::{Node, children};

/// The table words that one unit of effort may go through.
const WORK_PER_EFFORT: usize = 1 << 25;
const PACE_PER_EFFORT: usize = 20;
const MAX_WINDOWS_PER_EFFORT: usize = 200;

struct Window {
    /// Over the variables `0..inputs.len()`.
    nodes: Vec<Node>,
    /// The position of the smallest subtree that each variable stands for.
    inputs: Vec<usize>,
}

/// Opens the subtrees below `root`, largest first, for as long as six inputs suffice.
fn window(nodes: &[Node], context: &Context, classes: &[usize], root: usize) -> Window {
    let sizes = &context.sizes;
    let distinct = |cut: &[usize]| cut.iter().map(|&at| classes[at]).unique().count();
    let mut cut = (root..root + sizes[root]).filter(|&at| sizes[at] == 1).collect_vec();
    if sizes[root] > MAX_TREE || distinct(&cut) > 6 {
        cut = vec![root];
        let opened = |cut: &[usize], at: usize| {
            cut.iter()
                .copied()
                .filter(|&other| other != at)
                .chain(children(sizes, at))
                .collect_vec()
        };
        while cut.len() < MAX_TREE / 3
            && let Some(wider) = cut
                .iter()
                .filter(|&&at| sizes[at] > 1)
                .sorted_by_key(|&&at| std::cmp::Reverse(sizes[at]))
                .map(|&at| opened(&cut, at))
                .find(|cut| distinct(cut) <= 6)
        {
            cut = wider;
        }
    }
    let inputs = cut
        .iter()
        .copied()
        .sorted_by_key(|&at| (sizes[at], at))
        .unique_by(|&at| classes[at])
        .collect_vec();
    let (mut top, mut at) = (Vec::new(), root);
    while at < root + sizes[root] {
        let input = inputs
            .iter()
            .position(|&input| classes[input] == classes[at])
            .filter(|_| cut.contains(&at));
        top.push(input.map_or(nodes[at], |var| Node::Leaf(var as u32)));
        at += if input.is_some() { sizes[at] } else { 1 };
    }
    Window { nodes: top, inputs }
}

/// The combinations of the inputs' values that occur on the rows of `care`, as a table.
fn occurring(inputs: &[&TruthTable], care: &TruthTable) -> u64 {
    match inputs.split_last() {
        _ if care.is_zero() => 0,
        None => 1,
        Some((&last, rest)) => {
            occurring(rest, &(care & &!last)) | occurring(rest, &(care & last)) << (1 << rest.len())
        }
    }
}

/// For each position, the first that computes the same function.
fn classes(context: &Context) -> Vec<usize> {
    let mut first = rustc_hash::FxHashMap::default();
    context.values.iter().enumerate().map(|(at, value)| *first.entry(value).or_insert(at)).collect()
}

pub(super) fn improve(draft: &mut Draft, effort: usize, lookup: &mut Lookup) {
    let words = word_count(draft.vars());
    let (mut work, mut root, mut tried) = (0, 0, 0);
    'changed: while work < (effort + 1) * WORK_PER_EFFORT {
        let nodes = draft.nodes().to_vec();
        let context = Context::new(&nodes, draft.vars());
        let classes = classes(&context);
        work += nodes.len() * (2 * words + 50);
        while root < nodes.len()
            && work < (effort + 1) * WORK_PER_EFFORT
            && tried < (effort + 1) * MAX_WINDOWS_PER_EFFORT
        {
            let at = root;
            root += 1;
            if context.sizes[at] < 4 {
                continue;
            }
            let Window { nodes: top, inputs } = window(&nodes, &context, &classes, at);
            let values = inputs.iter().map(|&input| &context.values[input]).collect_vec();
            let care = occurring(&values, &context.care_at(&nodes, at, &draft.care));
            let care = TruthTable::from_words(inputs.len(), &[care]);
            (work, tried) = (work + (200 + at / 2) * (words + 10), tried + 1);
            let goal = Demand::of(&Node::table(&top, 6), &care);
            let mut annealer =
                Annealer::new(goal, inputs.iter().map(|&input| context.sizes[input]).collect());
            let better = annealer.search(&top, effort * PACE_PER_EFFORT, 1, lookup);
            if annealer.cost(&better) < context.sizes[at] {
                let subtree = |input: usize| &nodes[input..input + context.sizes[input]];
                let filled = better.iter().flat_map(|node| match node {
                    Node::Leaf(var) => subtree(inputs[*var as usize]),
                    other => std::slice::from_ref(other),
                });
                let whole = nodes[..at]
                    .iter()
                    .chain(filled)
                    .chain(&nodes[at + context.sizes[at]..])
                    .copied()
                    .collect();
                let old = draft.explains().then(|| draft.expr(subtree(at)));
                draft.step(whole, || {
                    format!(
                        "`{}` has a smaller equal wherever it affects the output",
                        old.iter().join("")
                    )
                });
                root = at;
                continue 'changed;
            }
        }
        break;
    }
}
