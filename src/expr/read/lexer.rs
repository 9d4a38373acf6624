//! Splits a formula into tokens; all notations share them.

use crate::expr::{Builder, MAX_NODES, NodeId, Op, Terminal, block};
use crate::text::{Fault, excerpt};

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

pub(super) struct Token {
    pub symbol: Symbol,
    pub start: usize,
    pub end: usize,
}

impl Operator {
    pub(super) fn arity(self) -> usize {
        match self {
            Self::Plain(op) => op.arity(),
            Self::Call(_) => 1,
            _ => 2,
        }
    }

    /// Adds the operator's nodes. AND, OR and XOR take any number of operands from two up.
    pub(super) fn build(
        self,
        mut operands: Vec<NodeId>,
        builder: &mut Builder,
    ) -> Result<NodeId, String> {
        let joins = matches!(self, Self::Plain(Op::And | Op::Or | Op::Xor) | Self::Logical(_));
        if operands.len() != self.arity() && !(joins && operands.len() > 2) {
            return Err(format!(
                "this operator takes {} operand(s), not {}",
                self.arity(),
                operands.len()
            ));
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

/// Python reserves `and`, `or` and `not`, so DEAP prints them with an underscore.
fn keyword(word: &str) -> Option<Symbol> {
    Some(match word.to_ascii_lowercase().as_str() {
        "or" | "or_" => plain(Op::Or),
        "xor" | "xor_" => plain(Op::Xor),
        "and" | "and_" => plain(Op::And),
        "and2" => plain(Op::And2),
        "xnor" => plain(Op::Xnor),
        "not" | "not_" => plain(Op::Not),
        "if" | "if_" | "ite" | "if_then_else" => plain(Op::If),
        "nand" => Symbol::Operator(Operator::Nand),
        "nor" => Symbol::Operator(Operator::Nor),
        "0" | "false" => Symbol::Constant(false),
        "1" | "true" => Symbol::Constant(true),
        _ => return None,
    })
}

/// The sign or LaTeX command at the start of `text`, and its length.
fn sign(text: &str) -> Option<(Symbol, usize)> {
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
    Some((symbol, length))
}

fn word_length(text: &str) -> usize {
    text.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_').count()
}

/// A letter with a subscript, `v_0`, `v_{10}` or `v[0]`: the plain name, and the length as written.
fn subscripted(text: &str) -> Option<(String, usize)> {
    let (letter, rest) = text
        .split_at_checked(1)
        .filter(|(letter, _)| letter.as_bytes()[0].is_ascii_alphabetic())?;
    [("_{", "}"), ("[", "]"), ("_", "")].into_iter().find_map(|(open, close)| {
        let inside = rest.strip_prefix(open)?;
        let (number, after) = inside.split_at(word_length(inside));
        let numeric = !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit());
        (numeric && after.starts_with(close))
            .then(|| (format!("{letter}{number}"), 1 + open.len() + number.len() + close.len()))
    })
}

/// Whether a word is several numbered letters, such as `x1x2`: in a paper, that is their product.
fn is_juxtaposition(word: &str) -> bool {
    let runs = || word.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let is_letter =
        |run: &[u8]| matches!(run, [letter] | [letter, b'_'] if letter.is_ascii_alphabetic());
    runs().count() >= 4 && runs().step_by(2).all(is_letter)
}

/// The text after any white space, and any LaTeX that only spaces or delimits.
fn skip_blanks(mut text: &str) -> &str {
    const BLANKS: [&str; 8] = ["$", "\\(", "\\)", "\\,", "\\;", "\\ ", "\\left", "\\right"];
    while let Some(rest) = BLANKS.iter().find_map(|blank| text.trim_start().strip_prefix(blank)) {
        text = rest;
    }
    text.trim_start()
}

/// Whether a variable's name reads back as itself without quotes.
pub(crate) fn is_plain_name(name: &str) -> bool {
    word_length(name) == name.len()
        && !name.starts_with(|symbol: char| symbol.is_ascii_digit())
        && keyword(name).is_none()
        && subscripted(name).is_none()
        && !is_juxtaposition(name)
}

/// The symbol at the start of `text`, and its length.
fn symbol(text: &str) -> Result<(Symbol, usize), Fault> {
    let named = |name: &str| Terminal::named(name).map_err(|message| Fault::new(0, message));
    if let Some(found) = sign(text) {
        return Ok(found);
    }
    if let Some((bit, length)) = block::read_bit(text)? {
        return Ok((Symbol::Terminal(Terminal::Block(bit.into())), length));
    }
    if let Some(rest) = text.strip_prefix('"') {
        let (name, _) =
            rest.split_once('"').ok_or_else(|| Fault::new(0, "this quote is never closed"))?;
        return Ok((Symbol::Terminal(named(name)?), name.len() + 2));
    }
    let font =
        ["\\mathrm{", "\\mathit{", "\\text{"].iter().find_map(|command| text.strip_prefix(command));
    if let Some((word, rest)) = font
        .and_then(|rest| rest.split_once('}'))
        .map(|(word, rest)| (word.trim(), rest))
        .filter(|(word, _)| word_length(word) == word.len())
    {
        return Ok((
            keyword(word).map_or_else(|| named(word).map(Symbol::Terminal), Ok)?,
            text.len() - rest.len(),
        ));
    }
    let (word, length) = subscripted(text)
        .unwrap_or_else(|| (text[..word_length(text)].to_owned(), word_length(text)));
    if word.is_empty() {
        let found = text.split_whitespace().next().unwrap_or_default();
        return Err(Fault::new(0, format!("{} is no operator or name", excerpt(found))));
    }
    if let Some(symbol) = keyword(&word) {
        return Ok((symbol, length));
    }
    if word.starts_with(|symbol: char| symbol.is_ascii_digit()) {
        return Err(Fault::new(
            0,
            format!("{} is no name, and the only constants are 0 and 1", excerpt(&word)),
        ));
    }
    if is_juxtaposition(&word) {
        return Err(Fault::new(
            0,
            format!(
                "{} looks like several names; put `*` between them for a product, or quotes around it for one name",
                excerpt(&word)
            ),
        ));
    }
    Ok(match named(&word)? {
        Terminal::Seed(seed) if word.starts_with('f') && text[length..].starts_with("()") => {
            (Symbol::Operator(Operator::Call(seed.index)), length + 2)
        }
        terminal => (Symbol::Terminal(terminal), length),
    })
}

/// The tokens of a formula; the last is [`Symbol::End`].
pub(super) fn tokens(text: &str, xnor_implies: bool) -> Result<Vec<Token>, Fault> {
    let (mut tokens, mut end) = (Vec::new(), 0);
    loop {
        let rest = skip_blanks(&text[end..]);
        let start = text.len() - rest.len();
        if rest.is_empty() {
            tokens.push(Token { symbol: Symbol::End, start: end, end });
            return Ok(tokens);
        }
        if tokens.len() == MAX_TOKENS {
            return Err(Fault::new(
                start,
                format!("the tree is past the limit of {MAX_NODES} nodes or levels"),
            ));
        }
        let (mut symbol, length) = symbol(rest).map_err(|fault| fault.shifted(start))?;
        if xnor_implies && symbol == plain(Op::Xnor) {
            symbol = Symbol::Operator(Operator::Implies);
        }
        end = start + length;
        tokens.push(Token { symbol, start, end });
    }
}
