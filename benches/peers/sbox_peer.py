"""The tables and the equivalence of S-boxes, beside SageMath."""

import random
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import gpcons
import sage.all__sagemath_modules  # noqa: F401  (it must be imported before any other part of Sage)
from sage.coding.linear_code import LinearCode
from sage.crypto.sbox import SBox
from sage.crypto.sboxes import sboxes
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF

AES = list(map(int, sboxes["AES"]))
TABLES = {
    "ddt": "difference_distribution_table",
    "lat": "linear_approximation_table",
    "bct": "boomerang_connectivity_table",
}


@dataclass
class Contest:
    name: str
    ours: Callable[[], Any]
    theirs: Callable[[], Any] | None = None


def milliseconds(work: Callable[[], Any]) -> float:
    start = time.process_time()
    work()
    return 1000 * (time.process_time() - start)


def random_affine_map() -> list[int]:
    """Its values on all bytes."""
    values = [random.randrange(256)]
    while len(values) < 256:
        step = values[0] ^ random.choice(sorted(set(range(256)) - set(values)))
        values += [value ^ step for value in values]
    return values


def code_of(values: list[int]) -> Any:
    """Two S-boxes are CCZ-equivalent exactly if these codes are the same but for their order."""
    points = [1 | x << 1 | y << 9 for x, y in enumerate(values)]
    return LinearCode(matrix(GF(2), [[point >> bit & 1 for point in points] for bit in range(17)]))


def compare_codes(first: list[int], second: list[int]) -> None:
    assert code_of(first).is_permutation_equivalent(code_of(second))


def classes(values: list[Any], expected: int) -> None:
    assert len(gpcons.classify(values, "ccz", threads=1, progress=False)) == expected


def our_table(name: str) -> Any:
    return getattr(gpcons.SBox(AES), name)


def their_table(name: str) -> Any:
    return getattr(SBox(AES), TABLES[name])()


def contests() -> Iterator[Contest]:
    for name in TABLES:
        yield Contest(
            f"{name.upper()} of AES", partial(our_table, name), partial(their_table, name)
        )
    before, after = random_affine_map(), random_affine_map()
    pair = [AES, [after[AES[x]] for x in before]]
    yield Contest("AES against an image", partial(classes, pair, 1), partial(compare_codes, *pair))
    apn = [gpcons.SBox(text, vars=8) for text in ("x^3", "x^3 + Tr(x^9)")]
    yield Contest("x^3 against x^3 + Tr(x^9)", partial(classes, apn, 2))
    large = [gpcons.SBox(each) for each in sboxes.values() if len(each) == 8]
    yield Contest("The 58 S-boxes of 8 bits in SageMath's catalogue", partial(classes, large, 39))
