"""Calls about whole functions."""

import os
import pathlib
from collections.abc import Iterable, Mapping, Sequence, Sized
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._constructions import Formula, Path, operand
from ._errors import SettingError
from ._function import Function
from ._record import Record, Rows
from ._results import Built, Part, Properties, Stored
from ._sbox import has_sboxes, is_one_sbox, listed, sboxes_of

Seeds = Path | Function | Record | Iterable[Any]
"""A file of functions, or the functions themselves."""


def read(
    path: Path,
    *,
    form: str | None = None,
    vars: int | None = None,
    bit_order: str = "sage",
    first_var: int | None = None,
    plus: str | None = None,
    xnor_implies: bool = False,
    modulus: Any = None,
    match: str | None = None,
    column: str | int | None = None,
) -> Rows[Function]:
    """Reads every function of a file or a folder, in any form in which people publish them.

    Where another reading is likely, a warning names the keyword for it.

    form: what the text is, as the flag --as says it: hex, bits, formula, letters, rows, support,
        minterms, decimal, sbox, anf-vector or trace. By default that is told from the text.
    vars: the number of variables of each function.
    bit_order: "f0-first" for hex that lists f(0) first, as papers do.
    first_var: whether formulas count from x0 or from x1.
    plus: "or" if + means OR.
    xnor_implies: read `a XNOR b` as `NOT(a) OR b`.
    modulus: the polynomial that defines GF(2^n), such as "x^3+x+1" or 0xb; by default Conway's.
    match: a regular expression; of each line that it matches, only its first group is read.
    column: the only column to read, by its header or its number from 1.
    """
    return Rows(Function._of(origin, table) for table, origin in _native.read(locals()))


def is_single(value: Any) -> bool:
    """Whether its type alone says that it is one function."""
    is_result = isinstance(value, Record) and not isinstance(value, Stored)
    is_sages = any(word in type(value).__name__ for word in ("Boolean", "Polynomial"))
    return is_result or is_sages or isinstance(value, str | Function)


def is_one(value: Any) -> bool:
    """Whether it is one function, such as a list of values, rather than several or a file."""
    if is_single(value):
        return True
    if not hasattr(value, "__getitem__") or isinstance(value, Mapping):
        return False
    first: Any = next(iter(value), [])
    return not (is_single(first) or isinstance(first, Sized | Stored | os.PathLike))


def functions_of(value: Any) -> list[Function]:
    """A `pathlib.Path` is a file, and a string is one function."""
    if isinstance(value, os.PathLike):
        return read(value)
    if is_one(value):
        return [Function(value)]
    functions: list[Function] = []
    for each in getattr(value, "runs", value):
        functions += (
            functions_of(each) if isinstance(each, os.PathLike | Stored) else [Function(each)]
        )
    return functions


def is_path(seeds: Seeds) -> bool:
    """As a `seed_file`, a string is a path, unless it can only be meant as hex."""
    if isinstance(seeds, str):
        return os.path.exists(seeds) or not _native.is_hex(seeds)
    return isinstance(seeds, os.PathLike)


def seeds_of(seeds: Seeds | None) -> list[Function]:
    if seeds is None:
        return []
    return functions_of(pathlib.Path(seeds) if isinstance(seeds, str) and is_path(seeds) else seeds)


@overload
def inspect(
    functions: Function | Record | str | Sequence[int],
    *,
    show: str | Iterable[str] = (),
    spectrum: bool = False,
    full: bool = False,
    vars: int | None = None,
    modulus: Any = None,
    threads: int | None = None,
    progress: bool = True,
) -> Properties: ...
@overload
def inspect(
    functions: Any,
    *,
    show: str | Iterable[str] = (),
    where: str | Iterable[str] = (),
    spectrum: bool = False,
    full: bool = False,
    table: str | None = None,
    report: bool = False,
    out: Path = "reports",
    coordinates: bool = False,
    vars: int | None = None,
    modulus: Any = None,
    threads: int | None = None,
    progress: bool = True,
) -> Any: ...
def inspect(
    functions: Any,
    *,
    show: str | Iterable[str] = (),
    where: str | Iterable[str] = (),
    spectrum: bool = False,
    full: bool = False,
    table: str | None = None,
    report: bool = False,
    out: Path = "reports",
    coordinates: bool = False,
    vars: int | None = None,
    modulus: Any = None,
    threads: int | None = None,
    progress: bool = True,
) -> Any:
    """The cryptographic properties of a function; of a list of them or a `pathlib.Path`, a list.

    show: only these properties, or arithmetic over them.
    where: conditions such as "degree >= 3". With any, the result is the list of what meets all.
    spectrum: put both spectra into `to_dict()`; as attributes they are always there.
    full: give the ANF however long it is.
    vars: the size of a function that is given as text, such as a trace form.
    modulus: that of the field, for such a text and for `polynomial` and `trace_form`.

    For an `SBox` it gives the properties of S-boxes, and takes three more keywords.

    table: add "ddt", "lat" or "bct" as the field `table`.
    report: write a report with heat maps into the folder `out`.
    coordinates: inspect its output bits as functions instead.
    """
    functions = listed(functions)
    if table or report or has_sboxes(functions):
        sboxes = sboxes_of(functions)
        if not coordinates:
            results = Rows(map(Part, _native.inspect_sboxes(sboxes, locals())))
            return results[0] if is_one_sbox(functions) and not where else results
        functions = [each.component(1 << bit) for each in sboxes for bit in range(each.outputs)]
    if isinstance(functions, str) and (vars is not None or modulus is not None):
        functions = Function(functions, vars=vars, modulus=modulus)
    elif vars is not None:
        raise SettingError("`vars` is for one function that is given as text")
    each = functions_of(functions)
    found: Rows[Properties] = Rows()
    for position, fields in _native.inspect(each, locals()):
        origin = {key: value for key, value in each[position]._origin.items() if value is not None}
        found.append(Properties(origin | fields))
    return found[0] if is_one(functions) and not where else found


def properties() -> Rows[Part]:
    """The properties that gpcons computes, each with its `name`, what it is `of`, and `meaning`."""
    return Rows(map(Part, _native.properties()))


def measure(
    functions: os.PathLike[str] | Iterable[Any],
    *names: str,
    threads: int | None = None,
    progress: bool = True,
) -> dict[str, NDArray[Any]]:
    """For each name, an array with its value for each function in a list or row of an array.

    A name is a property, or arithmetic over those. A number that is undefined is NaN.

    >>> measure(["6ac0", "8000"], "nonlinearity", "degree > 2")
    {'nonlinearity': array([6, 1]), 'degree > 2': array([False,  True])}
    """
    if isinstance(functions, np.ndarray) and functions.ndim == 2 and functions.dtype.kind in "biuf":
        return _native.measure(functions, locals())
    return _native.measure([function._table for function in functions_of(functions)], locals())


def nonlinearities(
    functions: os.PathLike[str] | Iterable[Any],
    *,
    threads: int | None = None,
    progress: bool = True,
) -> NDArray[np.int64]:
    """The nonlinearity of each function in a list, or of each row of an array, on all cores."""
    return measure(functions, "nonlinearity", threads=threads, progress=progress)["nonlinearity"]


def build(
    vars: int,
    *,
    resiliency: int = 0,
    immunity: str | None = None,
    degree: int | None = None,
    family: str | None = None,
    modulus: Any = None,
    seed_file: Seeds | None = None,
    rng_seed: int = 0,
    threads: int | None = None,
    progress: bool = True,
) -> Built:
    """Builds the most nonlinear balanced function that gpcons can construct, of 3 to 24 variables.

    resiliency: 1 for a resilient function, at odd sizes from 13.
    immunity: "optimal" for optimal algebraic immunity, up to 16 variables.
    degree: the least degree; at odd sizes from 13, a high one costs some nonlinearity.
    family: build a published function instead: carlet-feng, majority, hidden-weighted-bit, dillon
        or maiorana-mcfarland.
    modulus: that of the field, for a family over one; by default the least primitive polynomial.
    seed_file: balanced functions of your own, or their file; they take part where they are as good.
    rng_seed: another gives another function of the same nonlinearity.
    """
    return Built(_native.build(seeds_of(seed_file), locals()))


def apply(
    tree: Formula,
    seed_file: Seeds,
    *,
    g_seed_file: Seeds | None = None,
    times: int = 1,
    extra_vars: int | None = None,
    encoding: str | None = None,
    rng_seed: int = 0,
    threads: int | None = None,
    progress: bool = True,
) -> Rows[Function]:
    """Builds functions by a construction: one for each group f0, f1, .. among the seeds.

    seed_file: the seeds, or their file. Less than one group goes in turn to the tree's seeds.
    g_seed_file: the seeds g of a two-sided construction; by default random bent functions.
    times: apply it so often, each result being all the seeds of the next stage.
    """
    built = _native.apply(operand(tree), seeds_of(seed_file), seeds_of(g_seed_file), locals())
    return Rows(map(Function, built))


def save(functions: Any, path: Path) -> None:
    """Writes one function or several as a file that the commands and `read` take.

    A file that is there with other content is never replaced.
    """
    _native.save(functions_of(functions), path)
