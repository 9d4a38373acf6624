"""A formula."""

import functools
from typing import Any

from . import _native
from ._function import Function

ON_ONE_THREAD: dict[str, Any] = {"threads": 1}


class Tree(str):
    """A formula, in the paper's notation. It is a string that a notebook draws as a tree.

    It is made from text in any notation that gpcons reads, or from a Function. A tree from an
    experiment or a file remembers the additional variables that it is over, even those that it does
    not name, and `prove`, `test` and `apply` go by them.

    >>> Tree("v0 ? f0 : f1 ^ v1")
    'IF(v0, f0, (f1 XOR v1))'
    """

    _shape: dict[str, Any]

    def __new__(cls, formula: str | Function) -> "Tree":
        if isinstance(formula, Tree):
            return formula
        if not isinstance(formula, str | Function):
            raise TypeError(f"cannot make a Tree of a value of type {type(formula).__name__}")
        operand = formula._table if isinstance(formula, Function) else formula
        return cls._of(_native.parse(operand, ON_ONE_THREAD)["expr"])

    @classmethod
    def _of(cls, text: str, shape: dict[str, Any] | None = None) -> "Tree":
        """From text that gpcons wrote."""
        tree = super().__new__(cls, text)
        tree._shape = {key: value for key, value in (shape or {}).items() if key[0] != "_"}
        return tree

    @functools.cached_property
    def _parsed(self) -> dict[str, Any]:
        return dict(_native.parse(self, ON_ONE_THREAD))

    @property
    def size(self) -> int:
        """The number of nodes, leaves included."""
        return int(self._parsed["size"])

    @property
    def terminals(self) -> list[str]:
        """The names in it: seeds first, then variables."""
        return list(self._parsed["terminals"])

    def write(self, to: str) -> str:
        """It in another notation: paper, prefix, anf, sop, pla, blif, verilog, latex or dot."""
        return _native.write(self, ON_ONE_THREAD | {"to": to})

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self)._of, (str(self), self._shape)

    def _repr_svg_(self) -> str | None:
        return _native.draw(self, ON_ONE_THREAD)
