"""What all results share: they are values, and a notebook shows them as tables."""

import copy
import html
import inspect
import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

import numpy as np

T = TypeVar("T")

MAX_ROWS = 60
MAX_CELL = 120


def shortened(value: object) -> str:
    text = str(value)
    return text if len(text) <= MAX_CELL else text[:MAX_CELL] + ".."


def cell(value: object) -> str:
    """Users' names stay text: no markup, and nothing for a notebook to typeset."""
    text = html.escape("" if value is None else shortened(value))
    return f'<td style="text-align: left"><code>{text}</code></td>'


def table(header: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    head = "".join(f'<th style="text-align: left">{html.escape(name)}</th>' for name in header)
    body = "".join(f"<tr>{''.join(map(cell, row))}</tr>" for row in rows)
    return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"


class Record(Mapping[str, Any]):
    """A result. Its attributes are the JSON fields of its command; one that is absent is None.

    Records cannot be changed. They compare, hash and pickle by their fields. Each is also a
    mapping of those, so a list of records makes a `pandas.DataFrame`.
    """

    _shown: ClassVar[tuple[str, ...]] = ()
    """The fields for its row in a table; by default all."""
    _types: ClassVar[dict[str, Callable[..., Any]]] = {}
    """For the fields that are more than JSON: what makes them from that and the context."""
    _fields: dict[str, Any]
    _context: dict[str, Any]
    """What its trees are over."""
    _made: dict[str, Any]

    def __init__(self, fields: dict[str, Any], context: dict[str, Any] | None = None) -> None:
        self.__dict__.update(_fields=fields, _context=context or {}, _made={})

    def _field(self, name: str) -> Any:
        value = self._fields.get(name)
        if value is None or name not in self._types:
            return copy.deepcopy(value)
        make = self._types[name]
        if isinstance(value, list):
            return Rows(make(item, self._context) for item in value)
        return make(value, self._context)

    def _names(self) -> set[str]:
        """The fields that its class declares, and any further ones that it has."""
        declared = (name for base in type(self).__mro__ for name in inspect.get_annotations(base))
        return {name for name in declared if not name.startswith("_")} | set(self._fields)

    # A type checker is to go by the declarations alone.
    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            """A field is made on first use. Lists are copied, so changing one changes no record."""
            if name.startswith("_") or (name not in self._fields and name not in self._names()):
                raise AttributeError(f"a {type(self).__name__} has no field {name!r}")
            if name not in self._types:
                return self._field(name)
            if name not in self._made:
                self._made[name] = self._field(name)
            value = self._made[name]
            return Rows(value) if isinstance(value, Rows) else value

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self._names()})

    def to_dict(self) -> dict[str, Any]:
        """The fields as plain JSON values."""
        return copy.deepcopy(self._fields)

    def __getitem__(self, name: str) -> Any:
        return copy.deepcopy(self._fields[name])

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields)

    def __len__(self) -> int:
        return len(self._fields)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """To NumPy it is one object, and not the list of its names."""
        return np.fromiter([self], dtype=object).reshape(())

    def _columns(self) -> dict[str, object]:
        return {name: self._fields.get(name) for name in self._shown or self._fields}

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a {type(self).__name__} cannot be changed")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Record):
            return NotImplemented
        return type(self) is type(other) and self._fields == other._fields

    def __hash__(self) -> int:
        return hash(json.dumps(self._fields, sort_keys=True))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._fields, self._context)

    def __repr__(self) -> str:
        shown = (f"{name}={shortened(repr(value))}" for name, value in self._columns().items())
        return f"{type(self).__name__}({', '.join(shown)})"

    def _repr_html_(self) -> str | None:
        return table(["field", "value"], self._fields.items())


class Rows(list[T]):
    """A list of results, which a notebook shows as a table."""

    def _repr_html_(self) -> str:
        shown = self[:MAX_ROWS]
        rows = [getattr(row, "_columns", lambda row=row: {"value": row})() for row in shown]
        names = dict.fromkeys(name for row in rows for name in row)
        header = [name for name in names if any(row.get(name) is not None for row in rows)]
        text = table(header, ([row.get(name) for name in header] for row in rows))
        rest = len(self) - len(shown)
        return f"{text}<p>and {rest} more</p>" if rest else text
