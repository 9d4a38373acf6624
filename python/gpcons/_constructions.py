"""Calls about formulas and constructions."""

import os
from collections.abc import Iterable
from typing import Any, overload

from . import _native
from ._function import Function
from ._record import Record, Rows
from ._results import Census, CensusClass, Measured, Proof, Results, Run, Simplified, SizeResult
from ._tree import Tree

Path = str | os.PathLike[str]
Formula = str | Run | Simplified | CensusClass | Function | Measured
"""One tree: its text, a result that has one, or a function."""
Formulas = os.PathLike[str] | Results | Iterable[Formula]
"""Several trees: a `pathlib.Path`, an experiment, or a list."""


def read_trees(
    path: Path,
    *,
    form: str | None = None,
    plus: str | None = None,
    xnor_implies: bool = False,
    match: str | None = None,
    column: str | int | None = None,
) -> Rows[Tree]:
    """Reads every tree of a file or a folder. The keywords are those of `read`."""
    return Rows(Tree._of(each["expr"], each["shape"]) for each in _native.read_trees(locals()))


def is_one(value: Any) -> bool:
    return isinstance(value, str | Function | Record) and not isinstance(value, Results)


def operand(value: Any) -> str | _native.Table:
    """A tree or a function. Whether plain text is hex, the compiled part decides."""
    value = value.expr if isinstance(value, Run | Simplified | CensusClass) else value
    return value if isinstance(value, str) else Function(value)._table


def operands(value: Any) -> list[str | _native.Table]:
    found: list[str | _native.Table] = []
    several = read_trees(value) if isinstance(value, os.PathLike) else getattr(value, "runs", value)
    for item in [value] if is_one(value) else several:
        found += operands(item) if isinstance(item, os.PathLike | Results) else [operand(item)]
    return found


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
    given = [] if path else operands(trees)
    found = _native.simplify(given, locals())
    shapes = (
        [each.pop("shape") for each in found] if path else [getattr(t, "_shape", {}) for t in given]
    )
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
    found = _native.prove(operands(trees), locals())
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
    results = [Rows(map(SizeResult, each)) for each in _native.test(operands(trees), locals())]
    return results[0] if is_one(trees) else results


# pytest would take it for a test wherever it is imported.
test.__dict__["__test__"] = False


def census(
    seeds: int = 2,
    extra_vars: int = 2,
    *,
    relation: str = "perm",
    keeps_self_duality: bool = False,
    anti_self_dual: str | Iterable[str] = (),
    resiliency_gain: int | None = None,
    catalogue: Path | Iterable[Path] = (),
    threads: int | None = None,
    progress: bool = True,
) -> Census:
    """Lists every general construction over so many seeds and additional variables, by class.

    keeps_self_duality: list those that make a self-dual function of self-dual seeds instead.
    anti_self_dual: the same, where these seeds, such as "f1", are anti-self-dual.
    resiliency_gain: list those that add at least so much to the seeds' resiliency instead.
    """
    found = _native.census(locals())
    return Census(found, {"extra_vars": found["extra_vars"]})
