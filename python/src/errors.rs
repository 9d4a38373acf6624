//! Failures and panics as the exceptions of `gpcons._errors`.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use gpcons::ErrorKind;
use pyo3::prelude::*;

/// What an exception is made from, which needs no GIL.
pub(crate) struct Failure {
    class: &'static str,
    message: String,
    /// The operating system's number for it.
    errno: Option<i32>,
}

pub(crate) type Outcome<T> = Result<T, Failure>;

impl Failure {
    pub(crate) fn of_kind(kind: ErrorKind, message: impl ToString) -> Self {
        let class = match kind {
            ErrorKind::Input => "InputError",
            ErrorKind::Setting => "SettingError",
            ErrorKind::Limit => "LimitError",
            ErrorKind::Io => "FileError",
            ErrorKind::Conflict => "ConflictError",
            ErrorKind::Internal => "InternalError",
            _ => "Error",
        };
        Self { class, message: message.to_string(), errno: None }
    }

    pub(crate) fn of_panic(panic: Box<dyn Any + Send>) -> Self {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or_default();
        Self::of_kind(ErrorKind::Internal, format!("internal error: {text}; please report this"))
    }

    pub(crate) fn exception(self, py: Python<'_>) -> PyErr {
        let made = py.import("gpcons._errors").and_then(|module| {
            module.call_method1("exception", (self.class, self.message, self.errno))
        });
        made.map_or_else(|error| error, PyErr::from_value)
    }
}

impl From<gpcons::Error> for Failure {
    fn from(error: gpcons::Error) -> Self {
        let source = std::error::Error::source(&error);
        let errno =
            source.and_then(|source| source.downcast_ref::<std::io::Error>()?.raw_os_error());
        Self { errno, ..Self::of_kind(error.kind(), &error) }
    }
}

impl From<serde_json::Error> for Failure {
    fn from(error: serde_json::Error) -> Self {
        Self::of_kind(ErrorKind::Internal, error)
    }
}

/// Does a quick step in the caller's thread.
pub(crate) fn guarded<T>(py: Python<'_>, step: impl FnOnce() -> Outcome<T>) -> PyResult<T> {
    let outcome = catch_unwind(AssertUnwindSafe(step)).map_err(Failure::of_panic);
    outcome.flatten().map_err(|failure| failure.exception(py))
}
