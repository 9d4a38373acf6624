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
