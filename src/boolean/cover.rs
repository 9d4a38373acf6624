//! Two-level minimisation: a function as an OR of few products.
//!
//! A *literal* is a variable or its negation, and a *cube* is a product of literals. A cube that is
//! 1 only where the function is, and from which no literal can go, is a *prime* (implicant). A
//! *cover* is a list of cubes whose OR is the function.

use itertools::Itertools;

use super::{TruthTable, all_bits, bits, variable_word, word_count};

/// Up to this many live variables, the cover is chosen among all primes.
const ALL_PRIMES_VARS: usize = 10;
/// The branches that the search for a smaller cover may take; a count, so no clock decides.
const SEARCH_BUDGET: usize = 5_000;

/// A variable, and the value that it must have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Literal {
    pub var: usize,
    pub value: bool,
}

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

    pub(crate) fn literals(self) -> impl Iterator<Item = Literal> {
        bits(self.fixed.into()).map(move |var| Literal { var, value: self.values >> var & 1 == 1 })
    }

    fn contains(self, row: usize) -> bool {
        row as u32 & self.fixed == self.values
    }

    /// The same cube, where its variable `i` becomes `places[i]`.
    fn spread(self, places: &[usize]) -> Self {
        self.literals()
            .fold(Self::default(), |cube, literal| cube.with(places[literal.var], literal.value))
    }

    /// Sets the cube's rows in a table.
    fn add_to(self, words: &mut [u64]) {
        let within_word = self.literals().filter(|literal| literal.var < 6);
        let word = within_word.fold(u64::MAX, |word, literal| {
            word & (variable_word(literal.var, 0) ^ all_bits(!literal.value))
        });
        let free = (words.len() - 1) & !(self.fixed as usize >> 6);
        let subsets = std::iter::successors(Some(free), |&subset| {
            subset.checked_sub(1).map(|below| below & free)
        });
        subsets.for_each(|subset| words[self.values as usize >> 6 | subset] |= word);
    }
}

/// The OR of the cubes.
pub(crate) fn union(vars: usize, cubes: &[Cube]) -> TruthTable {
    let mut words = vec![0; word_count(vars)];
    cubes.iter().for_each(|cube| cube.add_to(&mut words));
    TruthTable::from_words(vars, &words)
}

/// The functions with the top variable at 0 and at 1.
fn halves(f: &TruthTable) -> [TruthTable; 2] {
    let vars = f.vars() - 1;
    let words = f.words();
    let high = if vars < 6 { &[words[0] >> (1 << vars)] } else { &words[words.len() / 2..] };
    [TruthTable::from_words(vars, words), TruthTable::from_words(vars, high)]
}

/// The function with these halves.
fn joined(low: &TruthTable, high: &TruthTable) -> TruthTable {
    let vars = low.vars() + 1;
    TruthTable::variable(vars, vars - 1).choose(&high.extended(vars), &low.extended(vars))
}

/// Minato and Morreale's cover, from which no cube can go, of some function that is 1 wherever
/// `lower` is and 0 wherever `upper` is. Adds the cubes, each times `within`, and returns the
/// function.
fn irredundant(
    lower: &TruthTable,
    upper: &TruthTable,
    within: Cube,
    cubes: &mut Vec<Cube>,
) -> TruthTable {
    if lower.is_zero() {
        return lower.clone();
    }
    if upper.is_one() {
        cubes.push(within);
        return upper.clone();
    }
    let top = lower.vars() - 1;
    let [lower0, lower1] = halves(lower);
    let [upper0, upper1] = halves(upper);
    let only0 = irredundant(&(&lower0 & &!&upper1), &upper0, within.with(top, false), cubes);
    let only1 = irredundant(&(&lower1 & &!&upper0), &upper1, within.with(top, true), cubes);
    let rest = &(&lower0 & &!&only0) | &(&lower1 & &!&only1);
    let both = irredundant(&rest, &(&upper0 & &upper1), within, cubes);
    joined(&(&only0 | &both), &(&only1 | &both))
}

/// All primes, sorted.
fn primes(f: &TruthTable) -> Vec<Cube> {
    if f.is_zero() {
        return Vec::new();
    }
    if f.is_one() {
        return vec![Cube::default()];
    }
    let [low, high] = halves(f);
    let shared = primes(&(&low & &high));
    let mut all = shared.clone();
    for (half, value) in [(low, false), (high, true)] {
        let own = primes(&half).into_iter().filter(|cube| shared.binary_search(cube).is_err());
        all.extend(own.map(|cube| cube.with(f.vars() - 1, value)));
    }
    all.sort_unstable();
    all
}

/// A row that must be covered.
struct Demand {
    row: usize,
    /// The positions of the primes that contain it.
    options: Vec<usize>,
    /// All rows that those primes contain.
    reach: TruthTable,
}

/// One way to cover a row. Branches sort with the most promising first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Branch {
    rows_left: usize,
    literals: u32,
    cube: Cube,
    open: TruthTable,
}

/// Branch and bound over the primes that contain the hardest uncovered row.
struct Search {
    primes: Vec<Cube>,
    /// The rows of each prime.
    tables: Vec<TruthTable>,
    /// Those with the fewest options first.
    demands: Vec<Demand>,
    best: Vec<Cube>,
    budget: usize,
}

impl Search {
    /// Starts from a cover that is already known.
    fn new(f: &TruthTable, best: Vec<Cube>) -> Self {
        let primes = primes(f);
        let demands = f.ones().map(|row| {
            let options = primes.iter().positions(|cube| cube.contains(row)).collect_vec();
            let cubes = options.iter().map(|&prime| primes[prime]).collect_vec();
            Demand { row, options, reach: union(f.vars(), &cubes) }
        });
        Self {
            demands: demands.sorted_by_key(|demand| demand.options.len()).collect(),
            tables: primes.iter().map(|&cube| union(f.vars(), &[cube])).collect(),
            primes,
            best,
            budget: SEARCH_BUDGET,
        }
    }

    /// A lower bound on the cubes that `open` needs: rows that share no prime each need their own.
    fn cubes_needed(&self, open: &TruthTable) -> usize {
        let mut apart = open.clone();
        let mut needed = 0;
        for demand in &self.demands {
            if apart.get(demand.row) {
                apart = &apart & &!&demand.reach;
                needed += 1;
            }
        }
        needed
    }

    fn branch(&self, prime: usize, open: &TruthTable) -> Branch {
        let cube = self.primes[prime];
        let open = open & &!&self.tables[prime];
        Branch { rows_left: open.weight(), literals: cube.fixed.count_ones(), cube, open }
    }

    /// Tries to complete `chosen` with cubes for the rows in `open`.
    fn cover(&mut self, open: &TruthTable, chosen: &mut Vec<Cube>) {
        if chosen.len() + self.cubes_needed(open) >= self.best.len() {
            return;
        }
        let Some(hardest) = self.demands.iter().find(|demand| open.get(demand.row)) else {
            self.best.clone_from(chosen);
            return;
        };
        let branches = hardest.options.iter().map(|&prime| self.branch(prime, open)).sorted();
        for (tried, branch) in branches.enumerate() {
            if tried > 0 && self.budget == 0 {
                return;
            }
            self.budget = self.budget.saturating_sub(1);
            chosen.push(branch.cube);
            self.cover(&branch.open, chosen);
            chosen.pop();
        }
    }
}

/// A cover of `f` by primes, with as few as a bounded search finds.
pub(crate) fn minimised(f: &TruthTable) -> Vec<Cube> {
    let support = f.support();
    let f = f.select(&support);
    let mut best = Vec::new();
    irredundant(&f, &f, Cube::default(), &mut best);
    if f.vars() <= ALL_PRIMES_VARS {
        let mut search = Search::new(&f, best);
        search.cover(&f, &mut Vec::new());
        best = search.best;
    }
    best.iter().map(|cube| cube.spread(&support)).sorted().collect()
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
