//! Builds a tree from a truth table alone.
//!
//! A small function comes from the libraries. A larger one is split: into two parts with no
//! variable in common if it has such a *disjoint decomposition*, and else into its *cofactors*, the
//! functions that are left when one variable is held at 0 and at 1.

use itertools::Itertools;

use super::lookup::{Demand, smallest_known};
use crate::boolean::TruthTable;
use crate::expr::{Node, Op, Reduced, fewest_inputs};

/// A function with don't cares.
struct Part {
    table: TruthTable,
    care: TruthTable,
}

/// A function as some nodes, followed by the trees of two simpler functions.
struct Split {
    head: Vec<Node>,
    parts: [Part; 2],
}

impl Split {
    /// A guess at the size of the whole tree.
    fn cost(&self) -> usize {
        let parts = self.parts.iter().map(|Part { table, .. }| {
            (1 << (table.support().len() / 2)) + table.mobius().weight().min(table.weight())
        });
        self.head.len() + parts.sum::<usize>()
    }
}

/// The variables that `entangled` links with variable 0, directly or not, and then the others;
/// `None` if there are no others.
fn sides(vars: usize, entangled: impl Fn(usize, usize) -> bool) -> Option<[Vec<usize>; 2]> {
    let mut inside = vec![0];
    let mut outside = (1..vars).collect_vec();
    let mut next = 0;
    while let Some(&var) = inside.get(next) {
        inside.extend(outside.extract_if(.., |other| entangled(var, *other)));
        next += 1;
    }
    (!outside.is_empty()).then_some([inside, outside])
}

/// Two functions with no variable in common whose XOR is `f`.
fn summands(f: &TruthTable) -> Option<[TruthTable; 2]> {
    let [_, outside] = sides(f.vars(), |a, b| (f ^ &f.flipped(a)).depends_on(b))?;
    let first = outside.iter().fold(f.clone(), |part, &var| part.cofactor(var, false));
    let second = f ^ &first;
    Some([first, second])
}

/// Two functions with no variable in common whose AND is `f`.
fn factors(f: &TruthTable) -> Option<[TruthTable; 2]> {
    // In a product, two opposite corners of a square are 1 only if all four are.
    let sides = sides(f.vars(), |a, b| {
        let across = f.flipped(a);
        f & &across.flipped(b) != &across & &f.flipped(b)
    })?;
    let [second, first] =
        sides.map(|side| side.iter().fold(f.clone(), |part, &var| part.exists(var)));
    (&first & &second == *f).then_some([first, second])
}

/// The disjoint decomposition of a function without don't cares.
fn disjoint(f: &TruthTable) -> Option<Split> {
    [Op::Xor, Op::And, Op::Or].into_iter().find_map(|op| {
        let tables = match op {
            Op::Xor => summands(f)?,
            Op::And => factors(f)?,
            _ => factors(&!f)?.map(|factor| !&factor),
        };
        let parts = tables.map(|table| Part { table, care: TruthTable::constant(f.vars(), true) });
        Some(Split { head: vec![Node::Op(op)], parts })
    })
}

/// Shannon's expansion `IF(x, high, low)` and Davio's `(x AND (low XOR high)) XOR low`.
fn expansions(table: &TruthTable, care: &TruthTable, var: usize, leaf: Node) -> [Split; 2] {
    let [low, high] = [false, true]
        .map(|value| Part { table: table.cofactor(var, value), care: care.cofactor(var, value) });
    let davio = Split {
        head: vec![Node::Op(Op::Xor), Node::Op(Op::And), leaf],
        parts: [
            Part { table: &low.table ^ &high.table, care: high.care.clone() },
            Part { table: low.table.clone(), care: &low.care | &high.care },
        ],
    };
    [Split { head: vec![Node::Op(Op::If), leaf], parts: [high, low] }, davio]
}

/// Appends a tree for `part`, whose variable `i` is terminal `leaves[i]`; false as soon as `nodes`
/// would pass `limit`.
fn push(part: &Part, leaves: &[usize], limit: usize, nodes: &mut Vec<Node>) -> bool {
    let Reduced { kept, table, care } = fewest_inputs(&part.table, &part.care);
    let leaves = kept.iter().map(|&var| leaves[var]).collect_vec();
    if nodes.len() + leaves.len() > limit {
        return false;
    }
    if leaves.len() <= 5
        && let Some(known) = smallest_known(Demand::of(&table, &care))
    {
        let start = nodes.len();
        known.push_tree(leaves.len(), nodes);
        nodes[start..].iter_mut().for_each(|node| *node = node.renumbered(|var| leaves[var]));
        return nodes.len() <= limit;
    }
    let split = care.is_one().then(|| disjoint(&table)).flatten().or_else(|| {
        (0..leaves.len())
            .flat_map(|var| expansions(&table, &care, var, Node::Leaf(leaves[var] as u32)))
            .min_by_key(Split::cost)
    });
    split.is_some_and(|Split { head, parts }| {
        nodes.extend(head);
        parts.iter().all(|part| push(part, &leaves, limit, nodes))
    })
}

/// A tree of at most `limit` nodes that equals `table` wherever `care` is 1. It is a smallest one
/// if the function has at most four live variables.
pub(super) fn synthesise(table: &TruthTable, care: &TruthTable, limit: usize) -> Option<Vec<Node>> {
    let whole = Part { table: table.clone(), care: care.clone() };
    let mut nodes = Vec::new();
    push(&whole, &(0..table.vars()).collect_vec(), limit, &mut nodes).then_some(nodes)
}
