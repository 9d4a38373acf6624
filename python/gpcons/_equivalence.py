"""Calls that tell whether trees, or whole functions, are the same."""

import os
import re
import warnings
from collections.abc import Iterable
from typing import Any

from ._calls import call, items_of
from ._constructions import is_text, tree_of, trees_of
from ._errors import InputError, LimitError, Note
from ._function import Function, is_table_text
from ._functions import functions_of, is_single, wired
from ._results import CensusClass, Comparison, Run, Simplified
from ._tree import Tree

SEED = re.compile(r"[fg]\d+(\(.*)?")


def is_formula(item: Any) -> bool:
    if is_text(item):
        return not is_table_text(item)
    return isinstance(item, Tree | Run | Simplified | CensusClass)


def has_seeds(formula: Any) -> bool:
    return any(map(SEED.fullmatch, tree_of(formula).terminals))


def whole_function(item: Any) -> Function:
    if not is_formula(item):
        return Function(item)
    if has_seeds(item):
        raise InputError(
            f"`{tree_of(item):.60}` is a construction with seeds; `apply` makes functions of it"
        )
    return Function(item, form="formula")


def are_whole(items: list[Any], relation: str) -> bool:
    """Whether to compare them as truth tables. As trees they would keep their names."""
    return relation == "ea" or (relation == "affine" and not all(map(is_formula, items)))


def as_trees(items: list[Any]) -> list[Tree]:
    """Beside a table, a formula without seeds takes the table's names: x0, x1, and so on."""
    if all(map(is_formula, items)):
        return trees_of(items)
    return trees_of(
        [own if is_formula(own) and has_seeds(own) else whole_function(own) for own in items]
    )


def items_in(path: os.PathLike[str], relation: str) -> list[Any]:
    """A file's functions where the command would take it so, and else its trees."""
    if relation == "ea":
        items: list[Any] = functions_of(path)
        return items
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", Note)
        found = items_of(call("read_trees", path=path))
    is_whole = any(each["beside_a_table"] for each in found) and not any(
        has_seeds(Tree._of(each["expr"])) for each in found
    )
    return list(functions_of(path) if is_whole else trees_of(path))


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
    relation = str(relation).lower()
    if isinstance(items, os.PathLike):
        items = items_in(items, relation)
    items = [items] if is_single(items) else list(getattr(items, "runs", items))
    classes: list[list[int]] | None
    if are_whole(items, relation):
        settings = {"functions": wired(map(whole_function, items)), "effort": effort}
        classes = call("classify_functions", threads, progress, relation=relation, **settings)
    else:
        trees = as_trees(items)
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
    relation = str(relation).lower()
    both = [first, second]
    is_whole = are_whole(both, relation)
    first, second = wired(map(whole_function, both)) if is_whole else as_trees(both)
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
    own = functions_of(function)
    others = functions_of(known)
    if len(own) != 1 or not others:
        counts = f"not {len(own)} with {len(others)}"
        raise InputError(f"this compares one function with one or more known ones, {counts}")
    pool = [*own, *others]
    return classify(pool, "ea", effort=effort, threads=threads, progress=progress)[0] == [0]
