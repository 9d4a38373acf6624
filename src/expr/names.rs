//! Which words can be a variable's name as they stand. Writers put any other name in quotes, and
//! the readers go by the same rules, so whatever is written reads back.

use super::node::Op;

/// What a reserved word means.
#[derive(Clone, Copy)]
pub(crate) enum Keyword {
    Op(Op),
    Nand,
    Nor,
    Constant(bool),
}

/// The meaning of a reserved word, in any letter case. Python reserves `and`, `or` and `not`, so
/// DEAP prints them with an underscore.
pub(crate) fn keyword(word: &str) -> Option<Keyword> {
    Some(match word.to_ascii_lowercase().as_str() {
        "or" | "or_" => Keyword::Op(Op::Or),
        "xor" | "xor_" => Keyword::Op(Op::Xor),
        "and" | "and_" => Keyword::Op(Op::And),
        "and2" => Keyword::Op(Op::And2),
        "xnor" => Keyword::Op(Op::Xnor),
        "not" | "not_" => Keyword::Op(Op::Not),
        "if" | "if_" | "ite" | "if_then_else" => Keyword::Op(Op::If),
        "nand" => Keyword::Nand,
        "nor" => Keyword::Nor,
        "0" | "false" => Keyword::Constant(false),
        "1" | "true" => Keyword::Constant(true),
        _ => return None,
    })
}

/// The letters, digits and underscores at the start of `text`.
pub(crate) fn leading_word(text: &str) -> &str {
    &text[..text.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_').count()]
}

/// A name at the start of some text.
pub(crate) struct Written {
    pub name: String,
    /// The bytes that it takes there.
    pub length: usize,
}

/// The digits in small type at the start of `text`, as plain ones.
fn small_digits(text: &str) -> String {
    let values = text.chars().map_while(|digit| (digit as u32).checked_sub('₀' as u32));
    values.map_while(|value| char::from_digit(value, 10)).collect()
}

/// A letter with a number in any spelling, `v0`, `v_0`, `v_{10}`, `v[0]` or `v₀`, as the plain name
/// `v0` or `v10`. It need not be the whole word.
pub(crate) fn indexed(text: &str) -> Option<Written> {
    let letter = text.chars().next().filter(char::is_ascii_alphabetic)?;
    let small = small_digits(&text[1..]);
    if !small.is_empty() {
        let length = 1 + small.len() * '₀'.len_utf8();
        return Some(Written { name: format!("{letter}{small}"), length });
    }
    [["", ""], ["_{", "}"], ["[", "]"], ["_", ""]].into_iter().find_map(|[open, close]| {
        let inside = text[1..].strip_prefix(open)?;
        let number = &inside[..inside.bytes().take_while(u8::is_ascii_digit).count()];
        (!number.is_empty() && inside[number.len()..].starts_with(close)).then(|| Written {
            name: format!("{letter}{number}"),
            length: 1 + open.len() + number.len() + close.len(),
        })
    })
}

/// Whether the whole word is one letter with a number.
pub(crate) fn is_indexed(word: &str) -> bool {
    indexed(word).is_some_and(|name| name.length == word.len())
}

/// The text cut into runs of digits and runs of anything else.
pub(crate) fn runs(text: &str) -> impl Iterator<Item = &[u8]> {
    text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit())
}

fn is_one_letter(run: &[u8]) -> bool {
    matches!(run, [letter] | [letter, b'_'] if letter.is_ascii_alphabetic())
}

/// Whether a word is several numbered letters, such as `x1x2`: in a paper, that is their product.
pub(crate) fn is_juxtaposition(word: &str) -> bool {
    runs(word).count() >= 4 && runs(word).step_by(2).all(is_one_letter)
}

/// Whether a variable's name reads back as itself without quotes.
pub(crate) fn is_plain_name(name: &str) -> bool {
    let is_subscripted = is_indexed(name) && name.contains('_');
    leading_word(name) == name
        && name.starts_with(|first: char| !first.is_ascii_digit())
        && keyword(name).is_none()
        && !is_subscripted
        && !is_juxtaposition(name)
}
