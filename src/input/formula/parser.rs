//! What the infix and prefix grammars share: a cursor over tokens, and the tree so far.

use super::token::{Operator, Symbol, Token};
use crate::expr::{Builder, Expr, MAX_NODES, NodeId, deeper};
use crate::input::text::Fault;
use crate::words::excerpt;

/// A subtree that has been read.
pub(super) type Parsed = Result<NodeId, Fault>;

/// Why a grammar does not fit a text.
pub(super) struct Failure {
    pub fault: Fault,
    /// The offset up to which the text made sense.
    pub reach: usize,
}

pub(super) struct Parser<'a> {
    text: &'a str,
    tokens: &'a [Token],
    next: usize,
    depth: usize,
    builder: Builder,
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str, tokens: &'a [Token]) -> Self {
        Self { text, tokens, next: 0, depth: 0, builder: Builder::default() }
    }

    /// Reads all of the text by this grammar.
    pub(super) fn whole(mut self, grammar: fn(&mut Self) -> Parsed) -> Result<Expr, Failure> {
        match grammar(&mut self).and_then(|root| self.expect_end().map(|()| root)) {
            Ok(root) => Ok(self.builder.finish(root)),
            Err(fault) => Err(Failure { fault, reach: self.peek().start }),
        }
    }

    fn expect_end(&self) -> Result<(), Fault> {
        let next = self.peek();
        if next.symbol == Symbol::End {
            return Ok(());
        }
        let rest = excerpt(self.text[next.start..].trim_end());
        Err(Fault::new(next.start, format!("{rest} follows a complete formula")))
    }

    pub(super) fn peek(&self) -> &'a Token {
        &self.tokens[self.next.min(self.tokens.len() - 1)]
    }

    pub(super) fn advance(&mut self) -> &'a Token {
        let token = self.peek();
        self.next += 1;
        token
    }

    /// Moves past the next token if it is this symbol.
    pub(super) fn take(&mut self, symbol: &Symbol) -> bool {
        let found = self.peek().symbol == *symbol;
        self.next += usize::from(found);
        found
    }

    pub(super) fn unexpected(&self, token: &Token, wanted: &str) -> Fault {
        let found = if token.symbol == Symbol::End {
            "the end of the formula".to_owned()
        } else {
            excerpt(&self.text[token.start..token.end])
        };
        Fault::new(token.start, format!("expected {wanted}, found {found}"))
    }

    pub(super) fn expect(&mut self, symbol: &Symbol, wanted: &str) -> Result<(), Fault> {
        if self.take(symbol) { Ok(()) } else { Err(self.unexpected(self.peek(), wanted)) }
    }

    /// Parses one level further in.
    pub(super) fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        if self.depth > MAX_NODES {
            return Err(Fault::limit(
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

    /// Joins the operands under the operator that `token` stands for.
    pub(super) fn apply(
        &mut self,
        token: &Token,
        operator: Operator,
        operands: Vec<NodeId>,
    ) -> Parsed {
        operator
            .build(operands, &mut self.builder)
            .map_err(|error| Fault { at: token.start, error })
    }
}
