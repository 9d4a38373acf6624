//! Tells from a text itself what form it has.

use super::entry::Entry;
use super::evidence::Leaning;
use super::files::Holding;
use super::layout::Layout;
use super::listing;
use super::options::Form;
use super::prose::{self, Intent};
use super::reader::Reader;
use super::tables::{Lone, single_table};
use super::text::{Line, Text};
use super::{
    account, circuits, ecf, foreign, formula, json, labels, long_lists, pla, sboxes, selection,
    values,
};
use crate::error::{Context, ErrorKind, Result};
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
    let is_circuit = !pla::is_pla(text) && circuits::format(text).is_some();
    if text.check().is_err() || foreign::check_file(text).is_err() || is_circuit {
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

/// Whether a text has words or columns, between which the user could choose.
fn has_other_text(text: &Text) -> bool {
    text.code_lines().take(1000).any(|line| {
        let code = line.only_code().start_of(1000);
        prose::words(code)
            .any(|word| word.len() > 3 && prose::is_prose(word) && values::strays(word) > 1)
    })
}

impl Reader {
    fn entries_by_form(&mut self, text: &Text, leaning: Leaning) -> Result<Vec<Entry>> {
        let laid_out = |entries: Vec<Entry>, layout| {
            entries.into_iter().map(|it| it.laid_out(layout)).collect()
        };
        if json::is_json(text) {
            return Ok(laid_out(json::entries(text)?, Layout::Stored));
        }
        long_lists::check(text, self.options.vars.is_some()).map_err(|fault| text.error(fault))?;
        foreign::check_file(text).map_err(|fault| text.error(fault))?;
        text.check()?;
        let may_be_trees = self.options.form.is_none_or(Form::is_formula);
        let (trees, layout) = if may_be_trees && pla::is_pla(text) {
            (pla::trees(text, self), Layout::Pla)
        } else if let Some(format) =
            circuits::format(text).filter(|_| !self.selection.is_given() && !pla::is_pla(text))
        {
            return circuits::entries(text, format, self);
        } else if may_be_trees && ecf::is_log(text) {
            (ecf::trees(text, self.options.xnor_implies), Layout::Stored)
        } else {
            return listing::entries(text, leaning, self).map_err(|error| {
                let is_open = leaning != Leaning::Formulas && !self.selection.is_given();
                let needs_remedy = is_open
                    && error.kind() == ErrorKind::Input
                    && !error.to_string().contains("`column`");
                if needs_remedy && has_other_text(text) {
                    error.followed_by(selection::remedy())
                } else {
                    error
                }
            });
        };
        let trees = trees.map_err(|fault| text.error(fault))?;
        Ok(laid_out(trees.into_iter().map(Entry::from).collect(), layout))
    }

    /// All functions and trees of a text, in any form.
    pub(crate) fn entries(&mut self, text: &Text, leaning: Leaning) -> Result<Vec<Entry>> {
        let entries = self.entries_by_form(text, leaning)?;
        entries.iter().for_each(|entry| self.has_read(entry.layout));
        if let Some(words) = account::in_words(&entries).filter(|_| self.options.form.is_none()) {
            self.accounts.push(format!("{}: read {words}", text.name).into());
        }
        Ok(entries)
    }

    /// The digits after `--hex` or `--bits`.
    pub(crate) fn given_table(&mut self, text: &Text, form: Form) -> Result<Entry> {
        let source = text.name.clone();
        let entry = if form == Form::Hex && self.options.form == Some(Form::Sbox) {
            let digits: String = values::words(&text.content).map(values::bare_digits).collect();
            sboxes::of_digits(source, &digits, self.options.vars)?
        } else {
            let table = single_table(&text.content, form, self.options).at(&source)?;
            Entry::of_table(source, table).laid_out(if form == Form::Hex {
                Layout::Hex
            } else {
                Layout::Bits
            })
        };
        self.has_read(entry.layout);
        sboxes::note_if_permutation(&entry, self);
        Ok(entry)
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
