//! The covering problem: choose few *columns*, so that each *row* is in a chosen one.

use itertools::Itertools;

/// Pairs of a row and a column; each takes eight bytes.
pub(super) const MAX_ENTRIES: usize = 1 << 24;

/// Each list is ascending.
pub(super) struct Matrix {
    /// By column.
    pub rows_in: Vec<Vec<u32>>,
    /// By row; none is empty.
    pub columns_with: Vec<Vec<u32>>,
}

impl Matrix {
    /// The rows are those that occur, under any numbers.
    pub(super) fn new(mut rows_in: Vec<Vec<u32>>) -> Self {
        let end = rows_in.iter().flatten().max().map_or(0, |&last| last as usize + 1);
        let mut occurs = vec![false; end];
        rows_in.iter().flatten().for_each(|&row| occurs[row as usize] = true);
        let mut numbers = vec![0; end];
        let mut columns_with = Vec::new();
        for row in occurs.iter().positions(|&occurs| occurs) {
            numbers[row] = columns_with.len() as u32;
            columns_with.push(Vec::new());
        }
        for (column, rows) in (0..).zip(&mut rows_in) {
            rows.iter_mut().for_each(|row| *row = numbers[*row as usize]);
            rows.sort_unstable();
            rows.iter().for_each(|&row| columns_with[row as usize].push(column));
        }
        Self { rows_in, columns_with }
    }

    pub(super) fn entries(&self) -> usize {
        self.rows_in.iter().map(Vec::len).sum()
    }
}
