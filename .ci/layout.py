"""Checks the layout that docs/architecture.md describes.

A module of src/ may use only those above it in that page's table, the files of a module form no
circle, and no line of Rust is too long for rustfmt.
"""

import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SRC = ROOT / "src"
MAX_WIDTH = 100
CRATE_FILES = {"lib", "main", "fuzzing"}
USE = re.compile(r"\buse ([\w:{},\s*]+);")
INLINE_PATH = re.compile(r"(?<!pub\(in )\b(?:crate|super)(?:::\w+)+")


def documented_modules() -> list[str]:
    rows = re.findall(r"^\| (`.*?) \|", (ROOT / "docs/architecture.md").read_text(), re.M)
    return [name for row in rows for name in re.findall(r"`(\w+)`", row)]


def code_of(path: Path) -> str:
    """A file without its comments and tests; tests may use anything."""
    text = re.split(r"#\[cfg\(test\)\]\n(?:pub\S* )?mod tests \{", path.read_text())[0]
    return "" if "tests" in path.with_suffix("").parts[-2:] else re.sub(r"//.*", "", text)


def expand(tree: str) -> Iterator[list[str]]:
    """The paths of a `use`, so `a::{b, c::d}` gives a::b and a::c::d."""
    while group := re.search(r"([\w:]*)\{([^{}]*)\}", tree):
        items = [group[1] + item.strip() for item in group[2].split(",") if item.strip()]
        tree = tree[: group.start()] + ",".join(items) + tree[group.end() :]
    return (item.split(" as ")[0].strip().split("::") for item in tree.split(","))


def module_of(path: Path) -> tuple[str, ...]:
    parts = path.relative_to(SRC).with_suffix("").parts
    return parts[:-1] if parts[-1] == "mod" else parts


def paths_in(path: Path) -> Iterator[tuple[str, ...]]:
    """Every item of this crate that a file names, as a path from the crate's root."""
    code = code_of(path)
    paths = [item for tree in USE.findall(code) for item in expand(tree)]
    paths += [found.split("::") for found in INLINE_PATH.findall(USE.sub("", code))]
    for item in paths:
        start = () if item[0] == "crate" else module_of(path)
        while item[0] == "super":
            start, item = start[:-1], item[1:]
        full = start + tuple(part for part in item if part not in ("crate", "self"))
        if start != module_of(path) or path.stem == "mod":
            yield full


def defining_module(item: tuple[str, ...], files: dict[tuple[str, ...], Path]) -> tuple[str, ...]:
    """The file that an item is in, following the re-exports of mod.rs."""
    owner = next(item[:end] for end in range(len(item), -1, -1) if item[:end] in files)
    if len(item) > len(owner) and files[owner].stem == "mod":
        for exported in paths_in(files[owner]):
            if exported[-1] == item[len(owner)] and len(exported) > len(owner) + 1:
                return defining_module(exported, files)
    return owner


def faults() -> Iterator[str]:
    order = documented_modules()
    files = {module_of(path): path for path in SRC.rglob("*.rs") if path.stem not in CRATE_FILES}
    if unlisted := {module[0] for module in files} ^ set(order):
        yield f"src/ and docs/architecture.md differ in {sorted(unlisted)}"
        return
    uses: dict[tuple[str, ...], set[tuple[str, ...]]] = {}
    for module, path in files.items():
        items = [item for item in paths_in(path) if item[:1] in files]
        uses[module] = {defining_module(item, files) for item in items} - {module}
        for used in {item[0] for item in items}:
            if order.index(used) > order.index(module[0]):
                yield f"{path.relative_to(ROOT)} uses {used}, which is below it"
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as circle:
        yield "a circle: " + " -> ".join("::".join(module) for module in circle.args[1])
    for path in [*SRC.rglob("*.rs"), *ROOT.glob("tests/**/*.rs"), *ROOT.glob("python/**/*.rs")]:
        for number, line in enumerate(path.read_text().splitlines(), 1):
            if len(line) > MAX_WIDTH:
                yield f"{path.relative_to(ROOT)}:{number} has more than {MAX_WIDTH} columns"


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
