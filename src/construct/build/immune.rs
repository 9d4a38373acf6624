//! Balanced functions of optimal algebraic immunity.
//!
//! They start from a bent function `g(x/y)`, with x and y in a finite field, which mostly has that
//! immunity. For even sizes this is in essence Tu and Deng's construction. Each result is tested,
//! and made again if it falls short.

use super::plan::Means;
use super::stages::{Stages, retried};
use super::{families, flats, plan};
use crate::boolean::field::{Field, Modulus};
use crate::boolean::zeros::Change;
use crate::boolean::{TruthTable, linear};
use crate::error::Result;
use crate::random::Rng;

/// Half of the cores never give the optimal immunity, and the others do about one time in three.
const TRIES_FOR_A_CORE: usize = 8;

/// `g(x/y)` for a random balanced `g`, and `row(x)` where `y` is 0.
fn of_quotients(row: &TruthTable, rng: &mut Rng) -> Result<TruthTable> {
    let field = Field::new(Modulus::least_primitive(row.vars())?);
    Ok(families::of_quotients(&field, &TruthTable::random_balanced(row.vars(), rng), row))
}

fn even(vars: usize, rng: &mut Rng) -> Result<Stages> {
    let Stages { table: row, recipe } = plan::best_by(Means::Searches, vars / 2, &[], rng)?;
    let table = of_quotients(&row.random_affine_change(rng), rng)?;
    Ok(Stages::after(
        recipe,
        table,
        "the bent function g(x/y) for a random g, with the last where y is 0",
    ))
}

fn odd(vars: usize, rng: &mut Rng) -> Result<Stages> {
    let zero = TruthTable::constant(vars / 2, false);
    let low = of_quotients(&zero, rng)?;
    let high = !&of_quotients(&zero, rng)?.substitute(&linear::random_invertible(vars - 1, rng), 0);
    let table =
        TruthTable::variable(vars, vars - 1).choose(&high.extended(vars), &low.extended(vars));
    let how = "two bent functions g(x/y) for random g, one after the other";
    Ok(Stages::after(Vec::new(), table, how))
}

fn is_optimal(table: &TruthTable) -> bool {
    table.has_immunity(table.vars().div_ceil(2))
}

/// Adding a linear function changes the immunity, so each Walsh zero is another chance.
fn from_a_core(rng: &mut Rng) -> Result<Option<Stages>> {
    let filling = plan::best_by(Means::Searches, flats::filling_vars(flats::CORE_VARS), &[], rng)?;
    let core = flats::core(rng)?;
    let mut tables = (0..TRIES_FOR_A_CORE).filter_map(|_| {
        let table =
            flats::filled(&core.table, &filling.table.random_affine_change(rng), flats::CORE_VARS);
        Some(Change::to_balanced(&table, rng)?.apply(&table))
    });
    let table = tables.find(|table| table.degree() + 1 == table.vars() && is_optimal(table));
    let how =
        "the last, with the one before on a flat where that is constant, plus a linear function";
    Ok(table.map(|table| Stages::after([filling.recipe, core.recipe].concat(), table, how)))
}

pub(super) fn optimal(vars: usize, rng: &mut Rng) -> Result<Stages> {
    if vars == flats::CORE_VARS {
        return retried(|| from_a_core(rng));
    }
    retried(|| {
        let stages = if vars.is_multiple_of(2) { even(vars, rng)? } else { odd(vars, rng)? };
        Ok(Some(stages).filter(|stages| is_optimal(&stages.table)))
    })
}
