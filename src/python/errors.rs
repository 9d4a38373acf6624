//! Failures and panics as the exceptions of `gpcons._errors`.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::error::{Error, ErrorKind};

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        let class = match error.kind() {
            ErrorKind::Input => "InputError",
            ErrorKind::Setting => "SettingError",
            ErrorKind::Limit => "LimitError",
            ErrorKind::Io => "FileError",
            ErrorKind::Conflict => "ConflictError",
            ErrorKind::Internal => "InternalError",
            ErrorKind::External | ErrorKind::Stopped => "Error",
        };
        let source = std::error::Error::source(&error);
        let errno =
            source.and_then(|source| source.downcast_ref::<std::io::Error>()?.raw_os_error());
        Python::attach(|py| {
            let made = py.import("gpcons._errors").and_then(|module| {
                module.call_method1("exception", (class, error.to_string(), errno))
            });
            made.map_or_else(|error| error, Self::from_value)
        })
    }
}

pub(super) fn of_panic(panic: Box<dyn Any + Send>) -> Error {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    Error::internal(text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic"))
}

/// Does a step in the caller's thread, where pyo3's own exception for a panic would be no
/// `gpcons.Error`.
pub(super) fn guarded<T>(step: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(step)).map_err(of_panic)?
}

/// A Python string may hold lone surrogates, as after reading a file with the wrong encoding.
pub(super) fn unicode<'a>(text: &'a Bound<'_, PyString>) -> crate::Result<&'a str> {
    let fault = "the text has characters that are not Unicode";
    text.to_str().map_err(|_| Error::new(ErrorKind::Input, fault))
}
