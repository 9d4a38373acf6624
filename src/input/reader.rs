//! What all readers share: the user's choices, and the notes to pass back.

use std::path::Path;

use super::layout::Layout;
use super::options::ReadOptions;
use super::selection::{self, Selection};
use super::text::{Line, Text};
use crate::boolean::MAX_VARS;
use crate::error::{Result, bail};
use crate::expr::{Kind, Terminal};
use crate::message::{Message, Setting, message, setting};
use crate::words::{counted, excerpt};

/// How to read, and what the reader has to tell the user.
#[derive(Default)]
pub(crate) struct Reader {
    pub options: ReadOptions,
    pub selection: Selection,
    /// For a command whose own `vars` is something else: the flag for that of `options`.
    pub vars_flag: Option<&'static str>,
    /// Whether the command can use a function that leaves some rows open.
    pub takes_dont_cares: bool,
    /// What was passed over or assumed.
    pub notes: Vec<Message>,
    /// For each text whose form was told from itself and is not plain, what was read.
    pub accounts: Vec<Message>,
    /// Whether anything so far was read in the form that the user gave; `None` before anything is.
    has_obeyed: Option<bool>,
    /// The size of all truth tables so far.
    table_bits: usize,
    doubts: Doubts,
}

/// What has come up in the text at hand.
#[derive(Default)]
struct Doubts {
    /// The other forms that notes have named.
    suggested: Vec<Setting>,
    /// The sizes that its paragraphs of tables have as a whole, as far as two.
    paragraph_sizes: Vec<usize>,
    /// Says that a paragraph may be one wrapped table.
    wrapping: Option<Message>,
}

impl Reader {
    pub(crate) fn new(options: ReadOptions) -> Self {
        Self { options, ..Self::default() }
    }

    /// The part of a file that is to be read.
    pub(crate) fn open(&self, path: &Path) -> Result<Text> {
        self.selection.of(Text::read(path)?)
    }

    /// Hears how something that was read is written.
    pub(crate) fn has_read(&mut self, layout: Layout) {
        let obeys = self.options.form.is_none_or(|form| layout.obeys(form));
        self.has_obeyed = self.has_obeyed.max(Some(obeys));
    }

    /// Refuses a form that fits none of the input. With several inputs, it may be meant for one.
    pub(crate) fn check_obeyed(&self) -> Result<()> {
        if let Some(form) = self.options.form.filter(|_| self.has_obeyed == Some(false)) {
            bail!(
                Setting,
                [form.setting(), " fits nothing in this input, whose form is already clear"]
            );
        }
        Ok(())
    }

    /// The end of an error for a text in which nothing was found.
    pub(crate) fn remedy_for_nothing(&self) -> Message {
        match self.selection.pattern {
            Some(_) => message!(" that ", selection::match_setting(), " takes"),
            None if self.selection.is_given() => "".into(),
            None => selection::remedy(),
        }
    }

    pub(crate) fn note(&mut self, note: impl Into<Message>) {
        self.notes.push(note.into());
    }

    /// Notes the reading taken, and the setting for another; once for each text.
    pub(super) fn suggest(&mut self, taken: impl Into<Message>, other: Setting) {
        if !self.doubts.suggested.contains(&other) {
            self.doubts.suggested.push(other.clone());
            self.note(message!(taken.into(), ", add ", other));
        }
    }

    /// Hears of neighbouring lines of tables, with the note for them if they could be one table.
    pub(super) fn consider_wrapping(&mut self, bits: usize, note: Option<Message>) {
        let Doubts { paragraph_sizes, wrapping, .. } = &mut self.doubts;
        if paragraph_sizes.len() < 2 && !paragraph_sizes.contains(&bits) {
            paragraph_sizes.push(bits);
        }
        *wrapping = wrapping.take().or(note);
    }

    /// Wrapped tables are likely only if they would all have one size.
    pub(super) fn end_text(&mut self) {
        let Doubts { paragraph_sizes, wrapping, .. } = std::mem::take(&mut self.doubts);
        self.notes.extend(wrapping.filter(|_| paragraph_sizes.len() == 1));
    }

    /// One note for all lines of a text that are not data.
    pub(super) fn note_passed_over(&mut self, text: &Text, first: Line, count: usize) {
        let place = text.place(first.number);
        let quoted = excerpt(first.text.trim());
        if count == 1 && text.code_lines().next().is_some_and(|top| top.number == first.number) {
            return self.note(format!("{place}: took {quoted} as a title"));
        }
        self.note(format!(
            "{place}: passed over {} of notes, from {quoted}",
            counted(count, "line")
        ));
    }

    pub(super) fn vars_setting(&self) -> Setting {
        setting("vars").flagged(self.vars_flag.unwrap_or("vars"))
    }

    /// Refuses don't cares, unless the command takes them. `what` has them.
    pub(super) fn check_dont_cares(&self, what: &str, inputs: &[Terminal]) -> Result<()> {
        if !self.takes_dont_cares {
            bail!(
                Input,
                "{what} has don't cares, so it is not one function, and this needs a complete \
                 one; give those rows a 0 or a 1, or let `gpcons simplify` choose them"
            );
        }
        if inputs.iter().any(|input| matches!(input.kind(), Kind::Half | Kind::Block)) {
            bail!(Input, "{what} has don't cares, which need inputs with plain names");
        }
        Ok(())
    }

    /// Refuses more truth tables than 256 of the largest size. A few bytes can stand for one.
    pub(super) fn count(&mut self, bits: usize) -> Result<()> {
        const MAX_BITS: usize = 256 << MAX_VARS;
        self.table_bits += bits;
        if self.table_bits > MAX_BITS {
            bail!(Limit, "the truth tables together are past the limit of {} MiB", MAX_BITS >> 23);
        }
        Ok(())
    }
}
