//! Products without a sign, as in `x1 x2` or `(a+1)(b+c)`.
//!
//! Two operands side by side can also be a tree that has lost an operator. So only names that
//! mathematics writes this way count: a letter, with or without a number.

use super::lexer::Dialect;
use super::token::{Operator, Symbol, Token};
use crate::expr::names::is_indexed;
use crate::expr::{Op, Terminal};

/// What stands on one side of a gap.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    /// `x1`.
    Indexed,
    /// `f0`, which a parenthesis calls.
    Seed,
    Letter,
    /// `f`, `g` or `h`, before a parenthesis the name of a function.
    FunctionLetter,
    Parenthesis,
    /// A prime on the left, or a sign for NOT on the right.
    Negation,
}

fn name_side(terminal: &Terminal, dialect: Dialect) -> Option<Side> {
    let name = terminal.label();
    match terminal {
        Terminal::Seed(_) => Some(Side::Seed),
        Terminal::Variable(_) if matches!(&*name, "f" | "g" | "h") && !dialect.letters => {
            Some(Side::FunctionLetter)
        }
        Terminal::Variable(_) if name.len() == 1 => Some(Side::Letter),
        Terminal::Variable(_) => is_indexed(&name).then_some(Side::Indexed),
        Terminal::Half(..) | Terminal::Block(_) => None,
    }
}

fn left_side(token: &Token, dialect: Dialect) -> Option<Side> {
    match &token.symbol {
        Symbol::Terminal(terminal) => name_side(terminal, dialect),
        Symbol::Close => Some(Side::Parenthesis),
        Symbol::Prime => Some(Side::Negation),
        _ => None,
    }
}

fn right_side(token: &Token, dialect: Dialect) -> Option<Side> {
    match &token.symbol {
        Symbol::Terminal(terminal) => name_side(terminal, dialect),
        Symbol::Open => Some(Side::Parenthesis),
        Symbol::Operator(Operator::Plain(Op::Not)) => Some(Side::Negation),
        _ => None,
    }
}

/// Which gaps are products in one formula.
struct Rule {
    dialect: Dialect,
    /// Whoever spells out AND or XOR seldom leaves a sign out.
    has_words: bool,
    has_seeds: bool,
}

impl Rule {
    fn is_product(&self, left: &Token, right: &Token) -> bool {
        let may_be_factor =
            matches!(left.symbol, Symbol::Terminal(_) | Symbol::Close | Symbol::Prime)
                && (matches!(right.symbol, Symbol::Terminal(_) | Symbol::Open)
                    || right.symbol == Symbol::plain(Op::Not));
        if !may_be_factor {
            return false;
        }
        let touch = left.end == right.start;
        match [left_side(left, self.dialect), right_side(right, self.dialect)] {
            [None, _] | [_, None] => false,
            [Some(Side::Seed | Side::FunctionLetter), Some(Side::Parenthesis)] => false,
            [Some(Side::Indexed), Some(Side::Indexed)] if !self.has_seeds => true,
            [Some(_), Some(_)] => touch || !self.has_words,
        }
    }
}

/// The tokens, with an AND that takes no room in each gap that is a product.
pub(super) fn inserted(tokens: &[Token], text: &str, dialect: Dialect) -> Vec<Token> {
    let rule = Rule {
        dialect,
        has_words: tokens.iter().any(|token| {
            matches!(token.symbol, Symbol::Operator(_))
                && text[token.start..].starts_with(char::is_alphabetic)
        }),
        has_seeds: tokens
            .iter()
            .any(|token| matches!(token.symbol, Symbol::Terminal(Terminal::Seed(_)))),
    };
    let mut all: Vec<Token> = Vec::with_capacity(tokens.len());
    for token in tokens {
        if all.last().is_some_and(|left| rule.is_product(left, token)) {
            all.push(Token {
                symbol: Symbol::plain(Op::And),
                start: token.start,
                end: token.start,
            });
        }
        all.push(token.clone());
    }
    all
}
