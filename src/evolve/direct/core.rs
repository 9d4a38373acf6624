//! The peak of a table, by way of its *core*: the function without its affine terms.
//!
//! Those terms only move the Walsh values about. Many children differ from an earlier one only in
//! them, so the core makes a better key for the cache. It often lacks a variable too, and then half
//! the transform will do.

use fearless_simd::dispatch;

use crate::boolean::kernel::{self, Peak, PeakFinder};
use crate::boolean::{all_bits, flipped_word, variable_word};
use crate::evolve::cache::Cache;

const WORD_VARS: usize = 6;

pub(super) struct Core {
    vars: usize,
    words: Vec<u64>,
    /// The affine terms, and later the core with fewer variables.
    spare: Vec<u64>,
}

impl Core {
    /// For at least seven variables.
    pub(super) fn new(vars: usize) -> Self {
        let words = vec![0; 1 << vars.saturating_sub(WORD_VARS)];
        Self { vars, spare: words.clone(), words }
    }

    #[inline(always)]
    fn strip(&mut self, table: &[u64]) {
        let differs = |row: usize| all_bits((table[row / 64] >> (row % 64) ^ table[0]) & 1 == 1);
        let within = (0..WORD_VARS).map(|var| differs(1 << var) & variable_word(var, 0));
        let affine = &mut self.spare[..table.len()];
        affine[0] = within.fold(all_bits(table[0] & 1 == 1), |sum, term| sum ^ term);
        for var in WORD_VARS..self.vars {
            let (known, next) = affine.split_at_mut(1 << (var - WORD_VARS));
            let change = differs(1 << var);
            next.iter_mut().zip(known).for_each(|(next, known)| *next = *known ^ change);
        }
        for (word, (value, term)) in self.words.iter_mut().zip(table.iter().zip(affine)) {
            *word = value ^ *term;
        }
    }

    /// `value` turns the peak into what the cache holds.
    pub(super) fn cached(
        &mut self,
        table: &[u64],
        cache: &mut Cache,
        peaks: &mut PeakFinder,
        value: impl FnOnce(Peak) -> f64,
    ) -> f64 {
        dispatch!(kernel::level(), _ => {
            self.strip(table);
            let Self { vars, words, spare } = self;
            cache.get_or(words, || value(peak(words, *vars, spare, peaks)))
        })
    }
}

fn is_dead(words: &[u64], var: usize) -> bool {
    // The last words have the most variables set, and so show a live one soonest.
    (0..words.len()).rev().all(|at| flipped_word(words, var, at) == words[at])
}

#[inline(always)]
fn peak(words: &[u64], vars: usize, half: &mut [u64], peaks: &mut PeakFinder) -> Peak {
    let Some(dead) = (0..vars).find(|&var| is_dead(words, var)) else {
        return peaks.peak(words, vars);
    };
    // The last variable takes the dead one's place.
    let (low, high) = words.split_at(words.len() / 2);
    for (at, (word, (low, high))) in half.iter_mut().zip(low.iter().zip(high)).enumerate() {
        *word = low ^ (variable_word(dead, at) & (low ^ high));
    }
    let peak = peaks.peak(half, vars - 1);
    Peak { magnitude: 2 * peak.magnitude, ..peak }
}
