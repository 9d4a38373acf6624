//! Numbers and arrays as programming languages write them, brought to one spelling.

use std::borrow::Cow;
use std::sync::LazyLock;

use num_bigint::BigUint;
use regex::{Captures, Regex};

use super::text::Line;

/// A wider literal must have all its digits, or a few bytes could stand for megabytes.
const MAX_PADDED_BITS: usize = 1024;

/// A pattern of this crate's own. The tests compile each, so none can fail on a user's input.
pub(super) fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("a built-in pattern is valid")
}

/// `16'h88` is `0x0088`, and `4'b11` is `0b0011`. `None` if the digits do not fit the width.
fn sized(width: usize, base: &str, digits: &str) -> Option<String> {
    let digits = digits.replace('_', "");
    let radix = match base {
        "b" | "B" => 2,
        "d" | "D" if digits.len() <= MAX_PADDED_BITS => 10,
        "h" | "H" => 16,
        _ => return None,
    };
    let number = BigUint::parse_bytes(digits.as_bytes(), radix)?;
    if number.bits() > width as u64 || width > MAX_PADDED_BITS.max(4 * digits.len()) {
        return None;
    }
    let padded =
        |digits: String, length: usize| "0".repeat(length.saturating_sub(digits.len())) + &digits;
    Some(match width {
        1 => number.to_string(),
        _ if radix == 2 || width == 2 => format!("0b{}", padded(number.to_str_radix(2), width)),
        _ => format!("0x{}", padded(number.to_str_radix(16), width.div_ceil(4))),
    })
}

fn respelt(found: &Captures) -> String {
    let part = |name| found.name(name).map(|part| part.as_str());
    if let [Some(width), Some(base), Some(digits)] = ["width", "base", "digits"].map(part) {
        let number = width.parse().ok().and_then(|width| sized(width, base, digits));
        return number.unwrap_or_else(|| found[0].to_owned());
    }
    match (part("hex").or(part("based")), part("typed")) {
        (Some(digits), _) => format!("0x{}", digits.replace('_', "")),
        (None, Some(number)) => number.to_owned(),
        (None, None) if &found[0] == "=>" => ":".to_owned(),
        (None, None) if found[0].ends_with('(') => "(".to_owned(),
        (None, None) => " ".to_owned(),
    }
}

/// The text with each literal as `0x..` or `0b..`, and without casts and comments.
pub(super) fn plain(text: &str) -> Cow<'_, str> {
    static FOREIGN: LazyLock<Regex> = LazyLock::new(|| {
        pattern(
            r#"(?x-u)
            \b (?<width>[0-9]+) ' (?<base>[bBdDhH]) (?<digits>[0-9a-fA-F_]+)    # Verilog
            | ^ \s* \. [A-Z_]+ \(                                               # its .INIT(
            | \b [xX] " (?<hex>[0-9a-fA-F_]+) "                                 # VHDL
            | \b 16 \# (?<based>[0-9a-fA-F_]+) \#
            | => | (?: ^ | [\s,] ) -- \s (?u:.)* $
            | \( (?: byte | char | short | int | u?int[0-9]+(?:_t)? ) \)        # Java and C
            | /\* (?u:.)*? (?: \*/ | $ )
            | \b (?<typed> 0x[0-9a-fA-F]+ | [0-9]+ ) _? u (?: 8 | 16 | 32 ) \b  # Rust
            "#,
        )
    });
    // Most lines have none of this, and the search would take longer than reading them.
    if !text.bytes().any(|byte| b"'\"#=(*u".contains(&byte)) && !text.contains("--") {
        return text.into();
    }
    FOREIGN.replace_all(text, respelt)
}

/// What follows an array's type, such as Go's `[16]byte` and Java's `new int[]`.
pub(super) fn after_type(rest: Line<'_>) -> Line<'_> {
    static TYPE: LazyLock<Regex> = LazyLock::new(|| {
        pattern(
            r"(?-u)^(?:new\s+\w+\s*(?:\[\w*\]\s*)+|(?:\[[\w.]*\])+[a-z]\w*\s*|vec!|&|')([{\[]|$)",
        )
    });
    let may_have_one = rest.text.starts_with(['n', '[', 'v', '&', '\'']);
    let opening = may_have_one.then(|| TYPE.captures(rest.text)?.get(1)).flatten();
    opening.map_or(rest, |opening| rest.part(opening.start()..rest.text.len()))
}

/// The bits of `0b0110`.
pub(super) fn binary_digits(word: &str) -> Option<&str> {
    let digits = word.strip_prefix("0b").or_else(|| word.strip_prefix("0B"))?;
    (!digits.is_empty() && digits.bytes().all(|digit| matches!(digit, b'0' | b'1')))
        .then_some(digits)
}
