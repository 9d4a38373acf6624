//! The two normal forms: an XOR of products, and an OR of products.

use itertools::Itertools;

use crate::boolean::cover::{self, Cube};
use crate::error::Result;
use crate::expr::Expr;

fn names(expr: &Expr) -> Vec<String> {
    expr.terminals().iter().map(ToString::to_string).collect()
}

pub(super) fn anf(expr: &Expr) -> Result<String> {
    Ok(expr.truth_table()?.anf_over(&names(expr)))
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

pub(super) fn sum_of_products(expr: &Expr) -> Result<String> {
    let names = names(expr);
    let cubes = cover::minimised(&expr.truth_table()?);
    if cubes.is_empty() {
        return Ok("0".to_owned());
    }
    let mut summands = cubes.iter().map(|&cube| {
        let text = product(cube, &names);
        if cubes.len() > 1 && cube.fixed.count_ones() > 1 { format!("({text})") } else { text }
    });
    Ok(summands.join(" OR "))
}
