//! The terminals of the block encoding, in which the built function's inputs are two *blocks* x
//! and y of m bits each. Each terminal ([`Bit`]) is a function of them, such as the inner product
//! `x.y`, the test `[y=0]` or a seed's value `f0(x+y)`.
//!
//! A terminal's name is its definition, so a tree carries its meaning wherever it is pasted.

use std::collections::BTreeSet;
use std::fmt;

use itertools::Itertools;

use crate::boolean::linear::parity;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Block {
    X,
    Y,
}

/// A block, rotated towards its high bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Summand {
    pub block: Block,
    /// The places to rotate by.
    pub turn: i32,
}

/// An XOR of rotated blocks, and so m bits itself.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Vector(BTreeSet<Summand>);

/// One side of a comparison.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Amount {
    /// The number of ones in a vector.
    Weight(Vector),
    Number(u32),
    /// The bits in a block, m.
    Width,
    /// Half of them, which need not be whole.
    HalfWidth,
}

/// The sign of a comparison. The order of terminals, and so stored runs, depend on this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Sign {
    AtLeast,
    Less,
    Equal,
    AtMost,
    Greater,
}

/// A function of the two blocks.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Bit {
    /// The value of the seed of this number.
    Seed(usize, Vector),
    /// The inner product; the lesser vector is first.
    Dot(Vector, Vector),
    IsZero(Vector),
    /// The XOR of a vector's bits.
    Parity(Vector),
    Compare(Amount, Sign, Amount),
}

/// Values of the two blocks.
#[derive(Clone, Copy)]
pub(crate) struct Point {
    pub x: usize,
    pub y: usize,
    /// The bits in each.
    pub width: usize,
}

impl Block {
    fn other(self) -> Self {
        match self {
            Self::X => Self::Y,
            Self::Y => Self::X,
        }
    }
}

impl Summand {
    fn at(self, point: Point) -> usize {
        let value = match self.block {
            Block::X => point.x,
            Block::Y => point.y,
        };
        let turn = self.turn.rem_euclid(point.width as i32) as usize;
        (value << turn | value >> (point.width - turn)) & ((1 << point.width) - 1)
    }
}

impl Vector {
    pub(crate) fn of(block: Block) -> Self {
        Self([Summand { block, turn: 0 }].into())
    }

    /// The vectors x, y and x + y.
    pub(crate) fn plain() -> [Self; 3] {
        let [x, y] = [Block::X, Block::Y].map(Self::of);
        let sum = x.plus(&y);
        [x, y, sum]
    }

    pub(crate) fn summands(&self) -> impl ExactSizeIterator<Item = Summand> {
        self.0.iter().copied()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        Self(&self.0 ^ &other.0)
    }

    pub(crate) fn rotated(&self, by: i32) -> Self {
        Self(self.summands().map(|each| Summand { turn: each.turn + by, ..each }).collect())
    }

    fn swapped(&self) -> Self {
        Self(self.summands().map(|each| Summand { block: each.block.other(), ..each }).collect())
    }

    fn is_unrotated(&self) -> bool {
        self.summands().all(|summand| summand.turn == 0)
    }

    pub(crate) fn at(&self, point: Point) -> usize {
        self.summands().fold(0, |sum, summand| sum ^ summand.at(point))
    }
}

impl Amount {
    /// Twice the amount, which is always whole.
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
            Self::Number(_) | Self::Width | Self::HalfWidth => self.clone(),
        }
    }
}

impl Sign {
    /// Longer signs first, so that a reader does not take `<=` for `<`.
    pub(crate) const ALL: [Self; 5] =
        [Self::AtMost, Self::AtLeast, Self::Less, Self::Greater, Self::Equal];

    pub(crate) fn text(self) -> &'static str {
        match self {
            Self::AtLeast => ">=",
            Self::Less => "<",
            Self::Equal => "=",
            Self::AtMost => "<=",
            Self::Greater => ">",
        }
    }

    fn holds(self, left: u64, right: u64) -> bool {
        match self {
            Self::AtLeast => left >= right,
            Self::Less => left < right,
            Self::Equal => left == right,
            Self::AtMost => left <= right,
            Self::Greater => left > right,
        }
    }
}

impl Bit {
    pub(crate) fn dot(left: Vector, right: Vector) -> Self {
        if left <= right { Self::Dot(left, right) } else { Self::Dot(right, left) }
    }

    /// The inner product `x.y`.
    pub(crate) fn x_dot_y() -> Self {
        Self::Dot(Vector::of(Block::X), Vector::of(Block::Y))
    }

    /// The number of the seed that it reads, if any.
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
            Self::Compare(left, sign, right) => {
                Self::Compare(left.swapped(), *sign, right.swapped())
            }
        }
    }

    /// The value at a point; `seed(number, input)` gives a seed's value.
    pub(crate) fn at(&self, point: Point, seed: impl FnOnce(usize, usize) -> bool) -> bool {
        match self {
            Self::Seed(index, vector) => seed(*index, vector.at(point)),
            Self::Dot(left, right) => parity(left.at(point) & right.at(point)),
            Self::IsZero(vector) => vector.at(point) == 0,
            Self::Parity(vector) => parity(vector.at(point)),
            Self::Compare(left, sign, right) => {
                sign.holds(left.doubled(point), right.doubled(point))
            }
        }
    }

    /// Whether it has no rotation and no weight. Only for such terminals is it worked out which
    /// combinations of values can occur.
    pub(crate) fn is_plain(&self) -> bool {
        match self {
            Self::Seed(_, vector) | Self::IsZero(vector) | Self::Parity(vector) => {
                vector.is_unrotated()
            }
            Self::Dot(left, right) => left.is_unrotated() && right.is_unrotated(),
            Self::Compare(..) => false,
        }
    }

    /// The terminal's name, with the signs and words of a notation.
    pub(crate) fn spelt(&self, spelling: &Spelling) -> String {
        match self {
            Self::Seed(index, vector) => {
                format!("{}({})", (spelling.seed)(*index), vector.spelt(spelling))
            }
            Self::Dot(..) if *self == Self::x_dot_y() => format!("x{}y", spelling.dot),
            Self::Dot(left, right) => {
                spelling.call("dot", &[left.spelt(spelling), right.spelt(spelling)])
            }
            Self::IsZero(vector) if vector.summands().len() == 2 => {
                format!("[{}]", vector.summands().map(|each| each.spelt(spelling)).join("="))
            }
            Self::IsZero(vector) => format!("[{}=0]", vector.spelt(spelling)),
            Self::Parity(vector) => spelling.call("parity", &[vector.spelt(spelling)]),
            Self::Compare(left, sign, right) => {
                let sign = (spelling.sign)(*sign);
                format!("[{}{sign}{}]", left.spelt(spelling), right.spelt(spelling))
            }
        }
    }
}

/// How one notation writes the parts of a block terminal.
pub(crate) struct Spelling {
    /// Between the summands of a vector.
    pub plus: &'static str,
    /// Between x and y in their inner product.
    pub dot: &'static str,
    /// The name of a function such as `rot`.
    pub word: fn(&str) -> String,
    /// The seed of a number.
    pub seed: fn(usize) -> String,
    pub sign: fn(Sign) -> &'static str,
}

impl Spelling {
    /// gpcons's own notation, which it reads back.
    pub(crate) const PLAIN: Self = Self {
        plus: "+",
        dot: ".",
        word: str::to_owned,
        seed: |index| format!("f{index}"),
        sign: Sign::text,
    };

    fn call(&self, word: &str, operands: &[String]) -> String {
        format!("{}({})", (self.word)(word), operands.join(","))
    }
}

impl Summand {
    fn spelt(self, spelling: &Spelling) -> String {
        let block = match self.block {
            Block::X => "x".to_owned(),
            Block::Y => "y".to_owned(),
        };
        if self.turn == 0 { block } else { spelling.call("rot", &[block, self.turn.to_string()]) }
    }
}

impl Vector {
    pub(crate) fn spelt(&self, spelling: &Spelling) -> String {
        if self.is_zero() {
            return "0".to_owned();
        }
        self.summands().map(|summand| summand.spelt(spelling)).join(spelling.plus)
    }
}

impl Amount {
    fn spelt(&self, spelling: &Spelling) -> String {
        match self {
            Self::Weight(vector) => spelling.call("wt", &[vector.spelt(spelling)]),
            Self::Number(number) => number.to_string(),
            Self::Width => "m".to_owned(),
            Self::HalfWidth => "m/2".to_owned(),
        }
    }
}

impl fmt::Display for Bit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.spelt(&Spelling::PLAIN))
    }
}
