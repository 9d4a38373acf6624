"""The Python package beside SageMath, call by call, and a batch beside NumPy."""

import random
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import gpcons
import numpy as np
import sage.all__sagemath_modules  # noqa: F401  (it must be imported before any other part of Sage)
from numpy.typing import NDArray
from sage.crypto.boolean_function import BooleanFunction

SIZES = (8, 12, 16)
BATCH = 1_000_000


@dataclass
class Contest:
    """One call on each side, and what each is given of a list of values."""

    name: str
    ours: Callable[[Any], object]
    theirs: Callable[[Any], object]
    our_input: Callable[[list[int]], Any] = gpcons.Function
    their_input: Callable[[list[int]], Any] = BooleanFunction


def constructor(name: str, form: Callable[[list[int]], Any]) -> Contest:
    return Contest(f"`Function({name})`", gpcons.Function, BooleanFunction, form, form)


def attribute(name: str, theirs: Callable[[Any], object]) -> Contest:
    return Contest(f"`{name}`", lambda f: getattr(f, name), theirs)


def contests() -> list[Contest]:
    return [
        constructor("list", list),
        constructor("hex", lambda values: gpcons.Function(values).hex),
        constructor("polynomial", lambda values: BooleanFunction(values).algebraic_normal_form()),
        attribute("hex", lambda f: f.truth_table(format="hex")),
        attribute("balanced", lambda f: f.is_balanced()),
        attribute("walsh_spectrum", lambda f: f.walsh_hadamard_transform()),
        attribute("walsh_histogram", lambda f: f.absolute_walsh_spectrum()),
        attribute("nonlinearity", lambda f: f.nonlinearity()),
        attribute("bent", lambda f: f.is_bent()),
        attribute("plateaued", lambda f: f.is_plateaued()),
        attribute("correlation_immunity", lambda f: f.correlation_immunity()),
        attribute("resiliency", lambda f: f.resiliency_order()),
        attribute("anf", lambda f: f.algebraic_normal_form()),
        attribute("degree", lambda f: f.algebraic_degree()),
        attribute("autocorrelation", lambda f: f.autocorrelation()),
        attribute("absolute_indicator", lambda f: f.absolute_indicator()),
        attribute("sum_of_squares_indicator", lambda f: f.sum_of_square_indicator()),
        attribute("linear_structures", lambda f: f.linear_structures()),
    ]


def microseconds(call: Callable[[Any], object], inputs: Sequence[Any]) -> float:
    start = time.process_time()
    for each in inputs:
        call(each)
    return (time.process_time() - start) * 1e6 / len(inputs)


def one_round(contest: Contest, size: int) -> list[float]:
    """Both sides keep what they have computed, so each call gets a function that is new to it."""
    balanced = [0, 1] * 2 ** (size - 1)
    tables = [random.sample(balanced, len(balanced)) for _ in range(max(3, 2 ** (14 - size)))]
    return [
        microseconds(contest.ours, [contest.our_input(values) for values in tables]),
        microseconds(contest.theirs, [contest.their_input(values) for values in tables]),
    ]


def by_matrix_product(rows: NDArray[np.uint8]) -> NDArray[Any]:
    """In 32-bit floats, which is the fastest that NumPy offers."""
    inputs = range(rows.shape[1])
    signs = np.array([[(-1) ** (a & x).bit_count() for x in inputs] for a in inputs], np.float32)
    spectra = (1 - 2 * rows.astype(np.float32)) @ signs
    found: NDArray[Any] = (len(inputs) - np.abs(spectra).max(axis=1)) // 2
    return found


def batch_round() -> list[float]:
    """Milliseconds for the nonlinearities of a million functions of 6 variables."""
    rows = np.random.default_rng(0).integers(0, 2, (BATCH, 64), dtype=np.uint8)
    assert (gpcons.nonlinearities(rows) == by_matrix_product(rows)).all()
    calls = [lambda array: gpcons.nonlinearities(array, threads=1), by_matrix_product]
    return [microseconds(call, [rows]) / 1000 for call in calls]


def callable_rate(size: int) -> float:
    """Evaluations a second of `search`, with objective 2 as a Python callable."""

    def score(f: gpcons.Function) -> float:
        if not f.balanced:
            return -float(f.imbalance)
        return float(f.nonlinearity + 1 - f.peak_count / (1 << size))

    start = time.process_time()
    results = gpcons.search(size, score=score, runs=1, out=None, progress=False)
    return int(results.runs[0].evaluations) / (time.process_time() - start)
