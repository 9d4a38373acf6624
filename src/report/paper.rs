//! The figures printed in "Evolving Constructions for Balanced, Highly Nonlinear Boolean
//! Functions". They are only ever set beside computed ones.

use super::analysis::Analysis;

pub(super) const TITLE: &str =
    "Evolving Constructions for Balanced, Highly Nonlinear Boolean Functions";

/// One of the eight experiments that the paper looks into.
pub(super) struct Examined {
    pub name: &'static str,
    pub classes: usize,
    pub max_size: usize,
    pub seeds_used: usize,
}

const fn examined(
    name: &'static str,
    classes: usize,
    max_size: usize,
    seeds_used: usize,
) -> Examined {
    Examined { name, classes, max_size, seeds_used }
}

/// In the order of its tables, which is also that of [`EXAMPLES`].
pub(super) static EXAMINED: [Examined; 8] = [
    examined("(2,4,4,B)", 15, 4, 2),
    examined("(2,4,4,C)", 13, 5, 2),
    examined("(2,5,12,A)", 15, 5, 2),
    examined("(2,5,12,C)", 13, 5, 2),
    examined("(2,5,12,B)", 11, 5, 2),
    examined("(4,5,12,B)", 14, 4, 2),
    examined("(4,5,12,C)", 27, 2, 4),
    examined("(4,5,12,A)", 14, 4, 2),
];

pub(super) const EXAMPLES: &str = include_str!("../../corpus/paper/examples.txt");

/// Direct search: variables, least, mean and greatest nonlinearity, and percent of runs at it.
pub(super) const DIRECT: [(usize, usize, f64, usize, usize); 10] = [
    (9, 240, 240.0, 240, 100),
    (10, 480, 484.24, 492, 2),
    (11, 992, 992.0, 992, 100),
    (12, 1953, 1996.69, 2008, 14),
    (13, 3905, 4028.39, 4032, 96),
    (14, 8001, 8087.3, 8120, 1),
    (15, 16192, 16253.5, 16256, 97),
    (16, 32512, 32542.2, 32608, 2),
    (17, 65280, 65280.0, 65280, 100),
    (18, 130561, 130622.0, 130753, 2),
];

/// The nonlinearity of its constructions' results, for 7 to 18 variables.
pub(super) const CONSTRUCTED: [usize; 12] =
    [56, 116, 240, 488, 992, 2000, 4032, 8096, 16256, 32576, 65280, 130688];

/// Its best known balanced nonlinearities, for 4 to 16 variables.
pub(super) const BEST_KNOWN: [usize; 13] =
    [4, 12, 26, 56, 116, 240, 492, 992, 2012, 4036, 8120, 16272, 32638];

/// The paper's row for an experiment that differs from it in budget and random seed at most.
pub(super) fn row_for(analysis: &Analysis) -> Option<&'static Examined> {
    let mut parts = analysis.title.split(' ');
    let row = EXAMINED
        .iter()
        .find(|row| analysis.results.is_some() && analysis.title.starts_with(row.name))?;
    parts.next();
    parts
        .all(|part| {
            ["runs=", "evals=", "rng-seed="].iter().any(|setting| part.starts_with(setting))
        })
        .then_some(row)
}
