//! From tokens to a polynomial.

use super::exponent::Whole;
use super::tokens::{Cursor, Symbol, Token};
use crate::boolean::field::{Modulus, Polynomial, Subfields};
use crate::input::text::Fault;

#[derive(Clone, Copy)]
struct Parser {
    modulus: Modulus,
    whole: Whole,
}

fn inverse(polynomial: Polynomial) -> Polynomial {
    Polynomial::Power(Box::new(polynomial), -1)
}

/// One part needs no joining.
fn joined(parts: Vec<Polynomial>, join: fn(Vec<Polynomial>) -> Polynomial) -> Polynomial {
    <[_; 1]>::try_from(parts).map_or_else(join, |[only]| only)
}

impl Parser {
    /// The indices of `Tr_k^m`. A single one other than 1 is m, as in `Tr_4` or `Tr4`.
    fn subfields(self, cursor: &mut Cursor) -> Result<Subfields, Fault> {
        let at = cursor.at();
        let [mut lower, mut upper] = [None; 2];
        loop {
            let is_bare = matches!(cursor.peek(), Some(Symbol::Number(_)));
            let index = if lower.is_none() && (is_bare || cursor.takes(Symbol::Subscript)) {
                &mut lower
            } else if upper.is_none() && cursor.takes(Symbol::Power) {
                &mut upper
            } else {
                break;
            };
            *index = Some(self.index(cursor)?);
        }
        let degree = self.modulus.degree();
        let [to, from] = match [lower, upper] {
            [Some(to), Some(from)] => [to, from],
            [None | Some(1), None] => [1, degree],
            [Some(from), None] | [None, Some(from)] => [1, from],
        };
        for [small, large] in [[from, degree], [to, from]] {
            if !large.is_multiple_of(small) {
                let fault = format!(
                    "this trace goes from GF(2^{from}) to GF(2^{to}), but GF(2^{small}) is no \
                     subfield of GF(2^{large})"
                );
                return Err(Fault::new(at, fault));
            }
        }
        Ok(Subfields { from, to })
    }

    fn index(self, cursor: &mut Cursor) -> Result<usize, Fault> {
        let at = cursor.at();
        // In `Tr_{8/4}` the numbers can be sizes or degrees, and are surely no quotient.
        if cursor.starts_with_ratio() {
            return Err(Fault::new(at, "write the trace from GF(2^m) to GF(2^k) as Tr_k^m"));
        }
        let index = usize::try_from(self.whole.single(cursor)?).ok().filter(|&index| index > 0);
        index.ok_or_else(|| Fault::new(at, "the index of a trace is the degree of a subfield"))
    }

    fn bracketed(self, cursor: &mut Cursor) -> Result<Polynomial, Fault> {
        cursor.bracketed(|inside| self.sum(inside))
    }

    fn atom(self, cursor: &mut Cursor) -> Result<Polynomial, Fault> {
        if cursor.peek() == Some(Symbol::Open) {
            return self.bracketed(cursor);
        }
        let at = cursor.at();
        Ok(match cursor.next() {
            Some(Symbol::Variable) => Polynomial::Variable,
            Some(Symbol::Root) => Polynomial::Element(self.modulus.root()),
            Some(Symbol::Number(bit @ (0 | 1))) => Polynomial::Element(bit as usize),
            Some(Symbol::Number(_)) => {
                let fault = "a coefficient is 0, 1 or made of a, such as a^3 or (a + 1)";
                return Err(Fault::new(at, fault));
            }
            Some(Symbol::Trace) => {
                let subfields = self.subfields(cursor)?;
                Polynomial::Trace(Box::new(self.bracketed(cursor)?), subfields)
            }
            Some(Symbol::Fraction) => {
                Polynomial::Product(vec![self.bracketed(cursor)?, inverse(self.bracketed(cursor)?)])
            }
            _ => return Err(Fault::new(at, "expected x, a, 1, a trace or a bracket")),
        })
    }

    fn factor(self, cursor: &mut Cursor) -> Result<Polynomial, Fault> {
        let base = self.atom(cursor)?;
        Ok(match self.whole.exponent(cursor)? {
            Some(exponent) => Polynomial::Power(Box::new(base), exponent),
            None => base,
        })
    }

    fn product(self, cursor: &mut Cursor) -> Result<Polynomial, Fault> {
        use Symbol::{Fraction, Open, Root, Trace, Variable};
        let is_juxtaposed = |cursor: &Cursor| {
            matches!(cursor.peek(), Some(Variable | Root | Trace | Fraction | Open))
        };
        let mut factors = vec![self.factor(cursor)?];
        loop {
            if is_juxtaposed(cursor) || cursor.takes(Symbol::Times) {
                factors.push(self.factor(cursor)?);
            } else if cursor.takes(Symbol::Over) {
                factors.push(inverse(self.factor(cursor)?));
                if is_juxtaposed(cursor) {
                    return Err(Fault::new(
                        cursor.at(),
                        "brackets must show where the divisor ends",
                    ));
                }
            } else {
                return Ok(joined(factors, Polynomial::Product));
            }
        }
    }

    /// In these fields, subtracting is adding.
    fn sum(self, cursor: &mut Cursor) -> Result<Polynomial, Fault> {
        cursor.takes(Symbol::Minus);
        let mut terms = vec![self.product(cursor)?];
        while cursor.takes(Symbol::Plus) || cursor.takes(Symbol::Minus) {
            terms.push(self.product(cursor)?);
        }
        Ok(joined(terms, Polynomial::Sum))
    }
}

/// `end` is the text's length.
pub(super) fn parse(tokens: Vec<Token>, end: usize, modulus: Modulus) -> Result<Polynomial, Fault> {
    let mut cursor = Cursor::new(tokens, end);
    let parser = Parser { modulus, whole: Whole { degree: modulus.degree() } };
    let polynomial = parser.sum(&mut cursor)?;
    match cursor.peek() {
        None => Ok(polynomial),
        Some(_) => Err(Fault::new(cursor.at(), "expected an operator, or the end")),
    }
}
