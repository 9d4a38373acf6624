//! From tokens to a term, by the precedence of the operators.

use std::ops::Range;

use super::names;
use super::term::{Operator, Term};
use super::token::{Mistake, Symbol, Token, tokens};
use crate::measure::property::{Measurable, Property};
use crate::words::excerpt;

/// How tightly an operator binds, from the loosest. As in mathematics, `-2^2` is -4.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Anything,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Sign,
    Power,
}

fn binding(operator: Operator) -> Binding {
    match operator {
        Operator::Or => Binding::Or,
        Operator::And => Binding::And,
        Operator::Plus | Operator::Minus => Binding::Sum,
        Operator::Times | Operator::Divide => Binding::Product,
        Operator::Power => Binding::Power,
        _ => Binding::Comparison,
    }
}

pub(super) struct Parsed<M: 'static> {
    pub term: Term<M>,
    /// Those that it names, each once.
    pub properties: Vec<&'static Property<M>>,
}

/// A term, with its bytes in the text.
struct Placed<M: 'static> {
    term: Term<M>,
    place: Range<usize>,
}

struct Parser<'a, M: 'static> {
    text: &'a str,
    tokens: Vec<Token<'a>>,
    /// The position of the next token. It never passes the last, which is the end.
    next: usize,
    properties: Vec<&'static Property<M>>,
}

impl<'a, M: Measurable> Parser<'a, M> {
    fn peek(&self) -> Token<'a> {
        self.tokens[self.next].clone()
    }

    fn takes(&mut self, symbol: Symbol) -> bool {
        let is_next = self.peek().symbol == symbol;
        self.next += usize::from(is_next);
        is_next
    }

    fn expected(&self, wanted: &str) -> Mistake {
        let Token { symbol, place } = self.peek();
        let found = match symbol {
            Symbol::End => "the text ends".to_owned(),
            _ => format!("there is {}", excerpt(&self.text[place.clone()])),
        };
        Mistake { place, what: format!("{wanted} must come here, but {found}") }
    }

    /// From a byte to the end of the last token that was taken.
    fn since(&self, start: usize) -> Range<usize> {
        start..self.tokens[self.next - 1].place.end
    }

    fn flag(&self, Placed { term, place }: Placed<M>) -> Result<Term<M>, Mistake> {
        if term.is_flag() { Ok(term) } else { Err(Mistake::no_condition(place, self.text)) }
    }

    fn property(&mut self, name: &str, place: Range<usize>) -> Result<Term<M>, Mistake> {
        let Some(property) = M::property(name) else {
            return Err(Mistake { place, what: names::unknown::<M>(name) });
        };
        if self.properties.iter().all(|named| named.name != name) {
            self.properties.push(property);
        }
        if property.is_numeric() {
            return Ok(Term::Property(property));
        }
        if !(property.is_list() && self.takes(Symbol::OpenIndex)) {
            let what = format!("`{name}` is a {}, and arithmetic needs a number", property.kind());
            let remedy =
                if property.is_list() { format!(", such as `{name}[0]`") } else { String::new() };
            return Err(Mistake { place, what: what + &remedy });
        }
        let index = self.term(Binding::Anything)?.term;
        if !self.takes(Symbol::CloseIndex) {
            return Err(self.expected("`]`"));
        }
        Ok(Term::Item(property, index.into()))
    }

    /// What is in the brackets after the name of a call.
    fn arguments(&mut self) -> Result<Vec<Placed<M>>, Mistake> {
        if !self.takes(Symbol::Open) {
            return Err(self.expected("`(`"));
        }
        let mut arguments = vec![self.term(Binding::Anything)?];
        while self.takes(Symbol::Comma) {
            arguments.push(self.term(Binding::Anything)?);
        }
        if self.takes(Symbol::Close) { Ok(arguments) } else { Err(self.expected("`,` or `)`")) }
    }

    fn exactly<const N: usize>(&mut self, usage: &str) -> Result<[Placed<M>; N], Mistake> {
        let start = self.peek().place.start;
        self.arguments()?.try_into().map_err(|_| self.misuse(start, usage))
    }

    fn misuse(&self, start: usize, usage: &str) -> Mistake {
        Mistake { place: self.since(start), what: format!("this is written as {usage}") }
    }

    fn extreme(&mut self, operator: Operator, name: &str) -> Result<Term<M>, Mistake> {
        let start = self.peek().place.start;
        let arguments = self.arguments()?;
        let is_enough = arguments.len() > 1;
        let terms = arguments.into_iter().map(|argument| argument.term);
        let extreme = terms.reduce(|left, right| Term::Binary(operator, [left, right].into()));
        extreme
            .filter(|_| is_enough)
            .ok_or_else(|| self.misuse(start, &format!("{name}(a, b, ..)")))
    }

    fn named(&mut self, name: &str, place: Range<usize>) -> Result<Term<M>, Mistake> {
        match name.to_lowercase().as_str() {
            "true" | "yes" => Ok(Term::Flag(true)),
            "false" | "no" => Ok(Term::Flag(false)),
            "min" => self.extreme(Operator::Min, name),
            "max" => self.extreme(Operator::Max, name),
            "abs" => self.exactly("abs(a)").map(|[only]| Term::Abs(only.term.into())),
            "if" => {
                let [condition, then, otherwise] = self.exactly("if(condition, a, b)")?;
                Ok(Term::If([self.flag(condition)?, then.term, otherwise.term].into()))
            }
            _ => self.property(name, place),
        }
    }

    /// What can stand beside an operator.
    fn operand(&mut self) -> Result<Term<M>, Mistake> {
        if self.takes(Symbol::Operator(Operator::Minus)) {
            return Ok(Term::Negative(self.term(Binding::Sign)?.term.into()));
        }
        if self.takes(Symbol::Not) {
            let negated = self.term(Binding::Not)?;
            return Ok(Term::Not(self.flag(negated)?.into()));
        }
        if self.takes(Symbol::Open) {
            let inner = self.term(Binding::Anything)?.term;
            return if self.takes(Symbol::Close) { Ok(inner) } else { Err(self.expected("`)`")) };
        }
        let Token { symbol, place } = self.peek();
        match symbol {
            Symbol::Number(number) if self.takes(symbol) => Ok(Term::Number(number)),
            Symbol::Name(name) if self.takes(symbol) => self.named(name, place),
            _ => Err(self.expected("a number or a property")),
        }
    }

    fn joined(&mut self, left: Placed<M>, operator: Operator) -> Result<Term<M>, Mistake> {
        // Powers group to the right: 2^3^2 is 2^9.
        let right =
            self.term(if operator == Operator::Power { Binding::Sign } else { binding(operator) })?;
        let Token { symbol, place } = self.peek();
        if operator.compares() && matches!(symbol, Symbol::Operator(next) if next.compares()) {
            let what = "comparisons do not chain; write `a < b and b < c`".to_owned();
            return Err(Mistake { place, what });
        }
        let sides = match operator.deciding_value() {
            Some(_) => [self.flag(left)?, self.flag(right)?],
            None => [left.term, right.term],
        };
        Ok(Term::Binary(operator, sides.into()))
    }

    /// As much as is held together by operators that bind more tightly than this.
    fn term(&mut self, around: Binding) -> Result<Placed<M>, Mistake> {
        let start = self.peek().place.start;
        let mut term = self.operand()?;
        loop {
            let left = Placed { term, place: self.since(start) };
            match self.peek().symbol {
                Symbol::Operator(operator) if binding(operator) > around => {
                    self.next += 1;
                    term = self.joined(left, operator)?;
                }
                _ => return Ok(left),
            }
        }
    }
}

pub(super) fn parse<M: Measurable>(text: &str) -> Result<Parsed<M>, Mistake> {
    let mut parser = Parser { text, tokens: tokens(text)?, next: 0, properties: Vec::new() };
    let term = parser.term(Binding::Anything)?.term;
    if parser.peek().symbol != Symbol::End {
        return Err(parser.expected("an operator or the end"));
    }
    Ok(Parsed { term, properties: parser.properties })
}
