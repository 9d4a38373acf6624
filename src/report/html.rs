//! A document as one self-contained HTML page, without scripts.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::document::{Block, Cell, Table};

fn table(table: &Table) -> Markup {
    html! {
        div.wide { table {
            thead { tr { @for (column, name) in table.header.iter().enumerate() {
                th class=[table.is_numeric(column).then_some("n")] { (name) }
            } } }
            tbody { @for row in &table.rows { "\n" tr { @for cell in row {
                @match cell {
                    Cell::Text(text) => td { (text) },
                    Cell::Number(text) => td.n { (text) },
                    Cell::Code(text) => td { code { (text) } },
                }
            } } } }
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
                // A plot shrinks to fit a narrow screen; a tree scrolls, so that it stays legible.
                Block::Figures(figures) => div.figures { @for figure in figures {
                    figure {
                        div class=(if figure.file.is_some() { "plot" } else { "wide" }) { (PreEscaped(&figure.svg)) }
                        figcaption { (figure.caption) }
                    }
                } },
                Block::Claim { claim, verdict, evidence } => p.claim {
                    span.verdict data-is=(verdict) { (verdict) } b { (claim) } " " (evidence)
                },
                Block::Folded(summary, content) => details open[summary.starts_with("Class 1:")] { summary { (summary) } (blocks(content)) },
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
