//! Small helpers for the sentences that gpcons prints.

/// The characters of a user's text that a message quotes.
const EXCERPT_LENGTH: usize = 30;

/// A user's text with spaces for its control characters, so that it cannot leave a line or a
/// comment.
pub(crate) fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// A place, with any label after it.
pub(crate) fn heading(source: &str, label: Option<&str>) -> String {
    one_line(&label.map_or_else(|| source.to_owned(), |label| format!("{source} ({label})")))
}

/// The start of a user's text, fit to quote in a message.
pub(crate) fn excerpt(text: &str) -> String {
    let start: String = text.chars().take(EXCERPT_LENGTH).collect();
    let ending = if start.len() < text.len() { ".." } else { "" };
    format!("`{}{ending}`", one_line(&start))
}

/// "1 tree", "2 trees".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    if count == 1 {
        return format!("1 {noun}");
    }
    let ending = if noun.ends_with(['s', 'x']) { "es" } else { "s" };
    format!("{count} {noun}{ending}")
}

/// A figure for a table, to four decimals or four digits, whichever shows more.
pub(crate) fn rounded(value: f64) -> String {
    if value != 0.0 && !(1e-4..1e15).contains(&value.abs()) {
        return format!("{value:.3e}");
    }
    let decimals = (4..8).find(|&more| value.abs() >= 10f64.powi(3 - more)).unwrap_or(4) as usize;
    let text = format!("{:.decimals$}", value + 0.0);
    text.trim_end_matches('0').trim_end_matches('.').to_owned()
}
