"""Calls that tell whether trees, whole functions or S-boxes are the same."""

import os
from collections.abc import Iterable
from typing import Any

from . import _native
from ._constructions import operand, operands
from ._errors import SettingError
from ._functions import functions_of, is_single
from ._results import Comparison
from ._sbox import has_sboxes, listed, sboxes_of


def are_sboxes(sbox: bool, relation: str | None, *values: Any) -> bool:
    return sbox or str(relation).lower() == "ccz" or any(map(has_sboxes, values))


def classify(
    items: os.PathLike[str] | Iterable[Any] | Any,
    relation: str | None = None,
    *,
    sbox: bool = False,
    effort: int = 30,
    threads: int | None = None,
    progress: bool = True,
) -> list[list[int]]:
    """Sorts trees, functions or S-boxes into classes, each a list of positions.

    relation: when two count as the same. Each adds to the one before: exact, output (a negated
        result), perm (renamed inputs; the default), npn (negated inputs), affine (an affine change
        of the variables), and for functions ea (adding an affine function). For S-boxes it is
        affine (the default), ea or ccz.
    sbox: take plain lists, texts and files as S-boxes. An `SBox` or the relation ccz says so too.
    effort: for S-boxes, and functions under affine and ea, the budget for each, in about seconds.
        If it runs out, that is a LimitError.
    """
    items = listed(items)
    if sbox := are_sboxes(sbox, relation, items):
        return _native.classify_sboxes(sboxes_of(items), locals())
    path = items if isinstance(items, os.PathLike) else None
    given = [] if path else operands([items] if is_single(items) else items)
    return _native.classify(given, locals())


def compare(
    first: Any,
    second: Any,
    relation: str | None = None,
    *,
    sbox: bool = False,
    effort: int = 30,
    threads: int | None = None,
    progress: bool = True,
) -> Comparison:
    """Whether two trees, functions or S-boxes are equivalent, with the change or the reason.

    The keywords are those of `classify`. For whether a function is new, use the relation "ea".
    """
    if sbox := are_sboxes(sbox, relation, first, second):
        return Comparison(_native.compare_sboxes(sboxes_of(first) + sboxes_of(second), locals()))
    return Comparison(_native.compare(operand(first), operand(second), locals()))


def is_new(
    function: Any,
    known: os.PathLike[str] | Iterable[Any],
    *,
    relation: str | None = None,
    sbox: bool = False,
    effort: int = 30,
    threads: int | None = None,
    progress: bool = True,
) -> bool:
    """Whether a function or an S-box is equivalent to none of the known ones.

    Functions are compared under ea, and S-boxes under ccz unless `relation` says otherwise. If the
    budget runs out, that is a LimitError and never a guess.
    """
    known = listed(known)
    if sbox := are_sboxes(sbox, relation, function, known):
        relation = relation or "ccz"
        return _native.is_new_sbox(sboxes_of(function), sboxes_of(known), locals())
    if relation not in (None, "ea"):
        raise SettingError("a function is new or not under ea; for other relations, use `classify`")
    return _native.is_new(functions_of(function), functions_of(known), locals())
