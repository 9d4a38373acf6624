//! JSON Lines: what the commands print as JSON, and the start of an experiment file.

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::tables::{Form, Found, TableOptions};
use super::text::{Fault, Line, Text};
use crate::boolean::BitOrder;
use crate::error::{Context, Error, ErrorKind, Result};
use crate::expr::{Expr, Tree};

/// The value of `format` in the first line of an experiment file.
pub(crate) const EXPERIMENT_FORMAT: &str = "gpcons-experiment";

/// Whether the text starts as an experiment file does, even if it stops short.
pub(crate) fn is_experiment(text: &Text) -> bool {
    let first = text.first_line();
    first.contains(EXPERIMENT_FORMAT)
        || (!first.is_empty() && format!("{{\"format\":\"{EXPERIMENT_FORMAT}").starts_with(first))
}

pub(crate) fn is_json(text: &Text) -> bool {
    text.first_line().starts_with('{')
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

/// Whether JSON found in a folder is meant to hold trees, be its first line whole or not.
pub(super) fn holds_trees(text: &Text) -> bool {
    let first = text.first_line();
    let is_something_else = serde_json::from_str::<serde_json::Value>(first)
        .is_ok_and(|value| value.get("expr").is_none());
    !is_something_else && (text.name.ends_with(".jsonl") || first.contains("\"expr\""))
}

/// The `expr` of each line.
pub(super) fn trees(text: &Text) -> Result<Vec<Tree>> {
    #[derive(Deserialize)]
    struct Entry {
        expr: Expr,
    }
    let trees = text.code_lines().map(|line| {
        let Entry { expr } =
            parse_line(text, line, "each line must be a JSON object with an `expr`")?;
        Ok(Tree::new(text.place(line.number), expr))
    });
    trees.collect()
}

/// The `hex` of one line, which is in SageMath's order.
fn table(text: &Text, line: Line) -> Result<Found> {
    #[derive(Deserialize)]
    struct Entry {
        hex: String,
        vars: Option<usize>,
    }
    let source = text.place(line.number);
    let Entry { hex, vars } = serde_json::from_str(line.text)
        .map_err(|cause| Error::caused_by(ErrorKind::Input, cause).at(&source))?;
    let options = TableOptions { order: BitOrder::Sage, form: Some(Form::Hex), vars };
    Ok(Found { table: options.table(&hex).at(&source)?, source })
}

pub(super) fn tables(text: &Text) -> Result<Vec<Found>> {
    text.code_lines().map(|line| table(text, line)).collect()
}
