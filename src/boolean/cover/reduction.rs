//! Solves a covering problem.
//!
//! Columns that are forced or needless, and rows that others imply, are taken out first. Often
//! nothing is left, and the choice is a proved minimum. What is left, the *core*, is searched.

use itertools::Itertools;

use super::matrix::Matrix;
use super::{bound, weighting};

/// The entries that all tests for inclusion may look at.
const INCLUSION_BUDGET: usize = 1 << 26;

pub(super) struct Choice {
    pub columns: Vec<usize>,
    pub is_minimum: bool,
}

fn is_subset(small: &[u32], large: &[u32]) -> bool {
    small.len() <= large.len() && small.iter().all(|item| large.binary_search(item).is_ok())
}

/// Whether set number `own` lies within set number `other`. Of two equal sets only the later does.
fn is_within(sets: &[Vec<u32>], own: usize, other: usize) -> bool {
    (sets[other].len(), own) > (sets[own].len(), other) && is_subset(&sets[own], &sets[other])
}

/// The other sets that have all items of set number `own`. `holders` lists, for each item, the sets
/// that have it. It finds none once the budget is spent.
fn supersets<'a>(
    sets: &'a [Vec<u32>],
    holders: &'a [Vec<u32>],
    own: usize,
    budget: &mut usize,
) -> impl Iterator<Item = usize> + use<'a> {
    let lists = sets[own].iter().map(|&item| &holders[item as usize][..]);
    let rarest = lists.min_by_key(|list| list.len()).filter(|_| *budget > 0).unwrap_or_default();
    *budget = budget.saturating_sub(rarest.len() * 4);
    rarest.iter().map(|&other| other as usize).filter(move |&other| is_within(sets, own, other))
}

/// A problem on its way to its core.
struct Reduction {
    matrix: Matrix,
    /// Each column's number in the whole problem.
    names: Vec<usize>,
    forced: Vec<usize>,
    budget: usize,
}

impl Reduction {
    /// Takes the only columns of their rows, and returns for each row whether it can go.
    fn needless_rows(&mut self) -> Vec<bool> {
        let Matrix { rows_in, columns_with } = &self.matrix;
        let mut is_needless = vec![false; columns_with.len()];
        for (row, columns) in columns_with.iter().enumerate() {
            if let (&[only], false) = (&columns[..], is_needless[row]) {
                self.forced.push(self.names[only as usize]);
                rows_in[only as usize].iter().for_each(|&row| is_needless[row as usize] = true);
            }
        }
        for row in 0..columns_with.len() {
            if !is_needless[row] {
                supersets(columns_with, rows_in, row, &mut self.budget)
                    .for_each(|implied| is_needless[implied] = true);
            }
        }
        is_needless
    }

    /// Whether anything could go.
    fn shrink(&mut self) -> bool {
        let before = self.matrix.rows_in.len() + self.matrix.columns_with.len();
        let is_needless = self.needless_rows();
        let Matrix { rows_in, columns_with } = &self.matrix;
        let mut names = Vec::new();
        let mut columns = Vec::new();
        for (column, rows) in rows_in.iter().enumerate() {
            let left = rows.iter().copied().filter(|&row| !is_needless[row as usize]).collect_vec();
            if !left.is_empty()
                && supersets(rows_in, columns_with, column, &mut self.budget).next().is_none()
            {
                names.push(self.names[column]);
                columns.push(left);
            }
        }
        self.matrix = Matrix::new(columns);
        self.names = names;
        self.matrix.rows_in.len() + self.matrix.columns_with.len() < before
    }
}

impl Matrix {
    pub(super) fn solve(self) -> Choice {
        let names = (0..self.rows_in.len()).collect();
        let mut reduction =
            Reduction { matrix: self, names, forced: Vec::new(), budget: INCLUSION_BUDGET };
        while reduction.shrink() && reduction.budget > 0 {}
        let Reduction { matrix: core, names, mut forced, .. } = reduction;
        let search = weighting::Weighting::new(&core);
        let least = bound::least_columns(&core, search.best_count());
        let chosen = search.run(least);
        let is_minimum = chosen.len() <= least;
        forced.extend(chosen.into_iter().map(|column| names[column]));
        Choice { columns: forced, is_minimum }
    }
}
