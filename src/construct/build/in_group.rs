//! Functions that a short search finds in a known group.

use crate::boolean::TruthTable;
use crate::boolean::field::{Field, Modulus};
use crate::error::{OrInternal, Result};
use crate::random::Rng;
use crate::symmetry::{self, GivenGroup, Goal, Search, Style, Symmetry};

pub(crate) const PATTERSON_WIEDEMANN_VARS: usize = 15;

/// The group must be known to have such a function.
pub(super) fn searched_in(group: &[Symmetry], goal: Goal, rng: &mut Rng) -> Result<TruthTable> {
    let mut search = Search::new(goal, None, rng.word(), 0);
    let mut group = GivenGroup::new(group, &mut search);
    while !search.is_over() {
        group.round(Style::PLAIN, &mut search);
    }
    search.into_found().or_internal("a search in a known group failed")
}

/// Their function of nonlinearity 16276 and degree 9. It is fixed by squaring in GF(2^15), and by
/// multiplying with any element of the subfields GF(8) and GF(32) but 0.
pub(crate) fn patterson_wiedemann(rng: &mut Rng) -> Result<TruthTable> {
    let vars = PATTERSON_WIEDEMANN_VARS;
    let field = Field::new(Modulus::least_primitive(vars)?);
    let factor = field.power_of_generator(((1 << vars) - 1) / (7 * 31));
    let columns: Vec<usize> = (0..vars).map(|bit| field.product(factor, 1 << bit)).collect();
    let group = symmetry::generators(&[format!("{columns:?}"), "frobenius".to_owned()], vars)?;
    searched_in(&group, Goal::any(vars).and_that("nonlinearity >= 16276 and degree >= 9")?, rng)
}
