//! The score of one function, which the paper calls its *objective* value.

use std::sync::Arc;

use super::options::GpOptions;
use crate::boolean::kernel::{self, Peak, PeakFinder};
use crate::boolean::{TruthTable, word_count};
use crate::control::checkpoint;
use crate::error::Result;
use crate::measure::{Cost, Measured, Score};

/// The value of a function for which the user's score is undefined. It is below all others, and
/// stays so in any sum.
pub(super) const UNDEFINED: f64 = f64::NEG_INFINITY;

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

/// The number of values that would have to change to balance the function.
#[inline(always)]
pub(super) fn imbalance(words: &[u64], vars: usize) -> u32 {
    let weight = if vars < 6 {
        (words[0] << (64 - (1 << vars))).count_ones()
    } else {
        kernel::weight(&words[..word_count(vars)])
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

/// Computes the user's score.
pub(super) struct OwnScorer {
    score: Arc<Score>,
    pub cost: Cost,
    /// The last function, whose memory the next one takes.
    spare: Option<TruthTable>,
}

impl OwnScorer {
    #[inline]
    pub(super) fn of_table(&mut self, words: &[u64], vars: usize) -> f64 {
        if self.cost == Cost::Heavy {
            checkpoint();
        }
        let table = match self.spare.take() {
            Some(spare) if spare.vars() == vars => spare.overwritten(words),
            _ => TruthTable::from_words(vars, words),
        };
        let f = Measured::quiet(table);
        let value = self.score.number(&f).unwrap_or(UNDEFINED);
        self.spare = Some(f.table);
        value
    }
}

/// Gives each function its objective value, in the paper's way or the user's.
pub(super) enum Judge {
    BuiltIn(Objective, PeakFinder),
    Own(OwnScorer),
}

impl Judge {
    pub(super) fn new(options: &GpOptions) -> Result<Self> {
        Ok(match options.own_score()? {
            None => Self::BuiltIn(options.scoring(), PeakFinder::new(kernel::level())),
            Some(score) => Self::Own(OwnScorer { cost: score.cost(), score, spare: None }),
        })
    }

    pub(super) fn of_table(&mut self, words: &[u64], vars: usize) -> f64 {
        match self {
            Self::BuiltIn(objective, peaks) => objective.of_table(words, vars, peaks),
            Self::Own(scorer) => scorer.of_table(words, vars),
        }
    }
}
