//! Operators before their operands: bare, as ECF prints them, or as s-expressions.

use super::parser::{Parsed, Parser};
use super::token::Symbol;

pub(super) fn formula(parser: &mut Parser) -> Parsed {
    let token = parser.advance();
    match token.symbol {
        Symbol::Operator(operator) => {
            let operands =
                (0..operator.arity()).map(|_| parser.nested(formula)).collect::<Result<_, _>>()?;
            parser.apply(token, operator, operands)
        }
        Symbol::Open => {
            let head = parser.advance();
            let Symbol::Operator(operator) = head.symbol else {
                return Err(parser.unexpected(head, "an operator"));
            };
            let mut operands = Vec::new();
            while !matches!(parser.peek().symbol, Symbol::Close | Symbol::End) {
                operands.push(parser.nested(formula)?);
            }
            parser.expect(&Symbol::Close, "`)`")?;
            parser.apply(head, operator, operands)
        }
        _ => parser.leaf(token),
    }
}
