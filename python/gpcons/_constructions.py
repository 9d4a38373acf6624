"""Calls about formulas and constructions."""

import os
from collections.abc import Iterable
from typing import Any, overload

from ._calls import Path, call, items_of, listed
from ._function import Function, is_table_text
from ._record import Record, Rows
from ._results import Census, CensusClass, Measured, Proof, Results, Run, Simplified, SizeResult
from ._tree import Tree, parsed

Formula = str | Run | Simplified | CensusClass | Function | Measured
"""One tree: its text, a result that has one, or a function."""
Formulas = os.PathLike[str] | Results | Iterable[Formula]
"""Several trees: a `pathlib.Path`, an experiment, or a list."""


def read_trees(
    path: Path, *, form: str | None = None, plus: str | None = None, xnor_implies: bool = False
) -> Rows[Tree]:
    """Reads every tree of a file or a folder. The keywords are those of `read`."""
    found = items_of(call("read_trees", None, **locals()))
    return Rows(Tree._of(each["expr"], each["shape"]) for each in found)


def is_one(value: Any) -> bool:
    return isinstance(value, str | Function | Record) and not isinstance(value, Results)


def is_text(value: Any) -> bool:
    return isinstance(value, str) and not isinstance(value, Tree)


def tree_of(value: Any) -> Tree:
    if isinstance(value, Measured) or (is_text(value) and is_table_text(value)):
        return Tree(Function(value))
    return Tree(value.expr if isinstance(value, Run | Simplified | CensusClass) else value)


def trees_of(value: Any) -> list[Tree]:
    if isinstance(value, os.PathLike):
        return read_trees(value)
    items: list[Any] = []
    for item in [value] if is_one(value) else getattr(value, "runs", value):
        items += trees_of(item) if isinstance(item, os.PathLike | Results) else [item]
    # All formulas are parsed in one call.
    texts = [item for item in items if is_text(item) and not is_table_text(item)]
    trees = dict(zip(texts, parsed(texts) if texts else [], strict=True))
    return [
        Tree._of(trees[item]["expr"]) if is_text(item) and item in trees else tree_of(item)
        for item in items
    ]


def shaped(trees: Iterable[Tree]) -> list[dict[str, Any]]:
    return [{"expr": tree, **tree._shape} for tree in trees]


@overload
def simplify(  # type: ignore[overload-overlap]
    trees: Formula,
    *,
    effort: int = 10,
    explain: bool = False,
    rules: Path | Iterable[Path] = (),
    rules_only: bool = False,
    to: str | None = None,
    threads: int | None = None,
    progress: bool = True,
) -> Simplified: ...
@overload
def simplify(
    trees: Formulas,
    *,
    effort: int = 10,
    explain: bool = False,
    rules: Path | Iterable[Path] = (),
    rules_only: bool = False,
    to: str | None = None,
    threads: int | None = None,
    progress: bool = True,
) -> Rows[Simplified]: ...
def simplify(
    trees: Any,
    *,
    effort: int = 10,
    explain: bool = False,
    rules: Path | Iterable[Path] = (),
    rules_only: bool = False,
    to: str | None = None,
    threads: int | None = None,
    progress: bool = True,
) -> Simplified | Rows[Simplified]:
    """The smallest equal formula that gpcons finds; for several trees, a list.

    The trees of a `pathlib.Path` may have don't cares.

    effort: how long to search above four live terminals, from 0 to 10,000.
    explain: give the checked `steps` from the input to the result.
    rules: files of further rewrite rules.
    rules_only: use only pruning and the named rules.
    to: also give the result as `text`: paper, prefix, anf, sop, pla, blif, verilog, latex or dot.
    """
    path = trees if isinstance(trees, os.PathLike) else None
    given = [] if path else trees_of(trees)
    settings = {"effort": effort, "explain": explain, "rules_only": rules_only, "to": to}
    reading = call(
        "simplify", threads, progress, trees=given, path=path, rules=listed(rules), **settings
    )
    found = items_of(reading)
    shapes = [each.pop("shape") for each in found] if path else [tree._shape for tree in given]
    results = Rows(map(Simplified, found, shapes))
    return results[0] if is_one(trees) else results


@overload
def prove(  # type: ignore[overload-overlap]
    trees: Formula,
    *,
    extra_vars: int | None = None,
    encoding: str | None = None,
    catalogue: Path | Iterable[Path] = (),
    threads: int | None = None,
    progress: bool = True,
) -> Proof: ...
@overload
def prove(
    trees: Formulas,
    *,
    extra_vars: int | None = None,
    encoding: str | None = None,
    catalogue: Path | Iterable[Path] = (),
    threads: int | None = None,
    progress: bool = True,
) -> Rows[Proof]: ...
def prove(
    trees: Any,
    *,
    extra_vars: int | None = None,
    encoding: str | None = None,
    catalogue: Path | Iterable[Path] = (),
    threads: int | None = None,
    progress: bool = True,
) -> Proof | Rows[Proof]:
    """Proves or refutes a construction, and names it if it is known; for several, a list.

    The verdict "general" means that it works for all balanced seeds of every size.

    extra_vars: its additional variables; by default its experiment's, or those that it names.
    encoding: what its terminals stand for; by default its experiment's, or told from them.
    catalogue: TOML files of further known constructions.
    """
    shape = {"extra_vars": extra_vars, "encoding": encoding}
    given = shaped(trees_of(trees))
    found = call("prove", threads, progress, trees=given, catalogue=listed(catalogue), **shape)
    return Proof(found[0]) if is_one(trees) else Rows(map(Proof, found))


@overload
def test(  # type: ignore[overload-overlap]
    trees: Formula,
    *,
    min_vars: int = 6,
    max_vars: int = 18,
    groups: int = 8,
    extra_vars: int | None = None,
    encoding: str | None = None,
    rng_seed: int = 0,
    threads: int | None = None,
    progress: bool = True,
) -> Rows[SizeResult]: ...
@overload
def test(
    trees: Formulas,
    *,
    min_vars: int = 6,
    max_vars: int = 18,
    groups: int = 8,
    extra_vars: int | None = None,
    encoding: str | None = None,
    rng_seed: int = 0,
    threads: int | None = None,
    progress: bool = True,
) -> list[Rows[SizeResult]]: ...
def test(
    trees: Any,
    *,
    min_vars: int = 6,
    max_vars: int = 18,
    groups: int = 8,
    extra_vars: int | None = None,
    encoding: str | None = None,
    rng_seed: int = 0,
    threads: int | None = None,
    progress: bool = True,
) -> Rows[SizeResult] | list[Rows[SizeResult]]:
    """Tries a construction on `groups` groups of fresh seeds for every size; for several, a list.

    This measures real truth tables, and does not use `prove`.
    """
    sizes = {"min_vars": min_vars, "max_vars": max_vars, "groups": groups, "rng_seed": rng_seed}
    shape = {"extra_vars": extra_vars, "encoding": encoding}
    found = call("test", threads, progress, trees=shaped(trees_of(trees)), **sizes, **shape)
    results = [Rows(map(SizeResult, each)) for each in found]
    return results[0] if is_one(trees) else results


# pytest would take it for a test wherever it is imported.
test.__dict__["__test__"] = False


def census(
    seeds: int = 2,
    extra_vars: int = 2,
    *,
    relation: str = "perm",
    catalogue: Path | Iterable[Path] = (),
    threads: int | None = None,
    progress: bool = True,
) -> Census:
    """Lists every general construction over so many seeds and additional variables, by class."""
    settings = {"seeds": seeds, "extra_vars": extra_vars, "relation": relation}
    found = call("census", threads, progress, catalogue=listed(catalogue), **settings)
    return Census(found, {"extra_vars": found["extra_vars"]})
