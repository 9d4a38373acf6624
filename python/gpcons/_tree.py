"""A formula."""

import functools
import os
from typing import Any

from ._calls import call
from ._errors import InputError, note
from ._function import Function


def parsed(texts: list[str], threads: int | None = 1) -> list[dict[str, Any]]:
    """Text is always a formula, so this says what to do if it was meant as a path."""
    paths = [text for text in texts if len(text) < 256 and os.path.exists(text)]
    hint = f"for the file or folder, pass pathlib.Path({paths[0]!r})" if paths else ""
    try:
        trees: list[dict[str, Any]] = call("parse", threads, texts=texts)
    except InputError as error:
        raise (InputError(f"{error}; {hint}") if paths else error) from None
    if paths:
        note(f"took `{paths[0]}` as a formula; {hint}")
    return trees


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
        if isinstance(formula, Function):
            return cls._of(call("to_tree", functions=[formula._wire()])[0])
        if not isinstance(formula, str):
            raise TypeError(f"cannot make a Tree of a value of type {type(formula).__name__}")
        return cls._of(parsed([formula])[0]["expr"])

    @classmethod
    def _of(cls, text: str, shape: dict[str, Any] | None = None) -> "Tree":
        """From text that gpcons wrote."""
        tree = super().__new__(cls, text)
        tree._shape = {key: value for key, value in (shape or {}).items() if key[0] != "_"}
        return tree

    @functools.cached_property
    def _parsed(self) -> dict[str, Any]:
        found: dict[str, Any] = call("parse", texts=[self])[0]
        return found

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
        return str(call("write", tree=self, to=to))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self)._of, (str(self), self._shape)

    def _repr_svg_(self) -> str | None:
        drawing: str | None = call("draw", tree=self)
        return drawing
