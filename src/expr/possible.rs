//! Which combinations of terminal values can occur.
//!
//! Seeds and variables are independent, but block terminals are not: where `[y=0]` is 1, `x.y` is
//! 0. The rows of a tree's table that cannot occur are *don't cares*: no built function depends on
//! what the table has there. The table of the rows that can is called `care` throughout.

use itertools::{Itertools, iproduct};

use super::block::{Bit, Point, Vector};
use super::terminal::{Kind, Terminal};
use crate::boolean::TruthTable;

/// The block encoding's own terminals for this many seeds, sorted.
pub(crate) fn standard_block_terminals(seeds: usize) -> Vec<Terminal> {
    let [x, y, _] = Vector::plain();
    let seeded = iproduct!(0..seeds, Vector::plain()).map(|(index, input)| Bit::Seed(index, input));
    let tests = Vector::plain().map(Bit::IsZero);
    let others = [Bit::x_dot_y(), Bit::Parity(x), Bit::Parity(y)];
    seeded.chain(tests).chain(others).map(|bit| Terminal::Block(bit.into())).sorted().collect()
}

/// One point for each way that plain terminals can behave, at any width.
///
/// They see only whether the number of positions where (x, y) is (1, 0), (0, 1) and (1, 1) is
/// zero, odd, or even and positive; so 0, 1 and 2 positions of each sort stand for all.
fn situations() -> impl Iterator<Item = Point> {
    iproduct!([0, 1, 3], [0, 1, 3], [0, 1, 3]).map(|(only_x, only_y, both)| Point {
        x: only_x | both << 4,
        y: only_y << 2 | both << 4,
        width: 6,
    })
}

/// A terminal's look at one value of a seed.
#[derive(PartialEq, Eq, Hash)]
struct Look {
    seed: usize,
    input: usize,
}

/// The rows of a table over `terminals` that some seeds give at this point. Terminals that are
/// not plain are taken as free.
fn rows_at(point: Point, terminals: &[Terminal]) -> TruthTable {
    let vars = terminals.len();
    let mut rows = TruthTable::constant(vars, true);
    // Terminals that look at the same value must equal the first that does.
    let mut first_to_look = rustc_hash::FxHashMap::default();
    for (var, terminal) in terminals.iter().enumerate() {
        let Terminal::Block(bit) = terminal else { continue };
        if !bit.is_plain() {
            continue;
        }
        let value = if let Bit::Seed(seed, vector) = &**bit {
            let look = Look { seed: *seed, input: vector.at(point) };
            TruthTable::variable(vars, *first_to_look.entry(look).or_insert(var))
        } else {
            TruthTable::constant(vars, bit.at(point, |_, _| false))
        };
        rows = &rows & &!&(&value ^ &TruthTable::variable(vars, var));
    }
    rows
}

/// The rows of a table over `terminals` that are not proved impossible.
pub(crate) fn possible_rows(terminals: &[Terminal]) -> TruthTable {
    if terminals.iter().all(|terminal| terminal.kind() != Kind::Block) {
        return TruthTable::constant(terminals.len(), true);
    }
    situations().fold(TruthTable::constant(terminals.len(), false), |rows, point| {
        &rows | &rows_at(point, terminals)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The terminal's value for a seed with the given values on x, y and x + y.
    fn value(terminal: &Terminal, point: Point, values: usize) -> bool {
        let Terminal::Block(bit) = terminal else { unreachable!() };
        let inputs = [point.x, point.y, point.x ^ point.y];
        bit.at(point, |_, input| {
            values >> inputs.iter().position(|&i| i == input).unwrap() & 1 == 1
        })
    }

    #[test]
    fn the_possible_rows_are_those_that_real_points_give() {
        let terminals = standard_block_terminals(1);
        let mut seen = TruthTable::constant(terminals.len(), false);
        for (x, y, values) in iproduct!(0..128, 0..128, 0..8) {
            let point = Point { x, y, width: 7 };
            let ones = terminals.iter().positions(|terminal| value(terminal, point, values));
            seen.set(ones.map(|var| 1 << var).sum());
        }
        assert_eq!(possible_rows(&terminals), seen);
        assert!(seen.weight() < 128);
    }
}
