//! Reads the name of a block terminal, such as `f(x+y)`, `x.y` or `[wt(x)>m/2]`.

use crate::expr::block::{Amount, Bit, Block, Sign, Vector};
use crate::input::text::Fault;

/// The most rotations within each other, and the most summands in a vector.
const MAX_NESTING: usize = 20;
/// Numbers and rotations stay below this.
const MAX_NUMBER: u32 = 1000;

struct Cursor<'a> {
    text: &'a str,
    /// The end of `text` that is not yet read.
    rest: &'a str,
}

impl Cursor<'_> {
    fn fault<T>(&self, wanted: &str) -> Result<T, Fault> {
        Err(Fault::new(
            self.text.len() - self.rest.trim_start().len(),
            format!("expected {wanted} in this block terminal"),
        ))
    }

    /// Moves past `word` if it comes next.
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
            Ok(number) if number < MAX_NUMBER => {
                self.rest = rest;
                Ok(number)
            }
            _ => self.fault("a number below 1000"),
        }
    }

    /// `x`, `y`, `0` or a rotation.
    fn summand(&mut self, depth: usize) -> Result<Vector, Fault> {
        if self.take("x") {
            Ok(Vector::of(Block::X))
        } else if self.take("y") {
            Ok(Vector::of(Block::Y))
        } else if self.take("0") {
            Ok(Vector::default())
        } else if depth < MAX_NESTING && self.take("rot(") {
            self.rotation(depth + 1)
        } else {
            self.fault("`x`, `y`, `0` or `rot(..)`")
        }
    }

    /// What follows `rot(`.
    fn rotation(&mut self, depth: usize) -> Result<Vector, Fault> {
        let vector = self.vector(depth)?;
        self.expect(",")?;
        let sign = if self.take("-") { -1 } else { 1 };
        let rotated = vector.rotated(sign * self.number()? as i32);
        if rotated.summands().any(|summand| summand.turn.unsigned_abs() >= MAX_NUMBER) {
            return self.fault("a rotation by fewer than 1000 bits in all");
        }
        self.expect(")")?;
        Ok(rotated)
    }

    fn vector(&mut self, depth: usize) -> Result<Vector, Fault> {
        let mut sum = self.summand(depth)?;
        while self.take("+") || self.take("^") || self.take("⊕") {
            sum = self.summand(depth)?.plus(&sum);
            if sum.summands().len() > MAX_NESTING {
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
        let Some(sign) = Sign::ALL.into_iter().find(|sign| self.take(sign.text())) else {
            return self.fault("`=`, `<`, `>`, `<=` or `>=`");
        };
        let right = self.amount()?;
        self.expect("]")?;
        Ok(Bit::Compare(left, sign, right))
    }

    /// `f(x)`, `f1(x+y)` or `f_1(y)`; any other operand makes it a call of the inner encoding.
    fn seed(&mut self) -> Option<Bit> {
        let braced = self.take("_") && self.take("{");
        let index = if self.rest.starts_with('(') { 0 } else { self.number().ok()? };
        if braced {
            self.expect("}").ok()?;
        }
        self.rest = self.rest.strip_prefix('(')?;
        let vector = self.vector_until(")").ok().filter(|vector| !vector.is_zero())?;
        Some(Bit::Seed(index as usize, vector))
    }
}

/// A block terminal at the start of some text.
pub(super) struct Leading {
    pub bit: Bit,
    /// The bytes that it takes there.
    pub length: usize,
}

/// `None` if the text starts with something else.
pub(super) fn leading(text: &str) -> Result<Option<Leading>, Fault> {
    let mut cursor = Cursor { text, rest: text };
    let bit = if cursor.take("[") {
        Some(cursor.test()?)
    } else if cursor.take("parity(") {
        Some(Bit::Parity(cursor.vector_until(")")?))
    } else if cursor.take("dot(") {
        Some(Bit::dot(cursor.vector_until(",")?, cursor.vector_until(")")?))
    } else if ["x.", "y.", "rot("].iter().any(|start| text.starts_with(start)) {
        let left = cursor.summand(0)?;
        cursor.expect(".")?;
        Some(Bit::dot(left, cursor.summand(0)?))
    } else if cursor.take("f") && !cursor.rest.starts_with(char::is_whitespace) {
        cursor.seed()
    } else {
        None
    };
    Ok(bit.map(|bit| Leading { bit, length: text.len() - cursor.rest.len() }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::expr::block::Point;

    fn read(text: &str) -> Bit {
        let Leading { bit, length } = leading(text).unwrap().unwrap();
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

    fn holds(text: &str) -> bool {
        read(text).at(Point { x: 0b10011, y: 0b00111, width: 5 }, |_, input| input == 0b10100)
    }

    #[test]
    fn terminals_mean_what_they_say() {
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
