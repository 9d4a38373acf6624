//! When a construction makes a self-dual bent function. docs/methods/proofs.md has the argument.
//!
//! If it has the least gain and no XOR of seeds occurs, bent seeds give a bent F. The dual of F is
//! then a second construction, applied to the seeds' duals. The dual of a self-dual seed is the
//! seed, and that of an anti-self-dual one is its negation. So F is self-dual exactly if the second
//! construction, with the anti-self-dual seeds negated, is the first.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::encoding::Factors;
use super::spectrum::{Spectrum, Term};
use crate::boolean::TruthTable;
use crate::expr::{Function, Seed, Side, Terminal};

/// The property `self_dual` of each live seed: 1 if it is self-dual, and -1 if anti-self-dual.
pub(super) type Kinds = BTreeMap<Seed, i32>;

/// The kinds of seeds for which the built function is proved self-dual, or anti-self-dual.
#[derive(Default)]
pub(super) struct Duality {
    pub self_dual: Vec<Kinds>,
    pub anti_self_dual: Vec<Kinds>,
}

/// The sign of a term where the seeds' duals have the bits of `values`, times its coefficient.
fn signed(term: &Term, seeds: &[Seed], values: usize) -> f64 {
    let of_f = term.f.whole_seeds().iter().map(|&index| Seed { side: Side::F, index });
    let of_g = term.g.iter().flatten().map(|&index| Seed { side: Side::G, index });
    let places = of_f.chain(of_g).filter_map(|seed| seeds.iter().position(|&own| own == seed));
    places.fold(term.coefficient, |value, at| if values >> at & 1 == 1 { -value } else { value })
}

impl Duality {
    /// `function` is the one whose spectrum this is.
    pub(super) fn of(function: &Function, spectrum: &Spectrum) -> Self {
        let mut duality = Self::default();
        if spectrum.factors == Factors::Halves || !spectrum.has_least_gain() || spectrum.has_sums()
        {
            return duality;
        }
        let seeds = function.terminals.iter().filter_map(Terminal::seed).collect_vec();
        let dual = TruthTable::from_fn(function.table.vars(), |row| {
            let terms = spectrum.cases[row >> seeds.len()].iter();
            terms.map(|term| signed(term, &seeds, row)).sum::<f64>() < 0.0
        });
        for anti in 0..1 << seeds.len() {
            let kinds =
                (0..).zip(&seeds).map(|(at, &seed)| (seed, 1 - 2 * (anti >> at & 1) as i32));
            match (&dual.shifted(anti) ^ &function.table).weight() {
                0 => duality.self_dual.push(kinds.collect()),
                all if all == dual.rows() => duality.anti_self_dual.push(kinds.collect()),
                _ => {}
            }
        }
        duality
    }

    /// Whether F is self-dual if these seeds are anti-self-dual, and all others self-dual.
    pub(super) fn is_self_dual_with(&self, anti: &[Seed]) -> bool {
        let fits =
            |kinds: &Kinds| kinds.iter().all(|(seed, &kind)| anti.contains(seed) == (kind < 0));
        self.self_dual.iter().any(fits)
    }
}
