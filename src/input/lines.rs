//! A list of formulas, one a line; a formula goes on while a parenthesis is open.

use super::formula;
use super::prose::{is_operator, is_prose, starts_as_prose, words};
use super::reader::Reader;
use super::text::{Fault, Line, Text};
use crate::expr::Tree;

/// A first line of prose. A lone word is a formula too, so it must not be in use as a name.
fn is_title(line: &Line, text: &Text, xnor_implies: bool) -> bool {
    let code = line.code().trim();
    match formula::read(code, xnor_implies) {
        Ok(_) => is_prose(code) && !words(&text.content[line.end()..]).any(|word| word == code),
        Err(_) => starts_as_prose(code),
    }
}

/// How many more parentheses the text opens than it closes.
fn open_parentheses(code: &str) -> isize {
    let unquoted = code.split('"').step_by(2).flat_map(str::bytes);
    unquoted.map(|byte| isize::from(byte == b'(') - isize::from(byte == b')')).sum()
}

/// The formula that starts on `first`. Comments become spaces, so that offsets stay those of the
/// file.
fn whole_formula<'a>(first: Line, rest: &mut impl Iterator<Item = Line<'a>>) -> String {
    let mut joined = first.code().to_owned();
    let mut open = open_parentheses(&joined);
    while open > 0 {
        // A parenthesis that the file never closes is the first line's fault.
        let Some(line) = rest.next() else { return first.code().to_owned() };
        joined.extend(std::iter::repeat_n(' ', line.start - first.start - joined.len()));
        joined.push_str(line.code());
        open += open_parentheses(line.code());
    }
    joined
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
        let expr = formula::read(&whole_formula(first, &mut lines), reader.xnor_implies)
            .map_err(|fault| fault.shifted(first.start))?;
        trees.push(Tree::new(text.place(first.number), expr));
    }
    Ok(trees)
}

/// Whether a line that does not parse is mostly operators and names, with at least one operator.
fn is_broken_formula(code: &str) -> bool {
    let prose = words(code).filter(|word| is_prose(word)).count();
    let has_operator = words(code).any(|word| word.len() > 1 && is_operator(word))
        || code.contains(['&', '^', '∧', '∨', '⊕'])
        || (prose == 0 && code.contains(['+', '*', '|']) && code.contains(char::is_alphabetic));
    has_operator && !starts_as_prose(code) && 3 * prose <= words(code).count()
}

/// Whether some line near the start is meant to be a formula.
pub(super) fn holds_formulas(text: &Text) -> bool {
    text.code_lines().take(100).any(|line| {
        let code = line.code().trim();
        let is_table = code.len() >= 4 && code.bytes().all(|byte| byte.is_ascii_hexdigit());
        match formula::read(code, false) {
            Ok(expr) => expr.size() > 1 || !(is_prose(code) || is_table),
            Err(_) => is_broken_formula(code),
        }
    })
}
