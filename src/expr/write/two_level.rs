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

pub(super) fn sum_of_products(expr: &Expr) -> Result<String> {
    let (names, cubes) = (names(expr), cover::minimised(&expr.truth_table()?));
    let product = |cube: &Cube| {
        let literal = |(var, value): (usize, bool)| {
            if value { names[var].clone() } else { format!("NOT({})", names[var]) }
        };
        let text = cube.literals().map(literal).join(" AND ");
        match cube.fixed.count_ones() {
            0 => "1".to_owned(),
            2.. if cubes.len() > 1 => format!("({text})"),
            _ => text,
        }
    };
    Ok(if cubes.is_empty() { "0".to_owned() } else { cubes.iter().map(product).join(" OR ") })
}
