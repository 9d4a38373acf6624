//! A formula as it stands in a file: under the user's options, and perhaps over several lines.

use itertools::Itertools;

use super::entry::Content;
use super::formula::{self, Dialect, Habits, polynomial};
use super::options::{Form, Plus, ReadOptions};
use super::text::{Fault, Line};
use super::{foreign, labels};
use crate::error::ErrorKind;
use crate::expr::Terminal;
use crate::message::message;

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

/// In lists of letter products, an empty first term is 1, and each term may end in a `+`.
fn with_empty_terms(text: &str) -> String {
    let text = formula::without_ending(text);
    let text = text.strip_suffix('+').unwrap_or(text);
    if text.is_empty() || text.starts_with('+') { format!("1{text}") } else { text.to_owned() }
}

/// Whether the formula names only the variables that its label lists.
fn is_declared(parsed: &Parsed, label: &str) -> bool {
    let Content::Formula(expr) = &parsed.content else { return false };
    labels::declared_inputs(label)
        .is_some_and(|inputs| expr.terminals().iter().all(|name| inputs.contains(name)))
}

/// After `F(A,B,C) =`, the word `AB` is a product, though it is hex too.
pub(super) fn is_declared_product(text: &str, label: &str) -> bool {
    let is_listed = |inputs: Vec<Terminal>| {
        text.chars().all(|letter| inputs.iter().any(|input| input.label() == letter.to_string()))
    };
    text.chars().all_unique() && labels::declared_inputs(label).is_some_and(is_listed)
}

/// Reads a formula; the offsets of a fault are those in `text`.
pub(super) fn parse(text: &str, label: &str, options: ReadOptions) -> Result<Parsed, Fault> {
    let is_listed = labels::names_an_anf(label) && is_letter_sum(formula::without_ending(text));
    if is_listed && options.form.is_none_or(|form| form == Form::Letters) {
        return parse_as(&with_empty_terms(text), true, options)
            .map_err(|fault| Fault { at: 0, ..fault });
    }
    let parsed = parse_as(text, options.form == Some(Form::Letters), options);
    let is_settled =
        parsed.as_ref().is_ok_and(|parsed| !label.contains('(') || is_declared(parsed, label));
    if is_settled || options.form.is_some() {
        return parsed;
    }
    match (parsed, parse_as(text, true, options)) {
        (_, Ok(by_letters)) if is_declared(&by_letters, label) => Ok(by_letters),
        (Err(Fault { at, error }), Ok(_))
            if is_letter_sum(&text.replace(['\'', '~', '!'], "")) && text.contains('+') =>
        {
            let remedy = message!("; if each letter is a variable, add ", Form::Letters.setting());
            Err(Fault { at, error: error.followed_by(remedy) })
        }
        (parsed, _) => parsed,
    }
}

fn parse_as(text: &str, by_letters: bool, options: ReadOptions) -> Result<Parsed, Fault> {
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
