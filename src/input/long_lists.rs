//! Refuses a list that is past the limit in one pass over its bytes, before any reading tries it.

use super::text::{Fault, Text};
use crate::boolean::MAX_VARS;

const MAX_VALUES: usize = 1 << MAX_VARS;

/// A list goes on within a line or its brackets, after a comma, and down a column. With a size from
/// the user, a column may be several tables.
pub(super) fn check(text: &Text, has_size: bool) -> Result<(), Fault> {
    if text.content.len() <= MAX_VALUES {
        return Ok(());
    }
    let mut digits = 0;
    let (mut values, mut in_line, mut depth, mut start) = (0, 0, 0usize, 0);
    let mut before = b'\n';
    let mut last_sign = b'\n';
    for (at, byte) in text.content.bytes().enumerate() {
        let starts_word = matches!(before, b' ' | b',' | b'\n' | b'\t' | b'[' | b'(' | b'{');
        let mut ends_list = false;
        match byte {
            b'0'..=b'9' | b'-' | b'a'..=b'f' | b'A'..=b'F' | b'T' | b't' if starts_word => {
                values += 1;
                in_line += 1;
            }
            b'[' | b'(' | b'{' => (depth, ends_list) = (depth + 1, true),
            b']' | b')' | b'}' => (depth, ends_list) = (depth.saturating_sub(1), true),
            b'\n' => {
                ends_list = depth == 0 && last_sign != b',' && (in_line != 1 || has_size);
                in_line = 0;
            }
            b';' | b'+' | b'*' | b'=' => ends_list = true,
            _ => {}
        }
        digits = if byte.is_ascii_hexdigit() { digits + 1 } else { 0 };
        // A title may count too, and so does a `0b`.
        if values.max(digits) > MAX_VALUES + 2 {
            return Err(Fault::limit(
                start,
                format!("this list is past the limit of 2^{MAX_VARS} values"),
            ));
        }
        if ends_list {
            (values, start) = (0, at + 1);
        }
        before = byte;
        last_sign = if byte == b' ' { last_sign } else { byte };
    }
    Ok(())
}
