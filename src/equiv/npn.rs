//! The exact canonical form under Negating inputs, Permuting them, and Negating the output (NPN).
//!
//! Positions are filled from the top. For each, every variable that could go there is tried, and
//! only the tables with the least weights of cofactors go on; a *cofactor* is the stretch of the
//! table where the upper variables have given values. Those weights do not depend on how the lower
//! positions are arranged, and at the last position they are the table itself; so all members of
//! a class end at the same table. Equal tables are followed once, which keeps symmetric functions
//! cheap.

use std::cmp::Ordering;

use super::choice::Choice;
use crate::boolean::linear::AffineMap;
use crate::boolean::{TruthTable, WORD_VARIABLES, flipped_word, variable_word};
use crate::expr::Kind;

/// The most inputs that move one by one.
pub(super) const MAX_MOVABLE: usize = 8;
/// The most inputs, movable or not.
pub(super) const MAX_INPUTS: usize = 12;

/// What tells an input from others, whatever is permuted or negated. Only inputs with equal labels
/// compete for a position.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Label {
    /// It stays at this position.
    Fixed(usize),
    Movable {
        kind: Kind,
        /// On how many rows negating it changes the value.
        influence: u32,
        /// How much the weights of its two cofactors differ.
        imbalance: u32,
    },
}

/// One arrangement of one start.
#[derive(Clone, Copy)]
struct State<const WORDS: usize> {
    table: [u64; WORDS],
    start: usize,
    /// The input that each position holds.
    inputs: [u8; MAX_INPUTS],
    /// A mask of the inputs that are negated.
    negated: usize,
}

impl<const WORDS: usize> State<WORDS> {
    fn new(start: usize, table: &TruthTable) -> Self {
        Self {
            table: std::array::from_fn(|i| table.words().get(i).copied().unwrap_or(0)),
            start,
            inputs: std::array::from_fn(|position| position as u8),
            negated: 0,
        }
    }

    #[inline]
    fn flipped(mut self, position: usize) -> Self {
        let table = self.table;
        self.table = std::array::from_fn(|i| flipped_word(&table, position, i));
        self.negated ^= 1 << self.inputs[position];
        self
    }

    /// The two inputs trade places: rows where they differ take the value with both negated.
    #[inline]
    fn swapped(mut self, low: usize, high: usize) -> Self {
        if low != high {
            let both = self.flipped(low).flipped(high).table;
            for (i, word) in self.table.iter_mut().enumerate() {
                *word ^= (*word ^ both[i]) & (variable_word(low, i) ^ variable_word(high, i));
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
        if position > 6 {
            for run in weights.chunks_exact_mut(1 << (position - 6)) {
                run.fill(run.iter().sum());
            }
        }
        weights
    }

    /// The ones in a table that is given word by word.
    fn count(word: impl Fn(usize) -> u64) -> u32 {
        (0..WORDS).map(|i| word(i).count_ones()).sum()
    }

    fn label(&self, position: usize, kind: Option<Kind>) -> Label {
        let Some(kind) = kind else { return Label::Fixed(position) };
        let high = Self::count(|i| self.table[i] & variable_word(position, i));
        let low = Self::count(|i| self.table[i] & !variable_word(position, i));
        let influence = Self::count(|i| self.table[i] ^ flipped_word(&self.table, position, i));
        Label::Movable { kind, influence, imbalance: high.abs_diff(low) }
    }
}

/// The states that have the least weights at one position.
struct Leaders<const WORDS: usize> {
    weights: [u64; WORDS],
    states: Vec<State<WORDS>>,
}

impl<const WORDS: usize> Leaders<WORDS> {
    #[inline]
    fn offer(&mut self, candidate: State<WORDS>, position: usize) {
        let weights = candidate.weights(position);
        match weights.cmp(&self.weights) {
            Ordering::Greater => return,
            Ordering::Less => {
                self.weights = weights;
                self.states.clear();
            }
            Ordering::Equal => {}
        }
        self.states.push(candidate);
    }

    /// Moves the leaders into `states`, each table once, and starts afresh.
    fn hand_over(&mut self, states: &mut Vec<State<WORDS>>) {
        self.states.sort_by_key(|state| state.table);
        self.states.dedup_by_key(|state| state.table);
        std::mem::swap(states, &mut self.states);
        self.states.clear();
        self.weights = [u64::MAX; WORDS];
    }
}

/// `kinds[i]` is `None` for an input that stays as it is; equal kinds are neighbours and may trade
/// places. The `starts` differ only in their output and in the inputs that stay.
pub(super) fn exact_canonical(
    starts: &[TruthTable],
    kinds: &[Option<Kind>],
    negate: bool,
) -> Choice {
    match kinds.len() {
        0..=6 => search::<1>(starts, kinds, negate),
        7..=8 => search::<4>(starts, kinds, negate),
        _ => search::<64>(starts, kinds, negate),
    }
}

fn search<const WORDS: usize>(
    starts: &[TruthTable],
    kinds: &[Option<Kind>],
    negate: bool,
) -> Choice {
    let vars = kinds.len();
    let mut states: Vec<State<WORDS>> =
        starts.iter().enumerate().map(|(start, table)| State::new(start, table)).collect();
    let labels: [Label; MAX_INPUTS] =
        std::array::from_fn(|input| states[0].label(input, kinds.get(input).copied().flatten()));
    // Within each kind, the positions go to the labels in their order.
    let mut wanted = labels;
    let mut first = 0;
    for run in kinds.chunk_by(|a, b| a == b) {
        wanted[first..first + run.len()].sort_unstable();
        first += run.len();
    }

    let mut leaders = Leaders { weights: [u64::MAX; WORDS], states: Vec::with_capacity(8) };
    for position in (0..vars).rev() {
        for state in &states {
            for from in (0..=position).rev() {
                if labels[usize::from(state.inputs[from])] != wanted[position] {
                    continue;
                }
                let moved = state.swapped(from, position);
                leaders.offer(moved, position);
                if negate && kinds[position].is_some() {
                    leaders.offer(moved.flipped(position), position);
                }
            }
        }
        leaders.hand_over(&mut states);
    }
    let State { table, start, inputs, negated } = states[0];
    let columns = inputs[..vars].iter().map(|&input| 1 << input).collect();
    let map = AffineMap { columns, offset: negated };
    Choice { table: TruthTable::from_words(vars, &table), start, map }
}

impl TruthTable {
    /// The representative of this function's class under negating and permuting inputs and negating
    /// the output; `None` above eight variables. Which member represents a class may change
    /// between releases.
    pub fn npn_canonical(&self) -> Option<Self> {
        let kinds = [Some(Kind::Variable); MAX_MOVABLE];
        Some(exact_canonical(&[self.clone(), !self], kinds.get(..self.vars())?, true).table)
    }
}
