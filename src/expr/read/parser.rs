//! What the infix and prefix grammars share: a cursor over tokens, and the tree so far.

use super::lexer::{self, Operator, Symbol, Token};
use crate::expr::{Builder, Expr, MAX_NODES, NodeId, deeper};
use crate::text::{Fault, excerpt};

pub(super) type Parsed = Result<NodeId, Fault>;

pub(super) struct Parser<'a> {
    text: &'a str,
    tokens: &'a [Token],
    next: usize,
    depth: usize,
    pub builder: Builder,
}

impl<'a> Parser<'a> {
    pub(super) fn peek(&self) -> &'a Token {
        &self.tokens[self.next.min(self.tokens.len() - 1)]
    }

    pub(super) fn advance(&mut self) -> &'a Token {
        let token = self.peek();
        self.next += 1;
        token
    }

    pub(super) fn take(&mut self, symbol: &Symbol) -> bool {
        let found = self.peek().symbol == *symbol;
        self.next += usize::from(found);
        found
    }

    pub(super) fn unexpected(&self, token: &Token, wanted: &str) -> Fault {
        let found = match token.symbol {
            Symbol::End => "the end of the formula".to_owned(),
            _ => excerpt(&self.text[token.start..token.end]),
        };
        Fault::new(token.start, format!("expected {wanted}, found {found}"))
    }

    pub(super) fn expect(&mut self, symbol: &Symbol, wanted: &str) -> Result<(), Fault> {
        if self.take(symbol) { Ok(()) } else { Err(self.unexpected(self.peek(), wanted)) }
    }

    /// Parses one level further in.
    pub(super) fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        if self.depth > MAX_NODES {
            return Err(Fault::new(
                self.peek().start,
                format!("the tree is past the limit of {MAX_NODES} levels"),
            ));
        }
        self.depth += 1;
        let node = deeper(|| parse(self));
        self.depth -= 1;
        node
    }

    /// A constant or a terminal.
    pub(super) fn leaf(&mut self, token: &Token) -> Parsed {
        match &token.symbol {
            Symbol::Constant(value) => Ok(self.builder.constant(*value)),
            Symbol::Terminal(terminal) => Ok(self.builder.leaf(terminal)),
            _ => Err(self.unexpected(token, "an operand")),
        }
    }

    pub(super) fn apply(
        &mut self,
        token: &Token,
        operator: Operator,
        operands: Vec<NodeId>,
    ) -> Parsed {
        operator
            .build(operands, &mut self.builder)
            .map_err(|message| Fault::new(token.start, message))
    }
}

/// Reads one formula in any notation. No text means different things in two of them.
pub(crate) fn formula(text: &str, xnor_implies: bool) -> Result<Expr, Fault> {
    let tokens = lexer::tokens(text, xnor_implies)?;
    // A failure comes with the number of tokens that made sense.
    let attempt = |grammar: fn(&mut Parser) -> Parsed| {
        let mut parser =
            Parser { text, tokens: &tokens, next: 0, depth: 0, builder: Builder::default() };
        let root = grammar(&mut parser).map_err(|fault| (parser.next, fault))?;
        let rest = parser.peek();
        if rest.symbol != Symbol::End {
            let message =
                format!("{} follows a complete formula", excerpt(text[rest.start..].trim_end()));
            return Err((parser.next, Fault::new(rest.start, message)));
        }
        Ok(parser.builder.finish(root))
    };
    attempt(super::infix::formula).or_else(|(infix_reach, infix)| {
        attempt(super::prefix::formula)
            .map_err(|(reach, prefix)| if reach > infix_reach { prefix } else { infix })
    })
}
