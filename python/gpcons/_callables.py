"""The user's own code, as a condition or a score."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ._errors import SettingError
from ._function import Function
from ._native import Table

Code = Callable[[Function], Any]


@dataclass
class Wrapped:
    """A callable of a `Function`, in the form that the native module calls."""

    name: str
    call: Callable[[Table], float | None]


def as_condition(code: Code) -> Wrapped:
    name = str(getattr(code, "__name__", type(code).__name__))
    return Wrapped(name, lambda values: float(bool(code(Function(values)))))


def as_score(code: Code, name: str) -> Wrapped:
    def call(values: Table) -> float | None:
        result = code(Function(values))
        if isinstance(result, str | bytes | tuple | list):
            raise TypeError(f"a score is one number or None, not {result!r:.60}")
        return None if result is None else float(result)

    return Wrapped(name, call)


def stored_name(has_callable: bool, name: str | None, out: Any) -> str | None:
    """A file cannot hold code, so only the user's `name` can say that two callables are the same.

    Without one, the runs go to a file of their own, which no other call will take for its own.
    """
    if name is not None and not has_callable:
        raise SettingError("`name` names a callable, and none is given")
    if has_callable and name is None:
        return "unnamed" if out is None else f"unnamed-{secrets.token_hex(4)}"
    return name


def scoring(keywords: dict[str, Any]) -> tuple[Wrapped | None, dict[str, Any]]:
    """The score if it is code, and the keywords as the native module takes them."""
    score, target = keywords["score"], keywords["target"]
    if isinstance(target, str):
        raise SettingError(f"`target` cannot be {target!r}: it is a number")
    keywords = keywords | {"target": None, "target_score": target}
    name = stored_name(callable(score), keywords["name"], keywords["out"])
    if name is None:
        return None, keywords
    # Python runs one callable at a time, so further threads would mostly wait for each other.
    threads = 1 if keywords["threads"] is None else keywords["threads"]
    return as_score(score, name), keywords | {"score": None, "threads": threads}
