//! Cuts a condition or a score into numbers, names and signs, and shows a mistake in its place.

use std::ops::Range;

use super::term::Operator;
use crate::error::{Error, ErrorKind};
use crate::words::{excerpt, one_line};

/// It bounds the depth of a term, and so the stack that evaluating one takes.
const MAX_TOKENS: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Symbol<'a> {
    Number(f64),
    Name(&'a str),
    Operator(Operator),
    Not,
    Open,
    Close,
    OpenIndex,
    CloseIndex,
    Comma,
    End,
}

#[derive(Clone)]
pub(super) struct Token<'a> {
    pub symbol: Symbol<'a>,
    /// Its bytes in the text.
    pub place: Range<usize>,
}

/// Longer signs come first. Those outside ASCII are what is pasted from a paper.
const SIGNS: [(&[&str], Symbol); 19] = [
    (&["<=", "≤", "⩽"], Symbol::Operator(Operator::AtMost)),
    (&[">=", "≥", "⩾"], Symbol::Operator(Operator::AtLeast)),
    (&["!=", "≠"], Symbol::Operator(Operator::Unequal)),
    (&["==", "="], Symbol::Operator(Operator::Equal)),
    (&["**", "^"], Symbol::Operator(Operator::Power)),
    (&["&&"], Symbol::Operator(Operator::And)),
    (&["||"], Symbol::Operator(Operator::Or)),
    (&["<"], Symbol::Operator(Operator::Less)),
    (&[">"], Symbol::Operator(Operator::Greater)),
    (&["+"], Symbol::Operator(Operator::Plus)),
    (&["-", "−", "–"], Symbol::Operator(Operator::Minus)),
    (&["*", "×", "·"], Symbol::Operator(Operator::Times)),
    (&["/"], Symbol::Operator(Operator::Divide)),
    (&["!"], Symbol::Not),
    (&["("], Symbol::Open),
    (&[")"], Symbol::Close),
    (&["["], Symbol::OpenIndex),
    (&["]"], Symbol::CloseIndex),
    (&[","], Symbol::Comma),
];

/// What is wrong with a text, and where.
pub(super) struct Mistake {
    pub place: Range<usize>,
    pub what: String,
}

impl Mistake {
    pub(super) fn no_condition(place: Range<usize>, text: &str) -> Self {
        let number = excerpt(text[place.clone()].trim());
        let what =
            format!("{number} is a number, not yes or no; compare it with <, <=, =, >= or >");
        Self { place, what }
    }

    /// With the text below it, and marks below the place.
    pub(super) fn shown_in(self, text: &str) -> Error {
        let before = text[..self.place.start].chars().count();
        let marks = "^".repeat(text[self.place].chars().count().max(1));
        let [what, text, gap] = [self.what, one_line(text), " ".repeat(before)];
        Error::new(
            ErrorKind::Setting,
            format!("column {}: {what}\n  {text}\n  {gap}{marks}", before + 1),
        )
    }
}

/// The length of the word at the start. The sign of an exponent, as in `1e-3`, is part of it.
fn word_length(text: &str) -> usize {
    let is_number = text.starts_with(|first: char| first.is_ascii_digit() || first == '.');
    let end = text.char_indices().find(|&(at, next)| {
        let is_exponents_sign =
            is_number && "+-".contains(next) && text[..at].ends_with(['e', 'E']);
        !(next.is_alphanumeric() || next == '_' || next == '.' || is_exponents_sign)
    });
    end.map_or(text.len(), |(at, _)| at)
}

fn of_word(word: &str) -> Result<Symbol<'_>, String> {
    if word.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
        let number = word.replace('_', "").parse().ok().filter(|number: &f64| number.is_finite());
        return number
            .map(Symbol::Number)
            .ok_or_else(|| format!("{} is no number; a product is written with *", excerpt(word)));
    }
    Ok(match word.to_lowercase().as_str() {
        "and" => Symbol::Operator(Operator::And),
        "or" => Symbol::Operator(Operator::Or),
        "not" => Symbol::Not,
        _ => Symbol::Name(word),
    })
}

/// The token that starts at byte `start` with the character `first`.
fn token_at(text: &str, start: usize, first: char) -> Result<Token<'_>, Mistake> {
    let rest = &text[start..];
    for (spellings, symbol) in SIGNS {
        if let Some(sign) = spellings.iter().find(|sign| rest.starts_with(**sign)) {
            return Ok(Token { symbol, place: start..start + sign.len() });
        }
    }
    let length = word_length(rest);
    if length == 0 {
        let what = format!("{first:?} has no meaning here");
        return Err(Mistake { place: start..start + first.len_utf8(), what });
    }
    let place = start..start + length;
    match of_word(&rest[..length]) {
        Ok(symbol) => Ok(Token { symbol, place }),
        Err(what) => Err(Mistake { place, what }),
    }
}

/// The last is [`Symbol::End`].
pub(super) fn tokens(text: &str) -> Result<Vec<Token<'_>>, Mistake> {
    let mut tokens = Vec::new();
    let mut end = 0;
    while let Some((gap, first)) = text[end..].char_indices().find(|(_, c)| !c.is_whitespace()) {
        let token = token_at(text, end + gap, first)?;
        if tokens.len() == MAX_TOKENS {
            let what = format!("this is past the limit of {MAX_TOKENS} names, numbers and signs");
            return Err(Mistake { place: token.place, what });
        }
        end = token.place.end;
        tokens.push(token);
    }
    tokens.push(Token { symbol: Symbol::End, place: end..end });
    Ok(tokens)
}

/// The items of a list such as `degree, max(weight, 4)`.
pub(in crate::measure) fn split_at_commas(text: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0i64;
    text.split(move |symbol| {
        depth += i64::from(symbol == '(') - i64::from(symbol == ')');
        symbol == ',' && depth == 0
    })
}
