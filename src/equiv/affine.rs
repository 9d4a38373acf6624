//! The exact canonical form under invertible affine changes of the variables.
//!
//! The function is a list of cofactors, one for each point of the variables' space. The form is
//! the least such list with the least set of cofactors: the origin is chosen first, and then one
//! basis vector after another, each of which fixes the next stretch of the list.

use itertools::Itertools;

use super::canonical::Choice;
use crate::boolean::TruthTable;

pub(super) const MAX_VARIABLES: usize = 4;
/// The inputs that are not variables; a cofactor over them fits 16 bits.
pub(super) const MAX_SEEDS: usize = 4;

#[derive(Clone, Copy)]
struct State {
    cofactors: [u16; 16],
    /// The point of the start's space that each entry comes from.
    points: [u8; 16],
    start: usize,
}

impl State {
    fn rearranged(&self, source: impl Fn(usize) -> usize) -> Self {
        let sources: [usize; 16] = std::array::from_fn(|at| source(at) % 16);
        Self {
            cofactors: sources.map(|from| self.cofactors[from]),
            points: sources.map(|from| self.points[from]),
            ..*self
        }
    }

    /// Makes `vector` the basis vector of `level`; the old one takes the place of its leading bit.
    fn with_basis(&self, level: usize, vector: usize) -> Self {
        let pivot = vector.ilog2() as usize;
        let mut basis = [1, 2, 4, 8];
        basis[pivot] = 1 << level;
        basis[level] = vector;
        self.rearranged(|at| (0..4).fold(0, |sum, bit| sum ^ ((at >> bit & 1) * basis[bit])))
    }
}

/// Keeps the states with the least key, each table once.
fn least<K: Ord, C>(
    candidates: impl Iterator<Item = C>,
    key: impl FnMut(&C) -> K,
    build: impl FnMut(C) -> State,
) -> Vec<State> {
    let states = candidates.min_set_by_key(key).into_iter().map(build);
    let mut seen = rustc_hash::FxHashSet::default();
    states.filter(|state| seen.insert(state.cofactors)).collect()
}

/// The first `seeds` inputs stay; the `starts` differ only in those and in their output. The
/// table of the result has no direction of the variables along which it is constant.
pub(super) fn exact_canonical(starts: &[TruthTable], seeds: usize) -> Choice {
    let variables = starts[0].vars() - seeds;
    let state = |(start, table): (usize, &TruthTable)| {
        let cofactor = |point: usize| {
            (table.words()[(point << seeds) / 64] >> ((point << seeds) % 64))
                & ((1 << (1 << seeds)) - 1)
        };
        let cofactors = std::array::from_fn(|point| cofactor(point % (1 << variables)) as u16);
        State { cofactors, points: std::array::from_fn(|point| point as u8), start }
    };
    let mut states = starts.iter().enumerate().map(state).collect_vec();

    // A constant direction is a dead variable in another basis; it goes to the top and is left out.
    let mut live = variables;
    while let Some(direction) = (1..1 << live).find(|shift| {
        (0..1 << live).all(|at| states[0].cofactors[at] == states[0].cofactors[at ^ shift])
    }) {
        live -= 1;
        states.iter_mut().for_each(|state| *state = state.with_basis(live, direction));
    }

    // No affine change alters which cofactors occur, so most starts drop out at once.
    let occurring = |state: &State| {
        let mut sorted = state.cofactors;
        sorted.sort_unstable();
        sorted
    };
    states = least(states.into_iter(), occurring, |state| state);
    let origins = states.iter().cartesian_product(0..1usize << live);
    states = least(
        origins,
        |(state, origin)| state.cofactors[*origin],
        |(state, origin)| state.rearranged(|at| at ^ origin),
    );
    for level in 0..live {
        let stretch = |(state, vector): &(&State, usize)| {
            (0..1 << level)
                .fold(0u128, |key, at| key << 16 | u128::from(state.cofactors[at ^ vector]))
        };
        let vectors = states.iter().cartesian_product(1usize << level..1 << live);
        states = least(vectors, stretch, |(state, vector)| state.with_basis(level, vector));
    }
    let State { cofactors, points, start } = states[0];
    let moved = (0..variables).map(|var| usize::from(points[1 << var] ^ points[0]) << seeds);
    Choice {
        table: TruthTable::from_fn(seeds + live, |row| {
            cofactors[row >> seeds] >> (row % (1 << seeds)) & 1 == 1
        }),
        start,
        columns: (0..seeds).map(|seed| 1 << seed).chain(moved).collect(),
        offset: usize::from(points[0]) << seeds,
    }
}
