//! Gaussian elimination over GF(2) for thousands of unknowns.

use fearless_simd::dispatch;

use super::{bits, kernel};
use crate::random::Rng;

/// Equations are reduced so many at a time, so that each pivot is fetched once for all of them.
const BATCH: usize = 64;
/// Equations are added to each other in blocks of so many words.
const BLOCK: usize = 8;

/// Equations that each say that some of the unknowns sum to 0.
pub(super) struct Echelon {
    /// By unknown: the equation whose first unknown it is, from that one's block on.
    pivots: Vec<Option<Vec<[u64; BLOCK]>>>,
    rank: usize,
}

impl Echelon {
    pub(super) fn new(unknowns: usize) -> Self {
        Self { pivots: vec![None; unknowns], rank: 0 }
    }

    /// The words that an equation has.
    pub(super) fn width(&self) -> usize {
        self.pivots.len().div_ceil(64).next_multiple_of(BLOCK)
    }

    /// How many unknowns are still free.
    pub(super) fn freedom(&self) -> usize {
        self.pivots.len() - self.rank
    }

    #[inline(always)]
    fn add_batch(&mut self, batch: &mut [Vec<u64>]) {
        let mut open = u64::MAX >> (64 - batch.len());
        for (unknown, slot) in self.pivots.iter_mut().enumerate() {
            let first = unknown / 64 / BLOCK * BLOCK;
            let having = batch
                .iter()
                .rev()
                .fold(0, |having, row| having << 1 | row[unknown / 64] >> (unknown % 64) & 1);
            let mut having = bits(having & open);
            if slot.is_none() {
                let Some(at) = having.next() else { continue };
                *slot = Some(batch[at][first..].as_chunks().0.to_vec());
                self.rank += 1;
                open ^= 1 << at;
            }
            let pivot = slot.as_deref().unwrap_or_default();
            for at in having {
                for (block, pivot) in
                    batch[at][first..].as_chunks_mut::<BLOCK>().0.iter_mut().zip(pivot)
                {
                    *block = std::array::from_fn(|word| block[word] ^ pivot[word]);
                }
            }
            if open == 0 {
                break;
            }
        }
    }

    /// Adds equations, until no unknown is free.
    pub(super) fn add(&mut self, mut equations: impl Iterator<Item = Vec<u64>>) {
        while self.freedom() > 0 {
            let mut batch: Vec<Vec<u64>> = equations.by_ref().take(BATCH).collect();
            if batch.is_empty() {
                break;
            }
            dispatch!(kernel::level(), _ => self.add_batch(&mut batch));
        }
    }

    /// A random solution other than 0, as a bit for each unknown. Some unknown must be free.
    pub(super) fn solution(&self, rng: &mut Rng) -> Vec<u64> {
        let mut solution = vec![0u64; self.width()];
        let mut is_zero = true;
        for (unknown, pivot) in self.pivots.iter().enumerate().rev() {
            let later = &solution[unknown / 64 / BLOCK * BLOCK..];
            let value = match pivot {
                Some(pivot) => {
                    let sum =
                        pivot.as_flattened().iter().zip(later).fold(0, |sum, (a, b)| sum ^ a & b);
                    sum.count_ones() % 2 == 1
                }
                None => std::mem::take(&mut is_zero) || rng.coin(),
            };
            solution[unknown / 64] |= u64::from(value) << (unknown % 64);
        }
        solution
    }
}
