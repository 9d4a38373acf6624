//! A document as one self-contained HTML page, without scripts.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::document::{Block, Cell, Figure, Table};

/// Longer text in a table's cell is a sentence, and may take several lines.
const MAX_UNWRAPPED: usize = 64;

/// A plot shrinks to fit a narrow screen; a tree scrolls, so that it stays legible.
fn figure(figure: &Figure) -> Markup {
    let class = if figure.file.is_some() { "plot" } else { "wide" };
    html! {
        figure {
            div class=(class) { (PreEscaped(&figure.svg)) }
            figcaption { (figure.caption) }
        }
    }
}

/// A cell carries its column's name, which a narrow screen shows in place of the header.
fn cell(name: &str, cell: &Cell) -> Markup {
    let class = match cell {
        Cell::Text(text) if text.len() > MAX_UNWRAPPED => Some("prose"),
        Cell::Number(_) | Cell::Missing => Some("n"),
        Cell::Text(_) | Cell::Verdict(_) | Cell::Code(_) => None,
    };
    html! {
        td class=[class] data-name=(name) {
            @match cell {
                Cell::Verdict(verdict) => span.verdict data-is=(verdict) { (verdict) },
                Cell::Code(text) => code { (text) },
                Cell::Text(_) | Cell::Number(_) | Cell::Missing => (cell.as_str()),
            }
        }
    }
}

fn table(table: &Table) -> Markup {
    html! {
        div.wide { table {
            thead { tr { @for (column, name) in table.header.iter().enumerate() {
                th class=[table.is_numeric(column).then_some("n")] { (name) }
            } } }
            tbody { @for row in &table.rows { "\n" tr {
                @for (name, content) in table.header.iter().zip(row) { (cell(name, content)) }
            } } }
        } }
    }
}

fn blocks(content: &[Block]) -> Markup {
    html! {
        @for block in content {
            @match block {
                Block::Heading(1, text) => h1 { (text) },
                Block::Heading(2, text) => h2 { (text) },
                Block::Heading(_, text) => h3 { (text) },
                Block::Lead(text) => p.lead { (text) },
                Block::Paragraph(text) => p { (text) },
                Block::Preformatted(text) => pre { (text) },
                Block::Table(content) => (table(content)),
                Block::Figures(all) => div.figures { @for each in all { (figure(each)) } },
                Block::Claim { claim, verdict, evidence } => p.claim {
                    span.verdict data-is=(verdict) { (verdict) } b { (claim) } " " (evidence)
                },
                Block::Folded { summary, starts_open, content } => details open[*starts_open] {
                    summary { (summary) }
                    (blocks(content))
                },
            }
            "\n"
        }
    }
}

pub(super) fn render(title: &str, content: &[Block]) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) }
                style { (PreEscaped(include_str!("style.css"))) }
            }
            body { "\n" (blocks(content)) }
        }
    };
    page.into_string() + "\n"
}
