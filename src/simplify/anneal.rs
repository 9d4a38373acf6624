//! Local search for trees of up to six variables.
//!
//! A move breaks the tree at one place and mends it at another: it works out what each subtree
//! would have to compute for the whole to be right again, and takes the smallest known tree that
//! does. Slightly larger trees are accepted now and then, to get out of local minima. The moves
//! are counted and their random stream is fixed, so the result depends on the input alone.

use super::lookup::{Demand, Known, Lookup};
use crate::expr::word::WordForm;
use crate::expr::{Node, Op};
use crate::random::{Purpose, Rng};

/// Larger trees are first taken apart in other ways.
pub(super) const MAX_TREE: usize = 300;

/// How far above the best size a tree may be after polishing.
const MAX_DRIFT: usize = 4;
/// Before polishing it may be one node larger with this chance, two with its square, and so on.
const SLACK_PERCENT: u64 = 92;

fn slack(draw: u64) -> usize {
    static CHANCES: [u64; 32] = {
        let (mut chances, mut nodes) = ([u64::MAX / 100 * SLACK_PERCENT; 32], 1);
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
    /// The subtree at a position, under a NOT if the flag is set.
    Subtree(usize, bool),
}

pub(super) struct Annealer {
    /// The size of the subtree that each variable stands for.
    weights: Vec<usize>,
    goal: Demand,
    rng: Rng,
    sizes: Vec<usize>,
    values: Vec<u64>,
    open: Vec<(usize, Demand)>,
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

    pub(super) fn cost(&self, nodes: &[Node]) -> usize {
        nodes
            .iter()
            .map(|node| if let Node::Leaf(var) = node { self.weights[*var as usize] } else { 1 })
            .sum()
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

    /// Makes the tree right by the one replacement that changes its size by least, if that is
    /// below `limit`. The tree is the one analysed last, before and after.
    fn mend(&mut self, nodes: &mut Vec<Node>, mut limit: isize, lookup: &mut Lookup) -> bool {
        let mut best = None;
        self.open.push((0, self.goal));
        while let Some((at, demand)) = self.open.pop() {
            let size = self.sizes[at];
            if 1 - size as isize >= limit {
                continue;
            }
            let mut consider = |new_size: usize, patch: Patch| {
                if (new_size as isize - size as isize) < limit {
                    limit = new_size as isize - size as isize;
                    best = Some((at, patch));
                }
            };
            match lookup.smallest(demand) {
                Some(known) => consider(known.size.into(), Patch::Known(known)),
                None => {
                    for inner in at..at + size {
                        for negate in [false, true] {
                            if demand
                                .is_met_by(self.values[inner] ^ u64::from(negate).wrapping_neg())
                            {
                                consider(
                                    self.sizes[inner] + usize::from(negate),
                                    Patch::Subtree(inner, negate),
                                );
                            }
                        }
                    }
                }
            }
            let (form, operands) = (WordForm::of(nodes[at]), self.operands(at));
            let [a, b, c] = operands.map(|operand| self.values[operand]);
            let wrong = |result: u64| demand.on & !result | demand.off & result;
            let outcomes = [
                (form.apply(0, b, c), form.apply(!0, b, c)),
                (form.apply(a, 0, c), form.apply(a, !0, c)),
                (form.apply(a, b, 0), form.apply(a, b, !0)),
            ];
            for (index, &(with_zero, with_one)) in outcomes.iter().enumerate().take(form.arity) {
                let (on, off) = (wrong(with_zero), wrong(with_one));
                if on & off == 0 {
                    self.open.push((operands[index], Demand { on, off }));
                }
            }
        }
        let Some((at, patch)) = best else { return false };
        self.scratch.clear();
        self.scratch.extend(&nodes[..at]);
        match patch {
            Patch::Known(known) => known.push_tree(self.weights.len(), &mut self.scratch),
            Patch::Subtree(inner, negate) => {
                self.scratch.extend(negate.then_some(Node::Op(Op::Not)));
                self.scratch.extend(&nodes[inner..inner + self.sizes[inner]]);
            }
        }
        self.scratch.extend(&nodes[at + self.sizes[at]..]);
        std::mem::swap(nodes, &mut self.scratch);
        self.analyse(nodes);
        true
    }

    fn polish(&mut self, nodes: &mut Vec<Node>, lookup: &mut Lookup) {
        while self.mend(nodes, 0, lookup) {}
    }

    /// Appends an operand for a new node at `at`: mostly a piece of what stands there now.
    fn push_operand(&mut self, tree: &Tree, at: usize, output: &mut Vec<Node>) {
        let child = |from: usize, rng: &mut Rng| match tree.nodes[from].arity() {
            0 => from,
            arity => (0..rng.below(arity)).fold(from + 1, |child, _| child + tree.sizes[child]),
        };
        let source = match self.rng.below(16) {
            0..=4 => return output.push(Node::Leaf(self.rng.below(self.weights.len()) as u32)),
            5..=6 => {
                let op = Op::ALL[self.rng.below(7)];
                output.push(Node::Op(op));
                return (0..op.arity()).for_each(|_| self.push_operand(tree, at, output));
            }
            7..=9 => at,
            10..=12 => child(at, &mut self.rng),
            13 => child(child(at, &mut self.rng), &mut self.rng),
            _ => self.rng.below(tree.nodes.len()),
        };
        output.extend(&tree.nodes[source..source + tree.sizes[source]]);
    }

    fn disturb(&mut self, tree: &Tree, output: &mut Vec<Node>) {
        let at = self.rng.below(tree.nodes.len());
        let (node, subtree) = (tree.nodes[at], &tree.nodes[at..at + tree.sizes[at]]);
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
            4..=6 if node.arity() == 2 => {
                let (left, right) = subtree[1..].split_at(tree.sizes[at + 1]);
                output.push(Node::Op(Op::ALL[self.rng.below(5)]));
                for operand in if self.rng.coin() { [left, right] } else { [right, left] } {
                    output.extend((self.rng.below(3) == 0).then_some(Node::Op(Op::Not)));
                    output.extend(operand);
                }
            }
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
        let (mut candidate, mut rough) = (start.to_vec(), Vec::new());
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
            // Going on from the unpolished tree lets two changes meet that polishing would each undo.
            if cost <= best_cost + MAX_DRIFT && self.cost(&rough) <= best_cost + slack {
                current.set(&rough);
            } else if cost <= best_cost + MAX_DRIFT.min(slack) && self.rng.below(3) == 0 {
                current.set(&candidate);
            }
        }
        best
    }
}

#[derive(Default)]
struct Tree {
    nodes: Vec<Node>,
    sizes: Vec<usize>,
}

impl Tree {
    fn set(&mut self, nodes: &[Node]) {
        self.nodes.clear();
        self.nodes.extend(nodes);
        self.sizes = crate::expr::subtree_sizes(nodes);
    }
}
