//! Vectors of thousands of bits, for Gaussian elimination.

use super::span::{Equation, Vector};

/// The words that are added in one go: a cache line, and the widest vector register.
const BLOCK: usize = 8;

pub(super) type Block = [u64; BLOCK];
pub(super) const BLOCK_BITS: usize = 64 * BLOCK;

#[derive(Clone)]
pub(crate) struct Wide(pub(super) Vec<Block>);

#[inline(always)]
pub(super) fn sum(a: &Block, b: &Block) -> Block {
    std::array::from_fn(|word| a[word] ^ b[word])
}

impl Wide {
    /// The zero vector of so many bits, or a few more.
    pub(crate) fn zero(bits: usize) -> Self {
        Self(vec![[0; BLOCK]; bits.div_ceil(BLOCK_BITS)])
    }

    pub(crate) fn from_fn(bits: usize, mut has: impl FnMut(usize) -> bool) -> Self {
        let mut vector = Self::zero(bits);
        let words = vector.0.as_flattened_mut();
        (0..bits).for_each(|bit| words[bit / 64] |= u64::from(has(bit)) << (bit % 64));
        vector
    }

    fn words(&self) -> &[u64] {
        self.0.as_flattened()
    }

    /// Keeps only the ones that the other vector has too.
    pub(crate) fn intersect(&mut self, other: &Self) {
        let words = self.0.as_flattened_mut();
        words.iter_mut().zip(other.words()).for_each(|(word, other)| *word &= other);
    }
}

impl Vector for Wide {
    #[inline(always)]
    fn lead(&self) -> Option<usize> {
        let at = self.words().iter().position(|&word| word != 0)?;
        Some(64 * at + self.words()[at].trailing_zeros() as usize)
    }

    #[inline(always)]
    fn has(&self, bit: usize) -> bool {
        self.words()[bit / 64] >> (bit % 64) & 1 == 1
    }

    #[inline(always)]
    fn add(&mut self, other: &Self, lead: usize) {
        let first = lead / BLOCK_BITS;
        for (block, other) in self.0[first..].iter_mut().zip(&other.0[first..]) {
            *block = sum(block, other);
        }
    }
}

impl Equation for Wide {
    fn holds_for(&self, unknowns: &Self) -> bool {
        let words = self.words().iter().zip(unknowns.words());
        words.fold(0, |sum, (word, other)| sum ^ word & other).count_ones().is_multiple_of(2)
    }

    fn flip(&mut self, bit: usize) {
        self.0.as_flattened_mut()[bit / 64] ^= 1 << (bit % 64);
    }
}
