//! The cryptographic properties of one function. [`Properties`] defines each of them.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::Serialize;

use super::{TruthTable, kernel, records};

/// What `gpcons inspect` reports about a function.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Properties {
    /// The number of inputs on which the function is 1.
    pub weight: usize,
    /// Whether that is half of all inputs.
    pub balanced: bool,
    /// The distance to the nearest affine function.
    pub nonlinearity: usize,
    /// The best published nonlinearity of a balanced function of this size.
    pub best_known: Option<usize>,
    /// The best that gpcons itself builds for a balanced function of this size.
    pub gpcons_best: Option<usize>,
    /// The bound on the nonlinearity of any function of this size; for an odd size, Hou's.
    pub upper_bound: usize,
    /// The bound on the nonlinearity of a balanced function of this size.
    pub balanced_upper_bound: usize,
    /// The algebraic degree; 0 for both constants.
    pub degree: usize,
    /// Whether all Walsh values have one magnitude.
    pub bent: bool,
    /// Whether all nonzero Walsh values have one magnitude.
    pub plateaued: bool,
    /// The largest `m` with `W(a) = 0` for every `a` of weight 1 to `m`.
    pub correlation_immunity: usize,
    /// The correlation immunity of a balanced function, and -1 for any other.
    pub resiliency: i32,
    /// The least degree of a nonzero annihilator of `f` or `f + 1`: up to 16 variables, and above
    /// that if it is low.
    pub algebraic_immunity: Option<usize>,
    /// The largest magnitude of the autocorrelation at a nonzero shift.
    pub absolute_indicator: u64,
    /// The sum of the squared autocorrelation over all shifts, zero included.
    pub sum_of_squares_indicator: u128,
    /// A basis of the shifts `a` for which `f(x) + f(x + a)` is constant.
    pub linear_structures: Vec<usize>,
    /// Each Walsh value with the number of times that it occurs, ascending.
    pub walsh_histogram: Vec<(i32, usize)>,
}

/// How often each value occurs.
pub(crate) fn histogram(spectrum: &[i32]) -> BTreeMap<i32, usize> {
    let mut counts = BTreeMap::new();
    for &value in spectrum {
        *counts.entry(value).or_insert(0) += 1;
    }
    counts
}

/// One less than the fewest variables of any nonzero mask whose Walsh value is not 0.
fn correlation_immunity(spectrum: &[i32]) -> usize {
    let correlated = (1..spectrum.len()).filter(|&mask| spectrum[mask] != 0);
    let fewest = correlated.map(|mask| mask.count_ones() as usize).min();
    fewest.map_or(spectrum.len().ilog2() as usize, |variables| variables - 1)
}

/// The correlation immunity of a balanced function, and -1 for any other.
pub(crate) fn resiliency(spectrum: &[i32]) -> i32 {
    if spectrum[0] == 0 { correlation_immunity(spectrum) as i32 } else { -1 }
}

/// The largest magnitude, but for that at the shift 0.
pub(crate) fn absolute_indicator(autocorrelation: &[i64]) -> u64 {
    autocorrelation.iter().skip(1).map(|value| value.unsigned_abs()).max().unwrap_or(0)
}

/// The least structure with each leading bit: together they span them all.
fn linear_structures(autocorrelation: &[i64]) -> Vec<usize> {
    let rows = autocorrelation.len();
    let least = (0..rows.ilog2()).filter_map(|top| {
        (1 << top..2 << top).find(|&shift: &usize| autocorrelation[shift].abs() == rows as i64)
    });
    least.collect()
}

impl TruthTable {
    /// For each shift `a`: the rows `x` where `f(x)` equals `f(x + a)`, less those where it does
    /// not. That is the transform of the squared spectrum.
    pub fn autocorrelation(&self) -> Vec<i64> {
        let mut values: Vec<i64> =
            self.walsh_spectrum().into_iter().map(|w| i64::from(w).pow(2)).collect();
        kernel::transform(&mut values);
        values.iter_mut().for_each(|value| *value >>= self.vars());
        values
    }

    pub(crate) fn is_bent(&self) -> bool {
        self.peak().count as usize == self.rows()
    }

    pub(crate) fn resiliency(&self) -> i32 {
        if self.is_balanced() { resiliency(&self.walsh_spectrum()) } else { -1 }
    }

    /// Computes every property at once.
    pub fn properties(&self) -> Properties {
        let vars = self.vars();
        let spectrum = self.walsh_spectrum();
        let histogram = histogram(&spectrum);
        let correlation_immunity = correlation_immunity(&spectrum);
        drop(spectrum);
        let autocorrelation = self.autocorrelation();
        let magnitudes = autocorrelation.iter().map(|value| value.unsigned_abs());
        Properties {
            weight: self.weight(),
            balanced: self.is_balanced(),
            nonlinearity: self.nonlinearity(),
            best_known: records::best_known_balanced(vars),
            gpcons_best: records::gpcons_best(vars),
            upper_bound: records::hou_bound(vars),
            balanced_upper_bound: records::balanced_upper_bound(vars),
            degree: self.degree(),
            bent: self.is_bent(),
            plateaued: histogram.keys().filter(|&&w| w != 0).map(|w| w.abs()).all_equal(),
            correlation_immunity,
            resiliency: if self.is_balanced() { correlation_immunity as i32 } else { -1 },
            algebraic_immunity: self.algebraic_immunity(),
            absolute_indicator: absolute_indicator(&autocorrelation),
            sum_of_squares_indicator: magnitudes.map(|value| u128::from(value * value)).sum(),
            linear_structures: linear_structures(&autocorrelation),
            walsh_histogram: histogram.into_iter().collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::boolean::BitOrder;
    use crate::random::Rng;

    fn of(hex: &str) -> Properties {
        TruthTable::from_hex(hex, BitOrder::Sage).unwrap().properties()
    }

    fn aes_sbox(x: u8) -> u8 {
        let times = |a: u8, b: u8| {
            (0..8).rev().fold(0u8, |p, bit| (p << 1) ^ ((p >> 7) * 0x1b) ^ ((b >> bit & 1) * a))
        };
        let inverse = (0..254).fold(1, |power, _| times(power, x));
        (0..5).fold(0x63, |sum, turn| sum ^ inverse.rotate_left(turn))
    }

    #[test]
    fn the_aes_coordinates_have_their_known_properties() {
        assert_eq!([aes_sbox(0), aes_sbox(0x53)], [0x63, 0xed]);
        for bit in 0..8 {
            let p = TruthTable::from_fn(8, |x| aes_sbox(x as u8) >> bit & 1 == 1).properties();
            assert_eq!((p.nonlinearity, p.degree, p.algebraic_immunity), (112, 7, Some(4)));
            assert_eq!((p.absolute_indicator, p.sum_of_squares_indicator), (32, 133120));
        }
    }

    #[test]
    fn immunity_takes_annihilators_of_both_sides() {
        assert_eq!(
            ["7f", "80", "00", "ff"].map(|hex| of(hex).algebraic_immunity.unwrap()),
            [1, 1, 0, 0]
        );
    }

    #[test]
    fn correlation_immunity_is_not_resiliency() {
        assert_eq!((of("18").correlation_immunity, of("18").resiliency), (1, -1));
        assert_eq!((of("96").correlation_immunity, of("96").resiliency), (2, 2));
    }

    #[test]
    fn bent_plateaued_and_linear_structures_are_told_apart() {
        let kinds = |hex| (of(hex).bent, of(hex).plateaued, of(hex).linear_structures);
        assert_eq!(kinds("6ac0"), (true, true, vec![]));
        assert_eq!(kinds("1e"), (false, true, vec![4]));
        assert_eq!(kinds("e8"), (false, true, vec![7]));
        assert_eq!(kinds("80"), (false, false, vec![]));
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
}
