//! A document as GitHub-flavoured Markdown.

use itertools::Itertools;

use super::document::{Block, Cell, Figure, Table};
use crate::words::one_line;

/// Whether the character at `at` has a letter or a digit on both sides.
fn is_within_a_word(symbols: &[char], at: usize) -> bool {
    at > 0
        && symbols[at - 1].is_alphanumeric()
        && symbols.get(at + 1).is_some_and(|next| next.is_alphanumeric())
}

/// Text that renders as itself: no markup, no entity, no link.
fn escape(text: &str) -> String {
    let symbols = one_line(text).chars().collect_vec();
    let mut escaped = String::new();
    for (at, &symbol) in symbols.iter().enumerate() {
        match symbol {
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '&' => escaped.push_str("&amp;"),
            '_' if is_within_a_word(&symbols, at) => escaped.push(symbol),
            ':' if symbols.get(at + 1) == Some(&'/') => escaped.push_str("\\:"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '#' | '~' | '$' | '@' => {
                escaped.extend(['\\', symbol])
            }
            _ => escaped.push(symbol),
        }
    }
    escaped
}

/// More backticks than any run of them in the text.
fn fence(text: &str, least: usize) -> String {
    "`".repeat(
        text.split(|symbol| symbol != '`').map(|run| run.len() + 1).max().unwrap_or(1).max(least),
    )
}

fn cell(cell: &Cell) -> String {
    match cell {
        Cell::Code(code)
            if !code.is_empty()
                && !code.contains(['`', '|', '<', '\\'])
                && !code.contains(char::is_control) =>
        {
            format!("`{code}`")
        }
        other => escape(other.as_str()),
    }
}

fn line(mut cells: impl Iterator<Item = String>) -> String {
    format!("| {} |", cells.join(" | "))
}

pub(super) fn table(table: &Table) -> String {
    let rule = (0..table.header.len())
        .map(|column| if table.is_numeric(column) { "--:" } else { "---" }.to_owned());
    let head = [line(table.header.iter().map(|name| escape(name))), line(rule)];
    head.into_iter().chain(table.rows.iter().map(|row| line(row.iter().map(cell)))).join("\n")
}

/// `None` for a figure that has no file.
fn image(figure: &Figure) -> Option<String> {
    Some(format!("![{}](plots/{}.svg)", escape(&figure.caption), figure.file.as_ref()?))
}

fn block(block: &Block) -> String {
    match block {
        Block::Heading(level, text) => format!("{} {}", "#".repeat(*level), escape(text)),
        Block::Lead(text) => format!("**{}**", escape(text)),
        Block::Paragraph(text) => escape(text),
        Block::Preformatted(text) => format!("{0}\n{text}\n{0}", fence(text, 3)),
        Block::Table(content) => table(content),
        Block::Figures(figures) => figures.iter().filter_map(image).join("\n"),
        Block::Claim { claim, verdict, evidence } => {
            format!("- **{verdict}: {}** {}", escape(claim), escape(evidence))
        }
        Block::Folded { .. } => String::new(),
    }
}

pub(super) fn render(blocks: &[Block]) -> String {
    blocks.iter().map(block).filter(|text| !text.is_empty()).join("\n\n") + "\n"
}
