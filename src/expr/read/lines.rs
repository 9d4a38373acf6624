//! A list of formulas, one a line; a formula goes on while a parenthesis is open.

use super::lexer::{self, Symbol};
use super::{Reader, Tree, formula};
use crate::text::{Fault, Line, Text};

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|symbol: char| !symbol.is_alphanumeric() && symbol != '_')
        .filter(|word| !word.is_empty())
}

fn is_operator(word: &str) -> bool {
    lexer::tokens(word, false)
        .is_ok_and(|tokens| matches!(tokens[0].symbol, Symbol::Operator(_) | Symbol::Constant(_)))
}

/// A word of a language, as opposed to an operator or a name such as `v0` or `a`.
fn is_prose(word: &str) -> bool {
    word.chars().count() > 2 && word.chars().all(char::is_alphabetic) && !is_operator(word)
}

/// Whether the line starts as a sentence does, with a word that no operator follows.
pub(super) fn starts_as_prose(line: &str) -> bool {
    let mut parts = line.split_whitespace().map(|part| part.trim_end_matches([':', ',', '.']));
    let (first, second) = (parts.next().unwrap_or_default(), parts.next());
    let is_word = |word: &str| {
        word.chars().all(|symbol| symbol.is_alphabetic() || symbol == '-') && !is_operator(word)
    };
    let short = first.chars().count() <= 2;
    // A formula with a misspelt operator starts like prose too.
    let is_name = |word: &str| {
        word.starts_with(char::is_alphabetic) && word.ends_with(|last: char| last.is_ascii_digit())
    };
    let formal = words(line).filter(|word| is_name(word) || is_operator(word)).count();
    3 * formal < 2 * words(line).count()
        && is_word(first)
        && !second.is_some_and(is_operator)
        && (!short || second.is_some_and(is_prose))
}

/// A first line of prose. A lone word is a formula too, so it must not be in use as a name.
fn is_title(line: &Line, text: &Text, xnor_implies: bool) -> bool {
    let code = line.code().trim();
    let rest = &text.content[line.start + line.text.len()..];
    match formula(code, xnor_implies) {
        Ok(_) => is_prose(code) && !words(rest).any(|word| word == code),
        Err(_) => starts_as_prose(code),
    }
}

fn open_parentheses(code: &str) -> isize {
    let unquoted = code.split('"').step_by(2).flat_map(str::bytes);
    unquoted.map(|byte| isize::from(byte == b'(') - isize::from(byte == b')')).sum()
}

pub(super) fn trees(text: &Text, reader: &mut Reader) -> Result<Vec<Tree>, Fault> {
    let mut lines = text.code_lines().peekable();
    if lines.clone().nth(1).is_some()
        && let Some(title) = lines.next_if(|line| is_title(line, text, reader.xnor_implies))
    {
        reader.note_title(text, title);
    }
    let mut trees = Vec::new();
    while let Some(first) = lines.next() {
        // Comments become spaces, so that offsets stay those of the file.
        let mut joined = first.code().to_owned();
        let mut open = open_parentheses(&joined);
        while open > 0
            && let Some(line) = lines.next()
        {
            joined.extend(std::iter::repeat_n(' ', line.start - first.start - joined.len()));
            joined.push_str(line.code());
            open += open_parentheses(line.code());
        }
        // A parenthesis that the file never closes is the first line's fault.
        let code = if open > 0 { first.code() } else { &joined };
        let expr =
            formula(code, reader.xnor_implies).map_err(|fault| fault.shifted(first.start))?;
        trees.push(Tree::new(text.place(first.number), expr));
    }
    Ok(trees)
}

/// Whether some line is a formula, or is made mostly of operators and names with one operator.
pub(super) fn holds_formulas(text: &Text) -> bool {
    text.code_lines().take(100).any(|line| {
        let code = line.code().trim();
        let is_table = code.len() >= 4 && code.bytes().all(|byte| byte.is_ascii_hexdigit());
        match formula(code, false) {
            Ok(expr) => expr.size() > 1 || !(is_prose(code) || is_table),
            Err(_) => {
                let prose = words(code).filter(|word| is_prose(word)).count();
                let has_operator = words(code).any(|word| word.len() > 1 && is_operator(word))
                    || code.contains(['&', '^', '∧', '∨', '⊕'])
                    || (prose == 0
                        && code.contains(['+', '*', '|'])
                        && code.contains(char::is_alphabetic));
                has_operator && !starts_as_prose(code) && 3 * prose <= words(code).count()
            }
        }
    })
}
