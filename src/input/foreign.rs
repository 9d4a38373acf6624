//! Forms that gpcons knows and does not read. Each is refused by its name, with a way to convert
//! it.

use super::options::Form;
use super::text::{Fault, Text};
use super::values::is_decimal;
use crate::message::{Message, message};

const THROUGH_ABC: &str = "ABC's `write_pla` turns it into a PLA";

fn circuit_format(line: &str) -> Option<&'static str> {
    let mut words = line.split_whitespace();
    let first = words.next()?;
    let second = words.next().unwrap_or_default();
    match first {
        "aag" | "aig" if is_decimal(second) => Some("AIGER"),
        "INORDER" => Some("the EQN format"),
        _ if first.starts_with("INPUT(") => Some("the BENCH format"),
        _ => None,
    }
}

/// Refuses a whole file in a foreign format.
pub(super) fn check_file(text: &Text) -> Result<(), Fault> {
    for line in text.code_lines().take(10) {
        if line.text.starts_with("p cnf ") {
            return Err(line.fault("this is DIMACS CNF, which gpcons does not read"));
        }
        if let Some(name) = circuit_format(line.code()) {
            return Err(
                line.fault(format!("this is {name}, which gpcons does not read; {THROUGH_ABC}"))
            );
        }
    }
    Ok(())
}

/// A power such as `x^3` or `x^{2^k+1}`. As C's XOR, `^` is never followed by a 2.
fn has_power(formula: &str) -> bool {
    formula.split('^').skip(1).any(|after| {
        let exponent = after.trim_start_matches(['{', '(']);
        let digits = exponent.bytes().take_while(u8::is_ascii_digit).count();
        digits > 1 || exponent.starts_with(|first| ('2'..='9').contains(&first))
    })
}

/// The better complaint about a formula that could not be read, if it has powers.
pub(super) fn complaint(formula: &str) -> Option<Message> {
    has_power(formula).then(|| {
        message!(
            "this has powers, so it is no formula of bits; for a polynomial over a field, add ",
            Form::Sbox.setting(),
            ", or put it inside Tr(..) for a function"
        )
    })
}
