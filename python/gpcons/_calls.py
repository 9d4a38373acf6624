"""The way into the compiled part: arguments as JSON, and progress and notes back."""

import json
import operator
import os
import sys
import time
from collections.abc import Iterable
from typing import Any

from . import _native
from ._errors import InputError, SettingError, note

Path = str | os.PathLike[str]

QUIET_SECONDS = 1.0
"""A shorter call shows no progress."""
LINE_SECONDS = 30.0
"""The time between lines where a line cannot be rewritten, as in a log."""
MAX_NOTES = 20
MAX_THREADS = 1024


class Watch:
    """Shows a call's progress on standard error, and turns its notes into warnings."""

    def __init__(self, name: str, progress: bool) -> None:
        self.name = name
        self.start = time.monotonic()
        self.due = QUIET_SECONDS if progress and sys.stderr else float("inf")
        self.shown = ""

    def __call__(self, status: str, notes: list[str]) -> None:
        pass_on(notes)
        seconds = time.monotonic() - self.start
        if seconds < self.due:
            return
        line = f"gpcons.{self.name}: {status}{', ' if status else ''}{seconds:.0f} s"
        if sys.stderr.isatty() or "ipykernel" in sys.modules:
            print("\r" + line.ljust(len(self.shown)), end="", file=sys.stderr, flush=True)
            self.shown = line
            self.due = seconds + 0.25
        else:
            print(line, file=sys.stderr, flush=True)
            self.due = seconds + LINE_SECONDS

    def __enter__(self) -> "Watch":
        return self

    def __exit__(self, *_: object) -> None:
        if self.shown:
            print("\r" + " " * len(self.shown) + "\r", end="", file=sys.stderr, flush=True)


def pass_on(notes: list[str]) -> None:
    for text in notes[:MAX_NOTES]:
        note(text)
    if len(notes) > MAX_NOTES:
        note(f"and {len(notes) - MAX_NOTES} more notes")


def plain(value: Any) -> Any:
    """What JSON lacks: paths, and the integers and truth values of NumPy and SageMath."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if type(value).__name__ in ("bool", "bool_"):
        return bool(value)
    return operator.index(value)


def checked_threads(threads: int | None) -> int | None:
    if threads is not None and not 1 <= operator.index(threads) <= MAX_THREADS:
        raise SettingError(f"`threads` must be from 1 to {MAX_THREADS}, not {threads}")
    return threads


def encoded(name: str, value: Any) -> str:
    try:
        text = json.dumps(value, default=plain, ensure_ascii=False, allow_nan=False)
        text.encode()
    except UnicodeError:
        raise InputError(f"`{name}` has characters that are not Unicode text") from None
    except (TypeError, ValueError) as cause:
        raise SettingError(f"`{name}` cannot be {value!r:.60}: {cause}") from None
    return f'"{name}":{text}'


def call(name: str, threads: int | None = 1, progress: bool = True, /, **arguments: Any) -> Any:
    """One of the calls in python/src/calls."""
    text = "{" + ",".join(encoded(key, value) for key, value in arguments.items()) + "}"
    with Watch(name, progress) as watch:
        return json.loads(_native.call(name, text, checked_threads(threads), watch))


def items_of(reading: dict[str, Any]) -> list[Any]:
    pass_on(reading["notes"])
    return list(reading["items"])


def listed(paths: Path | Iterable[Path]) -> list[Path]:
    """A flag that can be repeated takes one value or several."""
    return [paths] if isinstance(paths, str | os.PathLike) else list(paths)
