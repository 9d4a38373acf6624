//! Cubes, and the rows that they contain.

use crate::boolean::{TruthTable, all_bits, bits, variable_word, word_count};

/// A variable, and the value that it must have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Literal {
    pub var: usize,
    pub value: bool,
}

/// A product of literals: the variables in `fixed` have the values in `values`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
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

    /// The larger cube that has no literal of `var`.
    pub(super) fn without(self, var: usize) -> Self {
        Self { fixed: self.fixed & !(1 << var), values: self.values & !(1 << var) }
    }

    /// The cube that [`Self::without`] would add.
    pub(super) fn mirrored(self, var: usize) -> Self {
        Self { values: self.values ^ 1 << var, ..self }
    }

    /// The rows that both contain, if there are any.
    pub(crate) fn meet(self, other: Self) -> Option<Self> {
        let meet = Self { fixed: self.fixed | other.fixed, values: self.values | other.values };
        ((self.values ^ other.values) & self.fixed & other.fixed == 0).then_some(meet)
    }

    /// The smallest cube that contains both.
    pub(super) fn join(self, other: Self) -> Self {
        let fixed = self.fixed & other.fixed & !(self.values ^ other.values);
        Self { fixed, values: self.values & fixed }
    }

    pub(super) fn of_row(row: usize, vars: usize) -> Self {
        Self { fixed: (1 << vars) - 1, values: row as u32 }
    }

    /// The same cube, where its variable `i` becomes `places[i]`.
    pub(crate) fn spread(self, places: &[usize]) -> Self {
        self.literals()
            .fold(Self::default(), |cube, literal| cube.with(places[literal.var], literal.value))
    }

    /// Its literals of the listed variables, numbered by their places in the list.
    pub(super) fn select(self, vars: &[usize]) -> Self {
        let kept = vars.iter().enumerate().filter(|&(_, var)| self.fixed >> var & 1 == 1);
        kept.fold(Self::default(), |cube, (at, var)| cube.with(at, self.values >> var & 1 == 1))
    }

    /// The number of its rows, in a table of `vars` variables.
    pub(crate) fn size(self, vars: usize) -> usize {
        1 << (vars - self.fixed.count_ones() as usize)
    }

    pub(crate) fn rows(self, vars: usize) -> impl Iterator<Item = usize> {
        subsets(((1 << vars) - 1) & !self.fixed as usize).map(move |row| row | self.values as usize)
    }

    /// Its rows within each word that has any.
    fn word(self, vars: usize) -> u64 {
        let all = u64::MAX >> (64 - (1 << vars.min(6)));
        self.literals().filter(|literal| literal.var < 6).fold(all, |word, literal| {
            word & (variable_word(literal.var, 0) ^ all_bits(!literal.value))
        })
    }

    /// The positions of those words.
    fn positions(self, vars: usize) -> impl Iterator<Item = usize> {
        let free = (word_count(vars) - 1) & !(self.fixed as usize >> 6);
        subsets(free).map(move |subset| self.values as usize >> 6 | subset)
    }

    /// Whether the function is 1 on all its rows.
    pub(super) fn implies(self, table: &TruthTable) -> bool {
        let word = self.word(table.vars());
        self.positions(table.vars()).all(|at| table.words()[at] & word == word)
    }
}

fn subsets(set: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(set), move |&subset| subset.checked_sub(1).map(|below| below & set))
}

/// The OR of the cubes.
pub(crate) fn union(vars: usize, cubes: &[Cube]) -> TruthTable {
    let mut words = vec![0; word_count(vars)];
    for cube in cubes {
        let word = cube.word(vars);
        cube.positions(vars).for_each(|at| words[at] |= word);
    }
    TruthTable::from_words(vars, &words)
}
