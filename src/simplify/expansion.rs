//! The lifting rule, Shannon's expansion: `t = IF(c, t, t)`, where each branch then makes use of
//! what it knows about the condition `c`. No pattern can say that, so this rule is code.

use egg::Symbol;
use itertools::Itertools;

use super::draft::Draft;
use super::prune::without_dead_parts;
use crate::expr::{Node, Op};

/// How its name among the rules begins. No user's rule can have that, since a colon ends a name.
const MARK: &str = ":on ";
/// Pruning the branches needs their truth tables, and each variable adds expansions.
const MAX_VARS: usize = 8;
const MAX_PAIRED_VARS: usize = 5;
const MAX_SIZE: usize = 40;

#[derive(Clone, Copy)]
pub(super) enum Condition {
    /// The variable is 1 in the first branch, and 0 in the second.
    Variable(u32),
    /// The XOR of two: the second is the first's negation in one branch, and equals it in the
    /// other.
    Unequal(u32, u32),
}

/// The tree's variables; none if it names each just once, and so has little to lose.
fn variables(tree: &[Node], most: usize) -> Vec<u32> {
    let leaves = tree.iter().filter_map(|node| node.leaf());
    let vars = leaves.clone().map(|var| var as u32).sorted().dedup().collect_vec();
    let is_worthwhile = tree.len() <= MAX_SIZE && vars.len() <= most && vars.len() < leaves.count();
    if is_worthwhile { vars } else { Vec::new() }
}

/// Constants in the branches leave these behind, and each would cost a derivation a step.
fn without_double_negations(tree: Vec<Node>) -> Vec<Node> {
    let mut kept = Vec::new();
    for node in tree {
        if kept.pop_if(|last| *last == node && node == Node::Op(Op::Not)).is_none() {
            kept.push(node);
        }
    }
    kept
}

impl Condition {
    pub(super) fn variables_of(tree: &[Node]) -> Vec<Self> {
        variables(tree, MAX_VARS).into_iter().map(Self::Variable).collect()
    }

    pub(super) fn pairs_of(tree: &[Node]) -> Vec<Self> {
        let pairs = variables(tree, MAX_PAIRED_VARS).into_iter().array_combinations();
        pairs.map(|[first, second]| Self::Unequal(first, second)).collect()
    }

    pub(super) fn rule_name(self) -> Symbol {
        match self {
            Self::Variable(var) => format!("{MARK}{var}").into(),
            Self::Unequal(first, second) => format!("{MARK}{first} {second}").into(),
        }
    }

    pub(super) fn of_rule_name(name: &str) -> Option<Self> {
        let mut vars = name.strip_prefix(MARK)?.split(' ').flat_map(str::parse);
        let first = vars.next()?;
        Some(vars.next().map_or(Self::Variable(first), |second| Self::Unequal(first, second)))
    }

    pub(super) fn nodes(self) -> Vec<Node> {
        match self {
            Self::Variable(var) => vec![Node::Leaf(var)],
            Self::Unequal(first, second) => {
                vec![Node::Op(Op::Xor), Node::Leaf(first), Node::Leaf(second)]
            }
        }
    }

    /// The tree as it is where the condition has this value.
    fn branch(self, tree: &[Node], value: bool) -> Vec<Node> {
        let mut branch = Vec::new();
        for &node in tree {
            match self {
                Self::Variable(var) if node == Node::Leaf(var) => branch.push(Node::Const(value)),
                Self::Unequal(first, second) if node == Node::Leaf(second) => {
                    branch.extend(value.then_some(Node::Op(Op::Not)));
                    branch.push(Node::Leaf(first));
                }
                Self::Variable(_) | Self::Unequal(..) => branch.push(node),
            }
        }
        branch
    }

    /// The expansion of a tree over the draft's terminals, pruned.
    pub(super) fn expand(self, tree: &[Node], draft: &Draft) -> Vec<Node> {
        let [then, otherwise] =
            [true, false].map(|value| without_dead_parts(draft, &self.branch(tree, value)));
        let choice = [vec![Node::Op(Op::If)], self.nodes(), then, otherwise].concat();
        without_double_negations(without_dead_parts(draft, &choice))
    }
}
