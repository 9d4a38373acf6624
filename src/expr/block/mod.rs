//! The terminals of the block encoding: functions of two blocks x and y of m bits each.
//!
//! A terminal's name is its definition, so a tree carries its meaning wherever it is pasted.

mod syntax;

use std::cmp::Ordering;
use std::collections::BTreeSet;

use itertools::{Itertools, iproduct};

use super::Terminal;
use crate::boolean::TruthTable;
pub(super) use syntax::read_bit;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Block {
    X,
    Y,
}

/// An XOR of blocks, each rotated left by some number of bits.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Vector(BTreeSet<(Block, i32)>);

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Amount {
    Weight(Vector),
    Number(u32),
    /// `m`.
    Width,
    /// `m/2`.
    HalfWidth,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Bit {
    Seed(usize, Vector),
    /// The inner product; the lesser vector is first.
    Dot(Vector, Vector),
    IsZero(Vector),
    Parity(Vector),
    /// True if the amounts compare as given, or, when the flag is false, if they do not.
    Compare(Amount, Ordering, bool, Amount),
}

/// Values of the two blocks.
#[derive(Clone, Copy)]
pub(crate) struct Point {
    pub x: usize,
    pub y: usize,
    pub width: usize,
}

impl Vector {
    pub(crate) fn of(blocks: &[Block]) -> Self {
        Self(blocks.iter().map(|&block| (block, 0)).collect())
    }

    fn plus(&self, other: &Self) -> Self {
        Self(&self.0 ^ &other.0)
    }

    fn swapped(&self) -> Self {
        let other = |block| if block == Block::X { Block::Y } else { Block::X };
        Self(self.0.iter().map(|&(block, turn)| (other(block), turn)).collect())
    }

    fn is_unrotated(&self) -> bool {
        self.0.iter().all(|&(_, turn)| turn == 0)
    }

    pub(crate) fn at(&self, point: Point) -> usize {
        self.0.iter().fold(0, |sum, &(block, turn)| {
            let value = if block == Block::X { point.x } else { point.y };
            let turn = turn.rem_euclid(point.width as i32) as usize;
            sum ^ (value << turn | value >> (point.width - turn)) & ((1 << point.width) - 1)
        })
    }
}

impl Amount {
    fn doubled(&self, point: Point) -> u64 {
        match self {
            Self::Weight(vector) => 2 * u64::from(vector.at(point).count_ones()),
            Self::Number(number) => 2 * u64::from(*number),
            Self::Width => 2 * point.width as u64,
            Self::HalfWidth => point.width as u64,
        }
    }

    fn swapped(&self) -> Self {
        match self {
            Self::Weight(vector) => Self::Weight(vector.swapped()),
            other => other.clone(),
        }
    }
}

impl Bit {
    fn dot(left: Vector, right: Vector) -> Self {
        if left <= right { Self::Dot(left, right) } else { Self::Dot(right, left) }
    }

    pub(crate) fn seed(&self) -> Option<usize> {
        if let Self::Seed(index, _) = self { Some(*index) } else { None }
    }

    /// The terminal with x and y exchanged.
    pub(crate) fn swapped(&self) -> Self {
        match self {
            Self::Seed(index, vector) => Self::Seed(*index, vector.swapped()),
            Self::Dot(left, right) => Self::dot(left.swapped(), right.swapped()),
            Self::IsZero(vector) => Self::IsZero(vector.swapped()),
            Self::Parity(vector) => Self::Parity(vector.swapped()),
            Self::Compare(left, order, holds, right) => {
                Self::Compare(left.swapped(), *order, *holds, right.swapped())
            }
        }
    }

    /// The value at a point; `seed` gives a seed's value on an input.
    pub(crate) fn at(&self, point: Point, seed: impl FnOnce(usize, usize) -> bool) -> bool {
        let odd = |value: usize| value.count_ones() % 2 == 1;
        match self {
            Self::Seed(index, vector) => seed(*index, vector.at(point)),
            Self::Dot(left, right) => odd(left.at(point) & right.at(point)),
            Self::IsZero(vector) => vector.at(point) == 0,
            Self::Parity(vector) => odd(vector.at(point)),
            Self::Compare(left, order, holds, right) => {
                (left.doubled(point).cmp(&right.doubled(point)) == *order) == *holds
            }
        }
    }

    /// Whether [`situations`] show everything that this terminal can do.
    pub(crate) fn is_plain(&self) -> bool {
        match self {
            Self::Seed(_, vector) | Self::IsZero(vector) | Self::Parity(vector) => {
                vector.is_unrotated()
            }
            Self::Dot(left, right) => left.is_unrotated() && right.is_unrotated(),
            Self::Compare(..) => false,
        }
    }
}

/// The encoding's own terminals for this many seeds, sorted.
pub(crate) fn standard_terminals(seeds: usize) -> Vec<Terminal> {
    let [x, y, sum] = [&[Block::X][..], &[Block::Y], &[Block::X, Block::Y]].map(Vector::of);
    let seeded =
        iproduct!(0..seeds, [&x, &y, &sum]).map(|(index, vector)| Bit::Seed(index, vector.clone()));
    let tests = [&x, &y, &sum].map(|vector| Bit::IsZero(vector.clone()));
    let others = [Bit::dot(x.clone(), y.clone()), Bit::Parity(x.clone()), Bit::Parity(y.clone())];
    seeded.chain(tests).chain(others).map(|bit| Terminal::Block(bit.into())).sorted().collect()
}

/// One point for each way that plain terminals can behave, at any width.
///
/// They see only whether the number of positions where (x, y) is (1, 0), (0, 1) and (1, 1) is
/// zero, odd, or even and positive; so 0, 1 and 2 positions of each sort stand for all.
pub(crate) fn situations() -> impl Iterator<Item = Point> {
    iproduct!([0, 1, 3], [0, 1, 3], [0, 1, 3]).map(|(only_x, only_y, both)| Point {
        x: only_x | both << 4,
        y: only_y << 2 | both << 4,
        width: 6,
    })
}

/// The rows of a table over `terminals` that some seeds give at this point. Terminals that are
/// not plain are taken as free.
pub(crate) fn rows_at(point: Point, terminals: &[Terminal]) -> TruthTable {
    let vars = terminals.len();
    let mut rows = TruthTable::constant(vars, true);
    let mut reads = Vec::new();
    for (var, terminal) in terminals.iter().enumerate() {
        let Terminal::Block(bit) = terminal else { continue };
        if !bit.is_plain() {
            continue;
        }
        let value = match &**bit {
            Bit::Seed(index, vector) => {
                let read = (*index, vector.at(point));
                reads.push((read, var));
                let first =
                    reads.iter().find(|(other, _)| *other == read).map_or(var, |&(_, first)| first);
                TruthTable::variable(vars, first)
            }
            _ => TruthTable::constant(vars, bit.at(point, |_, _| false)),
        };
        rows = &rows & &!&(&value ^ &TruthTable::variable(vars, var));
    }
    rows
}

/// The rows of a table over `terminals` that are not proved impossible.
pub(crate) fn possible_rows(terminals: &[Terminal]) -> TruthTable {
    if !terminals.iter().any(|terminal| matches!(terminal, Terminal::Block(_))) {
        return TruthTable::constant(terminals.len(), true);
    }
    situations().fold(TruthTable::constant(terminals.len(), false), |rows, point| {
        &rows | &rows_at(point, terminals)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_possible_rows_are_those_that_real_points_give() {
        let terminals = standard_terminals(1);
        let mut seen = TruthTable::constant(terminals.len(), false);
        for (x, y, values) in iproduct!(0..128, 0..128, 0..8) {
            // A seed with the given values on the three inputs that the terminals read.
            let seed = |_, input| {
                values >> [x, y, x ^ y].iter().position(|&read| read == input).unwrap() & 1 == 1
            };
            let value = |terminal: &Terminal| match terminal {
                Terminal::Block(bit) => bit.at(Point { x, y, width: 7 }, seed),
                _ => unreachable!(),
            };
            seen.set(
                terminals
                    .iter()
                    .rev()
                    .fold(0, |row, terminal| row << 1 | usize::from(value(terminal))),
            );
        }
        assert_eq!(possible_rows(&terminals), seen);
        assert!(seen.weight() < 128);
    }
}
