//! What all readers share: the user's choices, and the notes to pass back.

use super::text::{Line, Text};
use crate::message::Message;
use crate::words::excerpt;

/// How to read, and what the reader has to tell the user.
#[derive(Default)]
pub(crate) struct Reader {
    /// Read `a XNOR b` as `NOT(a) OR b`.
    pub xnor_implies: bool,
    /// What was passed over or assumed.
    pub notes: Vec<Message>,
}

impl Reader {
    pub(crate) fn note(&mut self, note: impl Into<Message>) {
        self.notes.push(note.into());
    }

    pub(super) fn note_title(&mut self, text: &Text, title: Line) {
        self.note(format!("{}: took {} as a title", text.place(title.number), excerpt(title.text)));
    }
}
