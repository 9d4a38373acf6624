//! The names of block terminals, read and written.

use std::{cmp::Ordering, fmt};

use itertools::Itertools;

use super::{Amount, Bit, Block, Vector};
use crate::text::Fault;

const MAX_NESTING: usize = 20;

/// Longer signs first, so that `<=` is not read as `<`.
const COMPARISONS: [(&str, Ordering, bool); 5] = [
    ("<=", Ordering::Greater, false),
    (">=", Ordering::Less, false),
    ("<", Ordering::Less, true),
    (">", Ordering::Greater, true),
    ("=", Ordering::Equal, true),
];

struct Reader<'a> {
    text: &'a str,
    rest: &'a str,
}

impl Reader<'_> {
    fn fault<T>(&self, wanted: &str) -> Result<T, Fault> {
        Err(Fault::new(
            self.text.len() - self.rest.trim_start().len(),
            format!("expected {wanted} in this block terminal"),
        ))
    }

    fn take(&mut self, word: &str) -> bool {
        self.rest.trim_start().strip_prefix(word).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, word: &str) -> Result<(), Fault> {
        if self.take(word) { Ok(()) } else { self.fault(&format!("`{word}`")) }
    }

    fn number(&mut self) -> Result<u32, Fault> {
        let text = self.rest.trim_start();
        let rest = text.trim_start_matches(|symbol: char| symbol.is_ascii_digit());
        match text[..text.len() - rest.len()].parse() {
            Ok(number) if number < 1000 => {
                self.rest = rest;
                Ok(number)
            }
            _ => self.fault("a number below 1000"),
        }
    }

    fn summand(&mut self, depth: usize) -> Result<Vector, Fault> {
        for (word, blocks) in [("x", &[Block::X][..]), ("y", &[Block::Y]), ("0", &[])] {
            if self.take(word) {
                return Ok(Vector::of(blocks));
            }
        }
        if depth == MAX_NESTING || !self.take("rot(") {
            return self.fault("`x`, `y`, `0` or `rot(..)`");
        }
        let vector = self.vector(depth + 1)?;
        self.expect(",")?;
        let sign = if self.take("-") { -1 } else { 1 };
        let by = sign * self.number()? as i32;
        if vector.0.iter().any(|(_, turn)| (turn + by).abs() >= 1000) {
            return self.fault("a rotation by fewer than 1000 bits in all");
        }
        self.expect(")")?;
        Ok(Vector(vector.0.iter().map(|&(block, turn)| (block, turn + by)).collect()))
    }

    fn vector(&mut self, depth: usize) -> Result<Vector, Fault> {
        let mut sum = self.summand(depth)?;
        while self.take("+") || self.take("^") || self.take("⊕") {
            sum.0 = self.summand(depth)?.plus(&sum).0;
            if sum.0.len() > MAX_NESTING {
                return self.fault("at most 20 summands");
            }
        }
        Ok(sum)
    }

    /// A vector and the sign that ends it.
    fn vector_until(&mut self, end: &str) -> Result<Vector, Fault> {
        let vector = self.vector(0)?;
        self.expect(end)?;
        Ok(vector)
    }

    fn amount(&mut self) -> Result<Amount, Fault> {
        Ok(if self.take("wt(") || self.take("weight(") {
            Amount::Weight(self.vector_until(")")?)
        } else if self.take("m/2") {
            Amount::HalfWidth
        } else if self.take("m") {
            Amount::Width
        } else {
            Amount::Number(self.number()?)
        })
    }

    /// What follows `[`.
    fn test(&mut self) -> Result<Bit, Fault> {
        if !self.rest.trim_start().starts_with('w') {
            return Ok(Bit::IsZero(self.vector_until("=")?.plus(&self.vector_until("]")?)));
        }
        let left = self.amount()?;
        let Some((_, order, holds)) = COMPARISONS.into_iter().find(|(sign, ..)| self.take(sign))
        else {
            return self.fault("`=`, `<`, `>`, `<=` or `>=`");
        };
        let right = self.amount()?;
        self.expect("]")?;
        Ok(Bit::Compare(left, order, holds, right))
    }

    /// `f(x)`, `f1(x+y)` or `f_1(y)`; any other operand makes it a call of the inner encoding.
    fn seed(&mut self) -> Option<Bit> {
        let braced = self.take("_") && self.take("{");
        let index = if self.rest.starts_with('(') { 0 } else { self.number().ok()? };
        if braced {
            self.expect("}").ok()?;
        }
        self.rest = self.rest.strip_prefix('(')?;
        let vector = self.vector_until(")").ok().filter(|vector| !vector.0.is_empty())?;
        Some(Bit::Seed(index as usize, vector))
    }
}

/// The block terminal at the start of `text` and its length, if there is one.
pub(crate) fn read_bit(text: &str) -> Result<Option<(Bit, usize)>, Fault> {
    let mut reader = Reader { text, rest: text };
    let bit = if reader.take("[") {
        Some(reader.test()?)
    } else if reader.take("parity(") {
        Some(Bit::Parity(reader.vector_until(")")?))
    } else if reader.take("dot(") {
        Some(Bit::dot(reader.vector_until(",")?, reader.vector_until(")")?))
    } else if ["x.", "y.", "rot("].iter().any(|start| text.starts_with(start)) {
        let left = reader.summand(0)?;
        reader.expect(".")?;
        Some(Bit::dot(left, reader.summand(0)?))
    } else if reader.take("f") && !reader.rest.starts_with(char::is_whitespace) {
        reader.seed()
    } else {
        None
    };
    Ok(bit.map(|bit| (bit, text.len() - reader.rest.len())))
}

impl Vector {
    fn summands(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|&(block, turn)| {
            let block = if block == Block::X { "x" } else { "y" };
            if turn == 0 { block.to_owned() } else { format!("rot({block},{turn})") }
        })
    }
}

impl fmt::Display for Vector {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            write!(out, "0")
        } else {
            write!(out, "{}", self.summands().join("+"))
        }
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Weight(vector) => write!(out, "wt({vector})"),
            Self::Number(number) => write!(out, "{number}"),
            Self::Width => write!(out, "m"),
            Self::HalfWidth => write!(out, "m/2"),
        }
    }
}

impl fmt::Display for Bit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Seed(index, vector) => write!(out, "f{index}({vector})"),
            Self::Dot(left, right)
                if *left == Vector::of(&[Block::X]) && *right == Vector::of(&[Block::Y]) =>
            {
                write!(out, "x.y")
            }
            Self::Dot(left, right) => write!(out, "dot({left},{right})"),
            Self::IsZero(vector) if vector.0.len() == 2 => {
                write!(out, "[{}]", vector.summands().join("="))
            }
            Self::IsZero(vector) => write!(out, "[{vector}=0]"),
            Self::Parity(vector) => write!(out, "parity({vector})"),
            Self::Compare(left, order, holds, right) => {
                let sign = COMPARISONS
                    .iter()
                    .find(|(_, o, h)| (o, h) == (order, holds))
                    .map_or("=", |(sign, ..)| sign);
                write!(out, "[{left}{sign}{right}]")
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::expr::block::Point;

    fn read(text: &str) -> Bit {
        let (bit, length) = read_bit(text).unwrap().unwrap();
        assert_eq!(length, text.len());
        bit
    }

    #[test]
    fn names_have_one_form_that_reads_back() {
        for (typed, name) in [
            ("f(y + x)", "f0(x+y)"),
            ("f_{1}(y)", "f1(y)"),
            ("y.x", "x.y"),
            ("x.rot(y, 1)", "dot(x,rot(y,1))"),
            ("[x+y = 0]", "[x=y]"),
            ("[0=y]", "[y=0]"),
            ("parity(rot(rot(x+y,2),-2))", "parity(x+y)"),
            ("[weight(x) >= m/2]", "[wt(x)>=m/2]"),
        ] {
            assert_eq!(read(typed).to_string(), name);
            assert_eq!(read(name), read(typed));
        }
    }

    #[test]
    fn terminals_mean_what_they_say() {
        let holds = |text| {
            read(text).at(Point { x: 0b10011, y: 0b00111, width: 5 }, |_, input| input == 0b10100)
        };
        assert!(
            [
                "[rot(x,1)=y]",
                "[rot(y,-1)=x]",
                "f(x+y)",
                "parity(x)",
                "[wt(x)>m/2]",
                "[wt(x)<=wt(y)]"
            ]
            .into_iter()
            .all(holds)
        );
        assert!(
            !["x.y", "[x=y]", "f(x)", "[wt(x+y)=3]", "[wt(x)<3]", "[wt(y)>=m]"]
                .into_iter()
                .any(holds)
        );
    }
}
