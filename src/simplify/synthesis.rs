//! Builds a tree from a truth table alone, by disjoint decomposition and cofactoring.

use itertools::Itertools;

use super::lookup::{Demand, smallest_known};
use crate::boolean::TruthTable;
use crate::expr::{Node, Op, fewest_inputs};

/// The variables that `entangled` links with variable 0, directly or not, and the others.
fn split(vars: usize, entangled: impl Fn(usize, usize) -> bool) -> Option<[Vec<usize>; 2]> {
    let (mut inside, mut outside) = (vec![0], (1..vars).collect_vec());
    let mut next = 0;
    while let Some(&var) = inside.get(next) {
        inside.extend(outside.extract_if(.., |other| entangled(var, *other)));
        next += 1;
    }
    (!outside.is_empty()).then_some([inside, outside])
}

/// Writes `f` as an operator over two functions that share no variable.
fn disjoint(f: &TruthTable) -> Option<(Op, [TruthTable; 2])> {
    let derivative = |f: &TruthTable, var| f ^ &f.flipped(var);
    if let Some([_, outside]) = split(f.vars(), |a, b| derivative(f, a).depends_on(b)) {
        let first = outside.iter().fold(f.clone(), |part, &var| part.cofactor(var, false));
        let second = f ^ &first;
        return Some((Op::Xor, [first, second]));
    }
    [(Op::And, false), (Op::Or, true)].into_iter().find_map(|(op, negate)| {
        // In a product, two opposite corners of a square are 1 only if all four are.
        let f = f.negated_if(negate);
        let sides = split(f.vars(), |a, b| {
            let (across, up) = (f.flipped(a), f.flipped(b));
            &f & &across.flipped(b) != &across & &up
        })?;
        let [second, first] =
            sides.map(|side| side.iter().fold(f.clone(), |part, &var| part.exists(var)));
        (&first & &second == f).then(|| (op, [first.negated_if(negate), second.negated_if(negate)]))
    })
}

/// Appends a tree equal to `table` on `care`; false as soon as `nodes` would pass `limit`.
fn push(
    table: &TruthTable,
    care: &TruthTable,
    leaves: &[usize],
    limit: usize,
    nodes: &mut Vec<Node>,
) -> bool {
    let (kept, table, care) = fewest_inputs(table, care);
    let leaves = kept.iter().map(|&var| leaves[var]).collect_vec();
    if nodes.len() + leaves.len() > limit {
        return false;
    }

    if let Some(known) =
        (leaves.len() <= 5).then(|| smallest_known(Demand::of(&table, &care))).flatten()
    {
        let start = nodes.len();
        known.push_tree(leaves.len(), nodes);
        nodes[start..].iter_mut().for_each(|node| *node = node.renumbered(|var| leaves[var]));
        return nodes.len() <= limit;
    }
    if let Some((op, parts)) = (care.weight() == care.rows()).then(|| disjoint(&table)).flatten() {
        nodes.push(Node::Op(op));
        return parts.iter().all(|part| push(part, &care, &leaves, limit, nodes));
    }
    // Shannon's expansion, or Davio's, on the variable that leaves the simplest parts.
    let expansions = (0..leaves.len()).flat_map(|var| {
        let [(low, low_care), (high, high_care)] =
            [false, true].map(|value| (table.cofactor(var, value), care.cofactor(var, value)));
        let (either, difference) = (&low_care | &high_care, &low ^ &high);
        let leaf = Node::Leaf(leaves[var] as u32);
        let davio = (
            vec![Node::Op(Op::Xor), Node::Op(Op::And), leaf],
            [(difference, high_care.clone()), (low.clone(), either)],
        );
        [(vec![Node::Op(Op::If), leaf], [(high, high_care), (low, low_care)]), davio]
    });
    let effort = |(head, parts): &(Vec<Node>, [(TruthTable, TruthTable); 2])| {
        head.len()
            + parts
                .iter()
                .map(|(part, _)| {
                    (1 << (part.support().len() / 2)) + part.mobius().weight().min(part.weight())
                })
                .sum::<usize>()
    };
    expansions.min_by_key(effort).is_some_and(|(head, parts)| {
        nodes.extend(head);
        parts.iter().all(|(part, care)| push(part, care, &leaves, limit, nodes))
    })
}

/// A tree of at most `limit` nodes that equals `table` wherever `care` is 1. It is a smallest one
/// if the function has at most four live variables.
pub(super) fn synthesise(table: &TruthTable, care: &TruthTable, limit: usize) -> Option<Vec<Node>> {
    let mut nodes = Vec::new();
    push(table, care, &(0..table.vars()).collect_vec(), limit, &mut nodes).then_some(nodes)
}
