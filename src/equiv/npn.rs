//! The exact canonical form under permuting and negating inputs.
//!
//! Positions are filled from the top. For each, every variable that could go there is tried, and
//! only the tables with the least weights of cofactors go on. Those weights do not depend on how
//! the lower positions are arranged, and at the last position they are the table itself; so all
//! members of a class end at the same table. Equal tables are followed once, which keeps
//! symmetric functions cheap.

use std::cmp::Ordering;

use super::canonical::Choice;
use crate::boolean::{TruthTable, WORD_VARIABLES};

/// The most inputs, movable or not.
pub(super) const MAX_INPUTS: usize = 12;

#[derive(Clone, Copy)]
struct State<const WORDS: usize> {
    table: [u64; WORDS],
    start: usize,
    /// The input that each position holds.
    inputs: [u8; MAX_INPUTS],
    /// By input.
    negated: usize,
}

impl<const WORDS: usize> State<WORDS> {
    #[inline]
    fn flipped(mut self, position: usize) -> Self {
        let table = self.table;
        self.table = std::array::from_fn(|i| match WORD_VARIABLES.get(position) {
            Some(high) => {
                (table[i] & high) >> (1 << position) | (table[i] & !high) << (1 << position)
            }
            None => table[(i ^ 1 << (position - 6)) % WORDS],
        });
        self.negated ^= 1 << self.inputs[position];
        self
    }

    /// The two inputs trade places: rows where they differ take the value with both negated.
    #[inline]
    fn swapped(mut self, low: usize, high: usize) -> Self {
        if low != high {
            let both = self.flipped(low).flipped(high).table;
            for (i, word) in self.table.iter_mut().enumerate() {
                let differ =
                    crate::boolean::variable_word(low, i) ^ crate::boolean::variable_word(high, i);
                *word ^= (*word ^ both[i]) & differ;
            }
            self.inputs.swap(low, high);
        }
        self
    }

    /// The weight of every run of `2^position` rows, packed side by side.
    #[inline]
    fn weights(&self, position: usize) -> [u64; WORDS] {
        let mut weights = self.table;
        for (var, high) in WORD_VARIABLES.iter().enumerate().take(position) {
            weights = weights.map(|word| (word & !high) + ((word & high) >> (1 << var)));
        }
        for run in
            weights.chunks_exact_mut(1 << position.saturating_sub(6)).filter(|_| position > 6)
        {
            let sum = run.iter().sum();
            run.fill(sum);
        }
        weights
    }

    /// What tells an input from others, whatever is permuted or negated.
    fn signature(&self, position: usize) -> (u32, u32) {
        let flipped = self.flipped(position).table;
        let count =
            |word: &dyn Fn(usize) -> u64| (0..WORDS).map(|i| word(i).count_ones()).sum::<u32>();
        let high = |i| crate::boolean::variable_word(position, i);
        let imbalance =
            count(&|i| self.table[i] & high(i)).abs_diff(count(&|i| self.table[i] & !high(i)));
        (count(&|i| self.table[i] ^ flipped[i]), imbalance)
    }
}

/// `groups[i]` is `None` for an input that stays as it is; equal groups are neighbours and may
/// trade places. The `starts` differ only in their output and in the inputs that stay.
pub(super) fn exact_canonical(
    starts: &[TruthTable],
    groups: &[Option<u8>],
    negate: bool,
) -> Choice {
    match groups.len() {
        0..=6 => search::<1>(starts, groups, negate),
        7..=8 => search::<4>(starts, groups, negate),
        _ => search::<64>(starts, groups, negate),
    }
}

fn search<const WORDS: usize>(
    starts: &[TruthTable],
    groups: &[Option<u8>],
    negate: bool,
) -> Choice {
    let vars = groups.len();
    let state = |(start, table): (usize, &TruthTable)| State::<WORDS> {
        table: std::array::from_fn(|i| table.words().get(i).copied().unwrap_or(0)),
        start,
        inputs: std::array::from_fn(|position| position as u8),
        negated: 0,
    };
    let mut states: Vec<_> = starts.iter().enumerate().map(state).collect();
    let mut labels = [(None, (0, 0)); MAX_INPUTS];
    for (position, &group) in groups.iter().enumerate() {
        labels[position] =
            (group, group.map_or((position as u32, 0), |_| states[0].signature(position)));
    }
    let mut wanted = labels;
    wanted[..vars].chunk_by_mut(|a, b| a.0 == b.0).for_each(<[_]>::sort_unstable);

    let mut next = Vec::with_capacity(8);
    for position in (0..vars).rev() {
        let mut least = [u64::MAX; WORDS];
        let mut offer = |candidate: State<WORDS>| {
            let weights = candidate.weights(position);
            match weights.cmp(&least) {
                Ordering::Greater => return,
                Ordering::Less => (least, _) = (weights, next.clear()),
                Ordering::Equal => {}
            }
            next.push(candidate);
        };
        for state in &states {
            for from in (0..=position)
                .rev()
                .filter(|&from| labels[usize::from(state.inputs[from])] == wanted[position])
            {
                let moved = state.swapped(from, position);
                offer(moved);
                if negate && groups[position].is_some() {
                    offer(moved.flipped(position));
                }
            }
        }
        next.sort_by_key(|state| state.table);
        next.dedup_by_key(|state| state.table);
        std::mem::swap(&mut states, &mut next);
        next.clear();
    }
    let State { table, start, inputs, negated } = states[0];
    let columns = inputs[..vars].iter().map(|&input| 1 << input).collect();
    Choice { table: TruthTable::from_words(vars, &table), start, columns, offset: negated }
}

impl TruthTable {
    /// The representative of this function's class under negating and permuting inputs and negating
    /// the output; `None` above eight variables. Which member represents a class may change
    /// between releases.
    pub fn npn_canonical(&self) -> Option<Self> {
        let groups = [Some(0); super::canonical::MAX_MOVABLE];
        Some(exact_canonical(&[self.clone(), !self], groups.get(..self.vars())?, true).table)
    }
}
