//! The largest Walsh magnitude and its count, without keeping the spectrum.
//!
//! Neither depends on the order of the spectrum, so the stages run in whichever order suits the
//! vectors. The values are W/2: up to seven stages fit 8-bit lanes, and the others run in
//! saturating 16-bit lanes. A butterfly never lowers the larger of its two magnitudes, so a value
//! that saturates anywhere shows in the final peak, and only then are 32-bit lanes needed.

use std::cell::RefCell;

use fearless_simd::{Level, dispatch, prelude::*};

use super::{Aligned, spectrum};
use crate::boolean::TruthTable;

/// The smallest table that fills the widest vector; smaller ones get dead variables.
const MIN_VARS: usize = 9;
/// The 16-bit vectors that one vector of table bits expands to.
const BLOCK: usize = 16;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Peak {
    /// The largest |W(a)|.
    pub magnitude: u32,
    /// How many `a` reach it.
    pub count: u32,
}

impl Peak {
    /// The peak of a whole spectrum.
    #[inline(always)]
    fn of(spectrum: &[i32]) -> Self {
        let magnitude = spectrum.iter().fold(0, |most, value| value.unsigned_abs().max(most));
        let count = spectrum.iter().map(|value| u32::from(value.unsigned_abs() == magnitude)).sum();
        Self { magnitude, count }
    }

    pub(crate) fn nonlinearity(self, vars: usize) -> usize {
        ((1 << vars) - self.magnitude as usize) / 2
    }
}

/// The table in a word's low bits, repeated until it fills the word.
#[inline(always)]
fn filled(word: u64, vars: usize) -> u64 {
    let word = word & u64::MAX >> 64usize.saturating_sub(1 << vars);
    (vars..6).fold(word, |word, var| word | word << (1 << var))
}

/// Up to six variables every Walsh value fits a byte, and no vector needs choosing.
fn peak_of_word(word: u64, vars: usize) -> Peak {
    let mut eights =
        filled(word, vars).to_le_bytes().map(|byte| spectrum::BYTE_SPECTRA[usize::from(byte)]);
    let values = eights.as_flattened_mut();
    spectrum::stages(values, 8);
    let magnitude = values.iter().fold(0, |most, value| value.unsigned_abs().max(most));
    let count: u8 = values.iter().map(|value| u8::from(value.unsigned_abs() == magnitude)).sum();
    Peak { magnitude: u32::from(magnitude) >> (6 - vars), count: count.into() }
}

/// A small table, repeated until it has [`MIN_VARS`] variables.
#[inline(always)]
fn padded(words: &[u64], vars: usize) -> [u64; 8] {
    let first = filled(words[0], vars);
    let last = (1 << vars.saturating_sub(6)) - 1;
    std::array::from_fn(|i| if last == 0 { first } else { words[i & last] })
}

/// Holds the scratch memory between calls.
pub(crate) struct PeakFinder {
    level: Level,
    narrow: Aligned<i16>,
    wide: Aligned<i32>,
}

impl PeakFinder {
    pub(crate) fn new(level: Level) -> Self {
        Self { level, narrow: Aligned::default(), wide: Aligned::default() }
    }

    /// The peak of the function in the first `2^vars` bits of `words`.
    pub(crate) fn peak(&mut self, words: &[u64], vars: usize) -> Peak {
        if vars < MIN_VARS {
            // A dead variable doubles each Walsh value, and adds only zeros.
            let peak = self.peak(&padded(words, vars), MIN_VARS);
            return Peak { magnitude: peak.magnitude >> (MIN_VARS - vars), ..peak };
        }
        let rows = 1 << vars;
        let words = &words[..rows / 64];
        self.narrow.reserve(rows);
        let values = &mut self.narrow[..rows];
        let halved = dispatch!(self.level, simd => halved_peak(simd, words, values));
        if halved.magnitude < i16::MAX as u32 {
            return Peak { magnitude: 2 * halved.magnitude, ..halved };
        }
        self.wide.reserve(rows);
        let values = &mut self.wide[..rows];
        spectrum::fill(self.level, words, values);
        dispatch!(self.level, _ => Peak::of(values))
    }
}

impl TruthTable {
    pub(crate) fn peak(&self) -> Peak {
        if let &[word] = self.words() {
            return peak_of_word(word, self.vars());
        }
        thread_local! {
            static FINDER: RefCell<PeakFinder> = RefCell::new(PeakFinder::new(super::level()));
        }
        FINDER.with_borrow_mut(|finder| finder.peak(self.words(), self.vars()))
    }

    /// The distance to the nearest affine function.
    pub fn nonlinearity(&self) -> usize {
        self.peak().nonlinearity(self.vars())
    }
}

/// The peak of W/2, in 16-bit lanes. A *pass* does three stages at once; the passes run depth
/// first, so that each works on values still in cache.
#[inline(always)]
fn halved_peak<S: Simd>(simd: S, words: &[u64], values: &mut [i16]) -> Peak {
    let block = BLOCK * S::i16s::LEN;
    let rows = values.len();
    // The last pass takes the stages that the radix-8 passes leave over.
    let mut last_stride = block;
    while last_stride * 8 < rows {
        last_stride *= 8;
    }
    for (index, bits) in words.chunks_exact(S::u64s::LEN).enumerate() {
        let end = (index + 1) * block;
        expand(simd, bits, &mut values[end - block..end]);
        let mut span = 8 * block;
        while span <= last_stride && end & (span - 1) == 0 {
            pass(simd, &mut values[end - span..end]);
            span *= 8;
        }
    }
    match rows / last_stride {
        1 => last_pass::<S, 1>(simd, values),
        2 => last_pass::<S, 2>(simd, values),
        4 => last_pass::<S, 4>(simd, values),
        _ => last_pass::<S, 8>(simd, values),
    }
}

/// Transforms one vector of table bits into `BLOCK` vectors of values.
#[inline(always)]
fn expand<S: Simd>(simd: S, bits: &[u64], out: &mut [i16]) {
    let lanes = S::i16s::LEN;
    let bits = S::u64s::from_slice(simd, bits);
    let mut pairs = [[S::i8s::splat(simd, 0); 2]; 4];
    for (quarter, pair) in pairs.iter_mut().enumerate() {
        let shift = 2 * quarter as u32;
        let a: S::i8s = ((bits >> shift) & 0x0101_0101_0101_0101).bitcast();
        let b: S::i8s = ((bits >> (shift + 1)) & 0x0101_0101_0101_0101).bitcast();
        // The first stage, halved, on the signs `1 - 2a` and `1 - 2b`.
        *pair = [S::i8s::splat(simd, 1) - a - b, b - a];
    }
    // Interleaving moves one lane variable out between two vectors, where it is cheap. The pairs
    // take turns, so that none waits for its own last shuffle.
    for _ in 0..S::i8s::LEN.trailing_zeros() {
        for pair in &mut pairs {
            let (low, high) = pair[0].interleave(pair[1]);
            *pair = [low + high, low - high];
        }
    }
    let mut quarters = [[S::i16s::splat(simd, 0); 4]; 4];
    for (quarter, pair) in pairs.into_iter().enumerate() {
        let sum: S::i16s = pair[0].bitcast();
        let difference: S::i16s = pair[1].bitcast();
        let widened = [(sum << 8) >> 8, sum >> 8, (difference << 8) >> 8, difference >> 8];
        for (group, vector) in quarters.iter_mut().zip(widened) {
            group[quarter] = vector;
        }
    }
    for (group, out) in quarters.iter().zip(out.chunks_exact_mut(4 * lanes)) {
        let [a, b, c, d] = *group;
        let [a, b, c, d] = [a + b, a - b, c + d, c - d];
        for (vector, out) in [a + c, b + d, a - c, b - d].iter().zip(out.chunks_exact_mut(lanes)) {
            vector.store_slice(out);
        }
    }
}

/// The values in parts of one length, so that one bounds check serves them all.
#[inline(always)]
fn parts<const RADIX: usize>(mut values: &mut [i16]) -> [&mut [i16]; RADIX] {
    let length = values.len() / RADIX;
    let mut parts = [(); RADIX].map(|()| <&mut [i16]>::default());
    for part in &mut parts {
        (*part, values) = values.split_at_mut(length);
    }
    parts
}

/// Loads a vector from each part, and transforms across them.
#[inline(always)]
fn butterflies<S: Simd, const RADIX: usize>(
    simd: S,
    parts: &[&mut [i16]; RADIX],
    at: usize,
) -> [S::i16s; RADIX] {
    let mut vectors = [S::i16s::splat(simd, 0); RADIX];
    for (vector, part) in vectors.iter_mut().zip(parts) {
        *vector = S::i16s::from_slice(simd, &part[at..][..S::i16s::LEN]);
    }
    for bit in [1, 2, 4] {
        for low in 0..RADIX {
            if low & bit == 0 && bit < RADIX {
                let [a, b] = [vectors[low], vectors[low | bit]];
                vectors[low] = a.saturating_add(b);
                vectors[low | bit] = a.saturating_sub(b);
            }
        }
    }
    vectors
}

/// The three stages that join the eighths of `values`.
#[inline(always)]
fn pass<S: Simd>(simd: S, values: &mut [i16]) {
    let mut parts = parts::<8>(values);
    let lanes = S::i16s::LEN;
    for at in (0..parts[0].len()).step_by(lanes) {
        for (vector, part) in butterflies(simd, &parts, at).iter().zip(&mut parts) {
            vector.store_slice(&mut part[at..][..lanes]);
        }
    }
}

/// The last stages, fused with the search for the peak.
#[inline(always)]
fn last_pass<S: Simd, const RADIX: usize>(simd: S, values: &mut [i16]) -> Peak {
    let parts = parts::<RADIX>(values);
    let mut peak = S::u16s::splat(simd, 0);
    let mut count = 0;
    for at in (0..parts[0].len()).step_by(S::i16s::LEN) {
        let vectors = butterflies(simd, &parts, at);
        let mut most = vectors[0].unsigned_abs();
        for vector in &vectors[1..] {
            most = most.max(vector.unsigned_abs());
        }
        if most.simd_gt(peak).any_true() {
            peak = S::u16s::splat(simd, most.reduce_max());
            count = 0;
        }
        // Counting always is cheaper than a branch that small tables would mispredict.
        if RADIX < 8 || most.simd_eq(peak).any_true() {
            for vector in &vectors {
                count += vector.unsigned_abs().simd_eq(peak).to_bitmask().count_ones();
            }
        }
    }
    Peak { magnitude: peak[0].into(), count }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::boolean::kernel::level::{NamedLevel, levels};
    use crate::boolean::kernel::plain_spectrum;
    use crate::random::Rng;

    fn check(f: &TruthTable) {
        let magnitudes: Vec<u32> = plain_spectrum(f).iter().map(|w| w.unsigned_abs()).collect();
        let magnitude = *magnitudes.iter().max().unwrap();
        let count = magnitudes.iter().filter(|&&w| w == magnitude).count() as u32;
        assert_eq!(f.peak(), Peak { magnitude, count });
        for NamedLevel { name, level } in levels() {
            let found = PeakFinder::new(level).peak(f.words(), f.vars());
            assert_eq!(found, Peak { magnitude, count }, "{name}, {} variables", f.vars());
        }
    }

    #[test]
    fn every_level_finds_the_plain_peak() {
        let mut rng = Rng::for_test(6);
        for vars in 0..=20 {
            check(&TruthTable::random(vars, &mut rng));
            check(&TruthTable::from_fn(vars, |x| (x & x >> 1 & 0x55555).count_ones() % 2 == 1));
        }
    }

    #[test]
    fn affine_and_near_affine_functions_do_not_overflow() {
        let mut rng = Rng::for_test(7);
        for vars in [6, 7, 8, 9, 14, 15, 16, 17, 18] {
            for negate in [false, true] {
                let affine = TruthTable::linear(vars, rng.below(1 << vars)).negated_if(negate);
                // The last three put the peak around the largest value of a 16-bit lane.
                let edge = (1usize << (vars - 1)).saturating_sub(32768);
                for distance in [0, 1, 2, edge, edge + 1, edge + 2] {
                    check(&(&affine ^ &TruthTable::from_fn(vars, |x| x < distance)));
                }
                check(&TruthTable::constant(vars, negate));
            }
        }
    }
}
