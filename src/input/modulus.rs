//! The polynomial that defines a field, as people write it.

use std::sync::LazyLock;

use regex::Regex;

use super::literals;
use crate::boolean::field::Modulus;

const FORMS: &str = "write it as x^8+x^4+x^3+x+1, as 0x11b or as 283, with a degree of at most 24";

fn exponent(term: &str) -> Option<u32> {
    static TERM: LazyLock<Regex> = LazyLock::new(|| {
        literals::pattern(r"^(?:\\[a-z]+|\p{L}[0-9]*)(?:(?:\^|\*\*)[{(]?([0-9]+)[})]?)?$")
    });
    if term == "1" {
        return Some(0);
    }
    TERM.captures(term)?.get(1).map_or(Some(1), |digits| digits.as_str().parse().ok())
}

fn of_terms(text: &str) -> Result<u32, String> {
    text.split('+').try_fold(0, |all, term| {
        let bit = exponent(term).and_then(|it| 1u32.checked_shl(it)).ok_or(FORMS)?;
        if all & bit == 0 { Ok(all | bit) } else { Err(format!("the term {term} is there twice")) }
    })
}

/// Digits that are all 0 and 1 can be binary or decimal. Seldom do both define a field.
fn of_digits(digits: &str) -> Result<u32, String> {
    let readings = [2, 10].map(|radix| u32::from_str_radix(digits, radix).ok());
    let is_field = |bits: &u32| *bits > 0b11 && Modulus::new(*bits as usize).is_ok();
    match readings.map(|reading| reading.filter(is_field)) {
        [Some(_), Some(decimal)] => {
            Err(format!("it can be binary or decimal; write 0b{digits} or {decimal:#x}"))
        }
        [binary, decimal] => Ok(binary.or(decimal).or(readings[0]).or(readings[1]).ok_or(FORMS)?),
    }
}

/// Its coefficients as bits. Whether it is irreducible is checked with the other options.
pub(crate) fn parse(text: &str) -> Result<u32, String> {
    let text: String = text.split(|it: char| it.is_whitespace() || it == '$').collect();
    let number = |digits, radix| u32::from_str_radix(digits, radix).map_err(|_| FORMS.to_owned());
    match text.split_at_checked(2) {
        Some(("0x" | "0X", digits)) => number(digits, 16),
        Some(("0b" | "0B", digits)) => number(digits, 2),
        _ if text.bytes().all(|digit| digit.is_ascii_digit()) => of_digits(&text),
        _ => of_terms(text.strip_suffix("=0").unwrap_or(&text)),
    }
}
