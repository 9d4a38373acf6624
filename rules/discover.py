"""Suggests rules for the trees that the rules leave above their minimum.

    python3 rules/discover.py corpus/ --rules my.rules

As in Ruler (Nandi et al., 2021), it enumerates small patterns, pairs each with a smallest equal
tree, and keeps the pairs that the rules so far cannot derive. The patterns come from the trees
that fail, and those that occur in most of them are printed first, as lines of a rule file.
"""

import argparse
import itertools
import json
import subprocess
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

ARITIES = {"NOT": 1, "AND": 2, "AND2": 2, "OR": 2, "XOR": 2, "XNOR": 2, "IF": 3}
NAMES = "abcd"
MAX_OPERATORS = 4


@dataclass(frozen=True)
class Tree:
    symbol: str
    operands: tuple["Tree", ...] = ()

    def subtrees(self) -> Iterator["Tree"]:
        yield self
        for operand in self.operands:
            yield from operand.subtrees()


def parse(prefix: Iterator[str]) -> Tree:
    symbol = next(prefix)
    return Tree(symbol, tuple(parse(prefix) for _ in range(ARITIES.get(symbol, 0))))


def tops(tree: Tree) -> Iterator[list[str | Tree]]:
    """Each way to keep the top of a tree, in prefix order, with the subtrees that are cut off."""
    yield [tree.symbol if tree.symbol in ("0", "1") else tree]
    if tree.operands:
        for parts in itertools.product(*map(tops, tree.operands)):
            top = [tree.symbol, *itertools.chain(*parts)]
            if sum(part in ARITIES for part in top) <= MAX_OPERATORS:
                yield top


def patterns(tree: Tree) -> Iterator[str]:
    """The tops of all subtrees, with one name for equal subtrees that are cut off."""
    for top in itertools.chain.from_iterable(map(tops, tree.subtrees())):
        cut = list(dict.fromkeys(part for part in top if isinstance(part, Tree)))
        if len(top) > 2 and len(cut) <= len(NAMES):
            yield " ".join(
                part if isinstance(part, str) else NAMES[cut.index(part)] for part in top
            )


def simplify(gpcons: str, arguments: Sequence[str], lines: Sequence[str] = ()) -> list[Any]:
    command = [gpcons, "simplify", "--json", *arguments]
    done = subprocess.run(
        command, input="\n".join(lines), stdout=subprocess.PIPE, text=True, check=True
    )
    return [json.loads(line) for line in done.stdout.splitlines()]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("paths", nargs="+", help="files or folders of trees")
    parser.add_argument("--rules", action="append", default=[], help="a file of further rules")
    parser.add_argument("--count", type=int, default=20, help="the most rules to print")
    parser.add_argument("--gpcons", default="gpcons", help="the program")
    options = parser.parse_args()
    alone = ["--rules-only", *(f"--rules={file}" for file in options.rules)]

    results = simplify(options.gpcons, [*options.paths, *alone, "--to", "prefix"])
    failed = [parse(iter(each["text"].split())) for each in results if not each["minimal"]]
    print(f"# {len(failed)} of {len(results)} trees do not reach a proved minimum")
    counts = Counter(pattern for tree in failed for pattern in dict.fromkeys(patterns(tree)))
    if not counts:
        return
    derived = simplify(options.gpcons, ["-", *alone], list(counts))
    smallest = simplify(options.gpcons, ["-", "--effort", "0"], list(counts))
    missing = [
        (counts[pattern], f"{pattern} => {best['expr']}")
        for pattern, own, best in zip(counts, derived, smallest, strict=True)
        if own["size"] > best["size"]
    ]
    for count, rule in sorted(missing, key=lambda each: -each[0])[: options.count]:
        print(f"{rule}  # in {count} trees")


if __name__ == "__main__":
    main()
