"""Extended affine equivalence as graph isomorphism, for Traces; and functions to try it on.

A function is an array of its values. Its graph joins each input to those functions f + affine
that are 1 there, so the graph's automorphisms are the function's.
"""

import random
import re
import subprocess
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Values: TypeAlias = NDArray[np.uint8]


@dataclass
class Answer:
    seconds: float
    automorphisms: float


def parities(masks: NDArray[np.int64]) -> Values:
    return (np.bitwise_count(masks) & 1).astype(np.uint8)


def from_hex(text: str) -> Values:
    return np.unpackbits(np.frombuffer(bytes.fromhex(text), np.uint8))[::-1]


def to_hex(values: Values) -> str:
    return bytes(np.packbits(values[::-1])).hex()


def random_function(size: int) -> Values:
    return np.array(random.choices([0, 1], k=2**size), np.uint8)


def maiorana_mcfarland(size: int) -> Values:
    """x.p(y) + g(y), for a random permutation p and a random function g."""
    half = size // 2
    permutation = np.array(random.sample(range(2**half), 2**half))
    inputs = np.arange(2**size)
    return parities(inputs & permutation[inputs >> half]) ^ random_function(half)[inputs >> half]


def random_image(values: Values) -> Values:
    """f(Ax + b) + c.x, for a random invertible A."""
    rows = len(values)
    images = [random.randrange(rows)]
    while len(images) < rows:
        column = random.choice(sorted(set(range(rows)) - set(images))) ^ images[0]
        images += [image ^ column for image in images]
    return values[images] ^ parities(np.arange(rows) & random.randrange(rows))


def script(values: Values) -> str:
    """Commands for dreadnaut: Traces, the graph, its two sides, and a canonical labelling."""
    rows = len(values)
    inputs = np.arange(rows)
    words = [values ^ parities(inputs & mask) ^ bit for mask in range(rows) for bit in (0, 1)]
    lists = ";\n".join(" ".join(map(str, np.flatnonzero(word))) for word in words)
    return f"At -a -m n={3 * rows} g {rows}: {lists}.\nf=[0:{rows - 1}] c x\n"


def traces(values: Values, limit: float) -> Answer | None:
    """Traces' own time, without that for reading the graph; None if it passes the limit."""
    try:
        output = subprocess.run(
            ["dreadnaut"], input=script(values), capture_output=True, text=True, timeout=limit
        ).stdout
    except subprocess.TimeoutExpired:
        return None
    found = re.search(r"grpsize=([\d.e]+).*cpu time = ([\d.]+)", output, re.DOTALL)
    assert found, output
    return Answer(seconds=float(found[2]), automorphisms=float(found[1]))
