//! Counting ones. The instruction for that is not in every processor, so it too is chosen at run
//! time.

use fearless_simd::dispatch;

use super::level::level;

#[inline(always)]
fn ones(words: &[u64]) -> u32 {
    words.iter().map(|word| word.count_ones()).sum()
}

#[inline]
pub(crate) fn weight(words: &[u64]) -> u32 {
    dispatch!(level(), _ => ones(words))
}
