//! The tree: its nodes, and the terminals that they name.

use super::machine;
use super::node::{Node, Op, subtree_sizes};
use super::terminal::Terminal;
use crate::boolean::{MAX_VARS, TruthTable};
use crate::error::{Result, bail};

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

/// A call whose operand is still being copied.
struct OpenCall {
    /// The position after the operand.
    end: usize,
    /// The position of the seed's half `f(0)` among the terminals.
    low: u32,
}

impl Expr {
    /// `terminals` are distinct and in any order; those that no node names are dropped.
    pub(crate) fn new(nodes: &[Node], terminals: &[Terminal]) -> Self {
        let mut named = vec![false; terminals.len()];
        for node in nodes {
            match *node {
                Node::Leaf(index) => named[index as usize] = true,
                Node::Call(index) => named[index as usize..][..2].fill(true),
                Node::Const(_) | Node::Op(_) => {}
            }
        }
        let mut order: Vec<usize> = (0..terminals.len()).filter(|&index| named[index]).collect();
        order.sort_by_key(|&index| &terminals[index]);
        let mut places = vec![0; terminals.len()];
        for (place, &index) in order.iter().enumerate() {
            places[index] = place;
        }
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
        self.check_terminal_count()?;
        Ok(machine::table_of(&self.nodes, self.terminals.len()))
    }

    /// Refuses a tree with too many terminals to be evaluated.
    pub(crate) fn check_terminal_count(&self) -> Result<()> {
        let count = self.terminals.len();
        if count > MAX_VARS {
            bail!(Limit, "the tree has {count} terminals, past the limit of {MAX_VARS}");
        }
        Ok(())
    }

    pub(crate) fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub(crate) fn terminals(&self) -> &[Terminal] {
        &self.terminals
    }

    /// The terminal at one of the tree's nodes, if that is a leaf.
    pub(crate) fn terminal_at(&self, node: Node) -> Option<&Terminal> {
        node.leaf().map(|index| &self.terminals[index])
    }

    /// What a drawing shows in a node.
    pub(crate) fn label(&self, node: Node) -> String {
        match node {
            Node::Const(value) => u8::from(value).to_string(),
            Node::Leaf(index) => self.terminals[index as usize].to_string(),
            Node::Call(index) => self.terminals[index as usize].whole_label(),
            Node::Op(op) => op.name().to_owned(),
        }
    }

    /// The same tree with each `f(t)` written out as `IF(t, f(1), f(0))`.
    pub(crate) fn without_calls(&self) -> Self {
        let sizes = subtree_sizes(&self.nodes);
        let mut nodes = Vec::new();
        let mut open = Vec::new();
        for (at, &node) in self.nodes.iter().enumerate() {
            if let Node::Call(low) = node {
                nodes.push(Node::Op(Op::If));
                open.push(OpenCall { end: at + sizes[at], low });
            } else {
                nodes.push(node);
            }
            while let Some(call) = open.pop_if(|call| call.end == at + 1) {
                nodes.extend([Node::Leaf(call.low + 1), Node::Leaf(call.low)]);
            }
        }
        Self { nodes, terminals: self.terminals.clone() }
    }

    /// The same tree with each half that is a leaf written as the call `f(0)` or `f(1)`, which is
    /// how its text reads back.
    pub(crate) fn with_calls(&self) -> Self {
        let mut terminals = self.terminals.clone();
        for terminal in &self.terminals {
            if let Terminal::Half(seed, value) = *terminal {
                terminals.push(Terminal::Half(seed, !value));
            }
        }
        terminals.sort();
        terminals.dedup();
        let mut nodes = Vec::new();
        for &node in &self.nodes {
            let node =
                node.renumbered(|old| terminals.partition_point(|new| *new < self.terminals[old]));
            match node.leaf().map(|at| (at as u32, &terminals[at])) {
                Some((at, &Terminal::Half(_, value))) => {
                    nodes.extend([Node::Call(at - u32::from(value)), Node::Const(value)]);
                }
                _ => nodes.push(node),
            }
        }
        Self::new(&nodes, &terminals)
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
        let mut nodes = Vec::new();
        let mut open = vec![depth];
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
