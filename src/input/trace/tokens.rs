//! Cuts a polynomial into its signs, and drops what LaTeX has only for looks.

use std::sync::LazyLock;

use regex::Regex;

use crate::input::text::Fault;
use crate::input::{literals, prose};
use crate::words::excerpt;

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Symbol {
    Variable,
    /// The element `a`.
    Root,
    /// The field's degree `n`.
    Degree,
    Number(i128),
    Trace,
    Fraction,
    Plus,
    Minus,
    Times,
    Over,
    Power,
    Subscript,
    Open,
    Close,
}

#[derive(Clone, Copy)]
pub(super) struct Token {
    pub symbol: Symbol,
    pub at: usize,
}

/// The first group is a word or a sign. A match without it is only for looks.
static PIECE: LazyLock<Regex> = LazyLock::new(|| {
    literals::pattern(
        r"(?x) [\s$&]+ | \\[,;:!\\\ \[\]()]
        | \\(?: left | right | [bB]igg?[lr]? | q?quad | displaystyle | nonumber )
        | ( \\(?: math(?:rm|sf|op|it) | operatorname | text(?:rm|sf)? )
            \s* \{ \s* [tT]r(?:ace)? \s* \}
          | \{ \s* \\(?:rm|sf) \s+ [tT]r(?:ace)? \s* \}
          | \\[a-zA-Z]+ | (?i: trace | tr | alpha )
          | [0-9]+ | ⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+ | \*\* | \\[{}] | . )",
    )
});

/// Such as `Tr`, `tr4` or `Trace_1`.
pub(super) fn is_trace(word: &str) -> bool {
    let stem = word.split('_').next().unwrap_or_default();
    let stem = stem.trim_end_matches(|digit: char| digit.is_ascii_digit());
    stem.eq_ignore_ascii_case("tr") || stem.eq_ignore_ascii_case("trace")
}

/// Whether it starts with a word of a language, as a title does.
pub(super) fn has_prose(text: &str) -> bool {
    let mut words = text.split_whitespace();
    let is_word = |word: &str| prose::is_prose(word.trim_end_matches([',', ':']));
    words.next().is_some_and(|first| is_word(first) && of(first).is_err())
        || words.filter(|word| is_word(word) && of(word).is_err()).count() > 1
}

fn sign(piece: &str) -> Option<Symbol> {
    Some(match piece {
        "x" | "X" => Symbol::Variable,
        "a" | "α" | "alpha" | "\\alpha" => Symbol::Root,
        "n" => Symbol::Degree,
        "\\frac" | "\\dfrac" | "\\tfrac" => Symbol::Fraction,
        "+" | "⊕" | "\\oplus" => Symbol::Plus,
        "-" | "−" | "–" => Symbol::Minus,
        "*" | "·" | "⋅" | "×" | "\\cdot" | "\\times" => Symbol::Times,
        "/" => Symbol::Over,
        "^" | "**" => Symbol::Power,
        "_" => Symbol::Subscript,
        "(" | "{" | "[" | "\\{" => Symbol::Open,
        ")" | "}" | "]" | "\\}" => Symbol::Close,
        _ if prose::words(piece).any(is_trace) => Symbol::Trace,
        _ => return None,
    })
}

fn number(digits: &str, at: usize) -> Result<Symbol, Fault> {
    digits.parse().map(Symbol::Number).map_err(|_| Fault::limit(at, "this number is too large"))
}

fn symbols(piece: &str, at: usize) -> Result<Vec<Symbol>, Fault> {
    if piece.starts_with(|first: char| first.is_ascii_digit()) {
        return Ok(vec![number(piece, at)?]);
    }
    if piece.ends_with(|last| SUPERSCRIPTS.contains(last)) {
        let plain = piece.chars().map(|raised| {
            let digit = SUPERSCRIPTS.chars().zip('0'..).find(|&(each, _)| each == raised);
            digit.map_or('-', |(_, digit)| digit)
        });
        return Ok(vec![Symbol::Power, number(&plain.collect::<String>(), at)?]);
    }
    sign(piece).map(|symbol| vec![symbol]).ok_or_else(|| {
        let fault = format!(
            "{} has no meaning in a polynomial over a field; write x for the variable, powers of \
             a for coefficients, numbers and n in exponents, and Tr_k^m for a subfield's trace",
            excerpt(piece)
        );
        Fault::new(at, fault)
    })
}

pub(super) fn of(text: &str) -> Result<Vec<Token>, Fault> {
    let mut tokens = Vec::new();
    for piece in PIECE.captures_iter(text).filter_map(|found| found.get(1)) {
        let at = piece.start();
        tokens.extend(symbols(piece.as_str(), at)?.into_iter().map(|symbol| Token { symbol, at }));
    }
    Ok(tokens)
}

/// The tokens that are still to be read.
pub(super) struct Cursor {
    /// The next one last.
    rest: Vec<Token>,
    end: usize,
    depth: usize,
}

impl Cursor {
    const MAX_DEPTH: usize = 50;

    /// `end` is the text's length.
    pub(super) fn new(mut tokens: Vec<Token>, end: usize) -> Self {
        tokens.reverse();
        Self { rest: tokens, end, depth: 0 }
    }

    pub(super) fn peek(&self) -> Option<Symbol> {
        self.rest.last().map(|token| token.symbol)
    }

    pub(super) fn at(&self) -> usize {
        self.rest.last().map_or(self.end, |token| token.at)
    }

    pub(super) fn next(&mut self) -> Option<Symbol> {
        self.rest.pop().map(|token| token.symbol)
    }

    pub(super) fn takes(&mut self, symbol: Symbol) -> bool {
        self.rest.pop_if(|token| token.symbol == symbol).is_some()
    }

    /// Whether the next brackets start as `{8/` does, or as `{2^8/`.
    pub(super) fn starts_with_ratio(&self) -> bool {
        let mut symbols = self.rest.iter().rev().map(|token| token.symbol);
        symbols.next() == Some(Symbol::Open)
            && symbols.find(|it| !matches!(it, Symbol::Number(_) | Symbol::Power))
                == Some(Symbol::Over)
    }

    /// Reads a pair of brackets, and lets `inner` read what is between them.
    pub(super) fn bracketed<T>(
        &mut self,
        inner: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let start = self.at();
        if !self.takes(Symbol::Open) {
            return Err(Fault::new(start, "expected an opening bracket"));
        }
        self.depth += 1;
        if self.depth > Self::MAX_DEPTH {
            let fault = format!("brackets may be nested {} deep", Self::MAX_DEPTH);
            return Err(Fault::limit(start, fault));
        }
        let inside = inner(self)?;
        self.depth -= 1;
        let at = self.at();
        match self.next() {
            Some(Symbol::Close) => Ok(inside),
            Some(_) => Err(Fault::new(at, "expected an operator or a closing bracket")),
            None => Err(Fault::new(start, "this bracket is never closed")),
        }
    }
}
