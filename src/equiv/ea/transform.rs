//! The Walsh-Hadamard transform in wrapping arithmetic, which is all that a hash needs.

use fearless_simd::{i16x32, prelude::*, u32x16};

/// Stages within this many bytes run together, while the values are in the first-level cache.
const CHUNK_BYTES: usize = 16 << 10;

macro_rules! wrapping_transform {
    ($name:ident, $value:ty, $vector:ident, $lanes:literal) => {
        #[inline(always)]
        pub(in crate::equiv) fn $name<S: Simd>(simd: S, values: &mut [$value]) {
            #[inline(always)]
            fn stages(values: &mut [$value], mut half: usize) {
                while half < values.len() {
                    for pair in values.chunks_exact_mut(2 * half) {
                        let (low, high) = pair.split_at_mut(half);
                        for (a, b) in low.iter_mut().zip(high) {
                            (*a, *b) = (a.wrapping_add(*b), a.wrapping_sub(*b));
                        }
                    }
                    half *= 2;
                }
            }

            /// The stages from two vectors up.
            #[inline(always)]
            fn wide_stages<S: Simd>(simd: S, values: &mut [[$value; $lanes]], mut half: usize) {
                while half < values.len() {
                    for pair in values.chunks_exact_mut(2 * half) {
                        let (low, high) = pair.split_at_mut(half);
                        for (low, high) in low.iter_mut().zip(high) {
                            let a = $vector::from_slice(simd, low);
                            let b = $vector::from_slice(simd, high);
                            (a + b).store_slice(low);
                            (a - b).store_slice(high);
                        }
                    }
                    half *= 2;
                }
            }

            if values.len() < 2 * $lanes {
                return stages(values, 1);
            }
            let vectors = values.as_chunks_mut::<$lanes>().0;
            for chunk in vectors.chunks_mut(CHUNK_BYTES / 64) {
                for [low, high] in chunk.as_chunks_mut::<2>().0 {
                    let mut a = $vector::from_slice(simd, low);
                    let mut b = $vector::from_slice(simd, high);
                    // Each round rotates the index by a bit, so all of them leave it in order.
                    for _ in 0..=usize::ilog2($lanes) {
                        let (even, odd) = a.deinterleave(b);
                        a = even + odd;
                        b = even - odd;
                    }
                    a.store_slice(low);
                    b.store_slice(high);
                }
                wide_stages(simd, chunk, 2);
            }
            wide_stages(simd, vectors, CHUNK_BYTES / 64);
        }
    };
}

wrapping_transform!(of_colours, u32, u32x16, 16);
wrapping_transform!(of_signs, i16, i16x32, 32);

#[cfg(test)]
mod tests {
    use fearless_simd::dispatch;

    use super::*;
    use crate::boolean::TruthTable;
    use crate::boolean::kernel::{levels, plain_spectrum};
    use crate::random::Rng;

    #[test]
    fn every_level_gives_the_plain_spectrum() {
        for (vars, level) in itertools::iproduct!(0..=15, levels()) {
            let f = TruthTable::random(vars, &mut Rng::for_test(80));
            let mut signs: Vec<i16> = (0..f.rows()).map(|x| 1 - 2 * i16::from(f.get(x))).collect();
            let mut colours: Vec<u32> = signs.iter().map(|&sign| sign as u32).collect();
            dispatch!(level.level, simd => of_signs(simd, &mut signs));
            dispatch!(level.level, simd => of_colours(simd, &mut colours));
            let plain = plain_spectrum(&f);
            assert!(signs.into_iter().eq(plain.iter().map(|&value| value as i16)));
            assert!(colours.into_iter().eq(plain.iter().map(|&value| value as u32)));
        }
    }
}
