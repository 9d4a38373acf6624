//! Operators between their operands, and calls: the paper's notation, DEAP's, C's and the ANF.

use super::parser::{Parsed, Parser};
use super::token::{Operator, Symbol, Token};
use crate::expr::{NodeId, Op, Side, Terminal};
use crate::input::text::Fault;

/// As in C; operators of one level group from the left.
fn precedence(operator: Operator) -> Option<u8> {
    Some(match operator {
        Operator::Logical(Op::Or) => 1,
        Operator::Logical(_) => 2,
        Operator::Plain(Op::Or) | Operator::Nor => 3,
        Operator::Plain(Op::Xor | Op::Xnor) | Operator::Implies => 4,
        Operator::Plain(Op::And | Op::And2) | Operator::Nand => 5,
        Operator::Plain(Op::Not | Op::If) | Operator::Call(_) => return None,
    })
}

/// A whole formula, which may be C's `condition ? then : otherwise`.
pub(super) fn formula(parser: &mut Parser) -> Parsed {
    let condition = implication(parser)?;
    let token = parser.peek();
    if !parser.take(&Symbol::Question) {
        return Ok(condition);
    }
    let then = parser.nested(formula)?;
    parser.expect(&Symbol::Colon, "`:`")?;
    let otherwise = parser.nested(formula)?;
    parser.apply(token, Operator::Plain(Op::If), vec![condition, then, otherwise])
}

/// Arrows bind most loosely, and group from the right.
fn implication(parser: &mut Parser) -> Parsed {
    let left = binary(parser, 0)?;
    let Symbol::Arrow(operator) = parser.peek().symbol else { return Ok(left) };
    let token = parser.advance();
    let right = parser.nested(implication)?;
    parser.apply(token, operator, vec![left, right])
}

/// Takes operators that bind more tightly than `above`.
fn binary(parser: &mut Parser, above: u8) -> Parsed {
    let mut left = operand(parser)?;
    while let Symbol::Operator(operator) = parser.peek().symbol
        && let Some(level) = precedence(operator).filter(|&level| level > above)
    {
        let token = parser.advance();
        let right = binary(parser, level)?;
        left = parser.apply(token, operator, vec![left, right])?;
    }
    Ok(left)
}

/// A list of formulas in parentheses.
fn arguments(parser: &mut Parser) -> Result<Vec<NodeId>, Fault> {
    parser.expect(&Symbol::Open, "`(`")?;
    let mut operands = vec![parser.nested(formula)?];
    while parser.take(&Symbol::Comma) {
        operands.push(parser.nested(formula)?);
    }
    parser.expect(&Symbol::Close, "`,` or `)`")?;
    Ok(operands)
}

fn call(parser: &mut Parser, token: &Token, operator: Operator) -> Parsed {
    let operands = arguments(parser)?;
    parser.apply(token, operator, operands)
}

/// What a binary operator can take, with any primes after it.
fn operand(parser: &mut Parser) -> Parsed {
    let mut node = unprimed(parser)?;
    while parser.peek().symbol == Symbol::Prime {
        let prime = parser.advance();
        node = parser.apply(prime, Operator::Plain(Op::Not), vec![node])?;
    }
    Ok(node)
}

/// A leaf, a negation, a call, or a formula in parentheses.
fn unprimed(parser: &mut Parser) -> Parsed {
    let token = parser.advance();
    let opens = parser.peek().symbol == Symbol::Open;
    match token.symbol {
        Symbol::Open => {
            let inner = parser.nested(formula)?;
            parser.expect(&Symbol::Close, "an operator or `)`")?;
            Ok(inner)
        }
        Symbol::Operator(operator) if opens => call(parser, token, operator),
        Symbol::Operator(operator @ Operator::Plain(Op::Not)) => {
            let inner = parser.nested(operand)?;
            parser.apply(token, operator, vec![inner])
        }
        Symbol::Terminal(Terminal::Seed(seed))
            if opens && seed.side == Side::F && parser.peek().start == token.end =>
        {
            call(parser, token, Operator::Call(seed.index))
        }
        Symbol::Terminal(ref name) if opens && parser.peek().start == token.end => {
            Err(Fault::new(token.start, format!("`{name}` is not an operator")))
        }
        _ => parser.leaf(token),
    }
}
