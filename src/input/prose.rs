//! Tells sentences from formulas, so that a title is not read as a tree, nor a mistyped tree
//! passed over as a title.

use crate::expr::names::keyword;

/// The runs of letters, digits and underscores.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|symbol: char| !symbol.is_alphanumeric() && symbol != '_')
        .filter(|word| !word.is_empty())
}

/// Whether the text starts with an operator or a constant.
pub(super) fn is_operator(text: &str) -> bool {
    keyword(text).is_some() || super::formula::starts_with_operator(text)
}

/// A word of a language, as opposed to an operator or a name such as `v0` or `a`.
pub(super) fn is_prose(word: &str) -> bool {
    word.chars().count() > 2 && word.chars().all(char::is_alphabetic) && !is_operator(word)
}

/// A name such as `v0`.
fn is_numbered_name(word: &str) -> bool {
    word.starts_with(char::is_alphabetic) && word.ends_with(|last: char| last.is_ascii_digit())
}

/// Whether the line starts as a sentence does, with a word that no operator follows.
pub(super) fn starts_as_prose(line: &str) -> bool {
    let mut parts = line.split_whitespace().map(|part| part.trim_end_matches([':', ',', '.']));
    let first = parts.next().unwrap_or_default();
    let second = parts.next();
    // A formula with a misspelt operator starts like prose too.
    let formal = words(line).filter(|word| is_numbered_name(word) || is_operator(word)).count();
    3 * formal < 2 * words(line).count()
        && first.chars().all(|symbol| symbol.is_alphabetic() || symbol == '-')
        && !is_operator(first)
        && !second.is_some_and(is_operator)
        && (first.chars().count() > 2 || second.is_some_and(is_prose))
}
