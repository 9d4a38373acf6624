//! Gives each terminal its meaning, as a function of the built function's inputs.
//!
//! Those inputs are, from the least significant: the seeds f's (or the block x), the seeds g's (or
//! the block y), and the variables.

use itertools::Itertools;

use super::encoding::{Argument, Encoding};
use super::seeds::Seeds;
use crate::boolean::{MAX_VARS, TruthTable};
use crate::error::{Result, bail};
use crate::expr::block::{Bit, Point, Vector};
use crate::expr::{Function, Seed, Side, Terminal};

/// An encoding with its variables: all that is needed to give terminals a meaning.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Frame {
    pub encoding: Encoding,
    /// Sorted. They are the built function's most significant inputs.
    pub variables: Vec<Terminal>,
}

impl Frame {
    /// With the variables `v0, v1, ..`.
    pub(crate) fn standard(encoding: Encoding, extra_vars: usize) -> Self {
        let variables = (0..encoding.free_variables(extra_vars)).map(Terminal::extra).collect();
        Self { encoding, variables }
    }

    /// The number k of additional variables.
    pub(crate) fn extra_vars(&self) -> usize {
        self.variables.len() - self.encoding.free_variables(0)
    }

    pub(crate) fn built_vars(&self, seeds: &Seeds) -> usize {
        self.encoding.built_vars(seeds.vars(), seeds.g_vars(), self.extra_vars())
    }

    /// The function over its seed terminals and then all variables of the frame.
    pub(super) fn complete(&self, function: &Function) -> Function {
        let seeded = function.terminals.iter().filter(|terminal| !terminal.is_variable());
        function.over(&seeded.chain(&self.variables).cloned().collect_vec())
    }

    /// The largest Walsh magnitude that a general construction may have on these seeds.
    pub(crate) fn peak_bound(&self, seeds: &Seeds) -> u64 {
        let peak = u64::from(seeds.peak());
        match self.encoding.definition().argument {
            // S times the root of 2 for each added input. A Walsh value is whole, so rounding the
            // root down loses nothing.
            Argument::Spectrum(_) => {
                ((peak * peak) << (self.built_vars(seeds) - seeds.vars())).isqrt()
            }
            Argument::Dobbertin => (1 << seeds.vars()) + peak,
        }
    }

    /// The least nonlinearity that a general construction has on these seeds.
    pub(crate) fn general_bound(&self, seeds: &Seeds) -> usize {
        (1u64 << self.built_vars(seeds)).saturating_sub(self.peak_bound(seeds)).div_ceil(2) as usize
    }

    /// Each terminal as a function of the built function's inputs.
    pub(crate) fn tables(&self, terminals: &[Terminal], seeds: &Seeds) -> Result<Vec<TruthTable>> {
        if [&seeds.f, &seeds.g].iter().any(|side| !side.iter().map(TruthTable::vars).all_equal()) {
            bail!(Input, "the seeds of one group must all have the same number of variables");
        }
        if seeds.vars() == 0 {
            bail!(Input, "a construction needs a seed of at least one variable");
        }
        let vars = self.built_vars(seeds);
        if vars > MAX_VARS {
            bail!(
                Limit,
                "the built function would have {vars} variables, past the limit of {MAX_VARS}"
            );
        }
        terminals.iter().map(|terminal| self.table(terminal, seeds)).collect()
    }

    fn table(&self, terminal: &Terminal, seeds: &Seeds) -> Result<TruthTable> {
        let n = seeds.vars();
        let vars = self.built_vars(seeds);
        Ok(match terminal {
            Terminal::Seed(seed @ Seed { side: Side::F, .. }) => seeds.get(*seed)?.extended(vars),
            Terminal::Seed(seed @ Seed { side: Side::G, .. }) => {
                let end = n + seeds.g_vars();
                seeds.get(*seed)?.spread(end, &(n..end).collect_vec()).extended(vars)
            }
            Terminal::Half(seed, value) => {
                let half = seeds.get(Seed::f(*seed))?.cofactor(n - 1, *value);
                TruthTable::from_words(n - 1, half.words()).extended(vars)
            }
            Terminal::Block(bit) => block_table(bit, seeds)?,
            Terminal::Variable(_) => {
                let above = self.variables.iter().filter(|variable| *variable >= terminal).count();
                TruthTable::variable(vars, vars - above)
            }
        })
    }
}

fn point(row: usize, width: usize) -> Point {
    Point { x: row & ((1 << width) - 1), y: row >> width, width }
}

/// A function of `width` variables, applied to a vector. A vector is linear in the inputs, so that
/// is a substitution.
fn of_vector(function: &TruthTable, vector: &Vector) -> TruthTable {
    let width = function.vars();
    let columns = (0..2 * width).map(|var| vector.at(point(1 << var, width))).collect_vec();
    function.substitute(&columns, 0)
}

/// Bit `at` of a vector.
fn coordinate(vector: &Vector, at: usize, width: usize) -> TruthTable {
    let inputs = (0..2 * width).map(|var| 1 << var);
    let mask = inputs.filter(|&row| vector.at(point(row, width)) >> at & 1 == 1).sum();
    TruthTable::linear(2 * width, mask)
}

fn block_table(bit: &Bit, seeds: &Seeds) -> Result<TruthTable> {
    let width = seeds.vars();
    Ok(match bit {
        Bit::Seed(index, vector) => of_vector(seeds.get(Seed::f(*index))?, vector),
        Bit::IsZero(vector) => of_vector(&TruthTable::from_fn(width, |value| value == 0), vector),
        Bit::Parity(vector) => of_vector(&TruthTable::linear(width, (1 << width) - 1), vector),
        Bit::Dot(left, right) => {
            let products =
                (0..width).map(|at| &coordinate(left, at, width) & &coordinate(right, at, width));
            products.fold(TruthTable::constant(2 * width, false), |sum, product| &sum ^ &product)
        }
        Bit::Compare(..) => {
            TruthTable::from_fn(2 * width, |row| bit.at(point(row, width), |_, _| false))
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::expr::parse;
    use crate::random::Rng;

    #[test]
    fn block_tables_match_the_terminals_point_by_point() {
        let seed = TruthTable::random(5, &mut Rng::for_test(14));
        let tree = parse(
            "f(x+rot(y,2)) + dot(rot(x,-1),x+y) + [x=rot(y,1)] + parity(y) + x.y + [wt(x+y)<2]",
        );
        for terminal in tree.terminals() {
            let Terminal::Block(bit) = terminal else { panic!() };
            let plain = TruthTable::from_fn(10, |row| {
                bit.at(Point { x: row % 32, y: row / 32, width: 5 }, |_, input| seed.get(input))
            });
            assert_eq!(
                block_table(bit, &Seeds::new(vec![seed.clone()])).unwrap(),
                plain,
                "{terminal}"
            );
        }
    }
}
