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

/// A letter with a subscript, `v_0`, `v_{10}` or `v[0]`, as the plain name `v0` or `v10`.
pub(crate) fn subscripted(text: &str) -> Option<Written> {
    let letter = text.chars().next().filter(char::is_ascii_alphabetic)?;
    [["_{", "}"], ["[", "]"], ["_", ""]].into_iter().find_map(|[open, close]| {
        let inside = text[1..].strip_prefix(open)?;
        let number = leading_word(inside);
        let numeric = !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit());
        (numeric && inside[number.len()..].starts_with(close)).then(|| Written {
            name: format!("{letter}{number}"),
            length: 1 + open.len() + number.len() + close.len(),
        })
    })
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
    leading_word(name) == name
        && !name.starts_with(|symbol: char| symbol.is_ascii_digit())
        && keyword(name).is_none()
        && subscripted(name).is_none()
        && !is_juxtaposition(name)
}
