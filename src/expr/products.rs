//! Trees that are sums of products, as a PLA's are.

use super::node::{Node, Op};
use super::terminal::Terminal;
use super::tree::Expr;
use crate::boolean::MAX_VARS;
use crate::boolean::cover::{Cube, Literal};

/// A cover as the user wrote it.
#[derive(Clone, Debug)]
pub(crate) struct Products {
    /// Variable `i` of the cubes is terminal `i`.
    pub terminals: Vec<Terminal>,
    pub cubes: Vec<Cube>,
}

/// One operand of a product.
enum Factor {
    Literal(Literal),
    Constant(bool),
}

fn factor(nodes: &mut std::slice::Iter<Node>, first: Node, mut value: bool) -> Option<Factor> {
    let mut node = first;
    while node == Node::Op(Op::Not) {
        value = !value;
        node = *nodes.next()?;
    }
    match node {
        Node::Leaf(var) => Some(Factor::Literal(Literal { var: var as usize, value })),
        Node::Const(constant) => Some(Factor::Constant(constant == value)),
        Node::Op(_) | Node::Call(_) => None,
    }
}

/// Reads the product that starts with `first`, and adds it unless it is always 0.
fn add_product(
    nodes: &mut std::slice::Iter<Node>,
    first: Node,
    cubes: &mut Vec<Cube>,
) -> Option<()> {
    let mut cube = Some(Cube::default());
    let mut first = Some(first);
    // For each operand still to come, whether it stands without a negation.
    let mut open = vec![true];
    while let Some(is_plain) = open.pop() {
        match first.take().or_else(|| nodes.next().copied())? {
            Node::Op(Op::And) if is_plain => open.extend([true, true]),
            Node::Op(Op::And2) if is_plain => open.extend([false, true]),
            node => {
                cube = match factor(nodes, node, is_plain)? {
                    Factor::Constant(value) => cube.filter(|_| value),
                    Factor::Literal(Literal { var, value }) => {
                        cube.and_then(|cube| cube.meet(Cube::default().with(var, value)))
                    }
                };
            }
        }
    }
    cubes.extend(cube);
    Some(())
}

impl Products {
    /// `None` unless the tree is an OR of ANDs of literals.
    pub(crate) fn of(tree: &Expr) -> Option<Self> {
        let terminals = Some(tree.terminals()).filter(|terminals| terminals.len() <= MAX_VARS)?;
        let mut nodes = tree.nodes().iter();
        let mut cubes = Vec::new();
        while let Some(&node) = nodes.next() {
            if node != Node::Op(Op::Or) {
                add_product(&mut nodes, node, &mut cubes)?;
            }
        }
        Some(Self { terminals: terminals.to_vec(), cubes })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::boolean::cover::union;
    use crate::expr::parse;

    #[test]
    fn a_sum_of_products_gives_its_cubes_and_any_other_tree_none() {
        for (text, count) in [
            ("(a AND NOT(b)) OR ((c AND2 a) OR NOT(NOT(d)))", Some(3)),
            ("(a AND NOT(a)) OR (b AND 0) OR (c AND 1)", Some(1)),
            ("0", Some(0)),
            ("a AND (b OR c)", None),
            ("a AND2 (b AND c)", None),
            ("NOT(a OR b)", None),
        ] {
            let tree = parse(text);
            let cubes = Products::of(&tree).map(|products| products.cubes);
            assert_eq!(cubes.as_ref().map(Vec::len), count, "{text}");
            let table = tree.truth_table().unwrap();
            assert!(cubes.is_none_or(|cubes| union(table.vars(), &cubes) == table), "{text}");
        }
    }
}
