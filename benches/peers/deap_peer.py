"""The paper's GP on DEAP, with the evaluator that a careful user would write.

Truth tables are Python integers, the weight comes before the transform, the transform is
fht-cpu's, and a construction's fitness is cached by its table. The arguments and the output are
those of the radiate peer.
"""

import copy
import random
import sys
from collections.abc import Callable, Sequence
from typing import Any

import fht_cpu
import numpy as np
from deap import gp

OPERATORS: dict[str, tuple[int, Callable[..., int]]] = {
    "OR": (2, lambda a, b: a | b),
    "XOR": (2, lambda a, b: a ^ b),
    "AND": (2, lambda a, b: a & b),
    "AND2": (2, lambda a, b: a & ~b),
    "XNOR": (2, lambda a, b: ~(a ^ b)),
    "NOT": (1, lambda a: ~a),
    "IF": (3, lambda a, b, c: a & b | ~a & c),
}
POPULATION = 500
DEPTH = 5


def variables(count: int) -> list[int]:
    runs = (("1" * 2**var + "0" * 2**var) * 2 ** (count - var - 1) for var in range(count))
    return [int(run, 2) for run in runs]


def evaluate(tree: Any, leaves: Sequence[int], rows: int) -> int:
    stack: list[int] = []
    for node in reversed(tree):
        if node.arity:
            stack.append(OPERATORS[node.name][1](*[stack.pop() for _ in range(node.arity)]))
        else:
            stack.append(leaves[int(node.name[3:])])
    return stack[0] & ((1 << rows) - 1)


def objective(table: int, rows: int) -> float:
    distance = abs(table.bit_count() - rows // 2)
    if distance:
        return -distance
    bits = np.unpackbits(np.frombuffer(table.to_bytes(rows // 8, "little"), np.uint8))
    magnitudes = np.abs(fht_cpu.fht(1 - 2 * bits.astype(np.float32)))
    peak = float(magnitudes.max())
    return (rows - peak) / 2 + 1 - int(np.count_nonzero(magnitudes == peak)) / rows


def evolve(terminals: int, evals: int, fitness: Callable[[Any], float]) -> float:
    random.seed(1)
    primitives = gp.PrimitiveSet("main", terminals)
    for name, (arity, function) in OPERATORS.items():
        primitives.addPrimitive(function, arity, name)
    trees = [gp.PrimitiveTree(gp.genHalfAndHalf(primitives, 1, DEPTH)) for _ in range(POPULATION)]
    scores = [fitness(tree) for tree in trees]
    for _ in range(evals - POPULATION):
        worst, first, second = sorted(random.sample(range(POPULATION), 3), key=scores.__getitem__)
        child, _ = gp.cxOnePoint(copy.copy(trees[first]), copy.copy(trees[second]))
        if random.random() < 0.5:
            (child,) = gp.mutUniform(
                child, lambda pset, type_: gp.genHalfAndHalf(pset, 0, 2), primitives
            )
        trees[worst] = child if child.height <= DEPTH else trees[first]
        scores[worst] = fitness(trees[worst])
    return max(scores)


def construction_fitness(seeds: list[int]) -> Callable[[Any], float]:
    repeated = [seed * sum(1 << 32 * block for block in range(4)) for seed in seeds]
    groups = [repeated[at : at + 2] + variables(7)[5:] for at in range(0, len(seeds), 2)]
    own = variables(4)
    cache: dict[int, float] = {}

    def fitness(tree: Any) -> float:
        table = evaluate(tree, own, 16)
        if table not in cache:
            cache[table] = sum(objective(evaluate(tree, group, 128), 128) for group in groups)
        return cache[table] / (5 - len({node.name for node in tree if not node.arity}))

    return fitness


def main() -> None:
    evals, size = int(sys.argv[1]), int(sys.argv[2])
    if sys.argv[3:]:
        best = evolve(4, evals, construction_fitness([int(seed, 16) for seed in sys.argv[3:]]))
    else:
        leaves = variables(size)
        best = evolve(size, evals, lambda tree: objective(evaluate(tree, leaves, 2**size), 2**size))
    print(evals, best)


if __name__ == "__main__":
    main()
