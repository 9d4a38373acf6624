//! Balanced and resilient functions whose nonlinearity is that of our best of any weight: their
//! Walsh values are at most 48 * 2^((n - 11) / 2). docs/methods/records.md has the proofs.

use super::flats::{CORE_VARS, core_group};
use super::stages::Stages;
use crate::boolean::field::{Field, Modulus};
use crate::boolean::linear::parity;
use crate::boolean::zeros::Change;
use crate::boolean::{BitOrder, TruthTable};
use crate::error::{OrInternal, Result};
use crate::random::Rng;
use crate::symmetry::Orbits;

/// The concatenation gives the larger odd sizes from these.
pub(super) const SIZES: [usize; 2] = [STORED_VARS, 15];
pub(super) const LEAST_RESILIENT_VARS: usize = 15;

const STORED_VARS: usize = 13;
const STORED: &str = include_str!("../../../../data/records/13-4048-balanced.hex");
/// The core that the formula takes is 1 on the orbits of these points.
const CORE_ONES: [usize; 24] = [
    2, 67, 68, 70, 74, 75, 512, 513, 514, 515, 517, 576, 577, 578, 579, 580, 583, 587, 590, 609,
    610, 627, 634, 635,
];

fn stored() -> Result<Stages> {
    let table = TruthTable::from_hex(STORED.trim(), BitOrder::Sage)?;
    Ok(Stages::after(Vec::new(), table, "a stored table"))
}

/// Its input is `u + 64v + 512w`, for u in GF(64), v in GF(8) and w in GF(4).
fn core() -> Result<TruthTable> {
    let orbits = Orbits::of(CORE_VARS, &core_group()?);
    let orbit_of = |point| orbits.member(point).map(|member| member.orbit);
    let ones = CORE_ONES.map(orbit_of);
    Ok(TruthTable::from_fn(CORE_VARS, |point| ones.contains(&orbit_of(point))))
}

/// For y and w, the element `λ_y w` of GF(64), by which the formula moves u.
fn moves(field: &Field) -> [[usize; 4]; 4] {
    let [lambdas, elements] = [9, 21].map(|exponent| {
        let power = field.power_of_generator(exponent);
        [0, 1, power, power ^ 1]
    });
    lambdas.map(|lambda| elements.map(|w| field.product(lambda, w)))
}

/// `f(u', v, w) + y.z + [u' = 0](y1 + z2)(y2 + z1)`, where `u' = u + λ_y w`.
fn formula(core: &TruthTable) -> Result<TruthTable> {
    let moves = moves(&Field::new(Modulus::least_primitive(6)?));
    Ok(TruthTable::from_fn(CORE_VARS + 4, |input| {
        let [w, y, z] = [9, 11, 13].map(|first| input >> first & 3);
        let moved = (input % core.rows()) ^ moves[y][w];
        let correction = moved.is_multiple_of(64) && (y ^ z >> 1) & (y >> 1 ^ z) & 1 == 1;
        core.get(moved) ^ parity(y & z) ^ correction
    }))
}

/// For one of the [`SIZES`].
pub(super) fn balanced(vars: usize, rng: &mut Rng) -> Result<Stages> {
    if vars == STORED_VARS {
        return stored();
    }
    let how = "24 orbits of a group of 63 matrices";
    let Stages { table: core, recipe } = Stages::after(Vec::new(), core()?, how);
    let table = formula(&core)?;
    let change = Change::to_balanced(&table, rng).or_internal("the formula has no Walsh zero")?;
    let how = "f(u', v, w) + y.z + [u' = 0](y1 + z2)(y2 + z1) for the last, plus a linear function";
    Ok(Stages::after(recipe, change.apply(&table), how))
}

/// `f` where the new variable y is 0, and `g + z` where it is 1. Its Walsh values are twice theirs.
fn paired(f: &TruthTable, g: &TruthTable) -> TruthTable {
    let vars = f.vars() + 2;
    let [y, z] = [2, 1].map(|back| TruthTable::variable(vars, vars - back));
    y.choose(&(g ^ &z), &f.extended(vars))
}

/// A function of resiliency 1, for an odd size from [`LEAST_RESILIENT_VARS`]. The Walsh zeros of
/// the stored table span only a flat, but with those of its rotation they span everything.
pub(super) fn resilient(vars: usize, rng: &mut Rng) -> Result<Stages> {
    let Stages { table: f, recipe } = stored()?;
    let places: Vec<usize> = (0..STORED_VARS).map(|var| (var + 3) % STORED_VARS).collect();
    let mut table = paired(&f, &f.select(&places));
    while table.vars() < vars {
        table = paired(&table, &table);
    }
    let change =
        Change::to_resilient(&table, rng).or_internal("the Walsh zeros lie in a hyperplane")?;
    let how = "the concatenation of the last and its rotation by three places, concatenated with \
        itself up to this size, and Walsh zeros moved into place";
    Ok(Stages::after(recipe, change.apply(&table), how))
}

#[cfg(test)]
mod tests;
