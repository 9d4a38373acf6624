//! The exact canonical form under invertible affine changes of the variables, which replace each
//! variable by an XOR of variables and perhaps 1.
//!
//! At each point of the variables' space a function of the seeds is left, the *cofactor* there. The
//! form is the least list of cofactors, among the starts with the least set of them: the origin is
//! chosen first, and then one basis vector after another, each of which fixes the next stretch of
//! the list.

use itertools::Itertools;

use super::choice::Choice;
use crate::boolean::TruthTable;
use crate::boolean::linear::AffineMap;

pub(super) const MAX_VARIABLES: usize = 4;
/// The inputs that are not variables; a cofactor over them fits 16 bits.
pub(super) const MAX_SEEDS: usize = 4;

/// One start, in one system of coordinates.
#[derive(Clone, Copy)]
struct State {
    cofactors: [u16; 16],
    /// The point of the start's space that each entry comes from.
    points: [u8; 16],
    start: usize,
}

impl State {
    fn new(start: usize, table: &TruthTable, seeds: usize) -> Self {
        let cofactors = std::array::from_fn(|point| {
            let first_row = (point << seeds) % table.rows();
            (table.words()[first_row / 64] >> (first_row % 64) & ((1 << (1 << seeds)) - 1)) as u16
        });
        Self { cofactors, points: std::array::from_fn(|point| point as u8), start }
    }

    /// A nonzero vector in the first `dimension` variables along which nothing changes.
    fn constant_direction(&self, dimension: usize) -> Option<usize> {
        (1..1 << dimension).find(|shift| {
            (0..1 << dimension).all(|at| self.cofactors[at] == self.cofactors[at ^ shift])
        })
    }

    fn sorted_cofactors(&self) -> [u16; 16] {
        let mut sorted = self.cofactors;
        sorted.sort_unstable();
        sorted
    }

    /// The cofactors that would come next if `vector` became the basis vector of `level`.
    fn stretch(&self, level: usize, vector: usize) -> u128 {
        (0..1 << level).fold(0, |key, at| key << 16 | u128::from(self.cofactors[at ^ vector]))
    }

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
    let mut states = starts
        .iter()
        .enumerate()
        .map(|(start, table)| State::new(start, table, seeds))
        .collect_vec();

    // A constant direction is a dead variable in another basis; it goes to the top and is left out.
    let mut live = variables;
    while let Some(direction) = states[0].constant_direction(live) {
        live -= 1;
        states.iter_mut().for_each(|state| *state = state.with_basis(live, direction));
    }

    // No affine change alters which cofactors occur, so most starts drop out at once.
    states = least(states.into_iter(), State::sorted_cofactors, |state| state);
    states = least(
        states.iter().cartesian_product(0..1usize << live),
        |&(state, origin)| state.cofactors[origin],
        |(state, origin)| state.rearranged(|at| at ^ origin),
    );
    for level in 0..live {
        states = least(
            states.iter().cartesian_product(1usize << level..1 << live),
            |&(state, vector)| state.stretch(level, vector),
            |(state, vector)| state.with_basis(level, vector),
        );
    }
    let State { cofactors, points, start } = states[0];
    let moved = (0..variables).map(|var| usize::from(points[1 << var] ^ points[0]) << seeds);
    let columns = (0..seeds).map(|seed| 1 << seed).chain(moved).collect();
    Choice {
        table: TruthTable::from_fn(seeds + live, |row| {
            cofactors[row >> seeds] >> (row % (1 << seeds)) & 1 == 1
        }),
        start,
        map: AffineMap { columns, offset: usize::from(points[0]) << seeds },
    }
}
