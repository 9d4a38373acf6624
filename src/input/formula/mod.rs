//! Reads one formula, in any notation.
//!
//! `lexer` splits the text into tokens. The grammars `infix` and `prefix` then try in turn; no text
//! means different things in the two.

mod block;
mod infix;
mod lexer;
mod parser;
mod prefix;

use std::str::FromStr;

use serde::{Deserialize, Deserializer};

use super::text::{Fault, Text};
use crate::error::Error;
use crate::expr::Expr;
use lexer::Symbol;
use parser::Parser;

/// With `xnor_implies`, `a XNOR b` is read as `NOT(a) OR b`.
pub(crate) fn read(text: &str, xnor_implies: bool) -> Result<Expr, Fault> {
    let tokens = lexer::tokens(text, xnor_implies)?;
    Parser::new(text, &tokens).whole(infix::formula).or_else(|as_infix| {
        // The grammar that made sense of more tokens has the more useful complaint.
        Parser::new(text, &tokens).whole(prefix::formula).map_err(|as_prefix| {
            if as_prefix.reach > as_infix.reach { as_prefix.fault } else { as_infix.fault }
        })
    })
}

/// Whether the text is all tokens, of which the first is an operator or a constant.
pub(super) fn starts_with_operator(text: &str) -> bool {
    lexer::tokens(text, false)
        .is_ok_and(|tokens| matches!(tokens[0].symbol, Symbol::Operator(_) | Symbol::Constant(_)))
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
