//! The crate's one error type.

use std::{fmt::Display, io, path::Path};

/// A failure, described for a person: the place, the cause and, if there is one, the remedy.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    message: String,
    closed_pipe: bool,
}

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), closed_pipe: false }
    }

    pub(crate) fn output(cause: io::Error) -> Self {
        Self {
            message: format!("cannot write to standard output: {cause}"),
            closed_pipe: cause.kind() == io::ErrorKind::BrokenPipe,
        }
    }

    pub(crate) fn is_closed_pipe(&self) -> bool {
        self.closed_pipe
    }
}

/// Returns an [`Error`] with a formatted message.
macro_rules! bail {
    ($($message:tt)*) => {
        return Err($crate::error::Error::new(format!($($message)*)))
    };
}
pub(crate) use bail;

/// Adds the place to a failure.
pub(crate) trait Context<T>: Sized {
    fn at(self, place: impl Display) -> Result<T>;

    /// For file operations: "cannot `action` `path`: cause".
    fn cannot(self, action: &str, path: &Path) -> Result<T> {
        self.at(format_args!("cannot {action} {}", path.display()))
    }
}

impl<T, E: Display> Context<T> for std::result::Result<T, E> {
    fn at(self, place: impl Display) -> Result<T> {
        self.map_err(|cause| Error::new(format!("{place}: {cause}")))
    }
}

/// Refuses a setting outside its range, naming both.
pub(crate) fn check_range<T: PartialOrd + Display>(
    name: &str,
    value: T,
    range: std::ops::RangeInclusive<T>,
) -> Result<()> {
    if !range.contains(&value) {
        bail!("{name} must be from {} to {}, not {value}", range.start(), range.end());
    }
    Ok(())
}
