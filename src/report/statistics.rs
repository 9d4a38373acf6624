//! The few intervals and tests that reports need. The caller chooses the unit: where experiments
//! train on seeds it is the draw of seeds, since the runs of one draw are not independent.

use std::cmp::Ordering;
use std::fmt;

use itertools::Itertools;
use serde::Serialize;
use statrs::distribution::{
    Binomial, ContinuousCDF, Discrete, DiscreteCDF, Hypergeometric, StudentsT,
};

pub(crate) const SIGNIFICANCE: f64 = 0.05;
/// The normal distribution's 97.5% point.
const Z: f64 = 1.959_963_985;

/// A 95% confidence interval.
#[derive(Clone, Copy)]
pub(crate) struct Interval {
    pub low: f64,
    pub high: f64,
}

/// Successes out of independent trials.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub(crate) struct Share {
    pub hits: usize,
    pub trials: usize,
}

impl Share {
    pub(crate) fn new(hits: usize, trials: usize) -> Self {
        Self { hits, trials }
    }

    pub(crate) fn of(outcomes: impl IntoIterator<Item = bool>) -> Self {
        let outcomes = outcomes.into_iter();
        outcomes.fold(Self::default(), |share, hit| {
            Self::new(share.hits + usize::from(hit), share.trials + 1)
        })
    }

    pub(crate) fn is_all(self) -> bool {
        self.hits == self.trials
    }

    fn wilson(self) -> Interval {
        let hits = self.hits as f64;
        let all = self.trials.max(1) as f64;
        let spread = Z * (hits * (all - hits) / all + Z * Z / 4.0).sqrt();
        let [low, high] = [-spread, spread]
            .map(|side| ((hits + Z * Z / 2.0 + side) / (all + Z * Z)).clamp(0.0, 1.0));
        Interval { low, high }
    }

    /// Wilson's interval, in percent.
    pub(crate) fn interval(self) -> String {
        let Interval { low, high } = self.wilson();
        // Rounding must not make a share look certain.
        format!("{:.0}% to {:.0}%", (100.0 * low).min(99.0), (100.0 * high).max(1.0))
    }

    /// The two-sided p-value of Fisher's exact test that the two shares are the same.
    pub(crate) fn fisher(self, other: Self) -> f64 {
        let [all, hits, own] = [self.trials + other.trials, self.hits + other.hits, self.trials];
        let Ok(chance) = Hypergeometric::new(all as u64, hits as u64, own as u64) else {
            return 1.0;
        };
        // Through logarithms, since the binomial coefficients overflow from 1,000 trials.
        let probability = |hits: usize| chance.ln_pmf(hits as u64).exp();
        let seen = probability(self.hits) * (1.0 + 1e-7);
        let possible = hits.saturating_sub(other.trials)..=hits.min(own);
        possible.map(probability).filter(|&each| each <= seen).sum::<f64>().min(1.0)
    }
}

impl fmt::Display for Share {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} of {}", self.hits, self.trials)
    }
}

/// How often the first of a pair is below the second, level with it, and above it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Signs {
    pub below: usize,
    pub level: usize,
    pub above: usize,
}

impl Signs {
    pub(crate) fn of(orders: impl IntoIterator<Item = Ordering>) -> Self {
        let mut signs = Self::default();
        for order in orders {
            match order {
                Ordering::Less => signs.below += 1,
                Ordering::Equal => signs.level += 1,
                Ordering::Greater => signs.above += 1,
            }
        }
        signs
    }

    /// The two-sided p-value of the exact sign test, which leaves out the level pairs.
    pub(crate) fn p_value(self) -> f64 {
        let chance = Binomial::new(0.5, (self.below + self.above) as u64);
        chance.map_or(1.0, |chance| (2.0 * chance.cdf(self.below.min(self.above) as u64)).min(1.0))
    }
}

/// What Welch's test needs to know of some independent values.
#[derive(Clone, Copy)]
pub(crate) struct Sample {
    pub count: usize,
    pub mean: f64,
    pub variance: f64,
}

/// One mean less another.
#[derive(Clone, Copy)]
pub(crate) struct Difference {
    pub value: f64,
    pub interval: Interval,
    /// Two-sided.
    pub p_value: f64,
}

impl Sample {
    pub(crate) fn of(values: &[usize]) -> Self {
        Self::of_reals(&values.iter().map(|&value| value as f64).collect_vec())
    }

    pub(crate) fn of_reals(values: &[f64]) -> Self {
        let count = values.len().max(1) as f64;
        let mean = values.iter().fold(0.0, |sum, value| sum + value) / count;
        let squares = values.iter().fold(0.0, |sum, value| sum + (value - mean).powi(2));
        Self { count: values.len(), mean, variance: squares / (count - 1.0).max(1.0) }
    }

    /// For values of which only these figures are known. The variance is the most that they allow
    /// (Bhatia and Davis), so no difference is taken for more certain than it is.
    pub(crate) fn at_its_widest(count: usize, least: f64, mean: f64, most: f64) -> Self {
        let variance = (most - mean) * (mean - least) * count as f64 / (count as f64 - 1.0);
        Self { count, mean, variance }
    }

    /// Welch's test; each sample needs two values.
    pub(crate) fn minus(self, other: Self) -> Option<Difference> {
        if self.count.min(other.count) < 2 {
            return None;
        }
        let value = self.mean - other.mean;
        let [own, others] = [self, other].map(|sample| sample.variance / sample.count as f64);
        let freedom = (own + others).powi(2)
            / (own.powi(2) / (self.count - 1) as f64 + others.powi(2) / (other.count - 1) as f64);
        let error = (own + others).sqrt();
        let Ok(chance) = StudentsT::new(0.0, 1.0, freedom) else {
            // Neither sample varies at all.
            let interval = Interval { low: value, high: value };
            return Some(Difference { value, interval, p_value: f64::from(value == 0.0) });
        };
        let reach = error * chance.inverse_cdf(1.0 - SIGNIFICANCE / 2.0);
        Some(Difference {
            value,
            interval: Interval { low: value - reach, high: value + reach },
            p_value: 2.0 * chance.sf(value.abs() / error),
        })
    }
}

/// Holm's correction: each p-value as it counts among so many tests.
pub(crate) fn holm(p_values: &[f64]) -> Vec<f64> {
    let ranked = (0..p_values.len()).sorted_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));
    let mut corrected = p_values.to_vec();
    let mut highest = 0.0f64;
    for (rank, at) in ranked.enumerate() {
        highest = highest.max(p_values[at] * (p_values.len() - rank) as f64);
        corrected[at] = highest.min(1.0);
    }
    corrected
}

/// The middle value, or the mean of the two middle ones.
pub(crate) fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let sorted = values.into_iter().sorted_by(f64::total_cmp).collect_vec();
    Some((sorted.get(sorted.len() / 2)? + sorted[(sorted.len() - 1) / 2]) / 2.0)
}

pub(crate) fn p_text(p: f64) -> String {
    if p < 0.001 { "p < 0.001".to_owned() } else { format!("p = {p:.3}") }
}

/// The expected values are from SciPy's `binomtest`, `fisher_exact` and `ttest_ind`.
#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_close<const N: usize>(found: [f64; N], expected: [f64; N]) {
        let is_close = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-9 + 1e-6 * b.abs();
        assert!(found.iter().zip(&expected).all(is_close), "{found:?} is not {expected:?}");
    }

    #[test]
    fn wilsons_intervals_are_scipys() {
        let [all, none, some] = [Share::new(20, 20), Share::new(0, 10), Share::new(7, 20)];
        assert_close(
            [all.wilson().low, none.wilson().high, some.wilson().low, some.wilson().high],
            [0.838_874_841_9, 0.277_532_799_9, 0.181_191_824_1, 0.567_145_723_3],
        );
        assert_eq!(Share::new(2000, 2000).interval(), "99% to 100%");
    }

    #[test]
    fn the_exact_tests_are_scipys() {
        let signs = [[0, 10], [8, 2], [3, 4], [0, 0]];
        assert_close(
            signs.map(|[below, above]| Signs { below, level: 5, above }.p_value()),
            [0.001_953_125, 0.109_375, 1.0, 1.0],
        );
        let tables = [[0, 100, 14, 100], [100, 100, 96, 100], [9, 30, 14, 100]];
        assert_close(
            tables.map(|[a, b, c, d]| Share::new(a, b).fisher(Share::new(c, d))),
            [7.490_634_977e-5, 0.121_240_721_4, 0.057_007_342_5],
        );
    }

    #[test]
    fn welchs_test_is_scipys() {
        let first = Sample::of(&[1984, 2000, 1992, 1984, 2008, 2000, 1984]);
        let Difference { interval, p_value, .. } =
            first.minus(Sample::of(&[2008, 2000, 2008, 1996, 2008])).unwrap();
        assert_close(
            [interval.low, interval.high, p_value],
            [-20.830_445_41, -0.883_840_308, 0.035_784_173_3],
        );
        let steady = Sample::of(&[4032; 100]);
        let printed = Sample::at_its_widest(100, 3905.0, 4028.39, 4032.0);
        assert_close([steady.minus(printed).unwrap().p_value], [0.091_914_620_5]);
        assert_eq!(steady.minus(steady).unwrap().p_value, 1.0);
        assert!(steady.minus(Sample::of(&[4032])).is_none());
    }

    #[test]
    fn holms_correction_never_lets_a_larger_p_value_pass_a_smaller() {
        let corrected = holm(&[0.04, 0.001, 0.03, 0.015]).try_into().unwrap();
        assert_close(corrected, [0.06, 0.004, 0.06, 0.045]);
    }

    #[test]
    fn the_median_of_an_even_count_lies_between_two_values() {
        assert_eq!([median([4.0, 1.0, 2.0, 9.0]), median([])], [Some(3.0), None]);
    }
}
