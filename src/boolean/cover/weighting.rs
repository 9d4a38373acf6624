//! A local search for a small covering, by row weighting (Gao, Yao, Weise and Li, 2015).
//!
//! It holds one column fewer than the best covering so far, and keeps exchanging one for another
//! that has an uncovered row. Rows that stay uncovered gain weight, until covering them pays.

use std::cmp::Reverse;

use super::matrix::Matrix;
use crate::random::{Purpose, Rng};

/// The work that it may do since the last improvement, for each entry of the matrix, and at most.
const WORK_PER_ENTRY: usize = 3000;
const MAX_WORK: usize = 1 << 28;

/// Numbers below some end, of which any can be added, removed or picked at once.
struct Pool {
    members: Vec<usize>,
    places: Vec<usize>,
}

impl Pool {
    fn empty(end: usize) -> Self {
        Self { members: Vec::new(), places: vec![0; end] }
    }

    fn insert(&mut self, number: usize) {
        self.places[number] = self.members.len();
        self.members.push(number);
    }

    fn remove(&mut self, number: usize) {
        let place = self.places[number];
        self.members.swap_remove(place);
        if let Some(&moved) = self.members.get(place) {
            self.places[moved] = place;
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Row {
    weight: i64,
    /// How many chosen columns have it, and the XOR of their numbers, which names a single one.
    holders: u32,
    holder: usize,
}

pub(super) struct Weighting<'a> {
    matrix: &'a Matrix,
    rows: Vec<Row>,
    /// By column: the weight that changing it would cover, or for a chosen one less what it would
    /// uncover.
    gains: Vec<i64>,
    /// By column: the step at which it last changed.
    changed: Vec<usize>,
    chosen: Pool,
    uncovered: Pool,
    best: Vec<usize>,
    step: usize,
    work: usize,
}

impl<'a> Weighting<'a> {
    /// Starts from a greedy covering, which takes the hardest rows first.
    pub(super) fn new(matrix: &'a Matrix) -> Self {
        let [rows, columns] = [matrix.columns_with.len(), matrix.rows_in.len()];
        let mut search = Self {
            matrix,
            rows: vec![Row { weight: 1, ..Row::default() }; rows],
            gains: matrix.rows_in.iter().map(|rows| rows.len() as i64).collect(),
            changed: vec![0; columns],
            chosen: Pool::empty(columns),
            uncovered: Pool::empty(rows),
            best: Vec::new(),
            step: 0,
            work: 0,
        };
        let mut order: Vec<usize> = (0..rows).collect();
        order.sort_by_key(|&row| matrix.columns_with[row].len());
        order.iter().for_each(|&row| search.uncovered.insert(row));
        for row in order {
            if search.rows[row].holders == 0 {
                search.cover(row, None);
            }
        }
        search.best = search.chosen.members.clone();
        search
    }

    pub(super) fn best_count(&self) -> usize {
        self.best.len()
    }

    /// Adds `weight` to the gain of each column that has the row.
    fn credit(&mut self, row: usize, weight: i64) {
        let columns = &self.matrix.columns_with[row];
        columns.iter().for_each(|&column| self.gains[column as usize] += weight);
        self.work += columns.len();
    }

    fn add(&mut self, column: usize) {
        let gain = self.gains[column];
        for &row in &self.matrix.rows_in[column] {
            let row = row as usize;
            let Row { weight, holders, holder } = self.rows[row];
            self.rows[row] = Row { weight, holders: holders + 1, holder: holder ^ column };
            if holders == 0 {
                self.uncovered.remove(row);
                self.credit(row, -weight);
            } else if holders == 1 {
                self.gains[holder] += weight;
            }
        }
        self.gains[column] = -gain;
        self.changed[column] = self.step;
        self.chosen.insert(column);
    }

    fn remove(&mut self, column: usize) {
        let gain = self.gains[column];
        for &row in &self.matrix.rows_in[column] {
            let row = row as usize;
            let Row { weight, holders, holder } = self.rows[row];
            self.rows[row] = Row { weight, holders: holders - 1, holder: holder ^ column };
            if holders == 1 {
                self.uncovered.insert(row);
                self.credit(row, weight);
            } else if holders == 2 {
                self.gains[holder ^ column] -= weight;
            }
        }
        self.gains[column] = -gain;
        self.changed[column] = self.step;
        self.chosen.remove(column);
        self.work += 2 * self.matrix.rows_in[column].len();
    }

    /// The column that gains most, and of those the one unchanged for longest. It is `barred` only
    /// if there is no other, so that a step does not undo the last.
    fn pick(&self, columns: impl Iterator<Item = usize>, barred: Option<usize>) -> Option<usize> {
        columns
            .max_by_key(|&own| (Some(own) != barred, self.gains[own], Reverse(self.changed[own])))
    }

    fn cover(&mut self, row: usize, barred: Option<usize>) -> Option<usize> {
        let columns = self.matrix.columns_with[row].iter().map(|&column| column as usize);
        self.pick(columns, barred).inspect(|&column| self.add(column))
    }

    fn remove_cheapest(&mut self, barred: Option<usize>) -> Option<usize> {
        self.work += self.chosen.members.len();
        self.pick(self.chosen.members.iter().copied(), barred).inspect(|&own| self.remove(own))
    }

    fn weigh_uncovered_rows(&mut self) {
        for place in 0..self.uncovered.members.len() {
            let row = self.uncovered.members[place];
            self.rows[row].weight += 1;
            self.credit(row, 1);
        }
    }

    /// The smallest covering that it finds; none has fewer columns than `least`.
    pub(super) fn run(mut self, least: usize) -> Vec<usize> {
        let patience = MAX_WORK.min(WORK_PER_ENTRY * self.matrix.entries());
        let mut end = patience;
        let mut rng = Rng::new(0, Purpose::Cover, &[]);
        let mut added = None;
        while self.best.len() > least && self.work < end {
            self.step += 1;
            let removed = self.remove_cheapest(added);
            if self.chosen.members.len() + 1 < self.best.len() && !self.uncovered.members.is_empty()
            {
                added = self.cover(rng.pick(&self.uncovered.members), removed);
                self.weigh_uncovered_rows();
            }
            if self.uncovered.members.is_empty() {
                self.best.clone_from(&self.chosen.members);
                end = (self.work + patience).min(2 * MAX_WORK);
                added = None;
            }
        }
        self.best
    }
}
