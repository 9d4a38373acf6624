//! Local search for trees of up to six variables.
//!
//! A move breaks the tree at one place and mends it at another: it works out what each subtree
//! would have to compute for the whole to be right again, and takes the smallest known tree that
//! does. Slightly larger trees are accepted now and then, to get out of local minima. The moves
//! are counted and their random stream is fixed, so the result depends on the input alone.

use super::lookup::{Demand, Known, Lookup};
use crate::boolean::all_bits;
use crate::expr::word::WordForm;
use crate::expr::{Node, Op, subtree_sizes};
use crate::random::{Purpose, Rng};

/// Larger trees are first taken apart in other ways.
pub(super) const MAX_TREE: usize = 300;

/// How far above the best size a tree may be after *polishing*, which makes every single
/// replacement that shrinks it.
const MAX_DRIFT: usize = 4;
/// Before polishing it may be one node larger with this chance, two with its square, and so on.
const SLACK_PERCENT: u64 = 92;

/// How many nodes above the best size this move may go, for a uniform `draw`.
fn slack(draw: u64) -> usize {
    static CHANCES: [u64; 32] = {
        let mut chances = [u64::MAX / 100 * SLACK_PERCENT; 32];
        let mut nodes = 1;
        while nodes < 32 {
            chances[nodes] = chances[nodes - 1] / 100 * SLACK_PERCENT;
            nodes += 1;
        }
        chances
    };
    CHANCES.partition_point(|&chance| draw < chance)
}

/// What takes a subtree's place.
#[derive(Clone, Copy)]
enum Patch {
    Known(Known),
    /// A part of that subtree, perhaps under a NOT.
    Subtree {
        at: usize,
        negated: bool,
    },
}

/// A subtree, and what it would have to compute for the whole tree to be right.
#[derive(Clone, Copy)]
struct Place {
    at: usize,
    demand: Demand,
}

/// The best way so far to make the tree right.
struct Repair {
    /// A further patch must add fewer nodes than this, which may be negative.
    limit: isize,
    at: usize,
    patch: Option<Patch>,
}

impl Repair {
    #[inline]
    fn offer(&mut self, at: usize, growth: isize, patch: Patch) {
        if growth < self.limit {
            *self = Self { limit: growth, at, patch: Some(patch) };
        }
    }
}

pub(super) struct Annealer {
    /// The size of the subtree that each variable stands for.
    weights: Vec<usize>,
    goal: Demand,
    rng: Rng,
    /// The size and table of each subtree of the tree that was analysed last.
    sizes: Vec<usize>,
    values: Vec<u64>,
    // Memory that is kept between moves.
    open: Vec<Place>,
    scratch: Vec<Node>,
}

impl Annealer {
    pub(super) fn new(goal: Demand, weights: Vec<usize>) -> Self {
        let rng = Rng::new(0, Purpose::Simplify, &[goal.on, goal.off]);
        Self {
            weights,
            goal,
            rng,
            sizes: Vec::new(),
            values: Vec::new(),
            open: Vec::new(),
            scratch: Vec::new(),
        }
    }

    /// The size of the tree once each variable is replaced by its subtree.
    pub(super) fn cost(&self, nodes: &[Node]) -> usize {
        nodes.iter().map(|node| node.leaf().map_or(1, |var| self.weights[var])).sum()
    }

    /// The positions of a node's operands; those beyond its arity are of no account.
    #[inline]
    fn operands(&self, at: usize) -> [usize; 3] {
        let second = at + 1 + self.sizes[at + 1];
        [at + 1, second, second + self.sizes[second]]
    }

    fn analyse(&mut self, nodes: &[Node]) {
        // Past the end lie empty subtrees, so every node can read three operands without a branch.
        self.sizes.resize(nodes.len() + 1, 0);
        self.sizes[nodes.len()] = 0;
        self.values.resize(nodes.len() + 1, 0);
        for (at, &node) in nodes.iter().enumerate().rev() {
            let form = WordForm::of(node);
            let [first, second, third] = self.operands(at);
            self.values[at] =
                form.apply(self.values[first], self.values[second], self.values[third]);
            self.sizes[at] = [first, second, third, third + self.sizes[third]][form.arity & 3] - at;
        }
    }

    /// Offers the smallest known tree for this place, or else the parts of its subtree that fit.
    #[inline]
    fn offer_patches(&self, Place { at, demand }: Place, repair: &mut Repair, lookup: &mut Lookup) {
        let size = self.sizes[at] as isize;
        if let Some(known) = lookup.smallest(demand) {
            return repair.offer(at, isize::from(known.size) - size, Patch::Known(known));
        }
        for inner in at..at + self.sizes[at] {
            for negated in [false, true] {
                if demand.is_met_by(self.values[inner] ^ all_bits(negated)) {
                    let growth = self.sizes[inner] as isize + isize::from(negated) - size;
                    repair.offer(at, growth, Patch::Subtree { at: inner, negated });
                }
            }
        }
    }

    /// Passes the demand on to each operand that could meet it alone.
    #[inline]
    fn open_operands(&mut self, Place { at, demand }: Place, node: Node) {
        let form = WordForm::of(node);
        let operands = self.operands(at);
        let [a, b, c] = operands.map(|operand| self.values[operand]);
        let outcomes = [
            [form.apply(0, b, c), form.apply(!0, b, c)],
            [form.apply(a, 0, c), form.apply(a, !0, c)],
            [form.apply(a, b, 0), form.apply(a, b, !0)],
        ];
        for (&at, [with_zero, with_one]) in operands.iter().zip(outcomes).take(form.arity) {
            // The operand must be 1 wherever 0 fails, and the other way round.
            let demand = Demand { on: demand.failures(with_zero), off: demand.failures(with_one) };
            if demand.on & demand.off == 0 {
                self.open.push(Place { at, demand });
            }
        }
    }

    fn apply_patch(&mut self, nodes: &mut Vec<Node>, at: usize, patch: Patch) {
        self.scratch.clear();
        self.scratch.extend(&nodes[..at]);
        match patch {
            Patch::Known(known) => known.push_tree(self.weights.len(), &mut self.scratch),
            Patch::Subtree { at: inner, negated } => {
                self.scratch.extend(negated.then_some(Node::Op(Op::Not)));
                self.scratch.extend(&nodes[inner..inner + self.sizes[inner]]);
            }
        }
        self.scratch.extend(&nodes[at + self.sizes[at]..]);
        std::mem::swap(nodes, &mut self.scratch);
        self.analyse(nodes);
    }

    /// Makes the tree right by the one replacement that adds the fewest nodes, if those are fewer
    /// than `limit`. The tree is the one analysed last, before and after.
    fn mend(&mut self, nodes: &mut Vec<Node>, limit: isize, lookup: &mut Lookup) -> bool {
        let mut repair = Repair { limit, at: 0, patch: None };
        self.open.push(Place { at: 0, demand: self.goal });
        while let Some(place) = self.open.pop() {
            // Otherwise even a single leaf here would not be good enough.
            if 1 - (self.sizes[place.at] as isize) < repair.limit {
                self.offer_patches(place, &mut repair, lookup);
                self.open_operands(place, nodes[place.at]);
            }
        }
        let Some(patch) = repair.patch else { return false };
        self.apply_patch(nodes, repair.at, patch);
        true
    }

    fn polish(&mut self, nodes: &mut Vec<Node>, lookup: &mut Lookup) {
        while self.mend(nodes, 0, lookup) {}
    }

    /// Appends an operand for a new node at `at`: mostly a piece of what stands there now.
    fn push_operand(&mut self, tree: &Tree, at: usize, output: &mut Vec<Node>) {
        let source = match self.rng.below(16) {
            0..=4 => return output.push(Node::Leaf(self.rng.below(self.weights.len()) as u32)),
            5..=6 => {
                let op = Op::ALL[self.rng.below(7)];
                output.push(Node::Op(op));
                return (0..op.arity()).for_each(|_| self.push_operand(tree, at, output));
            }
            7..=9 => at,
            10..=12 => tree.random_child(at, &mut self.rng),
            13 => tree.random_child(tree.random_child(at, &mut self.rng), &mut self.rng),
            _ => self.rng.below(tree.nodes.len()),
        };
        output.extend(&tree.nodes[source..source + tree.sizes[source]]);
    }

    /// Writes the tree with a random change at one place, which most likely makes it wrong.
    fn disturb(&mut self, tree: &Tree, output: &mut Vec<Node>) {
        let at = self.rng.below(tree.nodes.len());
        let subtree = &tree.nodes[at..at + tree.sizes[at]];
        output.clear();
        output.extend(&tree.nodes[..at]);
        match self.rng.below(16) {
            0..=2 => self.push_operand(tree, at, output),
            // Cofactoring: each copy then has half of the rows to care for.
            3 => {
                output.extend([
                    Node::Op(Op::If),
                    Node::Leaf(self.rng.below(self.weights.len()) as u32),
                ]);
                output.extend(subtree.iter().chain(subtree));
            }
            // Another binary operator on the same operands.
            4..=6 if subtree[0].arity() == 2 => {
                let (left, right) = subtree[1..].split_at(tree.sizes[at + 1]);
                output.push(Node::Op(Op::ALL[self.rng.below(5)]));
                for operand in if self.rng.coin() { [left, right] } else { [right, left] } {
                    output.extend((self.rng.below(3) == 0).then_some(Node::Op(Op::Not)));
                    output.extend(operand);
                }
            }
            // A new operator, and IF three times as often as any other.
            _ => {
                let op = Op::ALL[self.rng.below(9).min(6)];
                output.push(Node::Op(op));
                (0..op.arity()).for_each(|_| self.push_operand(tree, at, output));
            }
        }
        output.extend(&tree.nodes[at + subtree.len()..]);
    }

    /// The cheapest tree met in 1 to 12 times `pace` moves from `start`, or the first at `floor`.
    pub(super) fn search(
        &mut self,
        start: &[Node],
        pace: usize,
        floor: usize,
        lookup: &mut Lookup,
    ) -> Vec<Node> {
        let mut candidate = start.to_vec();
        let mut rough = Vec::new();
        self.analyse(&candidate);
        self.polish(&mut candidate, lookup);
        let mut best =
            std::cmp::min_by_key(start.to_vec(), candidate.clone(), |nodes| self.cost(nodes));
        let mut current = Tree::default();
        current.set(&best);
        let mut best_cost = self.cost(&best);
        for step in 0.. {
            // Small trees settle early.
            if best_cost <= floor || step >= pace * best.len().saturating_sub(9).clamp(1, 12) {
                break;
            }
            crate::control::checkpoint();
            let slack = slack(self.rng.word());
            self.disturb(&current, &mut candidate);
            let room =
                (current.nodes.len() + slack + MAX_DRIFT) as isize - candidate.len() as isize;
            self.analyse(&candidate);
            let right =
                self.goal.is_met_by(self.values[0]) || self.mend(&mut candidate, room, lookup);
            if !right || candidate == current.nodes || candidate.len() > 2 * MAX_TREE {
                continue;
            }
            rough.clone_from(&candidate);
            self.polish(&mut candidate, lookup);
            let cost = self.cost(&candidate);
            if cost < best_cost {
                best.clone_from(&candidate);
                best_cost = cost;
            }
            // Going on from the unpolished tree lets two changes meet that polishing would each
            // undo.
            if cost <= best_cost + MAX_DRIFT && self.cost(&rough) <= best_cost + slack {
                current.set(&rough);
            } else if cost <= best_cost + MAX_DRIFT.min(slack) && self.rng.below(3) == 0 {
                current.set(&candidate);
            }
        }
        best
    }
}

/// The tree that moves start from, with the size of each subtree.
#[derive(Default)]
struct Tree {
    nodes: Vec<Node>,
    sizes: Vec<usize>,
}

impl Tree {
    fn set(&mut self, nodes: &[Node]) {
        self.nodes.clear();
        self.nodes.extend(nodes);
        self.sizes = subtree_sizes(nodes);
    }

    /// The position of a random operand of the node at `at`; a leaf gives its own.
    fn random_child(&self, at: usize, rng: &mut Rng) -> usize {
        match self.nodes[at].arity() {
            0 => at,
            arity => (0..rng.below(arity)).fold(at + 1, |child, _| child + self.sizes[child]),
        }
    }
}
