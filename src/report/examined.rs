//! The paper's figures for the eight experiments that it looks into. Any report on one of those
//! sets them beside its own.

use super::analysis::Analysis;
use crate::evolve::{Fitness, PaperName};

/// One of the eight experiments that the paper looks into.
pub(crate) struct Examined {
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

/// In the order of its tables, which is also that of its example trees.
pub(crate) static EXAMINED: [Examined; 8] = [
    Examined { name: name(2, 4, Fitness::B), classes: 15, max_size: 4, seeds_used: 2 },
    Examined { name: name(2, 4, Fitness::C), classes: 13, max_size: 5, seeds_used: 2 },
    Examined { name: name(2, 5, Fitness::A), classes: 15, max_size: 5, seeds_used: 2 },
    Examined { name: name(2, 5, Fitness::C), classes: 13, max_size: 5, seeds_used: 2 },
    Examined { name: name(2, 5, Fitness::B), classes: 11, max_size: 5, seeds_used: 2 },
    Examined { name: name(4, 5, Fitness::B), classes: 14, max_size: 4, seeds_used: 2 },
    Examined { name: name(4, 5, Fitness::C), classes: 27, max_size: 2, seeds_used: 4 },
    Examined { name: name(4, 5, Fitness::A), classes: 14, max_size: 4, seeds_used: 2 },
];

/// The paper's row for an experiment that differs from it in budget and random seed at most.
pub(crate) fn row_for(analysis: &Analysis) -> Option<&'static Examined> {
    let settings = analysis.settings().filter(|settings| settings.is_the_papers())?;
    EXAMINED.iter().find(|row| row.name == settings.paper_name())
}
