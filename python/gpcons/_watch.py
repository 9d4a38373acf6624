"""The progress of a long call, which the compiled part shows through a Watch."""

import sys
import time

QUIET_SECONDS = 1.0
"""A shorter call shows no progress."""
LINE_SECONDS = 30.0
"""The time between lines where a line cannot be rewritten, as in a log."""


class Watch:
    """Shows a call's progress on standard error."""

    def __init__(self, name: str, progress: bool) -> None:
        self.name = name
        self.start = time.monotonic()
        self.due = QUIET_SECONDS if progress and sys.stderr else float("inf")
        self.shown = ""

    def show(self, status: str) -> None:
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

    def clear(self) -> None:
        if self.shown:
            print("\r" + " " * len(self.shown) + "\r", end="", file=sys.stderr, flush=True)
