"""Exceptions by kind, and notes as warnings."""

import errno
import os
import sys
import warnings


class Error(Exception):
    """Any failure of gpcons."""


class InputError(Error, ValueError):
    """A formula, a function or a file is malformed, or does not fit its use."""


class SettingError(Error, ValueError):
    """A keyword is out of its range, or contradicts another."""


class LimitError(Error, ValueError):
    """The input is well formed, but past one of gpcons's limits."""


class FileError(Error, OSError):
    """The operating system refused something; `errno` has its answer."""


class MissingFileError(FileError, FileNotFoundError):
    """There is no such file."""


class ConflictError(Error):
    """A file holds other results, or another process is writing it."""


class InternalError(Error, RuntimeError):
    """gpcons failed one of its own checks. This is a bug."""


class Note(UserWarning):
    """Something that gpcons assumed or passed over."""


def exception(name: str, message: str, number: int | None) -> Error:
    """The compiled part makes its exceptions here."""
    error: Error = (MissingFileError if number == errno.ENOENT else globals()[name])(message)
    if isinstance(error, OSError):
        error.errno = number
    return error


def note(text: str) -> None:
    """Warns at the user's own line, however deep in the package the note arises."""
    level = 1
    frame = sys._getframe()
    while frame.f_back and frame.f_code.co_filename.startswith(os.path.dirname(__file__) + os.sep):
        frame = frame.f_back
        level += 1
    warnings.warn(text, Note, stacklevel=level)
