//! Files of functions, which commands take as seeds and leave for each other.

use std::path::{Path, PathBuf};

use super::listener::Listener;
use crate::boolean::TruthTable;
use crate::error::{Context, Result, bail};
use crate::evolve::{Wanted, read_seed_file};
use crate::input::{ReadOptions, Reader, Selection, unambiguous_hex};
use crate::message::setting;

/// Where a user's own seeds are.
pub(crate) enum SeedSource {
    None,
    File {
        path: PathBuf,
        options: ReadOptions,
        selection: Selection,
        /// For a command whose own `vars` is something else: the flag for that of `options`.
        vars_flag: Option<&'static str>,
    },
    #[cfg(feature = "python")]
    Functions(Vec<crate::input::Found>),
}

impl SeedSource {
    pub(crate) fn of(path: Option<PathBuf>, options: ReadOptions, selection: Selection) -> Self {
        path.map_or(Self::None, |path| Self::File { path, options, selection, vars_flag: None })
    }

    pub(super) fn seeds(self, wanted: Wanted, listener: &dyn Listener) -> Result<Vec<TruthTable>> {
        match self {
            Self::None => Ok(Vec::new()),
            Self::File { path, options, selection, vars_flag } => {
                let mut reader = Reader::new(options);
                reader.selection = selection;
                reader.vars_flag = vars_flag;
                listener.reading(reader, |reader| read_seed_file(&path, wanted, reader))
            }
            #[cfg(feature = "python")]
            Self::Functions(functions) => wanted.checked(functions),
        }
    }
}

/// A function as an entry of a seed file: on a line, under a comment.
pub(crate) fn entry(comment: &str, table: &TruthTable) -> String {
    let comment: String = comment.lines().map(|line| format!("# {line}\n")).collect();
    format!("{comment}{}\n", unambiguous_hex(table))
}

/// Writes a new file; one that is there with other content is never replaced.
pub(crate) fn save(path: &Path, content: &str) -> Result<()> {
    if std::fs::read(path).is_ok_and(|old| !content.as_bytes().starts_with(&old)) {
        let fault = format!("{} holds other functions, and is left as it is", path.display());
        bail!(Conflict, [fault, "; move it, or choose another ", setting("path").flagged("out")]);
    }
    std::fs::write(path, content).cannot("write", path)
}
