//! A document as GitHub-flavoured Markdown.

use itertools::Itertools;

use super::document::{Block, Cell, Table};

/// Text that renders as itself: no markup, no entity, no link.
fn escape(text: &str) -> String {
    let symbols =
        text.chars().map(|symbol| if symbol.is_control() { ' ' } else { symbol }).collect_vec();
    let mut escaped = String::new();
    for (at, &symbol) in symbols.iter().enumerate() {
        let is_word = |at: Option<usize>| {
            at.and_then(|at| symbols.get(at)).is_some_and(|symbol| symbol.is_alphanumeric())
        };
        match symbol {
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '&' => escaped.push_str("&amp;"),
            '_' if is_word(at.checked_sub(1)) && is_word(Some(at + 1)) => escaped.push(symbol),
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

fn table(table: &Table) -> String {
    let line = |cells: Vec<String>| format!("| {} |", cells.join(" | "));
    let rule = (0..table.header.len())
        .map(|column| if table.is_numeric(column) { "--:" } else { "---" }.to_owned());
    let head = [line(table.header.iter().map(|name| escape(name)).collect()), line(rule.collect())];
    head.into_iter()
        .chain(table.rows.iter().map(|row| line(row.iter().map(cell).collect())))
        .join("\n")
}

pub(super) fn render(blocks: &[Block]) -> String {
    let block = |block: &Block| match block {
        Block::Heading(level, text) => format!("{} {}", "#".repeat(*level), escape(text)),
        Block::Lead(text) => format!("**{}**", escape(text)),
        Block::Paragraph(text) => escape(text),
        Block::Preformatted(text) => format!("{0}\n{text}\n{0}", fence(text, 3)),
        Block::Table(content) => table(content),
        Block::Figures(figures) => figures
            .iter()
            .filter_map(|figure| {
                Some(format!("![{}](plots/{}.svg)", escape(&figure.caption), figure.file.as_ref()?))
            })
            .join("\n"),
        Block::Claim { claim, verdict, evidence } => {
            format!("- **{verdict}: {}** {}", escape(claim), escape(evidence))
        }
        Block::Folded(..) => String::new(),
    };
    blocks.iter().map(block).filter(|text| !text.is_empty()).join("\n\n") + "\n"
}
