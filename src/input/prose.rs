//! Tells sentences from formulas, so that a note is not read as a tree, nor a mistyped tree passed
//! over as a note.

use crate::expr::names::{indexed, is_juxtaposition, keyword};

const SIGNS: [char; 12] = ['+', '*', '^', '&', '|', '~', '⊕', '∧', '∨', '¬', '·', '⊙'];
const COMMANDS: [&str; 6] = ["oplus", "land", "lor", "wedge", "vee", "overline"];

/// What a line that is no formula was meant to be.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Intent {
    Note,
    /// A note among tables, but a damaged formula among formulas.
    Either,
    Formula,
}

/// The runs of letters, digits and underscores.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|symbol: char| !symbol.is_alphanumeric() && symbol != '_')
        .filter(|word| !word.is_empty())
}

fn is_operator(word: &str) -> bool {
    word.len() > 1 && (keyword(word).is_some() || COMMANDS.contains(&word))
}

/// A word of a language, as opposed to an operator or a name such as `v0` or `a`.
pub(super) fn is_prose(word: &str) -> bool {
    word.chars().count() > 2
        && word.chars().all(char::is_alphabetic)
        && !is_operator(word)
        && !word.starts_with("math")
}

/// A name such as `v0`, or a product of such.
fn is_mathematical(word: &str) -> bool {
    indexed(word).is_some() || is_juxtaposition(word)
}

/// Whether the line only divides the page, as `-----`, `|---|` and `\begin{align}` do.
pub(super) fn is_rule(line: &str) -> bool {
    let commands =
        ["\\begin{", "\\end{", "\\hline", "\\toprule", "\\midrule", "\\bottomrule", "sep="];
    commands.iter().any(|command| line.starts_with(command))
        || matches!(line, "$$" | "\\[" | "\\]")
        || (line.len() > 2 && line.chars().all(|symbol| "-=_*~+|: .`".contains(symbol)))
        || line.chars().all(|symbol| matches!(symbol, ',' | '"') || symbol.is_whitespace())
}

/// The text without a bullet, or a frame of stars or dashes.
fn undecorated(text: &str) -> &str {
    let framed = ["**", "--", "==", "* ", "- "].iter().any(|start| text.starts_with(start));
    if framed { text.trim_matches(['*', '-', '=', ' ']) } else { text }
}

pub(super) fn intent(line: &str) -> Intent {
    let line = undecorated(line);
    let count = words(line).count();
    let operators = words(line).filter(|word| is_operator(word));
    // "and", "or" and "not" are also English.
    let (spoken, written): (Vec<_>, Vec<_>) = operators.partition(|word| {
        matches!(
            *word,
            "and" | "or" | "not" | "if" | "And" | "Or" | "Not" | "If" | "true" | "false"
        )
    });
    let sure = written.len() + line.matches(SIGNS).count();
    let names = words(line).filter(|word| is_mathematical(word)).count();
    let starts_as_prose = words(line)
        .next()
        .is_some_and(|first| !is_mathematical(first) && !written.contains(&first));
    let has_prose = words(line).any(is_prose);
    let is_joined = sure > 0 && (2 * sure + 1 >= count || !starts_as_prose || !has_prose);
    let is_mostly_formal = names > 0 && count > 1 && 3 * (names + sure + spoken.len()) >= 2 * count;
    if is_joined || is_mostly_formal {
        Intent::Formula
    } else if starts_as_prose && has_prose && (spoken.is_empty() || 2 * spoken.len() + 1 < count) {
        Intent::Note
    } else {
        Intent::Either
    }
}
