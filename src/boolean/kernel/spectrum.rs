//! The whole Walsh spectrum, in natural order and in lanes too wide to overflow.

use std::ops::{Add, Sub};

use fearless_simd::{Level, dispatch};

use crate::boolean::TruthTable;

/// Stages within this many values run together, while the values are in the first-level cache.
const CHUNK: usize = 4096;

/// The spectrum of every function of three variables; a lookup replaces the first three stages.
pub(super) static BYTE_SPECTRA: [[i8; 8]; 256] = {
    let mut spectra = [[0; 8]; 256];
    let mut entry = 0usize;
    while entry < 256 * 64 {
        let byte = entry / 64;
        let mask = entry / 8 % 8;
        let row = entry % 8;
        let bit = (byte >> row) + (mask & row).count_ones() as usize;
        spectra[byte][mask] += 1 - 2 * (bit % 2) as i8;
        entry += 1;
    }
    spectra
};

/// The butterfly stages that pair values `half`, `2 * half`, .. apart.
#[inline(always)]
pub(super) fn stages<T: Copy + Add<Output = T> + Sub<Output = T>>(
    values: &mut [T],
    mut half: usize,
) {
    while half < values.len() {
        for pair in values.chunks_exact_mut(2 * half) {
            let (low, high) = pair.split_at_mut(half);
            for (a, b) in low.iter_mut().zip(high) {
                (*a, *b) = (*a + *b, *a - *b);
            }
        }
        half *= 2;
    }
}

/// The autocorrelation is the transform of the squared spectrum, divided by its length.
pub(crate) fn autocorrelation(spectrum: &[i32]) -> Vec<i64> {
    dispatch!(super::level(), _ => autocorrelation_inline(spectrum))
}

#[inline(always)]
fn autocorrelation_inline(spectrum: &[i32]) -> Vec<i64> {
    let mut values: Vec<i64> = spectrum.iter().map(|&value| i64::from(value).pow(2)).collect();
    for chunk in values.chunks_mut(CHUNK) {
        // On a fixed length the first stages unroll, which a loop over pairs never would.
        let (eights, rest) = chunk.as_chunks_mut::<8>();
        eights.iter_mut().for_each(|eight| stages(eight, 1));
        stages(rest, 1);
        stages(chunk, 8);
    }
    stages(&mut values, CHUNK);
    let vars = spectrum.len().ilog2();
    values.iter_mut().for_each(|value| *value >>= vars);
    values
}

/// Writes the spectrum of a table of at least three variables.
pub(super) fn fill(level: Level, words: &[u64], spectrum: &mut [i32]) {
    dispatch!(level, _ => fill_inline(words, spectrum));
}

#[inline(always)]
fn fill_inline(words: &[u64], spectrum: &mut [i32]) {
    for (chunk, words) in spectrum.chunks_mut(CHUNK).zip(words.chunks(CHUNK / 64)) {
        for (index, eight) in chunk.chunks_exact_mut(8).enumerate() {
            let byte = (words[index / 8] >> (index % 8 * 8)) as u8;
            eight.copy_from_slice(&BYTE_SPECTRA[usize::from(byte)].map(i32::from));
        }
        stages(chunk, 8);
    }
    stages(spectrum, CHUNK);
}

/// The same values by the textbook loop, to check the fast ways against.
pub(crate) fn plain_spectrum(f: &TruthTable) -> Vec<i32> {
    let mut values: Vec<i32> = (0..f.rows()).map(|x| 1 - 2 * i32::from(f.get(x))).collect();
    for bit in (0..f.vars()).map(|var| 1 << var) {
        for x in (0..f.rows()).filter(|x| x & bit == 0) {
            (values[x], values[x | bit]) =
                (values[x] + values[x | bit], values[x] - values[x | bit]);
        }
    }
    values
}

impl TruthTable {
    /// The Walsh values `W(a)`: the sum over all `x` of `(-1)^(f(x) + a.x)`.
    pub fn walsh_spectrum(&self) -> Vec<i32> {
        if self.vars() < 3 {
            let dead = 3 - self.vars();
            let padded = self.extended(3).walsh_spectrum();
            return padded[..self.rows()].iter().map(|value| value >> dead).collect();
        }
        let mut spectrum = vec![0; self.rows()];
        fill(super::level(), self.words(), &mut spectrum);
        spectrum
    }

    /// For each shift `a`: the rows `x` where `f(x)` equals `f(x + a)`, less those where it does
    /// not.
    pub fn autocorrelation(&self) -> Vec<i64> {
        autocorrelation(&self.walsh_spectrum())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::boolean::kernel::level::{NamedLevel, levels};
    use crate::random::Rng;

    #[test]
    fn the_spectrum_is_its_definition() {
        for vars in 0..=7 {
            let f = TruthTable::random(vars, &mut Rng::for_test(4));
            let defined =
                |a| f.rows() as i32 - 2 * (&f ^ &TruthTable::linear(vars, a)).weight() as i32;
            assert_eq!(f.walsh_spectrum(), (0..f.rows()).map(defined).collect::<Vec<_>>());
        }
    }

    #[test]
    fn the_autocorrelation_is_its_definition() {
        let f = TruthTable::random(13, &mut Rng::for_test(8));
        let values = f.autocorrelation();
        for shift in (0..f.rows()).step_by(97) {
            let agreements = (0..f.rows()).filter(|&x| f.get(x) == f.get(x ^ shift)).count();
            assert_eq!(values[shift], 2 * agreements as i64 - f.rows() as i64);
        }
    }

    #[test]
    fn every_level_gives_the_plain_spectrum() {
        for vars in 3..=14 {
            let f = TruthTable::random(vars, &mut Rng::for_test(5));
            for NamedLevel { name, level } in levels() {
                let mut spectrum = vec![0; f.rows()];
                fill(level, f.words(), &mut spectrum);
                assert!(spectrum == plain_spectrum(&f), "{name}, {vars} variables");
            }
        }
    }
}
