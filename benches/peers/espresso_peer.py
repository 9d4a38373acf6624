"""Sets of functions to cover, and the cubes that Espresso needs for them."""

import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from pyeda.boolalg.espresso import DTYPE, FTYPE, espresso, set_config
from pyeda.boolalg.minimization import CONFIG

DONT_CARE = 2


@dataclass
class Function:
    size: int
    values: list[int]
    """For each input: 0, 1 or DONT_CARE."""

    def rows(self) -> Iterator[tuple[list[int], int]]:
        for row, value in enumerate(self.values):
            if value:
                yield [row >> var & 1 for var in range(self.size)], value

    def pla(self) -> str:
        rows = ("".join(map(str, bits)) + " " + "01-"[value] for bits, value in self.rows())
        return "\n".join([f".i {self.size}", ".o 1", *rows, ".e\n"])

    def espresso_cubes(self) -> int:
        set_config(**CONFIG)
        cover = {(tuple(1 + bit for bit in bits), (value,)) for bits, value in self.rows()}
        return len(espresso(self.size, 1, cover, intype=FTYPE | DTYPE)) if 1 in self.values else 0

    def is_covered_by(self, pla: str) -> bool:
        ones = set()
        for line in pla.splitlines():
            if not line.startswith("."):
                rows = [0]
                for var, mark in enumerate(line.split()[0]):
                    bits = [0, 1] if mark == "-" else [int(mark)]
                    rows = [row | bit << var for row in rows for bit in bits]
                ones.update(rows)
        return all(value in (DONT_CARE, row in ones) for row, value in enumerate(self.values))


def by_rows(size: int, weights: list[int]) -> Function:
    return Function(size, random.choices([0, 1, DONT_CARE], weights, k=2**size))


def by_weight(size: int, weights: list[int]) -> Function:
    """Its value depends only on how many inputs are set."""
    values = random.choices([0, 1, DONT_CARE], weights, k=size + 1)
    return Function(size, [values[row.bit_count()] for row in range(2**size)])


def interval(size: int) -> Function:
    """True when the number of inputs that are set lies in some range, as MCNC's 9sym is."""
    least, most = sorted(random.sample(range(1, size), 2))
    return Function(size, [int(least <= row.bit_count() <= most) for row in range(2**size)])


SETS: dict[str, Callable[[int], Function]] = {
    "Random": lambda size: by_rows(size, [1, 1, 0]),
    "Random, a third don't cares": lambda size: by_rows(size, [1, 1, 1]),
    "Symmetric": lambda size: by_weight(size, [1, 2, 0]),
    "Symmetric, with don't cares": lambda size: by_weight(size, [1, 2, 1]),
    "Symmetric, one range of weights": interval,
}
