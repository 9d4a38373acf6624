//! The crate's one error type, and the ways to raise it.

use std::fmt::{self, Display};
use std::io;
use std::ops::RangeInclusive;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::Path;
use std::sync::Arc;

use crate::message::{Message, Setting, message};

/// What sort of failure an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A formula, a function or a file is malformed, or does not fit its use.
    Input,
    /// A setting is out of its range, or contradicts another.
    Setting,
    /// The input is well formed, but past one of gpcons's limits.
    Limit,
    /// The operating system refused something; the error's `source()` has its answer.
    Io,
    /// A file holds other results, or another process is writing it.
    Conflict,
    /// Another program, such as Slurm, failed or left work undone.
    External,
    /// gpcons failed one of its own checks. This is a bug.
    Internal,
    /// The caller stopped the work, through a [`Control`](crate::Control).
    Stopped,
}

/// A failure, described for a person: the place, the cause and, if there is one, the remedy.
///
/// ```
/// let error = gpcons::build(99, &[], 0).unwrap_err();
/// assert_eq!(error.kind(), gpcons::ErrorKind::Setting);
/// assert_eq!(error.to_string(), "`vars` must be from 3 to 24, not 99");
/// ```
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    message: Message,
    source: Option<Arc<dyn std::error::Error + Send + Sync>>,
}

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

// The source is only ever read, so a panic cannot leave it half changed.
impl UnwindSafe for Error {}
impl RefUnwindSafe for Error {}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<Message>) -> Self {
        let mut message = message.into();
        if kind == ErrorKind::Internal {
            message = message!("internal error: ", message, "; please report this, with its input");
        }
        Self { kind, message, source: None }
    }

    /// A state that gpcons cannot be in, unless it has a bug.
    pub(crate) fn internal(what: &str) -> Self {
        Self::new(ErrorKind::Internal, what)
    }

    /// Another library's failure, in its own words.
    pub(crate) fn caused_by(
        kind: ErrorKind,
        source: impl std::error::Error + Send + Sync + 'static,
    ) -> Self {
        Self::new(kind, source.to_string()).with_source(source)
    }

    pub(crate) fn with_source(
        self,
        source: impl std::error::Error + Send + Sync + 'static,
    ) -> Self {
        Self { source: Some(Arc::new(source)), ..self }
    }

    /// What sort of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn message(&self) -> &Message {
        &self.message
    }

    /// The same failure, with its place in front.
    pub(crate) fn at(self, place: impl Display) -> Self {
        self.after(format!("{place}: "))
    }

    /// The same failure, with more said before it.
    pub(crate) fn after(self, opening: impl Into<Message>) -> Self {
        Self { message: message!(opening.into(), self.message), ..self }
    }

    /// The same failure, with more said after it.
    pub(crate) fn followed_by(self, ending: impl Into<Message>) -> Self {
        Self { message: message!(self.message, ending.into()), ..self }
    }

    /// What the operating system answered, if the failure is its doing.
    pub(crate) fn io_kind(&self) -> Option<io::ErrorKind> {
        self.source.as_ref()?.downcast_ref::<io::Error>().map(io::Error::kind)
    }
}

impl Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message.fmt(out)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.source.as_deref()?)
    }
}

/// Returns an [`Error`] of the given kind. The text is a format string with its arguments, or a
/// list in brackets of texts and settings.
macro_rules! bail {
    ($kind:ident, [$($piece:expr),+ $(,)?] $(,)?) => {
        return Err($crate::error::Error::new(
            $crate::error::ErrorKind::$kind,
            $crate::message::message!($($piece),+),
        ))
    };
    ($kind:ident, $($text:tt)+) => {
        return Err($crate::error::Error::new($crate::error::ErrorKind::$kind, format!($($text)+)))
    };
}
pub(crate) use bail;

/// A failure that has an [`ErrorKind`]. Unlike `From`, this adds nothing to the public interface.
pub(crate) trait Cause {
    fn into_error(self) -> Error;
}

impl Cause for Error {
    fn into_error(self) -> Error {
        self
    }
}

impl Cause for io::Error {
    fn into_error(self) -> Error {
        Error::caused_by(ErrorKind::Io, self)
    }
}

/// Adds the place to a failure.
pub(crate) trait Context<T>: Sized {
    fn at(self, place: impl Display) -> Result<T>;

    /// For file operations: "cannot `action` `path`: cause".
    fn cannot(self, action: &str, path: &Path) -> Result<T> {
        self.at(format_args!("cannot {action} {}", path.display()))
    }
}

impl<T, E: Cause> Context<T> for std::result::Result<T, E> {
    fn at(self, place: impl Display) -> Result<T> {
        self.map_err(|cause| cause.into_error().at(place))
    }
}

/// For a value that is missing only if gpcons has a bug. A default in its place would hide that.
pub(crate) trait OrInternal<T> {
    fn or_internal(self, what: &str) -> Result<T>;
}

impl<T> OrInternal<T> for Option<T> {
    fn or_internal(self, what: &str) -> Result<T> {
        self.ok_or_else(|| Error::internal(what))
    }
}

/// Refuses a setting outside its range, naming both.
pub(crate) fn check_range<T: PartialOrd + Display>(
    setting: Setting,
    value: T,
    range: RangeInclusive<T>,
) -> Result<()> {
    if !range.contains(&value) {
        let rule = format!(" must be from {} to {}, not {value}", range.start(), range.end());
        bail!(Setting, [setting, rule]);
    }
    Ok(())
}

/// A value as one line of JSON.
pub(crate) fn to_json(value: &impl serde::Serialize) -> Result<String> {
    serde_json::to_string(value)
        .map_err(|cause| Error::caused_by(ErrorKind::Internal, cause).at("cannot write JSON"))
}
