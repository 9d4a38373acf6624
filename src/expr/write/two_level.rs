//! The two normal forms: an XOR of products, and an OR of products.

use itertools::Itertools;

use super::covered::Covered;
use crate::boolean::cover::Cube;
use crate::error::Result;
use crate::expr::{Expr, Terminal};

fn names(terminals: &[Terminal]) -> Vec<String> {
    terminals.iter().map(ToString::to_string).collect()
}

pub(super) fn anf(expr: &Expr) -> Result<String> {
    Ok(expr.truth_table()?.anf_over(&names(expr.terminals())))
}

/// A cube as the AND of its literals.
fn product(cube: Cube, names: &[String]) -> String {
    if cube.fixed == 0 {
        return "1".to_owned();
    }
    let mut factors = cube.literals().map(|literal| {
        let name = &names[literal.var];
        if literal.value { name.clone() } else { format!("NOT({name})") }
    });
    factors.join(" AND ")
}

pub(super) fn sum_of_products(Covered { terminals, cover, .. }: &Covered) -> String {
    let names = names(terminals);
    let cubes = &cover.cubes;
    if cubes.is_empty() {
        return "0".to_owned();
    }
    let mut summands = cubes.iter().map(|&cube| {
        let text = product(cube, &names);
        if cubes.len() > 1 && cube.fixed.count_ones() > 1 { format!("({text})") } else { text }
    });
    summands.join(" OR ")
}
