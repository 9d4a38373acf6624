//! From text to a tree, and what its way of writing gives away.

use std::str::FromStr;

use serde::{Deserialize, Deserializer};

use super::lexer::{self, Dialect};
use super::parser::Parser;
use super::token::{Operator, Symbol, Token};
use super::{infix, prefix, products};
use crate::error::Error;
use crate::expr::{Expr, Op};
use crate::input::text::{Fault, Text};

/// Which ways of writing occur. They hint at what the author meant.
#[derive(Clone, Copy, Default)]
pub(in crate::input) struct Habits {
    /// A product without a sign.
    pub juxtaposition: bool,
    pub plus: bool,
    /// An OR or XOR that is not written `+`.
    pub other_sum: bool,
    pub product_sign: bool,
    pub negation: bool,
}

pub(in crate::input) struct Formula {
    pub expr: Expr,
    pub habits: Habits,
}

impl Habits {
    fn of(tokens: &[Token], text: &str) -> Self {
        let mut habits = Self::default();
        for token in tokens {
            match (&token.symbol, &text[token.start..token.end]) {
                (Symbol::Operator(_), "") => habits.juxtaposition = true,
                (Symbol::Operator(_), "+") => habits.plus = true,
                (Symbol::Operator(Operator::Plain(Op::Not)) | Symbol::Prime, _) => {
                    habits.negation = true
                }
                (Symbol::Operator(Operator::Plain(Op::And)), _) => habits.product_sign = true,
                (Symbol::Operator(_), _) => habits.other_sum = true,
                _ => {}
            }
        }
        habits
    }
}

pub(in crate::input) fn read_as(text: &str, dialect: Dialect) -> Result<Formula, Fault> {
    let tokens = lexer::tokens(text, dialect)?;
    let with_products = products::inserted(&tokens, text, dialect);
    let as_infix = match Parser::new(text, &with_products).whole(infix::formula) {
        Ok(expr) => return Ok(Formula { expr, habits: Habits::of(&with_products, text) }),
        Err(failure) => failure,
    };
    // Prefix notation has spaces. `+x1+x2x3` is a sum whose first term is missing.
    let is_word = |token: &Token| matches!(token.symbol, Symbol::Terminal(_));
    let is_packed = tokens.windows(2).any(|pair| {
        pair[0].end == pair[1].start
            && is_word(&pair[0])
            && (is_word(&pair[1]) || text[pair[1].start..].starts_with('+'))
    });
    if is_packed && text.trim_start().starts_with('+') {
        return Err(as_infix.fault);
    }
    match Parser::new(text, &tokens).whole(prefix::formula) {
        Ok(expr) => Ok(Formula { expr, habits: Habits::default() }),
        // The grammar that made sense of more text has the more useful complaint.
        Err(as_prefix) if as_prefix.reach > as_infix.reach => Err(as_prefix.fault),
        Err(_) => Err(as_infix.fault),
    }
}

/// With `xnor_implies`, `a XNOR b` is read as `NOT(a) OR b`.
pub(crate) fn read(text: &str, xnor_implies: bool) -> Result<Expr, Fault> {
    read_as(text, Dialect { xnor_implies, ..Dialect::default() }).map(|formula| formula.expr)
}

impl FromStr for Expr {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = Text::new("formula", text);
        read(&text.content, false).map_err(|fault| text.error(fault))
    }
}

impl<'de> Deserialize<'de> for Expr {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        read(&String::deserialize(input)?, false)
            .map_err(|fault| serde::de::Error::custom(fault.error))
    }
}
