"""Algebraic immunity beside SageMath and the package algebraic-immunity."""

import math
import random
import time
from collections.abc import Callable
from dataclasses import dataclass

import gpcons
import sage.all__sagemath_modules  # noqa: F401  (it must be imported before any other part of Sage)
from algebraic_immunity import AlgebraicImmunity
from sage.crypto.boolean_function import BooleanFunction

SIZES = (8, 10, 12, 14, 16)


@dataclass
class Side:
    name: str
    immunity: Callable[[list[int]], int | None]
    max_size: int
    """Above it, one call takes minutes."""


def by_package(values: list[int]) -> int:
    return int(AlgebraicImmunity.ai(values, len(values).bit_length() - 1))


def with_the_fast_one(values: list[int]) -> int | None:
    shown = ["algebraic_immunity", "fast_algebraic_immunity"]
    return int(gpcons.inspect(values, show=shown, threads=1, progress=False).algebraic_immunity)


SIDES = (
    Side("gpcons", lambda values: gpcons.Function(values).algebraic_immunity, 16),
    Side("gpcons, with FAI", with_the_fast_one, 16),
    Side("SageMath", lambda values: int(BooleanFunction(values).algebraic_immunity()), 10),
    Side("algebraic-immunity", by_package, 12),
)


def one_round(size: int) -> list[float]:
    """Milliseconds of each side on one random balanced function; NaN past its size."""
    values = random.sample([0, 1] * 2 ** (size - 1), 2**size)
    times, answers = [], set()
    for side in SIDES:
        start = time.process_time()
        if size <= side.max_size:
            answers.add(side.immunity(values))
        times.append(1000 * (time.process_time() - start) if size <= side.max_size else math.nan)
    assert len(answers) == 1, "the sides disagree"
    return times
