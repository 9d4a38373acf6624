"""Calls that tell whether trees, or whole functions, are the same."""

import os
import re
from collections.abc import Iterable
from typing import Any

from ._calls import call
from ._constructions import tree_of, trees_of
from ._errors import InputError, LimitError
from ._function import Function, is_hex
from ._functions import functions_of, wired
from ._results import CensusClass, Comparison, Run, Simplified
from ._tree import Tree

SEED = re.compile(r"[fg]\d+(\(.*)?")


def is_formula(item: Any, relation: str) -> bool:
    if isinstance(item, str) and not isinstance(item, Tree):
        return not (relation == "ea" and is_hex(item))
    return isinstance(item, Tree | Run | Simplified | CensusClass)


def whole_function(item: Any) -> Function:
    if not is_formula(item, "ea"):
        return Function(item)
    tree = tree_of(item)
    if any(map(SEED.fullmatch, tree.terminals)):
        raise InputError(
            f"`{tree:.60}` is a construction with seeds; `apply` makes functions of it"
        )
    return Function(item if isinstance(item, str) else tree)


def are_whole(items: list[Any], relation: str) -> bool:
    """Whether to compare them as truth tables. As trees they would keep their names."""
    has_tables = not all(is_formula(item, relation) for item in items)
    return relation == "ea" or (relation == "affine" and has_tables)


def as_trees(items: list[Any], relation: str) -> list[Tree]:
    return trees_of([item if is_formula(item, relation) else Function(item) for item in items])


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
    if isinstance(items, os.PathLike):
        items = functions_of(items) if relation == "ea" else trees_of(items)
    items = list(getattr(items, "runs", items))
    classes: list[list[int]] | None
    if are_whole(items, relation):
        settings = {"functions": wired(map(whole_function, items)), "effort": effort}
        classes = call("classify_functions", threads, progress, relation=relation, **settings)
    else:
        trees = as_trees(items, relation)
        classes = call("classify_trees", threads, progress, trees=trees, relation=relation)
    if classes is None:
        raise LimitError("the budget ran out before all classes were decided; raise `effort`")
    return list(classes)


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
    both = [first, second]
    is_whole = are_whole(both, relation)
    first, second = wired(map(whole_function, both)) if is_whole else as_trees(both, relation)
    name = "compare_functions" if is_whole else "compare_trees"
    settings = {"first": first, "second": second, "relation": relation, "effort": effort}
    return Comparison({"relation": relation} | call(name, threads, progress, **settings))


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
    others = functions_of(known)
    if not others:
        raise InputError("there are no known functions to compare with")
    pool = [function, *others]
    return classify(pool, "ea", effort=effort, threads=threads, progress=progress)[0] == [0]
