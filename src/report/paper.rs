//! The figures printed in "Evolving Constructions for Balanced, Highly Nonlinear Boolean
//! Functions". They are only ever set beside computed ones.

use super::analysis::Analysis;
use crate::evolve::{Fitness, PaperName};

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

/// One of the eight experiments that the paper looks into.
pub(super) struct Examined {
    pub name: PaperName,
    /// The number of different solutions, and how often the commonest occurs.
    pub classes: usize,
    pub max_size: usize,
    pub seeds_used: usize,
}

/// The paper's seeds of 4 and 5 variables have the best nonlinearities there are, 4 and 12.
const fn name(seeds: usize, seed_vars: usize, fitness: Fitness) -> PaperName {
    PaperName { seeds, seed_vars, seed_nonlinearity: if seed_vars == 4 { 4 } else { 12 }, fitness }
}

/// In the order of its tables, which is also that of [`EXAMPLES`].
pub(super) static EXAMINED: [Examined; 8] = [
    Examined { name: name(2, 4, Fitness::B), classes: 15, max_size: 4, seeds_used: 2 },
    Examined { name: name(2, 4, Fitness::C), classes: 13, max_size: 5, seeds_used: 2 },
    Examined { name: name(2, 5, Fitness::A), classes: 15, max_size: 5, seeds_used: 2 },
    Examined { name: name(2, 5, Fitness::C), classes: 13, max_size: 5, seeds_used: 2 },
    Examined { name: name(2, 5, Fitness::B), classes: 11, max_size: 5, seeds_used: 2 },
    Examined { name: name(4, 5, Fitness::B), classes: 14, max_size: 4, seeds_used: 2 },
    Examined { name: name(4, 5, Fitness::C), classes: 27, max_size: 2, seeds_used: 4 },
    Examined { name: name(4, 5, Fitness::A), classes: 14, max_size: 4, seeds_used: 2 },
];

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

/// The paper's row for an experiment that differs from it in budget and random seed at most.
pub(super) fn row_for(analysis: &Analysis) -> Option<&'static Examined> {
    let settings = analysis.settings().filter(|settings| settings.is_the_papers())?;
    EXAMINED.iter().find(|row| row.name == settings.paper_name())
}
