//! Encodings: which terminals exist, and which function of the real inputs each one is.

use std::fmt;

use itertools::{Itertools, iproduct};
use serde::{Deserialize, Serialize};

use crate::boolean::{MAX_VARS, TruthTable};
use crate::error::{Result, bail};
use crate::expr::block::{self, Bit, Point, Vector};
use crate::expr::{Kind, Seed, Side, Terminal};

/// How a construction's terminals relate to the inputs of the function that it builds.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    Hash,
    PartialOrd,
    Ord,
    Serialize,
    Deserialize,
    clap::ValueEnum,
)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Encoding {
    /// The paper's: seeds f0.. of the same inputs, and additional variables v0..
    #[default]
    External,
    /// Seeds f0.. on x, and seeds g0.. on independent variables y
    TwoSided,
    /// Seeds take a subtree as their last input: f0(v0 XOR v2)
    Inner,
    /// Functions of two blocks x and y: f0(x), x.y, [y=0], ..
    Block,
}

impl fmt::Display for Encoding {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(["external", "two-sided", "inner", "block"][*self as usize])
    }
}

impl Encoding {
    /// The first encoding that has all of these terminals.
    pub(crate) fn of(terminals: &[Terminal]) -> Option<Self> {
        [Self::External, Self::TwoSided, Self::Inner, Self::Block]
            .into_iter()
            .find(|encoding| terminals.iter().all(|terminal| encoding.has(terminal)))
    }

    pub(crate) fn has(self, terminal: &Terminal) -> bool {
        match terminal.kind() {
            Kind::Seed(Side::F) => matches!(self, Self::External | Self::TwoSided),
            Kind::Seed(Side::G) => self == Self::TwoSided,
            Kind::Half => self == Self::Inner,
            Kind::Block => self == Self::Block,
            Kind::Variable => self != Self::Block,
        }
    }

    /// The variables that a tree may name: the inner encoding gives back each seed's last input.
    pub(crate) fn free_variables(self, extra_vars: usize) -> usize {
        extra_vars + usize::from(self == Self::Inner)
    }

    /// The variables of the built function.
    pub(crate) fn built_vars(self, seed_vars: usize, g_vars: usize, extra_vars: usize) -> usize {
        match self {
            Self::Block => 2 * seed_vars,
            Self::TwoSided => seed_vars + g_vars + extra_vars,
            Self::External | Self::Inner => seed_vars + extra_vars,
        }
    }

    /// The encoding's own terminals, sorted.
    pub(crate) fn terminals(
        self,
        seeds: usize,
        g_seeds: usize,
        extra_vars: usize,
    ) -> Vec<Terminal> {
        let plain = |side, count| (0..count).map(move |index| Terminal::Seed(Seed { side, index }));
        let seeded = match self {
            Self::Block => return block::standard_terminals(seeds),
            Self::Inner => iproduct!(0..seeds, [false, true])
                .map(|(seed, value)| Terminal::Half(seed, value))
                .collect_vec(),
            Self::TwoSided => plain(Side::F, seeds).chain(plain(Side::G, g_seeds)).collect(),
            Self::External => plain(Side::F, seeds).collect(),
        };
        seeded
            .into_iter()
            .chain((0..self.free_variables(extra_vars)).map(Terminal::extra))
            .collect()
    }
}

/// One group of seed functions.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Seeds {
    /// `f0, f1, ..`, all of one size.
    pub f: Vec<TruthTable>,
    /// `g0, g1, ..`, all of one size; only the two-sided encoding has them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub g: Vec<TruthTable>,
}

impl Seeds {
    /// The seeds `f0, f1, ..`.
    pub fn new(f: Vec<TruthTable>) -> Self {
        Self { f, g: Vec::new() }
    }

    /// Adds the seeds `g0, g1, ..`.
    #[must_use]
    pub fn with_g(self, g: Vec<TruthTable>) -> Self {
        Self { g, ..self }
    }

    pub(crate) fn vars(&self) -> usize {
        self.f.first().map_or(0, TruthTable::vars)
    }

    pub(crate) fn g_vars(&self) -> usize {
        self.g.first().map_or(0, TruthTable::vars)
    }

    /// S: the largest Walsh magnitude of the seeds f.
    pub(crate) fn peak(&self) -> u32 {
        self.f.iter().map(|seed| seed.peak().magnitude).max().unwrap_or(0)
    }

    /// The least nonlinearity of the seeds f.
    pub(crate) fn nonlinearity(&self) -> usize {
        ((1 << self.vars()) - self.peak() as usize) / 2
    }

    fn get(&self, seed: Seed) -> Result<&TruthTable> {
        let side = if seed.side == Side::F { &self.f } else { &self.g };
        side.get(seed.index).ok_or_else(|| {
            crate::Error::new(format!("the construction needs seed {seed}, which is not given"))
        })
    }
}

/// An encoding with its free variables: all that is needed to give terminals a meaning.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Frame {
    pub encoding: Encoding,
    /// Sorted. They are the built function's most significant inputs.
    pub variables: Vec<Terminal>,
}

impl Frame {
    pub(crate) fn standard(encoding: Encoding, extra_vars: usize) -> Self {
        Self {
            encoding,
            variables: (0..encoding.free_variables(extra_vars)).map(Terminal::extra).collect(),
        }
    }

    /// k.
    pub(crate) fn extra_vars(&self) -> usize {
        self.variables.len() - self.encoding.free_variables(0)
    }

    pub(crate) fn built_vars(&self, seeds: &Seeds) -> usize {
        self.encoding.built_vars(seeds.vars(), seeds.g_vars(), self.extra_vars())
    }

    /// The largest Walsh magnitude that a general construction may have on these seeds.
    pub(crate) fn peak_bound(&self, seeds: &Seeds) -> u64 {
        let peak = u64::from(seeds.peak());
        match self.encoding {
            Encoding::Block => (1 << seeds.vars()) + peak,
            // A Walsh value is whole, so rounding the root down loses nothing.
            _ => ((peak * peak) << (self.built_vars(seeds) - seeds.vars())).isqrt(),
        }
    }

    /// The least nonlinearity that a general construction has on these seeds.
    pub(crate) fn general_bound(&self, seeds: &Seeds) -> usize {
        (1u64 << self.built_vars(seeds)).saturating_sub(self.peak_bound(seeds)).div_ceil(2) as usize
    }

    /// Each terminal as a function of the built function's inputs.
    pub(crate) fn tables(&self, terminals: &[Terminal], seeds: &Seeds) -> Result<Vec<TruthTable>> {
        if [&seeds.f, &seeds.g].iter().any(|side| !side.iter().map(TruthTable::vars).all_equal()) {
            bail!("the seeds of one group must all have the same number of variables");
        }
        if seeds.vars() == 0 {
            bail!("a construction needs a seed of at least one variable");
        }
        let (n, vars) = (seeds.vars(), self.built_vars(seeds));
        if vars > MAX_VARS {
            bail!("the built function would have {vars} variables, past the limit of {MAX_VARS}");
        }
        let table = |terminal: &Terminal| {
            Ok(match terminal {
                Terminal::Seed(seed) if seed.side == Side::F => seeds.get(*seed)?.extended(vars),
                Terminal::Seed(seed) => seeds
                    .get(*seed)?
                    .spread(n + seeds.g_vars(), &(n..n + seeds.g_vars()).collect_vec())
                    .extended(vars),
                Terminal::Half(seed, value) => {
                    let half = seeds.get(Seed::f(*seed))?.cofactor(n - 1, *value);
                    TruthTable::from_words(n - 1, half.words()).extended(vars)
                }
                Terminal::Block(bit) => block_table(bit, seeds)?,
                Terminal::Variable(_) => {
                    let above =
                        self.variables.iter().filter(|variable| *variable >= terminal).count();
                    TruthTable::variable(vars, vars - above)
                }
            })
        };
        terminals.iter().map(table).collect()
    }
}

/// x is the less significant block. A vector is linear in the inputs, so a function of one is a
/// substitution.
fn block_table(bit: &Bit, seeds: &Seeds) -> Result<TruthTable> {
    let width = seeds.vars();
    let point = |row: usize| Point { x: row & ((1 << width) - 1), y: row >> width, width };
    let columns =
        |vector: &Vector| (0..2 * width).map(|var| vector.at(point(1 << var))).collect_vec();
    let coordinate = |vector: &Vector, at: usize| {
        let mask = columns(vector)
            .iter()
            .positions(|column| column >> at & 1 == 1)
            .map(|var| 1 << var)
            .sum();
        TruthTable::linear(2 * width, mask)
    };
    Ok(match bit {
        Bit::Seed(index, vector) => seeds.get(Seed::f(*index))?.substitute(&columns(vector), 0),
        Bit::IsZero(vector) => {
            TruthTable::from_fn(width, |value| value == 0).substitute(&columns(vector), 0)
        }
        Bit::Parity(vector) => {
            TruthTable::linear(width, (1 << width) - 1).substitute(&columns(vector), 0)
        }
        Bit::Dot(left, right) => {
            let products = (0..width).map(|at| &coordinate(left, at) & &coordinate(right, at));
            products.fold(TruthTable::constant(2 * width, false), |sum, product| &sum ^ &product)
        }
        Bit::Compare(..) => TruthTable::from_fn(2 * width, |row| bit.at(point(row), |_, _| false)),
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
