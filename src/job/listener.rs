//! How a job reaches its user while it runs.

use crate::corpus::runner::Progress;
use crate::error::Result;
use crate::input::Reader;
use crate::message::Message;

/// A file with a note on every line would bury everything else.
const MAX_NOTES: usize = 20;

pub(crate) trait Listener: Sync {
    /// Something that was assumed or passed over.
    fn note(&self, note: Message);

    /// What was taken by default, or read from a text whose form was not given.
    fn account(&self, account: Message);

    /// Shows how the runs of experiments go, until it is dropped.
    fn watch_runs(&self) -> Box<dyn Progress>;

    /// Shows how many of so many functions are done, until it is dropped. It hears of each further
    /// few.
    fn watch_functions(&self, count: usize) -> Box<dyn Fn(usize) + Sync>;
}

impl dyn Listener + '_ {
    /// Reads with this reader, and passes on its notes even if the reading fails.
    pub(crate) fn reading<T>(
        &self,
        mut reader: Reader,
        read: impl FnOnce(&mut Reader) -> Result<T>,
    ) -> Result<T> {
        let result = read(&mut reader).and_then(|read| reader.check_obeyed().map(|()| read));
        let left_out = reader.notes.len().saturating_sub(MAX_NOTES);
        reader.notes.into_iter().take(MAX_NOTES).for_each(|note| self.note(note));
        if left_out > 0 {
            self.note(format!("and {left_out} more notes").into());
        }
        reader.accounts.into_iter().take(MAX_NOTES).for_each(|account| self.account(account));
        result
    }
}
