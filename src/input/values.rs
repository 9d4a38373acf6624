//! The values in a line of a table or a list, without all that separates and encloses them.

use super::literals;

/// The calls that programs print around a list.
const WRAPPERS: [&str; 9] =
    ["array", "vector", "list", "tuple", "tensor", "matrix", "bytes", "booleanfunction", "sbox"];

fn is_separator(symbol: char) -> bool {
    matches!(
        symbol,
        ',' | ';' | '|' | '&' | '(' | ')' | '[' | ']' | '{' | '}' | '"' | '\'' | '\\' | '$'
    ) || symbol.is_whitespace()
}

fn is_decoration(word: &str) -> bool {
    word.len() > 1
        && (matches!(word, "->" | "→" | "hline")
            || ["np.", "numpy.", "dtype="].iter().any(|start| word.starts_with(start))
            || WRAPPERS.iter().any(|wrapper| word.eq_ignore_ascii_case(wrapper)))
}

pub(super) fn words(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split(is_separator).filter(|word| !word.is_empty() && !is_decoration(word))
}

/// One value of a Boolean function.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Value {
    Zero,
    One,
    MinusOne,
}

impl Value {
    pub(super) fn of(word: &str) -> Option<Self> {
        // `1.`, `1.0` and `1.000e+00`; without a point or a sign, `1e0` is hex.
        let whole = if word.contains(['.', '+']) {
            word.parse::<f64>().ok().map(|number| number.to_string())
        } else {
            None
        };
        match whole.as_deref().unwrap_or(word) {
            "0" | "-0" => Some(Self::Zero),
            "1" => Some(Self::One),
            "-1" | "−1" | "–1" | "−1." | "−1.0" => Some(Self::MinusOne),
            _ if word.eq_ignore_ascii_case("false") => Some(Self::Zero),
            _ if word.eq_ignore_ascii_case("true") => Some(Self::One),
            _ => None,
        }
    }

    /// In a row, the letters T and F are values too. By themselves they would be names or hex.
    pub(super) fn of_cell(word: &str) -> Option<Self> {
        match word {
            "F" => Some(Self::Zero),
            "T" => Some(Self::One),
            _ => Self::of(word),
        }
    }
}

pub(super) fn is_bit_string(word: &str) -> bool {
    word.bytes().all(|byte| matches!(byte, b'0' | b'1'))
}

pub(super) fn is_decimal(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// A number without the `0x` before it, or C's `u` and `L` after it.
pub(super) fn bare_digits(word: &str) -> &str {
    match word.strip_prefix("0x").or_else(|| word.strip_prefix("0X")) {
        Some(digits) => digits.trim_end_matches(['u', 'U', 'l', 'L']),
        None => word,
    }
}

pub(super) fn is_hex(word: &str) -> bool {
    let digits = bare_digits(word);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_hexdigit())
}

pub(super) fn is_value(word: &str) -> bool {
    is_hex(word) || Value::of(word).is_some()
}

/// The characters of a word that are no hex digits.
pub(super) fn strays(word: &str) -> usize {
    bare_digits(word).chars().filter(|symbol| !symbol.is_ascii_hexdigit()).count()
}

/// One long word of nearly all hex digits is a table, be it mistyped or not.
pub(super) fn is_long_table(word: &str, least_length: usize) -> bool {
    word.len() >= least_length
        && 8 * strays(word) <= word.len()
        && !word.contains(['+', '*', '^', '~', '!', '='])
        // A sign or a point makes it a figure.
        && !(word.contains(['-', '.']) && word.trim_end_matches('.').parse::<f64>().is_ok())
}

/// Words such as "face" and "Dec" are hex too, but do not stand among numbers of other lengths.
fn is_phrase(text: &str) -> bool {
    let mut lengths = words(text).map(str::len);
    let first = lengths.next();
    words(text).any(|word| word.len() > 2 && is_hex(word) && word.chars().all(char::is_alphabetic))
        && lengths.any(|length| Some(length) != first)
}

/// `a & b` and `e1'` are formulas, though their names are hex and their signs separate values.
fn is_logic(text: &str) -> bool {
    text.contains(['&', '|', '\''])
        && text.trim_start_matches(['(', ' ']).starts_with(char::is_alphabetic)
        && words(text).all(|word| word.len() == 1 || (word.len() < 4 && !is_decimal(word)))
}

/// A `+` that only starts a word is the sign of `+1`.
fn has_operator(text: &str) -> bool {
    text.contains(['*', '^', '⊕', '~', '='])
        || words(text)
            .any(|word| word == "+" || word.get(1..).is_some_and(|rest| rest.contains('+')))
}

fn starts_as_number(word: &str) -> bool {
    word.trim_start_matches(['-', '−']).starts_with(|first: char| first.is_ascii_digit())
}

/// Whether a line is meant as values. A few bad ones among them make it damaged, and no note.
pub(super) fn is_meant_as_values(text: &str) -> bool {
    let text = &literals::plain(text);
    let count = words(text).count();
    let bad = words(text).filter(|word| !is_value(word)).count();
    if bad == 0 {
        return count > 0 && !is_phrase(text) && !is_logic(text);
    }
    let is_mostly_numbers =
        4 * words(text).filter(|word| starts_as_number(word)).count() >= 3 * count;
    let is_mostly_hex = 8 * bad <= count && !text.contains(['&', '|']);
    !has_operator(text)
        && (is_mostly_numbers || is_mostly_hex || words(text).all(|word| is_long_table(word, 8)))
}

/// How many more brackets of any shape the text opens than it closes.
pub(super) fn open_brackets(text: &str) -> isize {
    let unquoted = text.split('"').step_by(2).flat_map(str::bytes);
    unquoted
        .map(|byte| isize::from(b"([{".contains(&byte)) - isize::from(b")]}".contains(&byte)))
        .sum()
}
