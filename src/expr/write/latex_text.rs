//! Users' text in LaTeX: it must print as itself, under pdfLaTeX with no package for fonts.

use itertools::Itertools;

/// Lets TeX end the line here. The space ends the command's name.
pub(crate) const BREAK: &str = "\\allowbreak ";

/// The letters outside ASCII that LaTeX's default fonts can make, and which it reads from UTF-8.
const ACCENTED: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ\
    ĀāĂăĆćČčĎďĒēĚěĞğĪīİıŁłŃńŇňŌōŐőŒœŘřŚśŞşŠšŢţŤťŪūŮůŰűŹźŻżŽž";

/// The mathematics for a Greek letter or a common sign.
pub(super) fn symbol(character: char) -> Option<&'static str> {
    const GREEK: &str = "αβγδεζηθικλμνξοπρςστυφχψωΓΔΘΛΞΠΣΥΦΨΩ";
    const GREEK_NAMES: &str = r"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota
        \kappa \lambda \mu \nu \xi o \pi \rho \varsigma \sigma \tau \upsilon \varphi \chi \psi
        \omega \Gamma \Delta \Theta \Lambda \Xi \Pi \Sigma \Upsilon \Phi \Psi \Omega";
    const SIGNS: &str = "¬∧∨⊕⊙·×−±≤≥≠→₀₁₂₃₄₅₆₇₈₉";
    const SIGN_NAMES: &str = r"\lnot \land \lor \oplus \odot \cdot \times - \pm \le \ge \ne \to
        {}_0 {}_1 {}_2 {}_3 {}_4 {}_5 {}_6 {}_7 {}_8 {}_9";
    let position = GREEK.chars().chain(SIGNS.chars()).position(|known| known == character)?;
    GREEK_NAMES.split_whitespace().chain(SIGN_NAMES.split_whitespace()).nth(position)
}

/// Whether a character has to be shown by its number, as `[U+4E2D]`, for want of a font.
pub(crate) fn lacks_a_glyph(character: char) -> bool {
    !character.is_ascii() && !ACCENTED.contains(character) && symbol(character).is_none()
}

fn escape_character(character: char, escaped: &mut String) {
    match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => escaped.extend(['\\', character]),
        '\\' => escaped.push_str("\\textbackslash{}"),
        '^' => escaped.push_str("\\textasciicircum{}"),
        '~' => escaped.push_str("\\textasciitilde{}"),
        '<' => escaped.push_str("\\textless{}"),
        '>' => escaped.push_str("\\textgreater{}"),
        '|' => escaped.push_str("\\textbar{}"),
        // Only the typewriter font has a straight double quote.
        '"' => escaped.push_str("{\\ttfamily\\char34}"),
        // After `\\` in a table, these would be read as its arguments.
        '[' | ']' | '*' => escaped.extend(['{', character, '}']),
        _ if character.is_control() || character.is_whitespace() => escaped.push(' '),
        _ if lacks_a_glyph(character) => {
            *escaped += &format!("{{[}}U+{:04X}{{]}}", character as u32)
        }
        _ => match symbol(character) {
            Some(math) => *escaped += &format!("\\ensuremath{{{math}}}"),
            None => escaped.push(character),
        },
    }
}

/// Whether TeX would join the two characters into another, as it joins `--` into a dash.
fn is_ligature(first: char, second: char) -> bool {
    matches!([first, second], ['-', '-'] | ['\'', '\''] | ['`' | '!' | '?', '`'] | [',', ','])
}

/// Text that typesets as itself.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::new();
    let mut previous = ' ';
    for character in text.chars() {
        if is_ligature(previous, character) {
            escaped.push_str("\\kern0pt{}");
        }
        escape_character(character, &mut escaped);
        previous = character;
    }
    escaped
}

/// A word that may be too long for a line, cut into pieces of `length` characters. Each piece is
/// typeset by `set`, and the line may end between any two.
pub(crate) fn in_pieces(word: &str, length: usize, set: impl Fn(&str) -> String) -> String {
    word.chars().chunks(length).into_iter().map(|piece| set(&String::from_iter(piece))).join(BREAK)
}

/// A sentence that typesets as itself, and whose longest words fit a narrow column.
pub(crate) fn prose(text: &str) -> String {
    const PIECE: usize = 24;
    let words = text.split([' ', '\n']).map(|word| {
        in_pieces(word, if word.contains(lacks_a_glyph) { PIECE / 8 } else { PIECE }, escape)
    });
    words.collect_vec().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn characters_beyond_ascii_become_commands_or_numbers() {
        assert_eq!(escape("α é 中"), "\\ensuremath{\\alpha} é {[}U+4E2D{]}");
        assert_eq!(
            ['ω', 'Ω', '¬', '₉'].map(symbol),
            ["\\omega", "\\Omega", "\\lnot", "{}_9"].map(Some)
        );
        assert_eq!(escape("--out"), "-\\kern0pt{}-out");
    }
}
