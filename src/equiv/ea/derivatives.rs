//! For each direction `u`, a hash of the Walsh magnitudes of the derivative `f(x) + f(x + u)`.
//!
//! A bent function's own spectrum and autocorrelation are flat, so refinement sees nothing in it.
//! These spectra do, at the price of a transform for each direction.

use fearless_simd::{Simd, dispatch};
use rayon::prelude::*;

use super::transform;
use crate::boolean::{TruthTable, kernel};
use crate::control::checkpoint;

/// Directions that share these low bits share one rearranged copy of the function.
const LOW: usize = 32;

#[inline(always)]
fn hash_of_magnitudes<S: Simd>(simd: S, signs: &mut [i16]) -> u32 {
    transform::of_signs(simd, signs);
    let mut sum = 0u32;
    for value in signs {
        let magnitude = value.unsigned_abs();
        let hash = (magnitude ^ magnitude >> 5 ^ magnitude >> 10)
            .wrapping_mul(0x9e3b)
            .wrapping_add(0x5a5b);
        let hash = (hash ^ hash >> 7).wrapping_mul(0x2c6d);
        sum = sum.wrapping_add(u32::from(hash ^ hash >> 9).pow(2));
    }
    sum
}

/// A derivative has the same value at `x` and `x + u`, so the inputs without `u`'s top bit will do.
#[inline(always)]
fn with_low_bits<S: Simd>(simd: S, signs: &[i16], low: usize) -> Vec<u32> {
    let moved: Vec<i16> = (0..signs.len()).map(|x| signs[x ^ low]).collect();
    let mut half = vec![0; signs.len() / 2];
    let mut hashes = vec![0; signs.len() / LOW];
    if let Some(top) = low.checked_ilog2() {
        let inputs = (0..signs.len()).filter(|x| x >> top & 1 == 0);
        half.iter_mut().zip(inputs).for_each(|(sign, x)| *sign = signs[x] * moved[x]);
        hashes[0] = hash_of_magnitudes(simd, &mut half);
    }
    let [blocks, moved] = [signs, &moved].map(|values| values.as_chunks::<LOW>().0);
    for (high, hash) in hashes.iter_mut().enumerate().skip(1) {
        checkpoint();
        let below_top = (1 << high.ilog2()) - 1;
        for (at, out) in half.as_chunks_mut::<LOW>().0.iter_mut().enumerate() {
            let block = (at & !below_top) << 1 | at & below_top;
            let [own, other] = [&blocks[block], &moved[block ^ high]];
            for lane in 0..LOW {
                out[lane] = own[lane].wrapping_mul(other[lane]);
            }
        }
        *hash = hash_of_magnitudes(simd, &mut half);
    }
    hashes
}

/// By direction. The function has at least six variables.
pub(super) fn hashes(f: &TruthTable) -> Vec<u32> {
    let signs: Vec<i16> = (0..f.rows()).map(|x| if f.get(x) { -1 } else { 1 }).collect();
    let lows = (0..LOW).into_par_iter().with_min_len(if f.vars() < 11 { LOW } else { 1 });
    let by_low: Vec<Vec<u32>> = lows
        .map(|low| dispatch!(kernel::level(), simd => with_low_bits(simd, &signs, low)))
        .collect();
    (0..f.rows()).map(|direction| by_low[direction % LOW][direction / LOW]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_transforms_can_be_stopped() {
        assert!(crate::control::notices_a_stop(|| hashes(&TruthTable::variable(8, 0))));
    }
}
