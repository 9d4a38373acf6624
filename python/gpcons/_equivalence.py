"""Calls that tell whether trees, or whole functions, are the same."""

import os
from collections.abc import Iterable
from typing import Any

from . import _native
from ._constructions import operand, operands
from ._functions import functions_of, is_single
from ._results import Comparison


def classify(
    items: os.PathLike[str] | Iterable[Any] | Any,
    relation: str = "perm",
    *,
    effort: int = 30,
    threads: int | None = None,
    progress: bool = True,
) -> list[list[int]]:
    """Sorts trees or functions into classes, each a list of positions.

    relation: when two count as the same. Each adds to the one before: exact, output (a negated
        result), perm (renamed inputs), npn (negated inputs), affine (an affine change of the
        variables), and for functions ea (adding an affine function).
    effort: for functions under affine and ea, the budget for each, in about seconds. If it runs
        out, that is a LimitError.
    """
    path = items if isinstance(items, os.PathLike) else None
    given = [] if path else operands([items] if is_single(items) else items)
    return _native.classify(given, locals())


def compare(
    first: Any,
    second: Any,
    relation: str = "perm",
    *,
    effort: int = 30,
    threads: int | None = None,
    progress: bool = True,
) -> Comparison:
    """Whether two trees or functions are equivalent, with the checked change or the reason.

    The keywords are those of `classify`. For whether a function is new, use the relation "ea".
    """
    return Comparison(_native.compare(operand(first), operand(second), locals()))


def is_new(
    function: Any,
    known: os.PathLike[str] | Iterable[Any],
    *,
    effort: int = 30,
    threads: int | None = None,
    progress: bool = True,
) -> bool:
    """Whether a function is extended affine equivalent to none of the known ones.

    If the budget runs out, that is a LimitError and never a guess.
    """
    return _native.is_new(functions_of(function), functions_of(known), locals())
