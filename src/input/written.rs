//! A formula as it stands in a file: under the user's options, and perhaps over several lines.

use super::entry::Content;
use super::formula::{self, Dialect, Habits, polynomial};
use super::options::{Form, Plus, ReadOptions};
use super::text::{Fault, Line};
use super::{foreign, labels};
use crate::error::ErrorKind;

const SUM_SIGNS: [&str; 3] = ["+", "⊕", "\\oplus"];

pub(super) struct Parsed {
    pub content: Content,
    pub habits: Habits,
    /// Whether each letter was taken as a variable.
    pub by_letters: bool,
}

pub(super) fn is_letter_sum(text: &str) -> bool {
    text.chars().all(|symbol| symbol.is_ascii_alphabetic() || "+1 ".contains(symbol))
        && text.split('+').all(|term| term.trim() == "1" || !term.trim().contains(['1', ' ']))
}

/// Reads a formula; the offsets of a fault are those in `text`.
pub(super) fn parse(text: &str, label: &str, options: ReadOptions) -> Result<Parsed, Fault> {
    let by_letters = match options.form {
        Some(form) => form == Form::Letters,
        None => labels::names_an_anf(label) && is_letter_sum(formula::without_ending(text)),
    };
    let plus_is_or = options.plus == Some(Plus::Or);
    let dialect = Dialect { xnor_implies: options.xnor_implies, plus_is_or, letters: by_letters };
    let fault = match formula::read_as(text, dialect) {
        Ok(formula::Formula { expr, habits }) => {
            return Ok(Parsed { content: Content::Formula(expr), habits, by_letters });
        }
        Err(fault) => fault,
    };
    if fault.error.kind() != ErrorKind::Limit {
        return Err(foreign::complaint(text).map_or(fault, |complaint| Fault::new(0, complaint)));
    }
    let polynomial::Polynomial { table, names, habits } =
        polynomial::read(text, dialect).ok_or(fault)?;
    Ok(Parsed { content: Content::Table { table, names }, habits, by_letters })
}

pub(super) fn ends_with_sum(line: &str) -> bool {
    SUM_SIGNS.iter().any(|sign| formula::without_ending(line).ends_with(sign))
}

/// A line without the signs that align it in LaTeX.
pub(super) fn unaligned(line: Line<'_>) -> Line<'_> {
    let rest = line.text.trim_start_matches(['$', ' ']).trim_start_matches('&').trim_start();
    let rest = rest.trim_start_matches("\\quad").trim_start_matches("{}");
    line.part(line.text.len() - rest.len()..line.text.len())
}

pub(super) fn starts_with_sum(line: Line) -> bool {
    SUM_SIGNS.iter().any(|sign| unaligned(line).text.starts_with(sign))
}
