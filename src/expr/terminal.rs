//! The leaves of a tree. A terminal's name tells its kind: `f0` is a seed, `f0(1)` half of one,
//! `x.y` a function of two blocks, and any other name a variable.

use std::{cmp::Ordering, fmt, sync::Arc};

use itertools::Itertools;

use super::block::Bit;
use super::names::{is_plain_name, runs};

/// The most bytes in a name.
const MAX_NAME: usize = 200;
/// Seeds are numbered below this.
const MAX_SEEDS: usize = 1000;

/// Seeds `f0..` and `g0..` are functions of two independent sets of variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Side {
    F,
    G,
}

/// The name of a function that is supplied when the tree is applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Seed {
    pub side: Side,
    pub index: usize,
}

/// A variable's name, ordered naturally: `x2` before `x10`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Name(Arc<str>);

/// Sorts with seeds first and variables last.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Terminal {
    Seed(Seed),
    /// Seed `f<index>` with its last input held at a value: `f0(0)`, `f0(1)`.
    Half(usize, bool),
    /// A function of the blocks x and y, named by its definition: `x.y`, `[y=0]`.
    Block(Arc<Bit>),
    Variable(Name),
}

/// Terminals of one kind may trade places.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Kind {
    Seed(Side),
    Half,
    Block,
    Variable,
}

/// A name that ends in a number.
pub(crate) struct Numbered<'a> {
    pub stem: &'a str,
    pub number: usize,
}

/// Whether a character would end a name, or start a comment, in some notation.
fn is_unfit(symbol: char) -> bool {
    symbol.is_whitespace() || symbol.is_control() || "\"#\\".contains(symbol)
}

impl Seed {
    pub(crate) fn f(index: usize) -> Self {
        Self { side: Side::F, index }
    }
}

impl Terminal {
    pub(crate) fn variable(name: &str) -> Self {
        Self::Variable(Name(name.into()))
    }

    /// The additional variable `v<index>`.
    pub(crate) fn extra(index: usize) -> Self {
        Self::variable(&format!("v{index}"))
    }

    /// The variables `x0, x1, ..` of a truth table.
    pub(crate) fn table_inputs(count: usize) -> Vec<Self> {
        (0..count).map(|index| Self::variable(&format!("x{index}"))).collect()
    }

    /// The seed or variable with exactly this name.
    pub(crate) fn named(name: &str) -> Result<Self, String> {
        if name.is_empty()
            || name.len() > MAX_NAME
            || name.contains(is_unfit)
            || name.contains("//")
        {
            return Err(format!(
                "a name has 1 to {MAX_NAME} bytes, without spaces, `\"`, `#`, `\\` or `//`"
            ));
        }
        let side = match name.as_bytes() {
            [b'f', _, ..] => Side::F,
            [b'g', _, ..] => Side::G,
            _ => return Ok(Self::variable(name)),
        };
        let number = &name[1..];
        if !number.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(Self::variable(name));
        }
        match number.parse::<usize>() {
            Ok(index) if index < MAX_SEEDS && index.to_string() == number => {
                Ok(Self::Seed(Seed { side, index }))
            }
            _ => Err(format!("`{name}`: seeds are numbered 0 to 999, without leading zeros")),
        }
    }

    pub(crate) fn is_variable(&self) -> bool {
        self.kind() == Kind::Variable
    }

    pub(crate) fn kind(&self) -> Kind {
        match self {
            Self::Seed(seed) => Kind::Seed(seed.side),
            Self::Half(..) => Kind::Half,
            Self::Block(_) => Kind::Block,
            Self::Variable(_) => Kind::Variable,
        }
    }

    /// The seed that this terminal reads, if any.
    pub(crate) fn seed(&self) -> Option<Seed> {
        match self {
            Self::Seed(seed) => Some(*seed),
            Self::Half(index, _) => Some(Seed::f(*index)),
            Self::Block(bit) => bit.seed().map(Seed::f),
            Self::Variable(_) => None,
        }
    }

    /// The name without the quotes that the notation may need.
    pub(crate) fn label(&self) -> String {
        match self {
            Self::Variable(Name(name)) => name.to_string(),
            Self::Seed(_) | Self::Half(..) | Self::Block(_) => self.to_string(),
        }
    }

    /// The same, except that a half goes by the name of its seed.
    pub(crate) fn whole_label(&self) -> String {
        match self {
            Self::Half(index, _) => Seed::f(*index).to_string(),
            Self::Seed(_) | Self::Block(_) | Self::Variable(_) => self.label(),
        }
    }

    /// The parts of a variable's name such as `x12`.
    pub(crate) fn numbered(&self) -> Option<Numbered<'_>> {
        let Self::Variable(Name(name)) = self else { return None };
        let stem = name.trim_end_matches(|symbol: char| symbol.is_ascii_digit());
        let number: usize = name[stem.len()..].parse().ok()?;
        (number.to_string() == name[stem.len()..]).then_some(Numbered { stem, number })
    }
}

/// The names of the seeds that the terminals read, each once and in order.
pub(crate) fn seed_names<'a>(terminals: impl IntoIterator<Item = &'a Terminal>) -> Vec<String> {
    terminals
        .into_iter()
        .filter_map(Terminal::seed)
        .sorted()
        .dedup()
        .map(|seed| seed.to_string())
        .collect()
}

/// A row of a table over these terminals: `a = 1, b = 0`.
pub(crate) fn row_in_words(terminals: &[Terminal], row: usize) -> String {
    terminals
        .iter()
        .enumerate()
        .map(|(var, name)| format!("{name} = {}", row >> var & 1))
        .join(", ")
}

impl fmt::Display for Seed {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}{}", if self.side == Side::F { 'f' } else { 'g' }, self.index)
    }
}

impl fmt::Display for Terminal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Seed(seed) => write!(out, "{seed}"),
            Self::Half(index, value) => write!(out, "f{index}({})", u8::from(*value)),
            Self::Block(bit) => write!(out, "{bit}"),
            Self::Variable(Name(name)) if is_plain_name(name) => write!(out, "{name}"),
            Self::Variable(Name(name)) => write!(out, "\"{name}\""),
        }
    }
}

/// A stretch of a name, in the form in which it is compared.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Run<'a> {
    /// Without leading zeros, a longer number is a larger one.
    Number {
        length: usize,
        digits: &'a [u8],
    },
    Text(&'a [u8]),
}

impl Name {
    fn runs(&self) -> impl Iterator<Item = Run<'_>> {
        runs(&self.0).map(|run| {
            if !run[0].is_ascii_digit() {
                return Run::Text(run);
            }
            let digits = &run[run.iter().take_while(|&&digit| digit == b'0').count()..];
            Run::Number { length: digits.len(), digits }
        })
    }
}

impl Ord for Name {
    fn cmp(&self, other: &Self) -> Ordering {
        self.runs().cmp(other.runs()).then_with(|| self.0.cmp(&other.0))
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The place of each of `own` among `all`.
pub(super) fn places(own: &[Terminal], all: &[Terminal]) -> Vec<usize> {
    own.iter().filter_map(|own| all.iter().position(|other| other == own)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn seeds_come_first_and_numbers_sort_by_value() {
        let names = ["f2", "f10", "g0", "a", "f", "x02", "x2", "x10"];
        let sorted = names.iter().rev().map(|name| Terminal::named(name).unwrap()).sorted();
        assert_eq!(sorted.map(|terminal| terminal.label()).collect_vec(), names);
    }
}
