//! Exponents and the indices of a trace: arithmetic on whole numbers, such as `2^(n/2) + 1`.

use super::tokens::{Cursor, Symbol};
use crate::input::text::Fault;

/// The arithmetic for one field.
#[derive(Clone, Copy)]
pub(super) struct Whole {
    /// The value of `n`.
    pub degree: usize,
}

fn checked(result: Option<i128>, at: usize) -> Result<i128, Fault> {
    result.ok_or_else(|| Fault::new(at, "this does not give a whole number below 2^127"))
}

fn exact_quotient(dividend: i128, divisor: i128) -> Option<i128> {
    (dividend.checked_rem(divisor)? == 0).then(|| dividend / divisor)
}

impl Whole {
    /// What can follow a `^` or a `_`: one number, or brackets.
    pub(super) fn single(self, cursor: &mut Cursor) -> Result<i128, Fault> {
        let at = cursor.at();
        let sign = if cursor.takes(Symbol::Minus) { -1 } else { 1 };
        if cursor.peek() == Some(Symbol::Open) {
            return checked(cursor.bracketed(|inside| self.sum(inside))?.checked_mul(sign), at);
        }
        let magnitude = match cursor.next() {
            Some(Symbol::Number(number)) => Some(number),
            Some(Symbol::Degree) => Some(self.degree as i128),
            Some(Symbol::Fraction) => {
                let dividend = cursor.bracketed(|inside| self.sum(inside))?;
                exact_quotient(dividend, cursor.bracketed(|inside| self.sum(inside))?)
            }
            _ => return Err(Fault::new(at, "expected a number, or n")),
        };
        checked(magnitude.and_then(|it| it.checked_mul(sign)), at)
    }

    /// The exponent after a `^`, if that is the next sign.
    pub(super) fn exponent(self, cursor: &mut Cursor) -> Result<Option<i128>, Fault> {
        let exponent = cursor.takes(Symbol::Power).then(|| self.single(cursor)).transpose()?;
        if cursor.peek() == Some(Symbol::Power) {
            let fault = "a power in an exponent needs brackets to show where that ends, as in \
                x^(2^3+1)";
            return Err(Fault::new(cursor.at(), fault));
        }
        Ok(exponent)
    }

    fn power(self, cursor: &mut Cursor) -> Result<i128, Fault> {
        let at = cursor.at();
        let sign = if cursor.takes(Symbol::Minus) { -1 } else { 1 };
        let base = self.single(cursor)?;
        let exponent = u32::try_from(self.exponent(cursor)?.unwrap_or(1)).ok();
        checked(exponent.and_then(|exponent| base.checked_pow(exponent)?.checked_mul(sign)), at)
    }

    fn product(self, cursor: &mut Cursor) -> Result<i128, Fault> {
        let mut product = self.power(cursor)?;
        loop {
            let at = cursor.at();
            let is_juxtaposed = matches!(cursor.peek(), Some(Symbol::Degree | Symbol::Open));
            let join = if is_juxtaposed || cursor.takes(Symbol::Times) {
                i128::checked_mul
            } else if cursor.takes(Symbol::Over) {
                exact_quotient
            } else {
                return Ok(product);
            };
            product = checked(join(product, self.power(cursor)?), at)?;
        }
    }

    fn sum(self, cursor: &mut Cursor) -> Result<i128, Fault> {
        let mut sum = self.product(cursor)?;
        // A minus stays, as the sign of the next term.
        while cursor.peek() == Some(Symbol::Minus) || cursor.takes(Symbol::Plus) {
            let at = cursor.at();
            sum = checked(sum.checked_add(self.product(cursor)?), at)?;
        }
        Ok(sum)
    }
}
