//! Odd sizes from 11, from one function of 11 variables and nonlinearity 1000: the *core*.
//!
//! The core is not balanced, but it is constant on a *flat*: 16 inputs that form a shifted
//! subspace. As in Dobbertin's construction, a small good function can take that constant's place.
//! Adding products `y.z` of further variables gives the larger sizes. docs/methods/records.md has
//! the proof.

use super::families::maiorana_mcfarland;
use super::in_group::searched_in;
use super::stages::{Stages, retried};
use crate::boolean::linear::{self, Columns, parity};
use crate::boolean::zeros::Change;
use crate::boolean::{TruthTable, all_bits};
use crate::error::{OrInternal, Result};
use crate::random::Rng;
use crate::symmetry::{self, Goal, Symmetry};
use crate::words::counted;

pub(super) const CORE_VARS: usize = 11;
/// The core's largest Walsh magnitude.
pub(super) const CORE_PEAK: u64 = 48;
const CORE_WORDS: usize = 1 << (CORE_VARS - 6);
const CORE_GROUP: [&str; 2] =
    ["[8,16,32,3,6,12,128,256,192,1024,1536]", "[1,16,12,5,19,60,64,384,128,512,1024]"];
const FLAT_VARS: usize = 4;

/// Input `j` of the flat.
fn on_flat(j: usize) -> usize {
    1024 + 64 * (j % (1 << FLAT_VARS))
}

/// The number of variables `y`, and of `z`.
fn pairs(vars: usize) -> usize {
    (vars - CORE_VARS) / 2
}

/// The size of the function that goes on the flat.
pub(super) fn filling_vars(vars: usize) -> usize {
    FLAT_VARS + pairs(vars)
}

pub(super) fn core_group() -> Result<Vec<Symmetry>> {
    symmetry::generators(&CORE_GROUP.map(str::to_owned), CORE_VARS)
}

/// Searches for a core, of which the group has 24.
pub(super) fn core(rng: &mut Rng) -> Result<Stages> {
    let goal = Goal::any(CORE_VARS).and_that("nonlinearity >= 1000")?;
    let table = searched_in(&core_group()?, goal, rng)?;
    Ok(Stages::after(
        Vec::new(),
        table,
        "a search among the functions that a group of 63 matrices fixes",
    ))
}

/// `y.z` plus a core, which the lowest bit of `y` chooses. Inputs are `x`, then `y`, then `z`.
fn with_products(cores: [&TruthTable; 2], vars: usize) -> TruthTable {
    TruthTable::from_word_fn(vars, |index| {
        let block = index / CORE_WORDS;
        let y = block % (1 << pairs(vars));
        let z = block >> pairs(vars);
        cores[y % 2].words()[index % CORE_WORDS] ^ all_bits(parity(y & z))
    })
}

/// Puts the filling on the inputs with `x` on the flat and `y = 0`.
fn fill_first_flat(table: &mut TruthTable, filling: &TruthTable) {
    let z_shift = CORE_VARS + pairs(table.vars());
    for row in 0..filling.rows() {
        table.assign(on_flat(row) | (row >> FLAT_VARS) << z_shift, filling.get(row));
    }
}

/// Puts the filling on the inputs with `x` on the moved flat, `y` odd and `z` below 2.
fn fill_second_flat(table: &mut TruthTable, moved: &Columns, filling: &TruthTable) {
    for row in 0..filling.rows() {
        // The other bits of `y` are followed directly by the lowest of `z`.
        let y_and_z = (row >> FLAT_VARS) << 1 | 1;
        table.assign(linear::apply(moved, on_flat(row)) | y_and_z << CORE_VARS, filling.get(row));
    }
}

/// A balanced function; `filling` is balanced, and has [`filling_vars`] variables.
pub(super) fn filled(core: &TruthTable, filling: &TruthTable, vars: usize) -> TruthTable {
    let mut table = with_products([core, core], vars);
    fill_first_flat(&mut table, filling);
    table
}

pub(super) fn balanced(filling: Stages, vars: usize, rng: &mut Rng) -> Result<Stages> {
    let Stages { table: core, recipe } = core(rng)?;
    let table = filled(&core, &filling.table.random_affine_change(rng), vars);
    let how = format!(
        "the last plus {}, with the one before on a flat where that is constant",
        counted(pairs(vars), "product")
    );
    Ok(Stages::after([filling.recipe, recipe].concat(), table, &how))
}

/// A function whose Walsh values are as small as a bent one's of this size or the next. It comes
/// from Maiorana and McFarland's `x.p(y) + g(y)`; the zeros of a quadratic one would lie in a
/// hyperplane.
fn flat_spectrum(vars: usize, rng: &mut Rng) -> TruthTable {
    let bent = maiorana_mcfarland(vars.div_ceil(2), rng);
    bent.random_affine_change(rng).select(&(0..vars).collect::<Vec<_>>())
}

/// Two cores take turns, each with a flat overwritten. Their spectra then leave zeros enough to
/// move onto the masks of weight 0 and 1.
fn try_resilient(core: &TruthTable, vars: usize, rng: &mut Rng) -> Result<Option<TruthTable>> {
    let moved = linear::random_invertible(CORE_VARS, rng);
    let back = linear::inverse(&moved).or_internal("an invertible matrix has no inverse")?;
    let moved_core = core.substitute(&back, 0);
    let mut table = with_products([core, &moved_core], vars);
    fill_first_flat(&mut table, &flat_spectrum(filling_vars(vars), rng));
    fill_second_flat(&mut table, &moved, &flat_spectrum(filling_vars(vars), rng));
    Ok(Change::to_resilient(&table, rng).map(|change| change.apply(&table)))
}

/// A function of resiliency 1, for an odd size from 13.
pub(super) fn resilient(vars: usize, rng: &mut Rng) -> Result<Stages> {
    let Stages { table: core, recipe } = core(rng)?;
    let table = retried(|| {
        let table = try_resilient(&core, vars, rng)?;
        // Only at 13 variables can the flats give the most that resiliency allows.
        Ok(table.filter(|table| vars > 13 || table.degree() == vars - 2))
    })?;
    let how = format!(
        "two copies of the last plus {}, with two flats overwritten, and Walsh zeros \
         moved into place",
        counted(pairs(vars), "product")
    );
    Ok(Stages::after(recipe, table, &how))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn every_core_meets_the_premises_of_the_lemma() {
        let mut rng = Rng::for_test(70);
        let cores: BTreeSet<_> = (0..150).map(|_| core(&mut rng).unwrap().table).collect();
        assert_eq!(cores.len(), 24);
        for core in cores {
            assert!((0..16).all(|j| core.get(on_flat(j)) == core.get(on_flat(0))));
            // In the mean of these two spectra, the flat counts for nothing.
            let mut negated = core.clone();
            (0..16).for_each(|j| negated.assign(on_flat(j), !core.get(on_flat(j))));
            let spectra = core.walsh_spectrum().into_iter().zip(negated.walsh_spectrum());
            let values: Vec<i32> = spectra.map(|(a, b)| (a + b) / 2).collect();
            assert!(values[0] == 0 && values.iter().all(|value| value.abs() <= 48));
        }
    }
}
