//! Splits a formula into tokens; all notations share them.

use super::block;
use super::token::{Operator, Symbol, Token};
use crate::expr::names::{self, Keyword, Written, indexed, is_juxtaposition, leading_word};
use crate::expr::{MAX_NODES, Op, Side, Terminal};
use crate::input::text::Fault;
use crate::words::excerpt;

/// Room for the commas and parentheses of a tree at the limit.
const MAX_TOKENS: usize = 6 * MAX_NODES;

/// More bytes than any name has. Looking no further keeps the time linear.
const LOOKAHEAD: usize = 256;

/// The user's choices among the meanings of a text.
#[derive(Clone, Copy, Default)]
pub(in crate::input) struct Dialect {
    /// `a XNOR b` is `NOT(a) OR b`.
    pub xnor_implies: bool,
    pub plus_is_or: bool,
    /// Each letter is a variable.
    pub letters: bool,
}

fn keyword(word: &str) -> Option<Symbol> {
    Some(match names::keyword(word)? {
        Keyword::Op(op) => Symbol::plain(op),
        Keyword::Nand => Symbol::Operator(Operator::Nand),
        Keyword::Nor => Symbol::Operator(Operator::Nor),
        Keyword::Constant(value) => Symbol::Constant(value),
    })
}

/// The signs of several characters that are no LaTeX commands.
const LONG_SIGNS: [&str; 6] = ["&&", "||", "->", "<->", "^\\prime", "^{\\prime}"];

/// The sign or LaTeX command at the start of `text`.
fn sign(text: &str, dialect: Dialect) -> Option<Token> {
    let long = LONG_SIGNS.iter().find(|sign| text.starts_with(*sign));
    let length = match text.strip_prefix('\\') {
        Some(command) => 1 + command.bytes().take_while(u8::is_ascii_alphabetic).count(),
        None => long.map_or(text.chars().next()?.len_utf8(), |sign| sign.len()),
    };
    let symbol = match &text[..length] {
        "(" | "{" => Symbol::Open,
        "[" if !is_block_test(text) => Symbol::Open,
        ")" | "}" | "]" => Symbol::Close,
        "," => Symbol::Comma,
        "?" => Symbol::Question,
        ":" => Symbol::Colon,
        "&&" => Symbol::Operator(Operator::Logical(Op::And)),
        "||" => Symbol::Operator(Operator::Logical(Op::Or)),
        "&" | "*" | "∧" | "·" | "⋅" | "∗" | "×" => Symbol::plain(Op::And),
        "\\land" | "\\wedge" | "\\cdot" | "\\times" => Symbol::plain(Op::And),
        "|" | "∨" | "\\lor" | "\\vee" => Symbol::plain(Op::Or),
        "+" if dialect.plus_is_or => Symbol::plain(Op::Or),
        "^" | "+" | "⊕" | "⨁" | "⊻" | "\\oplus" => Symbol::plain(Op::Xor),
        "⊙" | "\\odot" => Symbol::plain(Op::Xnor),
        "~" | "!" | "¬" | "\\lnot" | "\\neg" | "\\overline" | "\\bar" => Symbol::plain(Op::Not),
        "'" | "’" | "′" | "^\\prime" | "^{\\prime}" => Symbol::Prime,
        "->" | "→" | "⇒" | "\\to" | "\\rightarrow" | "\\Rightarrow" | "\\implies" => {
            Symbol::Arrow(Operator::Implies)
        }
        "<->" | "↔" | "⇔" | "\\leftrightarrow" | "\\Leftrightarrow" | "\\iff" => {
            Symbol::Arrow(Operator::Plain(Op::Xnor))
        }
        _ => return None,
    };
    Some(Token::leading(symbol, length))
}

/// Whether the bracket at the start of `text` holds a comparison, as in `[y=0]`.
fn is_block_test(text: &str) -> bool {
    text.split(']').next().is_some_and(|inside| inside.contains(['=', '<', '>']))
}

/// LaTeX that only spaces or delimits.
const BLANKS: [&str; 14] = [
    "$",
    "\\allowbreak",
    "\\(",
    "\\)",
    "\\[",
    "\\]",
    "\\,",
    "\\;",
    "\\!",
    "\\ ",
    "\\\\",
    "\\quad",
    "\\left",
    "\\right",
];

/// The text after any white space and blanks.
fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let rest = BLANKS.iter().find_map(|blank| text.strip_prefix(blank));
        // `\rightarrow` is no `\right`.
        match rest.filter(|rest| {
            text.starts_with('$') || !rest.starts_with("arrow") && !rest.starts_with("rightarrow")
        }) {
            Some(rest) => text = rest,
            None => return text,
        }
    }
}

/// A formula without the punctuation of the sentence that it stands in.
pub(in crate::input) fn without_ending(mut text: &str) -> &str {
    const ENDINGS: [&str; 9] = ["\\,", "\\;", ".", ",", ";", "$", "\\\\", "\\]", "\\)"];
    while let Some(rest) = ENDINGS.iter().find_map(|ending| text.trim_end().strip_suffix(ending)) {
        text = rest;
    }
    text.trim_end()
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
    if word.is_empty() {
        let found = text.split_whitespace().next().unwrap_or_default();
        return Err(Fault::new(0, format!("{} is no operator or name", excerpt(found))));
    }
    if word.starts_with(|symbol: char| symbol.is_ascii_digit()) {
        let message = format!("{} is no name, and the only constants are 0 and 1", excerpt(word));
        return Err(Fault::new(0, message));
    }
    Ok(())
}

/// `x(3)`, as MATLAB writes an index. After `f` or `g`, that would be an argument.
fn index_in_parentheses(text: &str) -> Option<Written> {
    let letter = text
        .chars()
        .next()
        .filter(|letter| letter.is_ascii_alphabetic() && !"fg".contains(*letter))?;
    let number = leading_word(text[1..].strip_prefix('(')?);
    let is_index = number.parse::<usize>().is_ok() && text[2 + number.len()..].starts_with(')');
    is_index.then(|| Written { name: format!("{letter}{number}"), length: number.len() + 3 })
}

/// The word at the start of `text`, or its first factor if it is a product such as `x1x2`.
fn first_name(text: &str, dialect: Dialect) -> Written {
    let word = leading_word(text);
    let is_product = is_juxtaposition(word)
        || (text[word.len()..].starts_with(['{', '[']) && is_juxtaposition(&format!("{word}0")));
    let numbered = indexed(text).filter(|name| name.length >= word.len() || is_product);
    numbered.or_else(|| index_in_parentheses(text)).unwrap_or_else(|| {
        let is_operator = names::keyword(word).is_some() && !word.contains(char::is_lowercase);
        let is_letter = dialect.letters && word.starts_with(char::is_alphabetic) && !is_operator;
        let length = if is_letter { 1 } else { word.len() };
        Written { name: word[..length].to_owned(), length }
    })
}

/// The keyword or name at the start of `text`.
fn word(text: &str, dialect: Dialect) -> Result<Token, Fault> {
    let Written { name, length } = first_name(text, dialect);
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

/// `{x}_1`, as it follows `\bar`, for the name `x1`.
fn braced_letter(text: &str) -> Option<Written> {
    let inside = text.strip_prefix('{')?;
    let subscript = inside.get(1..)?.strip_prefix('}').filter(|rest| rest.starts_with('_'))?;
    let Written { name, length } = indexed(&format!("{}{subscript}", &inside[..1]))?;
    Some(Written { name, length: length + 2 })
}

/// The token at the start of `text`.
fn first_token(text: &str, dialect: Dialect) -> Result<Token, Fault> {
    let end = (0..=LOOKAHEAD.min(text.len())).rfind(|&end| text.is_char_boundary(end));
    let near = &text[..end.unwrap_or(0)];
    if let Some(Written { name, length }) = braced_letter(near) {
        Ok(Token::leading(named(&name)?, length))
    } else if let Some(token) = sign(near, dialect) {
        Ok(token)
    } else if let Some(block::Leading { bit, length }) =
        if dialect.letters { None } else { block::leading(text)? }
    {
        Ok(Token::leading(Symbol::Terminal(Terminal::Block(bit.into())), length))
    } else if text.starts_with('"') {
        quoted(text)
    } else if let Some(Written { name, length }) = whole_in_font(text) {
        Ok(Token::leading(keyword(&name).map_or_else(|| named(&name), Ok)?, length))
    } else {
        word(near, dialect)
    }
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    dialect: Dialect,
    /// The end of the last token.
    end: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str, dialect: Dialect) -> Self {
        Self { text: without_ending(text), dialect, end: 0 }
    }

    /// After the last token, it is [`Symbol::End`].
    pub(super) fn next_token(&mut self) -> Result<Token, Fault> {
        let rest = skip_blanks(&self.text[self.end..]);
        let start = self.text.len() - rest.len();
        if rest.is_empty() {
            return Ok(Token { symbol: Symbol::End, start: self.end, end: self.end });
        }
        let mut token = first_token(rest, self.dialect).map_err(|fault| fault.shifted(start))?;
        if self.dialect.xnor_implies && token.symbol == Symbol::plain(Op::Xnor) {
            token.symbol = Symbol::Operator(Operator::Implies);
        }
        self.end = start + token.end;
        Ok(Token { start, end: self.end, ..token })
    }
}

/// The tokens of a formula; the last is [`Symbol::End`].
pub(super) fn tokens(text: &str, dialect: Dialect) -> Result<Vec<Token>, Fault> {
    let mut lexer = Lexer::new(text, dialect);
    let mut tokens: Vec<Token> = Vec::new();
    while tokens.last().is_none_or(|last| last.symbol != Symbol::End) {
        let token = lexer.next_token()?;
        if tokens.len() == MAX_TOKENS {
            let message = format!("the tree is past the limit of {MAX_NODES} nodes or levels");
            return Err(Fault::limit(token.start, message));
        }
        tokens.push(token);
    }
    Ok(tokens)
}
