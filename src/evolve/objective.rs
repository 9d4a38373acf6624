//! The score of one function, which the paper calls its *objective* value.

use fearless_simd::dispatch;

use super::options::GpOptions;
use crate::boolean::kernel::{self, Peak, PeakFinder};
use crate::boolean::word_count;

/// What a balanced function scores. Any other scores minus its distance from balance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) enum Objective {
    /// Its nonlinearity: the paper's objective 1.
    #[serde(rename = "1")]
    Nonlinearity = 1,
    /// That plus a fraction, which grows as fewer Walsh values reach the peak, and so shows which
    /// of two functions is closer to a better one: the paper's objective 2.
    #[serde(rename = "2")]
    WithPeakCount = 2,
}

impl GpOptions {
    /// The meaning of the number in `objective`, which an experiment has checked to be 1 or 2.
    pub(crate) fn scoring(&self) -> Objective {
        if self.objective == Objective::Nonlinearity as u8 {
            Objective::Nonlinearity
        } else {
            Objective::WithPeakCount
        }
    }
}

#[inline(always)]
fn weight(words: &[u64]) -> u32 {
    words.iter().map(|word| word.count_ones()).sum()
}

/// The number of values that would have to change to balance the function.
#[inline(always)]
pub(super) fn imbalance(words: &[u64], vars: usize) -> u32 {
    let weight = if vars < 6 {
        (words[0] << (64 - (1 << vars))).count_ones()
    } else {
        dispatch!(kernel::level(), _ => weight(&words[..word_count(vars)]))
    };
    weight.abs_diff(1 << (vars - 1))
}

impl Objective {
    /// The score of a balanced function with this peak.
    pub(super) fn of_peak(self, peak: Peak, vars: usize) -> f64 {
        let fraction = match self {
            Self::Nonlinearity => 0.0,
            Self::WithPeakCount => 1.0 - f64::from(peak.count) / f64::from(1 << vars),
        };
        peak.nonlinearity(vars) as f64 + fraction
    }

    /// The score of any function; unbalanced ones need no transform.
    pub(super) fn of_table(self, words: &[u64], vars: usize, peaks: &mut PeakFinder) -> f64 {
        match imbalance(words, vars) {
            0 => self.of_peak(peaks.peak(words, vars), vars),
            distance => -f64::from(distance),
        }
    }
}
