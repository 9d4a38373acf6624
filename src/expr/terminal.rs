//! The leaves of a tree. A terminal's name tells its kind.

use std::{cmp::Ordering, fmt, sync::Arc};

use itertools::Itertools;

use super::{block::Bit, read};

/// Seeds `f0..` and `g0..` are functions of two independent sets of variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Side {
    F,
    G,
}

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

    /// The seed or variable with exactly this name.
    pub(crate) fn named(name: &str) -> Result<Self, String> {
        let unfit = |symbol: char| {
            symbol.is_whitespace() || symbol.is_control() || "\"#\\".contains(symbol)
        };
        if name.is_empty() || name.len() > 200 || name.contains(unfit) || name.contains("//") {
            return Err(
                "a name has 1 to 200 bytes, without spaces, `\"`, `#`, `\\` or `//`".to_owned()
            );
        }
        let (side, number) = match name.split_at_checked(1) {
            Some(("f", number)) => (Side::F, number),
            Some(("g", number)) => (Side::G, number),
            _ => return Ok(Self::variable(name)),
        };
        if number.is_empty() || !number.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(Self::variable(name));
        }
        match number.parse::<usize>() {
            Ok(index) if index < 1000 && index.to_string() == number => {
                Ok(Self::Seed(Seed { side, index }))
            }
            _ => Err(format!("`{name}`: seeds are numbered 0 to 999, without leading zeros")),
        }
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
            Self::Variable(name) => name.0.to_string(),
            _ => self.to_string(),
        }
    }

    /// For a variable such as `x12`, its stem and number.
    pub(crate) fn numbered(&self) -> Option<(&str, usize)> {
        let Self::Variable(Name(name)) = self else { return None };
        let stem = name.trim_end_matches(|symbol: char| symbol.is_ascii_digit());
        let number: usize = name[stem.len()..].parse().ok()?;
        (number.to_string() == name[stem.len()..]).then_some((stem, number))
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
            Self::Variable(Name(name)) if read::is_plain_name(name) => write!(out, "{name}"),
            Self::Variable(Name(name)) => write!(out, "\"{name}\""),
        }
    }
}

impl Name {
    /// Runs of digits, which compare by length and so by value, and runs of anything else.
    fn runs(&self) -> impl Iterator<Item = (bool, usize, &[u8])> {
        self.0.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(|run| {
            if !run[0].is_ascii_digit() {
                return (true, 0, run);
            }
            let value = &run[run.iter().take_while(|&&digit| digit == b'0').count()..];
            (false, value.len(), value)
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
