//! The tables by which the three main attacks judge an S-box. Each has a row for every difference
//! or mask of the input, and a column for every one of the output.

use serde::{Serialize, Serializer};

use super::values::SBox;
use crate::boolean::TruthTable;
use crate::control::checkpoint;
use crate::error::{Result, bail};

/// A table has at most `2^MAX_BITS` entries.
const MAX_BITS: usize = 24;
/// For a nearly linear S-box, the boomerang table takes `2^(3n)` steps.
pub(super) const MAX_BOOMERANG_BITS: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub(crate) enum TableKind {
    /// The difference distribution table
    Ddt,
    /// The linear approximation table
    Lat,
    /// The boomerang connectivity table
    Bct,
}

impl TableKind {
    pub(crate) const ALL: [Self; 3] = [Self::Ddt, Self::Lat, Self::Bct];

    pub(crate) fn short_name(self) -> &'static str {
        ["ddt", "lat", "bct"][self as usize]
    }

    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Ddt => "Difference distribution table",
            Self::Lat => "Linear approximation table",
            Self::Bct => "Boomerang connectivity table",
        }
    }

    /// What its rows and columns go by.
    pub(crate) fn index(self) -> &'static str {
        if self == Self::Lat { "mask" } else { "difference" }
    }

    /// Whether the entry is large for every S-box, and so says nothing.
    pub(crate) fn is_trivial(self, row: usize, column: usize) -> bool {
        if self == Self::Bct { row == 0 || column == 0 } else { row == 0 && column == 0 }
    }
}

/// One of the tables. It serialises as a list of rows.
#[derive(Clone)]
pub(crate) struct Grid {
    pub kind: TableKind,
    pub columns: usize,
    /// Row after row.
    pub entries: Vec<i32>,
}

impl Grid {
    pub(crate) fn rows(&self) -> std::slice::Chunks<'_, i32> {
        self.entries.chunks(self.columns)
    }

    /// The magnitudes of all entries but the trivial ones.
    pub(crate) fn magnitudes(&self) -> impl Iterator<Item = u32> {
        let places = self.entries.iter().enumerate();
        let telling =
            places.filter(|(at, _)| !self.kind.is_trivial(at / self.columns, at % self.columns));
        telling.map(|(_, entry)| entry.unsigned_abs())
    }

    fn into_rows(self) -> Vec<Vec<i32>> {
        self.rows().map(<[i32]>::to_vec).collect()
    }
}

impl Serialize for Grid {
    fn serialize<S: Serializer>(&self, out: S) -> std::result::Result<S::Ok, S::Error> {
        out.collect_seq(self.rows())
    }
}

fn count_differences(values: &[u32], grid: &mut Grid) {
    for (shift, row) in grid.entries.chunks_mut(grid.columns).enumerate() {
        checkpoint();
        for (input, value) in values.iter().enumerate() {
            row[(value ^ values[input ^ shift]) as usize] += 1;
        }
    }
}

fn fill_biases(sbox: &SBox, grid: &mut Grid) {
    let coordinates = sbox.coordinates();
    let mut component = TruthTable::constant(sbox.inputs(), false);
    // In the order of a Gray code, each mask differs from the last in one bit.
    for step in 0..grid.columns {
        checkpoint();
        if step > 0 {
            component = &component ^ &coordinates[step.trailing_zeros() as usize];
        }
        let column = grid.entries[step ^ step >> 1..].iter_mut().step_by(grid.columns);
        column.zip(component.walsh_spectrum()).for_each(|(entry, value)| *entry = value / 2);
    }
}

/// A boomerang with the output difference b returns between two inputs x exactly if they have the
/// same *move*, `x + S^-1(S(x) + b)`. So it is enough to pair the inputs of each move.
fn count_boomerangs(values: &[u32], inverse: &[u32], grid: &mut Grid) {
    let size = values.len();
    // The inputs of each move so far, as a linked list.
    let mut latest: Vec<Option<u16>> = vec![None; size];
    let mut before = latest.clone();
    let mut column = vec![0; size];
    for difference in 0..size {
        checkpoint();
        latest.fill(None);
        column.fill(0);
        column[0] = size as i32;
        for (input, &value) in values.iter().enumerate() {
            let shift = input ^ inverse[value as usize ^ difference] as usize;
            before[input] = latest[shift].replace(input as u16);
            let others = std::iter::successors(before[input], |&other| before[usize::from(other)]);
            others.for_each(|other| column[input ^ usize::from(other)] += 2);
        }
        let entries = grid.entries[difference..].iter_mut().step_by(size);
        entries.zip(&column).for_each(|(entry, &count)| *entry = count);
    }
}

impl SBox {
    fn check_table(&self, kind: TableKind) -> Result<()> {
        let bits = self.inputs() + self.outputs();
        if bits > MAX_BITS {
            bail!(
                Limit,
                "{bits} input and output bits are past the limit of {MAX_BITS} for a table"
            );
        }
        if kind == TableKind::Bct && !self.is_bijective() {
            bail!(Input, "only a bijective S-box has a boomerang table");
        }
        if kind == TableKind::Bct && self.inputs() > MAX_BOOMERANG_BITS {
            let bits = self.inputs();
            bail!(
                Limit,
                "{bits} bits are past the limit of {MAX_BOOMERANG_BITS} for a boomerang table"
            );
        }
        Ok(())
    }

    pub(crate) fn table(&self, kind: TableKind) -> Result<Grid> {
        self.check_table(kind)?;
        let entries = vec![0; self.values.len() << self.outputs()];
        let mut grid = Grid { kind, columns: 1 << self.outputs(), entries };
        match kind {
            TableKind::Ddt => count_differences(&self.values, &mut grid),
            TableKind::Lat => fill_biases(self, &mut grid),
            TableKind::Bct => count_boomerangs(&self.values, &self.inverse()?.values, &mut grid),
        }
        Ok(grid)
    }

    /// The difference distribution table: in row a and column b, the number of x with
    /// `S(x) + S(x + a) = b`.
    ///
    /// # Errors
    /// If it has more than 24 input and output bits together.
    pub fn ddt(&self) -> Result<Vec<Vec<i32>>> {
        self.table(TableKind::Ddt).map(Grid::into_rows)
    }

    /// The linear approximation table: in row a and column b, the number of x with `a.x = b.S(x)`,
    /// less half of all.
    ///
    /// # Errors
    /// As for [`SBox::ddt`].
    pub fn lat(&self) -> Result<Vec<Vec<i32>>> {
        self.table(TableKind::Lat).map(Grid::into_rows)
    }

    /// The boomerang connectivity table: in row a and column b, the number of x with
    /// `S^-1(S(x) + b) + S^-1(S(x + a) + b) = a`.
    ///
    /// # Errors
    /// If it is not bijective, or has more than 10 input bits.
    pub fn bct(&self) -> Result<Vec<Vec<i32>>> {
        self.table(TableKind::Bct).map(Grid::into_rows)
    }
}
