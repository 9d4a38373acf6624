//! Random numbers that are the same on every machine and in every release.
//!
//! Stored experiments can be replayed only while these streams stay fixed, so the few
//! distributions in use are derived here from xoshiro256++'s raw output.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng as _, SeedableRng};

/// Keeps apart the streams that one random seed yields. The numbers are part of the file format.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    Run = 1,
    Seeds = 2,
    TestSeeds = 3,
    Simplify = 4,
    Witness = 5,
    Build = 6,
    Find = 7,
    Immunity = 8,
    Equivalence = 9,
    Cover = 10,
}

/// One stream of random numbers.
#[derive(Clone)]
pub(crate) struct Rng(Xoshiro256PlusPlus);

impl Rng {
    /// The stream named by a seed, a purpose and any number of labels.
    pub(crate) fn new(seed: u64, purpose: Purpose, labels: &[u64]) -> Self {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        for label in [purpose as u64].iter().chain(labels) {
            rng = Xoshiro256PlusPlus::seed_from_u64(rng.next_u64() ^ label);
        }
        Self(rng)
    }

    #[cfg(test)]
    pub(crate) fn for_test(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    #[inline(always)]
    pub(crate) fn word(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// Uniform in `0..bound`, with a bias below `bound / 2^64`.
    #[inline(always)]
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.word()) * bound as u128) >> 64) as usize
    }

    #[inline(always)]
    pub(crate) fn coin(&mut self) -> bool {
        self.word() >> 63 == 1
    }

    /// One of the items, of which there is at least one.
    #[inline(always)]
    pub(crate) fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}

/// The settings of a property test: so many cases, the same on every run.
#[cfg(test)]
pub(crate) fn property_cases(cases: u32, seed: u64) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(seed),
        failure_persistence: None,
        ..Default::default()
    }
}
