//! Two-level minimisation: a function as an OR of few products.

use itertools::Itertools;

use super::{TruthTable, bits, variable_word};

/// Up to this many live variables, the cover is chosen among all prime implicants.
const ALL_PRIMES_VARS: usize = 10;
/// The branches that the search for a smaller cover may take; a count, so no clock decides.
const SEARCH_BUDGET: usize = 5_000;

/// A product of literals: the variables in `fixed` have the values in `values`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cube {
    pub fixed: u32,
    pub values: u32,
}

impl Cube {
    pub(crate) fn with(self, var: usize, value: bool) -> Self {
        Self { fixed: self.fixed | 1 << var, values: self.values | u32::from(value) << var }
    }

    pub(crate) fn literals(self) -> impl Iterator<Item = (usize, bool)> {
        bits(self.fixed.into()).map(move |var| (var, self.values >> var & 1 == 1))
    }

    fn contains(self, row: usize) -> bool {
        row as u32 & self.fixed == self.values
    }
}

/// The OR of the cubes.
pub(crate) fn union(vars: usize, cubes: &[Cube]) -> TruthTable {
    let mut words = vec![0; super::word_count(vars)];
    for cube in cubes {
        let low = cube.literals().filter(|&(var, _)| var < 6);
        let word = low.fold(u64::MAX, |word, (var, value)| {
            word & (variable_word(var, 0) ^ u64::from(!value).wrapping_neg())
        });
        let free = (words.len() - 1) & !(cube.fixed as usize >> 6);
        let subsets = std::iter::successors(Some(free), |&subset| {
            subset.checked_sub(1).map(|below| below & free)
        });
        subsets.for_each(|subset| words[cube.values as usize >> 6 | subset] |= word);
    }
    TruthTable::from_words(vars, &words)
}

/// The functions with the top variable at 0 and at 1.
fn halves(f: &TruthTable) -> (TruthTable, TruthTable) {
    let (vars, words) = (f.vars() - 1, f.words());
    let high = if vars < 6 { &[words[0] >> (1 << vars)] } else { &words[words.len() / 2..] };
    (TruthTable::from_words(vars, words), TruthTable::from_words(vars, high))
}

fn joined(low: &TruthTable, high: &TruthTable) -> TruthTable {
    let vars = low.vars() + 1;
    TruthTable::variable(vars, vars - 1).choose(&high.extended(vars), &low.extended(vars))
}

/// Minato and Morreale's irredundant cover by primes of some function between `lower` and
/// `upper`, which it returns.
fn irredundant(
    lower: &TruthTable,
    upper: &TruthTable,
    within: Cube,
    cubes: &mut Vec<Cube>,
) -> TruthTable {
    if lower.is_zero() {
        return lower.clone();
    }
    if upper.weight() == upper.rows() {
        cubes.push(within);
        return upper.clone();
    }
    let top = lower.vars() - 1;
    let ((lower0, lower1), (upper0, upper1)) = (halves(lower), halves(upper));
    let only0 = irredundant(&(&lower0 & &!&upper1), &upper0, within.with(top, false), cubes);
    let only1 = irredundant(&(&lower1 & &!&upper0), &upper1, within.with(top, true), cubes);
    let rest = &(&lower0 & &!&only0) | &(&lower1 & &!&only1);
    let both = irredundant(&rest, &(&upper0 & &upper1), within, cubes);
    joined(&(&only0 | &both), &(&only1 | &both))
}

/// All prime implicants, sorted.
fn primes(f: &TruthTable) -> Vec<Cube> {
    if f.is_zero() {
        return Vec::new();
    }
    if f.weight() == f.rows() {
        return vec![Cube::default()];
    }
    let (low, high) = halves(f);
    let shared = primes(&(&low & &high));
    let mut all = shared.clone();
    for (half, value) in [(low, false), (high, true)] {
        let own = primes(&half).into_iter().filter(|cube| shared.binary_search(cube).is_err());
        all.extend(own.map(|cube| cube.with(f.vars() - 1, value)));
    }
    all.sort_unstable();
    all
}

/// Branch and bound over the primes that contain the hardest uncovered row.
struct Search {
    primes: Vec<(Cube, TruthTable)>,
    /// Each 1 of the function with its primes and all that they cover, fewest primes first.
    rows: Vec<(usize, Vec<usize>, TruthTable)>,
    best: Vec<Cube>,
    budget: usize,
}

impl Search {
    fn cover(&mut self, open: &TruthTable, chosen: &mut Vec<Cube>) {
        // Rows that share no prime each need a cube of their own.
        let (mut apart, mut needed) = (open.clone(), chosen.len());
        for (row, _, reach) in &self.rows {
            if apart.get(*row) {
                apart = &apart & &!reach;
                needed += 1;
            }
        }
        if needed >= self.best.len() {
            return;
        }
        let Some((_, options, _)) = self.rows.iter().find(|(row, ..)| open.get(*row)) else {
            self.best.clone_from(chosen);
            return;
        };
        let options =
            options.iter().map(|&prime| (&self.primes[prime].0, open & &!&self.primes[prime].1));
        let options = options
            .map(|(cube, left)| (left.weight(), cube.fixed.count_ones(), *cube, left))
            .sorted();
        for (tried, (_, _, cube, left)) in options.enumerate() {
            if tried > 0 && self.budget == 0 {
                return;
            }
            self.budget = self.budget.saturating_sub(1);
            chosen.push(cube);
            self.cover(&left, chosen);
            chosen.pop();
        }
    }
}

/// A cover of `f` by prime implicants, with as few as a bounded search finds.
pub(crate) fn minimised(f: &TruthTable) -> Vec<Cube> {
    let support = f.support();
    let f = f.select(&support);
    let mut best = Vec::new();
    irredundant(&f, &f, Cube::default(), &mut best);
    if f.vars() <= ALL_PRIMES_VARS {
        let primes =
            primes(&f).into_iter().map(|cube| (cube, union(f.vars(), &[cube]))).collect_vec();
        let rows = f.ones().map(|row| {
            let options = primes.iter().positions(|(cube, _)| cube.contains(row)).collect_vec();
            let reach =
                union(f.vars(), &options.iter().map(|&prime| primes[prime].0).collect_vec());
            (row, options, reach)
        });
        let rows = rows.sorted_by_key(|(_, options, _)| options.len()).collect();
        let mut search = Search { primes, rows, best, budget: SEARCH_BUDGET };
        search.cover(&f, &mut Vec::new());
        best = search.best;
    }
    let widen = |cube: &Cube| {
        cube.literals().fold(Cube::default(), |wide, (var, value)| wide.with(support[var], value))
    };
    best.iter().map(widen).sorted().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Rng;

    #[test]
    fn the_cover_is_the_function() {
        let mut rng = Rng::for_test(9);
        for vars in 0..=12 {
            let f = TruthTable::random(vars, &mut rng).extended(vars + 1);
            let cubes = minimised(&f);
            assert_eq!(
                TruthTable::from_fn(vars + 1, |row| cubes.iter().any(|cube| cube.contains(row))),
                f
            );
            assert_eq!(union(vars + 1, &cubes), f);
        }
    }

    #[test]
    fn three_variable_covers_have_the_fewest_cubes() {
        for f in (0..256).map(|word| TruthTable::from_words(3, &[word])) {
            let fewest =
                primes(&f).into_iter().powerset().find(|cubes| union(3, cubes) == f).unwrap();
            assert_eq!(minimised(&f).len(), fewest.len(), "{f}");
        }
    }
}
