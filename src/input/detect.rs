//! Tells from a text itself what form it has.

use super::entry::Entry;
use super::evidence::Leaning;
use super::files::Holding;
use super::listing;
use super::options::Form;
use super::prose::{self, Intent};
use super::reader::Reader;
use super::tables::Lone;
use super::text::{Line, Text};
use super::{ecf, foreign, formula, json, labels, pla, values};
use crate::error::Result;
use crate::message::{message, setting};
use crate::words::excerpt;

/// What follows any label.
fn content(line: Line<'_>) -> &str {
    let labelled = labels::split(line.part(0..line.code().len()));
    if labelled.is_remark() { "" } else { labelled.rest.text }
}

fn is_meant_as_formula(code: &str) -> bool {
    let is_table = code.len() > 1
        && values::is_meant_as_values(code)
        && !matches!(code.as_bytes(), [b'f', b'0'..=b'9']);
    match formula::read(code, false) {
        Ok(expr) => {
            !is_table && (expr.size() > 1 || !prose::is_prose(formula::without_ending(code)))
        }
        Err(_) => {
            let words = prose::words(code).count();
            let prose = prose::words(code).filter(|word| prose::is_prose(word)).count();
            !is_table && prose::intent(code) == Intent::Formula && words > 0 && 3 * prose <= words
        }
    }
}

pub(crate) fn holding(text: &Text) -> Holding {
    if json::is_json(text) {
        return json::holding(text);
    }
    if text.check().is_err() || foreign::check_file(text).is_err() {
        return Holding::SomethingElse;
    }
    let start = text.code_lines().take(100).map(content);
    let is_column =
        start.clone().take(4).filter(|code| values::Value::of(code).is_some()).count() == 4;
    if pla::is_pla(text)
        || ecf::is_log(text)
        || (!is_column && start.clone().any(is_meant_as_formula))
    {
        Holding::Trees
    } else if start.take(3).any(values::is_meant_as_values) {
        Holding::Tables
    } else {
        Holding::SomethingElse
    }
}

impl Reader {
    /// All functions and trees of a text, in any form.
    pub(crate) fn entries(&mut self, text: &Text, leaning: Leaning) -> Result<Vec<Entry>> {
        if json::is_json(text) {
            return json::entries(text);
        }
        foreign::check_file(text).map_err(|fault| text.error(fault))?;
        text.check()?;
        let may_be_trees = self.options.form.is_none_or(Form::is_formula);
        let trees = if may_be_trees && pla::is_pla(text) {
            pla::trees(text, self)
        } else if may_be_trees && ecf::is_log(text) {
            ecf::trees(text, self.options.xnor_implies)
        } else {
            return listing::entries(text, leaning, self);
        };
        Ok(trees.map_err(|fault| text.error(fault))?.into_iter().map(Entry::from).collect())
    }

    /// A text that was given directly. It is one formula if it can be, on however many lines.
    pub(crate) fn given(&mut self, text: &Text) -> Result<Vec<Entry>> {
        let one_line = Text::new(text.name.clone(), &text.content.replace('\n', " "));
        let is_formula = formula::read(&one_line.content, false);
        let word = one_line.content.trim();
        if is_formula.is_ok() && Lone::of(word) == Lone::Hex && self.options.form.is_none() {
            let taken = format!("{}: took {} as a variable's name", text.name, excerpt(word));
            self.note(message!(taken, "; a truth table goes after ", setting("hex")));
        }
        let mut entries =
            self.entries(if is_formula.is_ok() { &one_line } else { text }, Leaning::Formulas)?;
        match &mut entries[..] {
            [] => return is_formula.map(|_| entries).map_err(|fault| text.error(fault)),
            [only] if only.function_count() == 1 => only.source.clone_from(&text.name),
            _ => {}
        }
        Ok(entries)
    }
}
