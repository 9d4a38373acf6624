//! JSON Lines: what the commands print as JSON, and the start of an experiment file.

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::entry::{Content, Entry};
use super::files::Holding;
use super::options::{Form, ReadOptions};
use super::tables::single_table;
use super::text::{Fault, Line, Text};
use crate::error::{Context, Result};
use crate::expr::Expr;

/// The value of `format` in the first line of an experiment file.
pub(crate) const EXPERIMENT_FORMAT: &str = "gpcons-experiment";

/// Whether the text starts as an experiment file does, even if it stops short.
pub(crate) fn is_experiment(text: &Text) -> bool {
    let whole = text.content.trim();
    text.first_line().contains(EXPERIMENT_FORMAT)
        || (!whole.is_empty() && format!("{{\"format\":\"{EXPERIMENT_FORMAT}").starts_with(whole))
}

/// A brace also starts a list of values, but then no quoted key follows.
pub(crate) fn is_json(text: &Text) -> bool {
    let Some(first) = text.code_lines().next() else { return false };
    let Some(inside) = text.content[first.start..].trim_start().strip_prefix('{') else {
        return false;
    };
    let key = inside.trim_start().strip_prefix('"');
    key.is_some_and(|key| {
        key.split_once('"').is_none_or(|(_, after)| !after.trim_start().starts_with([',', '}']))
    })
}

/// One line of JSON, with a fault at its column.
pub(crate) fn parse_line<T: DeserializeOwned>(text: &Text, line: Line, remedy: &str) -> Result<T> {
    serde_json::from_str(line.text).map_err(|error| {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        let column =
            (0..error.column().max(1)).rfind(|&at| line.text.is_char_boundary(at)).unwrap_or(0);
        let message = format!("this line is damaged ({cause}); {remedy}");
        text.error(Fault::new(line.start + column, message)).with_source(error)
    })
}

/// What JSON found in a folder is meant to hold, be its first line whole or not.
pub(super) fn holding(text: &Text) -> Holding {
    let first = text.first_line();
    match serde_json::from_str::<serde_json::Value>(first) {
        Ok(value) if value.get("expr").is_some() => Holding::Trees,
        Ok(value) if value.get("hex").is_some() => Holding::Tables,
        Err(_) if text.name.ends_with(".jsonl") || first.contains("\"expr\"") => Holding::Trees,
        Ok(_) | Err(_) => Holding::SomethingElse,
    }
}

/// A line that a command printed. Its `hex` is in SageMath's order.
#[derive(Deserialize)]
struct Printed {
    expr: Option<Expr>,
    hex: Option<String>,
    vars: Option<usize>,
    label: Option<serde_json::Value>,
}

fn entry(text: &Text, line: Line) -> Result<Entry> {
    const REMEDY: &str = "each line must be a JSON object with an `expr` or a `hex`";
    let Printed { expr, hex, vars, label } = parse_line(text, line, REMEDY)?;
    let source = text.place(line.number);
    let content = match (hex, expr) {
        (Some(hex), _) => {
            let options = ReadOptions { vars, ..ReadOptions::default() };
            Content::Table {
                table: single_table(&hex, Form::Hex, options).at(&source)?,
                names: Vec::new(),
            }
        }
        (None, Some(expr)) => Content::Formula(expr),
        (None, None) => return Err(text.error(line.fault(REMEDY))),
    };
    let label = label.and_then(|label| label.as_str().map(str::to_owned));
    Ok(Entry { label, ..Entry::new(source, content) })
}

pub(super) fn entries(text: &Text) -> Result<Vec<Entry>> {
    text.code_lines().map(|line| entry(text, line)).collect()
}
