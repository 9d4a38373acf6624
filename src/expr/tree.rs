//! The tree: a flat array of nodes in prefix order.

use super::Terminal;
use super::machine::{Inputs, Machine, Opcode};
use crate::boolean::{MAX_VARS, TruthTable};
use crate::error::{Result, bail};

/// The most nodes that a tree may have. Its depth has no other limit.
pub(crate) const MAX_NODES: usize = 100_000;

/// The paper's seven operators.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Op {
    Or,
    Xor,
    And,
    /// AND with its second operand negated.
    And2,
    Xnor,
    Not,
    If,
}

impl Op {
    pub(crate) const ALL: [Self; 7] =
        [Self::Or, Self::Xor, Self::And, Self::And2, Self::Xnor, Self::Not, Self::If];

    pub(crate) fn name(self) -> &'static str {
        ["OR", "XOR", "AND", "AND2", "XNOR", "NOT", "IF"][self as usize]
    }

    #[inline(always)]
    pub(crate) fn arity(self) -> usize {
        [2, 2, 2, 2, 2, 1, 3][self as usize]
    }

    /// Operands beyond the arity are ignored.
    #[inline(always)]
    pub(crate) fn apply(self, a: u64, b: u64, c: u64) -> u64 {
        match self {
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::And => a & b,
            Self::And2 => a & !b,
            Self::Xnor => !(a ^ b),
            Self::Not => !a,
            Self::If => a & b | !a & c,
        }
    }

    pub(crate) fn apply_to(self, operands: &[&TruthTable]) -> TruthTable {
        let [a, b, c] = [0, 1, 2].map(|index| operands[index.min(operands.len() - 1)].words());
        TruthTable::from_word_fn(operands[0].vars(), |i| self.apply(a[i], b[i], c[i]))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Node {
    Const(bool),
    /// A terminal, by its position among the tree's.
    Leaf(u32),
    /// A seed whose last input is the operand. It holds the position of the seed's 0-half; the
    /// 1-half is the next terminal.
    Call(u32),
    Op(Op),
}

impl Node {
    #[inline(always)]
    pub(crate) fn arity(self) -> usize {
        match self {
            Self::Const(_) | Self::Leaf(_) => 0,
            Self::Call(_) => 1,
            Self::Op(op) => op.arity(),
        }
    }

    /// The same node with its terminal renumbered.
    pub(crate) fn renumbered(self, place: impl FnOnce(usize) -> usize) -> Self {
        match self {
            Self::Leaf(index) => Self::Leaf(place(index as usize) as u32),
            Self::Call(index) => Self::Call(place(index as usize) as u32),
            other => other,
        }
    }
}

/// The size of the subtree at each position.
pub(crate) fn subtree_sizes(nodes: &[Node]) -> Vec<usize> {
    let mut sizes = vec![1; nodes.len()];
    for (at, node) in nodes.iter().enumerate().rev() {
        for _ in 0..node.arity() {
            sizes[at] += sizes[at + sizes[at]];
        }
    }
    sizes
}

/// The positions of the operands of the node at `at`.
pub(crate) fn children(sizes: &[usize], at: usize) -> impl Iterator<Item = usize> + Clone {
    let end = at + sizes[at];
    let within = move |child: usize| (child < end).then_some(child);
    std::iter::successors(within(at + 1), move |&child| within(child + sizes[child]))
}

/// Runs one level of a recursion over a tree, on a new stack if this one is nearly used up.
pub(crate) fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}

/// A formula over the paper's operators: `OR`, `XOR`, `AND`, `AND2`, `XNOR`, `NOT` and `IF`.
///
/// It parses from any notation that gpcons reads on one line, and prints in the paper's.
///
/// ```
/// let tree: gpcons::Expr = "(if v0 f0 (xor v1 f1))".parse()?;
/// assert_eq!(tree.to_string(), "IF(v0, f0, (v1 XOR f1))");
/// assert_eq!(tree.size(), 6);
/// # Ok::<(), gpcons::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Expr {
    nodes: Vec<Node>,
    /// Sorted: exactly those that the nodes name.
    terminals: Vec<Terminal>,
}

impl Expr {
    /// `terminals` are distinct and in any order; those that no node names are dropped.
    pub(crate) fn new(nodes: &[Node], terminals: &[Terminal]) -> Self {
        let mut named = vec![false; terminals.len()];
        for node in nodes {
            match *node {
                Node::Leaf(index) => named[index as usize] = true,
                Node::Call(index) => named[index as usize..][..2].fill(true),
                _ => {}
            }
        }
        let mut order: Vec<usize> = (0..terminals.len()).filter(|&index| named[index]).collect();
        order.sort_by_key(|&index| &terminals[index]);
        let mut places = vec![0; terminals.len()];
        order.iter().enumerate().for_each(|(place, &index)| places[index] = place);
        Self {
            nodes: nodes.iter().map(|node| node.renumbered(|index| places[index])).collect(),
            terminals: order.iter().map(|&index| terminals[index].clone()).collect(),
        }
    }

    /// The number of nodes, leaves included.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// The names of the terminals in the text: seeds first, then variables in natural order.
    pub fn terminal_names(&self) -> Vec<String> {
        self.terminals.iter().map(Terminal::label).collect()
    }

    /// The tree's own truth table. Its variables are those of [`Expr::terminal_names`].
    ///
    /// # Errors
    /// If the tree has more than 24 terminals.
    pub fn truth_table(&self) -> Result<TruthTable> {
        let vars = self.terminals.len();
        if vars > MAX_VARS {
            bail!("the tree has {vars} terminals, past the limit of {MAX_VARS}");
        }
        Ok(Node::table(&self.nodes, vars))
    }

    pub(crate) fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub(crate) fn terminals(&self) -> &[Terminal] {
        &self.terminals
    }

    /// The same tree with each `f(t)` written out as `IF(t, f(1), f(0))`.
    pub(crate) fn without_calls(&self) -> Self {
        let sizes = subtree_sizes(&self.nodes);
        let (mut nodes, mut open) = (Vec::new(), Vec::new());
        for (at, &node) in self.nodes.iter().enumerate() {
            if let Node::Call(low) = node {
                nodes.push(Node::Op(Op::If));
                open.push((at + sizes[at], low));
            } else {
                nodes.push(node);
            }
            while let Some((_, low)) = open.pop_if(|(end, _)| *end == at + 1) {
                nodes.extend([Node::Leaf(low + 1), Node::Leaf(low)]);
            }
        }
        Self { nodes, terminals: self.terminals.clone() }
    }
}

impl Node {
    /// The truth table of a tree whose terminals are the variables `0..vars`.
    pub(crate) fn table(nodes: &[Self], vars: usize) -> TruthTable {
        let mut machine = Machine::new(Inputs::Variables(vars));
        TruthTable::from_words(vars, machine.run(nodes.iter().map(|&node| Opcode::of(node))))
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;
    use crate::random::Rng;

    pub static PAPER_TREES: std::sync::LazyLock<Vec<Expr>> = std::sync::LazyLock::new(|| {
        let file = include_str!("../../corpus/paper/examples.txt");
        file.lines().filter(|line| !line.starts_with('#') && !line.is_empty()).map(parse).collect()
    });

    pub fn parse(text: &str) -> Expr {
        text.parse().unwrap()
    }

    /// A random tree of at most this depth; names are separated by spaces.
    pub fn random_expr(names: &str, depth: usize, rng: &mut Rng) -> Expr {
        let terminals: Vec<_> =
            names.split(' ').map(|name| parse(name).terminals[0].clone()).collect();
        let (mut nodes, mut open) = (Vec::new(), vec![depth]);
        while let Some(left) = open.pop() {
            let node = match rng.below(40) {
                0 if left < depth => Node::Const(rng.coin()),
                draw if left == 0 || (draw < 4 && left < depth) => {
                    Node::Leaf(rng.below(terminals.len()) as u32)
                }
                _ => Node::Op(Op::ALL[rng.below(7)]),
            };
            open.extend((0..node.arity()).map(|_| left - 1));
            nodes.push(node);
        }
        Expr::new(&nodes, &terminals)
    }

    #[test]
    fn the_operators_have_the_papers_meaning() {
        let table = |text| parse(text).truth_table().unwrap().to_string();
        let binary = ["a OR b", "a XOR b", "a AND b", "a AND2 b", "a XNOR b"];
        assert_eq!(binary.map(table), ["e", "6", "8", "2", "9"]);
        assert_eq!(table("IF(c, b, a)"), "ca");
    }

    #[test]
    fn a_call_chooses_between_the_halves_of_its_seed() {
        let tree = parse("f0(f1(v0) XOR v1) AND v0");
        let written_out = "IF((IF(v0, f1(1), f1(0)) XOR v1), f0(1), f0(0)) AND v0";
        assert_eq!(tree.without_calls().to_string(), written_out);
        assert_eq!(tree.truth_table().unwrap(), parse(written_out).truth_table().unwrap());
    }
}
