//! The few intervals and tests that comparisons of runs need.

use itertools::Itertools;
use statrs::distribution::{ContinuousCDF, DiscreteCDF, Hypergeometric, Normal};

pub(super) const SIGNIFICANCE: f64 = 0.05;
/// The normal distribution's 97.5% point.
const Z: f64 = 1.959_964;

/// Successes out of trials.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Rate {
    pub hits: usize,
    pub trials: usize,
}

impl Rate {
    pub(super) fn new(hits: usize, trials: usize) -> Self {
        Self { hits, trials }
    }

    pub(super) fn of(outcomes: impl IntoIterator<Item = bool>) -> Self {
        let outcomes = outcomes.into_iter();
        outcomes.fold(Self::default(), |rate, hit| {
            Self::new(rate.hits + usize::from(hit), rate.trials + 1)
        })
    }

    pub(super) fn is_all(self) -> bool {
        self.hits == self.trials
    }

    /// Wilson's 95% interval, in percent.
    pub(super) fn interval(self) -> String {
        let hits = self.hits as f64;
        let all = self.trials.max(1) as f64;
        let spread = Z * (hits * (all - hits) / all + Z * Z / 4.0).sqrt();
        let [low, high] = [-spread, spread]
            .map(|side| (100.0 * (hits + Z * Z / 2.0 + side) / (all + Z * Z)).max(0.0));
        // Rounding must not make a rate look certain.
        format!("{:.0}% to {:.0}%", low.min(99.0), high.max(1.0))
    }

    /// The p-value of Fisher's exact test that this rate is below the other.
    pub(super) fn below(self, other: Self) -> f64 {
        let draws = Hypergeometric::new(
            (self.trials + other.trials) as u64,
            (self.hits + other.hits) as u64,
            self.trials as u64,
        );
        draws.map_or(1.0, |draws| draws.cdf(self.hits as u64).min(1.0))
    }
}

impl std::fmt::Display for Rate {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{} of {} runs ({})", self.hits, self.trials, self.interval())
    }
}

/// The p-value of Mann and Whitney's test that `first` tends to lie below `second`: the normal
/// approximation, corrected for ties and continuity.
pub(super) fn tends_below(first: &[usize], second: &[usize]) -> f64 {
    let [m, n] = [first.len() as f64, second.len() as f64];
    let wins: f64 = first
        .iter()
        .cartesian_product(second)
        .map(|(a, b)| (1.0 + f64::from(a.cmp(b) as i8)) / 2.0)
        .sum();
    let ties: f64 = first
        .iter()
        .chain(second)
        .counts()
        .into_values()
        .map(|count| count.pow(3) - count)
        .sum::<usize>() as f64;
    let variance = m * n / 12.0 * (m + n + 1.0 - ties / ((m + n) * (m + n - 1.0)));
    if variance > 1e-9 {
        Normal::standard().cdf((wins + 0.5 - m * n / 2.0) / variance.sqrt())
    } else {
        1.0
    }
}

/// Which of several tests are significant after Holm's correction.
pub(super) fn significant(p_values: &[f64]) -> Vec<usize> {
    let ranked =
        (0..p_values.len()).sorted_by(|&a, &b| p_values[a].total_cmp(&p_values[b])).enumerate();
    ranked
        .take_while(|&(rank, at)| p_values[at] * (p_values.len() - rank) as f64 <= SIGNIFICANCE)
        .map(|(_, at)| at)
        .sorted()
        .collect()
}

/// A mean, with the half-width of its 95% interval.
pub(super) struct Mean {
    pub value: f64,
    pub half_width: f64,
}

pub(super) fn mean(values: &[usize]) -> Mean {
    let count = values.len().max(1) as f64;
    let mean = values.iter().sum::<usize>() as f64 / count;
    let squares: f64 = values.iter().map(|&value| (value as f64 - mean).powi(2)).sum();
    Mean { value: mean, half_width: Z * (squares / (count - 1.0).max(1.0) / count).sqrt() }
}

/// The median of sorted values, between the order statistics that bound its 95% interval.
pub(super) fn median_interval(sorted: &[usize]) -> [usize; 3] {
    let middle = sorted.len() / 2;
    let reach = (Z * (sorted.len() as f64).sqrt() / 2.0).ceil() as usize;
    [middle.saturating_sub(reach + 1), middle, middle + reach]
        .map(|at| sorted.get(at).or(sorted.last()).copied().unwrap_or(0))
}

pub(super) fn p_text(p: f64) -> String {
    if p < 0.001 { "p < 0.001".to_owned() } else { format!("p = {p:.3}") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_figures_are_scipys() {
        assert_eq!(
            [30, 0, 12].map(|hits| Rate::new(hits, 30).interval()),
            ["89% to 100%", "0% to 11%", "25% to 58%"]
        );
        assert_eq!(p_text(Rate::new(1, 4).below(Rate::new(3, 4))), "p = 0.243");
        assert_eq!(p_text(tends_below(&[1, 2, 2, 3, 5], &[2, 4, 5, 5, 6, 7])), "p = 0.039");
        assert_eq!(tends_below(&[4, 4], &[4, 4]), 1.0);
    }

    #[test]
    fn holm_stops_at_the_first_test_that_fails() {
        assert_eq!(significant(&[0.04, 0.001, 0.03, 0.015]), [1, 3]);
    }
}
