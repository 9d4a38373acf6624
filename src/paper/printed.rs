//! The figures printed in "Evolving Constructions for Balanced, Highly Nonlinear Boolean
//! Functions". They are only ever set beside computed ones.

pub(super) use crate::report::examined::{EXAMINED, Examined, row_for};

pub(super) const TITLE: &str =
    "Evolving Constructions for Balanced, Highly Nonlinear Boolean Functions";

/// The evaluations of each of its runs.
pub(super) const EVALS: u64 = 500_000;
/// The runs of each experiment that evolves constructions.
pub(super) const RUNS: usize = 30;
/// The runs of direct search at each size.
pub(super) const DIRECT_RUNS: usize = 100;
/// The depth that it states for all trees.
pub(super) const DEPTH: usize = 5;

pub(super) const EXAMPLES: &str = include_str!("../../corpus/paper/examples.txt");

/// The nonlinearities that its direct search finds at one size.
#[derive(Clone, Copy)]
pub(super) struct Direct {
    pub vars: usize,
    pub least: usize,
    pub mean: f64,
    pub best: usize,
    pub percent_at_best: usize,
}

pub(super) const DIRECT: [Direct; 10] = [
    Direct { vars: 9, least: 240, mean: 240.0, best: 240, percent_at_best: 100 },
    Direct { vars: 10, least: 480, mean: 484.24, best: 492, percent_at_best: 2 },
    Direct { vars: 11, least: 992, mean: 992.0, best: 992, percent_at_best: 100 },
    Direct { vars: 12, least: 1953, mean: 1996.69, best: 2008, percent_at_best: 14 },
    Direct { vars: 13, least: 3905, mean: 4028.39, best: 4032, percent_at_best: 96 },
    Direct { vars: 14, least: 8001, mean: 8087.3, best: 8120, percent_at_best: 1 },
    Direct { vars: 15, least: 16192, mean: 16253.5, best: 16256, percent_at_best: 97 },
    Direct { vars: 16, least: 32512, mean: 32542.2, best: 32608, percent_at_best: 2 },
    Direct { vars: 17, least: 65280, mean: 65280.0, best: 65280, percent_at_best: 100 },
    Direct { vars: 18, least: 130561, mean: 130622.0, best: 130753, percent_at_best: 2 },
];

/// The nonlinearity of its constructions' results, for 7 to 18 variables.
pub(super) const CONSTRUCTED: [usize; 12] =
    [56, 116, 240, 488, 992, 2000, 4032, 8096, 16256, 32576, 65280, 130688];

/// Its best known balanced nonlinearities, for 4 to 16 variables.
pub(super) const BEST_KNOWN: [usize; 13] =
    [4, 12, 26, 56, 116, 240, 492, 992, 2012, 4036, 8120, 16272, 32638];

/// Whether there is no exception to a claim, given the runs of each experiment that is one. `None`
/// if all of those have too few runs to contradict the paper.
pub(super) fn none_in_full(exceptions: impl Iterator<Item = usize>) -> Option<bool> {
    exceptions.max().map_or(Some(true), |runs| (runs >= RUNS).then_some(false))
}
