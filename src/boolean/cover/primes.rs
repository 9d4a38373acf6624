//! Primes, found by splitting a truth table on its last variable again and again.

use super::cube::Cube;
use crate::boolean::TruthTable;

/// The function with these halves.
fn joined(low: &TruthTable, high: &TruthTable) -> TruthTable {
    let vars = low.vars() + 1;
    TruthTable::variable(vars, vars - 1).choose(&high.extended(vars), &low.extended(vars))
}

/// Minato and Morreale's cover, from which no cube can go, of some function that is 1 wherever
/// `lower` is and 0 wherever `upper` is. Adds the cubes, each times `within`, and returns the
/// function.
fn add_irredundant(
    lower: &TruthTable,
    upper: &TruthTable,
    within: Cube,
    cubes: &mut Vec<Cube>,
) -> TruthTable {
    if lower.is_zero() {
        return lower.clone();
    }
    if upper.is_one() {
        cubes.push(within);
        return upper.clone();
    }
    let top = lower.vars() - 1;
    let [lower0, lower1] = lower.halves();
    let [upper0, upper1] = upper.halves();
    let only0 = add_irredundant(&(&lower0 & &!&upper1), &upper0, within.with(top, false), cubes);
    let only1 = add_irredundant(&(&lower1 & &!&upper0), &upper1, within.with(top, true), cubes);
    let rest = &(&lower0 & &!&only0) | &(&lower1 & &!&only1);
    let both = add_irredundant(&rest, &(&upper0 & &upper1), within, cubes);
    joined(&(&only0 | &both), &(&only1 | &both))
}

/// A cover by primes, from which no cube can go.
pub(super) fn irredundant(lower: &TruthTable, upper: &TruthTable) -> Vec<Cube> {
    let mut cubes = Vec::new();
    add_irredundant(lower, upper, Cube::default(), &mut cubes);
    cubes
}

/// All primes, sorted.
pub(super) fn primes(f: &TruthTable) -> Vec<Cube> {
    if f.is_zero() {
        return Vec::new();
    }
    if f.is_one() {
        return vec![Cube::default()];
    }
    let [low, high] = f.halves();
    let shared = primes(&(&low & &high));
    let mut all = shared.clone();
    for (half, value) in [(low, false), (high, true)] {
        let own = primes(&half).into_iter().filter(|cube| shared.binary_search(cube).is_err());
        all.extend(own.map(|cube| cube.with(f.vars() - 1, value)));
    }
    all.sort_unstable();
    all
}
