//! Splits a formula into tokens; all notations share them.

use super::block;
use crate::error::{self, bail};
use crate::expr::names::{self, Keyword, Written, is_juxtaposition, leading_word, subscripted};
use crate::expr::{Builder, MAX_NODES, NodeId, Op, Side, Terminal};
use crate::input::text::Fault;
use crate::words::excerpt;

/// Room for the commas and parentheses of a tree at the limit.
const MAX_TOKENS: usize = 6 * MAX_NODES;

/// An operator as written, which may stand for several nodes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operator {
    Plain(Op),
    Nand,
    Nor,
    /// `NOT(a) OR b`.
    Implies,
    /// C's `&&` and `||`, which bind more loosely than `|`.
    Logical(Op),
    /// `f0()`: a seed as a prefix operator.
    Call(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Symbol {
    Open,
    Close,
    Comma,
    Question,
    Colon,
    Constant(bool),
    Terminal(Terminal),
    Operator(Operator),
    End,
}

/// A symbol, and the bytes of the text that it takes.
pub(super) struct Token {
    pub symbol: Symbol,
    pub start: usize,
    pub end: usize,
}

impl Token {
    /// A token at the start of some text.
    fn leading(symbol: Symbol, length: usize) -> Self {
        Self { symbol, start: 0, end: length }
    }
}

impl Operator {
    pub(super) fn arity(self) -> usize {
        match self {
            Self::Plain(op) => op.arity(),
            Self::Call(_) => 1,
            Self::Nand | Self::Nor | Self::Implies | Self::Logical(_) => 2,
        }
    }

    /// Adds the operator's nodes. AND, OR and XOR take any number of operands from two up.
    pub(super) fn build(
        self,
        mut operands: Vec<NodeId>,
        builder: &mut Builder,
    ) -> error::Result<NodeId> {
        let joins = matches!(self, Self::Plain(Op::And | Op::Or | Op::Xor) | Self::Logical(_));
        if operands.len() != self.arity() && !(joins && operands.len() > 2) {
            bail!(Input, "this operator takes {} operand(s), not {}", self.arity(), operands.len());
        }
        let node = match self {
            Self::Plain(op) | Self::Logical(op) if joins => builder.join(op, operands, false),
            Self::Plain(op) | Self::Logical(op) => builder.op(op, &operands),
            Self::Nand | Self::Nor => {
                let inner =
                    builder.op(if self == Self::Nand { Op::And } else { Op::Or }, &operands);
                builder.op(Op::Not, &[inner])
            }
            Self::Implies => {
                operands[0] = builder.op(Op::Not, &operands[..1]);
                builder.op(Op::Or, &operands)
            }
            Self::Call(seed) => builder.call(seed, operands[0]),
        };
        builder.check_size().map(|()| node)
    }
}

fn plain(op: Op) -> Symbol {
    Symbol::Operator(Operator::Plain(op))
}

fn keyword(word: &str) -> Option<Symbol> {
    Some(match names::keyword(word)? {
        Keyword::Op(op) => plain(op),
        Keyword::Nand => Symbol::Operator(Operator::Nand),
        Keyword::Nor => Symbol::Operator(Operator::Nor),
        Keyword::Constant(value) => Symbol::Constant(value),
    })
}

/// The sign or LaTeX command at the start of `text`.
fn sign(text: &str) -> Option<Token> {
    let length = match text.strip_prefix('\\') {
        Some(command) => 1 + command.bytes().take_while(u8::is_ascii_alphabetic).count(),
        None if text.starts_with("&&") || text.starts_with("||") => 2,
        None => text.chars().next()?.len_utf8(),
    };
    let symbol = match &text[..length] {
        "(" => Symbol::Open,
        ")" => Symbol::Close,
        "," => Symbol::Comma,
        "?" => Symbol::Question,
        ":" => Symbol::Colon,
        "&&" => Symbol::Operator(Operator::Logical(Op::And)),
        "||" => Symbol::Operator(Operator::Logical(Op::Or)),
        "&" | "*" | "∧" | "·" | "⋅" | "\\land" | "\\wedge" | "\\cdot" | "\\times" => {
            plain(Op::And)
        }
        "|" | "∨" | "\\lor" | "\\vee" => plain(Op::Or),
        "^" | "+" | "⊕" | "⊻" | "\\oplus" => plain(Op::Xor),
        "⊙" | "\\odot" => plain(Op::Xnor),
        "~" | "!" | "¬" | "\\lnot" | "\\neg" => plain(Op::Not),
        _ => return None,
    };
    Some(Token::leading(symbol, length))
}

/// The text after any white space, and any LaTeX that only spaces or delimits.
fn skip_blanks(mut text: &str) -> &str {
    const BLANKS: [&str; 9] =
        ["\\allowbreak", "$", "\\(", "\\)", "\\,", "\\;", "\\ ", "\\left", "\\right"];
    while let Some(rest) = BLANKS.iter().find_map(|blank| text.trim_start().strip_prefix(blank)) {
        text = rest;
    }
    text.trim_start()
}

fn named(name: &str) -> Result<Symbol, Fault> {
    Terminal::named(name).map(Symbol::Terminal).map_err(|message| Fault::new(0, message))
}

/// The name in double quotes at the start of `text`.
fn quoted(text: &str) -> Result<Token, Fault> {
    let length = text[1..].find('"').ok_or_else(|| Fault::new(0, "this quote is never closed"))?;
    Ok(Token::leading(named(&text[1..=length])?, length + 2))
}

/// The word in a LaTeX font command, such as `\mathrm{IF}`, at the start of `text`.
fn in_font(text: &str) -> Option<Written> {
    let commands = ["\\mathrm{", "\\mathit{", "\\text{"];
    let inside = commands.iter().find_map(|command| text.strip_prefix(command))?;
    let end = inside.find('}')?;
    let word = inside[..end].trim();
    (leading_word(word) == word)
        .then(|| Written { name: word.to_owned(), length: text.len() - inside.len() + end + 1 })
}

/// The same, with any further pieces into which gpcons cuts a long name.
fn whole_in_font(text: &str) -> Option<Written> {
    let mut whole = in_font(text)?;
    while let Some(rest) = text[whole.length..].strip_prefix("\\allowbreak ")
        && let Some(piece) = in_font(rest).filter(|_| rest.starts_with("\\mathit{"))
    {
        whole.name += &piece.name;
        whole.length = text.len() - rest.len() + piece.length;
    }
    Some(whole)
}

/// Refuses a word that is neither a keyword nor fit to be a name.
fn check_name(word: &str, text: &str) -> Result<(), Fault> {
    let message = if word.is_empty() {
        let found = text.split_whitespace().next().unwrap_or_default();
        format!("{} is no operator or name", excerpt(found))
    } else if word.starts_with(|symbol: char| symbol.is_ascii_digit()) {
        format!("{} is no name, and the only constants are 0 and 1", excerpt(word))
    } else if is_juxtaposition(word) {
        format!(
            "{} looks like several names; put `*` between them for a product, or quotes around \
             it for one name",
            excerpt(word)
        )
    } else {
        return Ok(());
    };
    Err(Fault::new(0, message))
}

/// The keyword or name at the start of `text`.
fn word(text: &str) -> Result<Token, Fault> {
    let Written { name, length } = subscripted(text).unwrap_or_else(|| {
        let word = leading_word(text);
        Written { name: word.to_owned(), length: word.len() }
    });
    if let Some(symbol) = keyword(&name) {
        return Ok(Token::leading(symbol, length));
    }
    check_name(&name, text)?;
    Ok(match named(&name)? {
        Symbol::Terminal(Terminal::Seed(seed))
            if seed.side == Side::F && text[length..].starts_with("()") =>
        {
            Token::leading(Symbol::Operator(Operator::Call(seed.index)), length + 2)
        }
        symbol => Token::leading(symbol, length),
    })
}

/// The token at the start of `text`.
fn first_token(text: &str) -> Result<Token, Fault> {
    if let Some(token) = sign(text) {
        Ok(token)
    } else if let Some(block::Leading { bit, length }) = block::leading(text)? {
        Ok(Token::leading(Symbol::Terminal(Terminal::Block(bit.into())), length))
    } else if text.starts_with('"') {
        quoted(text)
    } else if let Some(Written { name, length }) = whole_in_font(text) {
        Ok(Token::leading(keyword(&name).map_or_else(|| named(&name), Ok)?, length))
    } else {
        word(text)
    }
}

/// The tokens of a formula; the last is [`Symbol::End`].
pub(super) fn tokens(text: &str, xnor_implies: bool) -> Result<Vec<Token>, Fault> {
    let mut tokens = Vec::new();
    let mut end = 0;
    loop {
        let rest = skip_blanks(&text[end..]);
        let start = text.len() - rest.len();
        if rest.is_empty() {
            tokens.push(Token { symbol: Symbol::End, start: end, end });
            return Ok(tokens);
        }
        if tokens.len() == MAX_TOKENS {
            let message = format!("the tree is past the limit of {MAX_NODES} nodes or levels");
            return Err(Fault::limit(start, message));
        }
        let mut token = first_token(rest).map_err(|fault| fault.shifted(start))?;
        if xnor_implies && token.symbol == plain(Op::Xnor) {
            token.symbol = Symbol::Operator(Operator::Implies);
        }
        end = start + token.end;
        tokens.push(Token { start, end, ..token });
    }
}
