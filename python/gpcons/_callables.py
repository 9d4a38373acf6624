"""The user's own code, as a condition or a score."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ._errors import SettingError, note
from ._function import Function
from ._native import Table


@dataclass
class Wrapped:
    """A callable of a `Function`, in the form that the native module calls."""

    code: Callable[[Function], Any]
    is_condition: bool

    @property
    def name(self) -> str:
        return str(getattr(self.code, "__name__", type(self.code).__name__))

    def call(self, values: Table) -> float | None:
        result = self.code(Function(values))
        if self.is_condition:
            return float(bool(result))
        return None if result is None else float(result)


def storage(has_callable: bool, name: str | None, out: Any) -> dict[str, Any]:
    """A file cannot hold code, so only the user's `name` can say that two callables are the same."""
    if name is not None and not has_callable:
        raise SettingError("`name` names a callable, and none is given")
    if has_callable and name is None:
        if out is not None:
            note("runs with a callable are stored only if you give it a `name`")
        return {"callable": "unnamed", "out": None}
    return {"callable": name}
