//! Encodings, and everything that depends on which one is in use.
//!
//! Other files never ask which encoding they have. They ask its [`Definition`], which has no
//! defaults, so a new encoding does not compile until each of these choices is made for it.

use std::fmt;
use std::ops::RangeInclusive;

use clap::ValueEnum;
use itertools::iproduct;
use serde::{Deserialize, Serialize};

use crate::expr::possible::standard_block_terminals;
use crate::expr::{Kind, Seed, Side, Terminal};

/// How a construction's terminals relate to the inputs of the function that it builds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
// How it is spelt in files and on the command line.
#[derive(Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Encoding {
    // The numbers go into the random streams of stored runs.
    /// The paper's: seeds f0.. of the same inputs, and additional variables v0..
    #[default]
    External = 0,
    /// Seeds f0.. on x, and seeds g0.. on independent variables y
    TwoSided = 1,
    /// Seeds take a subtree as their last input: f0(v0 XOR v2)
    Inner = 2,
    /// Functions of two blocks x and y: f0(x), x.y, [y=0], ..
    Block = 3,
}

/// All that an encoding decides.
pub(crate) struct Definition {
    name: &'static str,
    /// The kinds of terminal that its trees may have.
    kinds: &'static [Kind],
    /// Its own terminals other than variables, for so many seeds f and g.
    seeded_terminals: fn(usize, usize) -> Vec<Terminal>,
    /// How many times the seeds' n variables occur among the built function's.
    pub blocks: usize,
    /// The inputs of each seed that the tree computes. One more variable stands in for each.
    computed_inputs: usize,
    /// The only argument by which its constructions can be called general, and so their bound.
    pub argument: Argument,
    pub evolution: Evolution,
}

/// A way to prove a construction general. Choosing one is a claim that its mathematics holds for
/// the encoding.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Argument {
    /// F's spectrum is a sum of the spectra of XORs of seeds. This needs the seed terminals to be
    /// independent of the variables, and each to read its inputs as they are.
    Spectrum(Factors),
    /// Dobbertin's theorem, which is about two blocks x and y of equal size.
    Dobbertin,
}

/// What one term of that sum is made of.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Factors {
    /// The spectrum of an XOR of seeds f.
    Seeds,
    /// That, times the spectrum of an XOR of seeds g.
    TwoSides,
    /// The spectrum of an XOR of halves of seeds.
    Halves,
}

/// How constructions of an encoding are evolved.
pub(crate) struct Evolution {
    pub default_seeds: usize,
    pub default_extra_vars: usize,
    pub extra_vars: RangeInclusive<usize>,
    /// Whether the training groups have seeds of several sizes.
    pub several_sizes: bool,
    /// Whether a good construction is expected to use every terminal.
    pub needs_all_terminals: bool,
}

fn whole_seeds(side: Side, count: usize) -> impl Iterator<Item = Terminal> {
    (0..count).map(move |index| Terminal::Seed(Seed { side, index }))
}

static EXTERNAL: Definition = Definition {
    name: "external",
    kinds: &[Kind::Seed(Side::F), Kind::Variable],
    seeded_terminals: |f, _| whole_seeds(Side::F, f).collect(),
    blocks: 1,
    computed_inputs: 0,
    argument: Argument::Spectrum(Factors::Seeds),
    evolution: Evolution {
        default_seeds: 2,
        default_extra_vars: 2,
        extra_vars: 1..=4,
        several_sizes: false,
        needs_all_terminals: true,
    },
};

static TWO_SIDED: Definition = Definition {
    name: "two-sided",
    kinds: &[Kind::Seed(Side::F), Kind::Seed(Side::G), Kind::Variable],
    seeded_terminals: |f, g| whole_seeds(Side::F, f).chain(whole_seeds(Side::G, g)).collect(),
    blocks: 1,
    computed_inputs: 0,
    argument: Argument::Spectrum(Factors::TwoSides),
    evolution: Evolution {
        default_seeds: 2,
        default_extra_vars: 0,
        extra_vars: 0..=4,
        several_sizes: false,
        needs_all_terminals: true,
    },
};

static INNER: Definition = Definition {
    name: "inner",
    kinds: &[Kind::Half, Kind::Variable],
    seeded_terminals: |f, _| {
        iproduct!(0..f, [false, true]).map(|(seed, value)| Terminal::Half(seed, value)).collect()
    },
    blocks: 1,
    computed_inputs: 1,
    argument: Argument::Spectrum(Factors::Halves),
    evolution: Evolution {
        default_seeds: 2,
        default_extra_vars: 2,
        extra_vars: 1..=4,
        several_sizes: false,
        needs_all_terminals: true,
    },
};

static BLOCK: Definition = Definition {
    name: "block",
    kinds: &[Kind::Block],
    seeded_terminals: |f, _| standard_block_terminals(f),
    blocks: 2,
    computed_inputs: 0,
    argument: Argument::Dobbertin,
    evolution: Evolution {
        default_seeds: 1,
        default_extra_vars: 0,
        extra_vars: 0..=0,
        several_sizes: true,
        needs_all_terminals: false,
    },
};

impl Encoding {
    pub(crate) fn definition(self) -> &'static Definition {
        match self {
            Self::External => &EXTERNAL,
            Self::TwoSided => &TWO_SIDED,
            Self::Inner => &INNER,
            Self::Block => &BLOCK,
        }
    }

    /// The first encoding that has all of these terminals.
    pub(crate) fn of(terminals: &[Terminal]) -> Option<Self> {
        let mut all = Self::value_variants().iter().copied();
        all.find(|encoding| terminals.iter().all(|terminal| encoding.has(terminal.kind())))
    }

    pub(crate) fn has(self, kind: Kind) -> bool {
        self.definition().kinds.contains(&kind)
    }

    pub(crate) fn has_g_seeds(self) -> bool {
        self.has(Kind::Seed(Side::G))
    }

    /// The variables that a tree may name, for so many additional ones.
    pub(crate) fn free_variables(self, extra_vars: usize) -> usize {
        extra_vars + self.definition().computed_inputs
    }

    /// The variables of the built function.
    pub(crate) fn built_vars(self, seed_vars: usize, g_vars: usize, extra_vars: usize) -> usize {
        let g_vars = if self.has_g_seeds() { g_vars } else { 0 };
        self.definition().blocks * seed_vars + g_vars + extra_vars
    }

    /// The encoding's own terminals, sorted.
    pub(crate) fn terminals(
        self,
        seeds: usize,
        g_seeds: usize,
        extra_vars: usize,
    ) -> Vec<Terminal> {
        let mut terminals = (self.definition().seeded_terminals)(seeds, g_seeds);
        terminals.extend((0..self.free_variables(extra_vars)).map(Terminal::extra));
        terminals
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.definition().name)
    }
}
