"""Compares whole jobs with the peers, in one run and on one thread. Start it with ./run."""

import argparse
import json
import math
import random
import re
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import espresso_peer
import fht_cpu
import immunity_peer
import numpy as np
import python_peer
import sbox_peer
import traces_peer
from deap_peer import OPERATORS, variables

HERE = Path(__file__).parent
TARGET = HERE.parents[1] / "target"
GPCONS = TARGET / "release" / "gpcons"
RADIATE = TARGET / "peers" / "release" / "radiate-peer"
ABC = "berkeley-abc"
ROUNDS = 3
TRACES_SECONDS = 20
OBJECTIVE_2 = "if(balanced, nonlinearity + 1 - peak_count / 2^vars, -imbalance)"


def run(*command: object) -> tuple[str, float]:
    """The output of a command, and the CPU seconds that it took."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = subprocess.run(list(map(str, command)), check=True, stdout=subprocess.PIPE, text=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return output.stdout, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def gpcons(*arguments: object) -> tuple[list[Any], float]:
    output, seconds = run(GPCONS, *arguments, "--threads", 1, "--json")
    return [json.loads(line) for line in output.splitlines()], seconds


def table(title: str, header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    print(f"\n{title}\n")
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)


def medians(measure: Callable[[], Sequence[float]]) -> list[float]:
    """The contestants take turns, so that a busy moment of the machine hits them all."""
    rounds = [measure() for _ in range(ROUNDS)]
    return [statistics.median(column) for column in zip(*rounds, strict=True)]


def genetic_programming(folder: Path) -> None:
    def rates(size: int) -> list[float]:
        out = Path(tempfile.mkdtemp(dir=folder))
        job = ["evolve"] if size == 7 else ["search", "--vars", size]
        runs, seconds = gpcons(*job, "--runs", 2, "--out", out)
        found = [sum(each["evaluations"] for each in runs) / seconds]
        setup = json.loads(next(out.iterdir()).read_text().splitlines()[0])
        seeds = [seed for group in setup.get("training", []) for seed in group["f"]]
        evals = {16: 10_000, 18: 3_000}.get(size, 60_000)
        for peer in ([RADIATE], [sys.executable, HERE / "deap_peer.py"]):
            # A run of the first population alone takes out the start-up, in the peer's favour.
            (short, start_up), (long, seconds) = (run(*peer, n, size, *seeds) for n in (500, evals))
            found.append((int(long.split()[0]) - int(short.split()[0])) / (seconds - start_up))
        return found

    rows = []
    for size in (7, 9, 12, 16, 18):
        ours, *peers = medians(lambda: rates(size))  # noqa: B023
        name = "(2,5,12,B)" if size == 7 else f"search, n = {size}"
        rows.append([name, f"{ours:,.0f}", *(f"{x:,.0f} ({ours / x:.0f}x)" for x in peers)])
    table("Evaluations per CPU-second", ["Job", "gpcons", "radiate", "DEAP"], rows)


def own_scores(folder: Path) -> None:
    def rate(*flags: object) -> float:
        runs, seconds = gpcons("search", *flags, "--runs", 2, "--out", tempfile.mkdtemp(dir=folder))
        return float(sum(each["evaluations"] for each in runs) / seconds)

    def rates(size: int) -> list[float]:
        peer = [sys.executable, HERE / "deap_peer.py"]
        (short, start_up), (long, seconds) = (run(*peer, n, size) for n in (500, 30_000))
        deap = (int(long.split()[0]) - int(short.split()[0])) / (seconds - start_up)
        as_text = rate("--vars", size, "--score", OBJECTIVE_2)
        return [rate("--vars", size), as_text, python_peer.callable_rate(size), deap]

    rows = []
    for size in (9, 12):
        built_in, text, code, deap = medians(lambda: rates(size))  # noqa: B023
        slower, faster = f"{built_in / text:.2f} times the time", f"{code / deap:.0f}x DEAP"
        rows.append(
            [size, f"{built_in:,.0f}", f"{text:,.0f} ({slower})", f"{code:,.0f} ({faster})"]
        )
        rows[-1].append(f"{deap:,.0f}")
    header = ["Variables", "Built in", "As a score", "As a Python callable", "DEAP"]
    table("Evaluations per CPU-second of `search` with objective 2", header, rows)


def library_call(timings: str, job: str, file: Path) -> tuple[float, int]:
    microseconds, figure = run(timings, job, file)[0].split()
    return float(microseconds), int(figure)


def timed(work: Callable[[Any], int], inputs: Sequence[Any], expected: int) -> float:
    start = time.process_time()
    total = sum(map(work, inputs))
    microseconds = (time.process_time() - start) * 1e6 / len(inputs)
    assert total == expected, "a peer's nonlinearities differ from ours"
    return microseconds


def nonlinearity(folder: Path, timings: str) -> None:
    def by_fht(signs: Any) -> int:
        spectrum = fht_cpu.fht(signs)
        return int(len(signs) - max(spectrum.max(), -spectrum.min())) // 2

    def times(size: int) -> list[float]:
        hexes = [f"{random.getrandbits(2**size):0{2**size // 4}x}" for _ in range(8)]
        (folder / "tables").write_text("\n".join(hexes))
        ours, total = library_call(timings, "nonlinearity", folder / "tables")
        bits = [np.unpackbits(np.frombuffer(bytes.fromhex(each), np.uint8)) for each in hexes]
        # The peers get their own input forms ready-made; fht-cpu's is even in its cache.
        fht, bare = [], []
        for _ in range(5):
            for each in bits:
                expected = by_fht(1 - 2 * each.astype(np.float32))
                fht.append(timed(by_fht, [1 - 2 * each.astype(np.float32)], expected))
                transform = lambda signs: len(fht_cpu.fht(signs))  # noqa: E731
                bare.append(timed(transform, [1 - 2 * each.astype(np.float32)], 2**size))
        assert sum(by_fht(1 - 2 * each.astype(np.float32)) for each in bits) == total
        return [ours, statistics.median(fht), statistics.median(bare)]

    rows = []
    for size in (16, 20):
        ours, *peers = medians(lambda: times(size))  # noqa: B023
        rows.append([size, f"{ours:,.1f}", *(f"{x:,.0f} ({x / ours:.1f}x)" for x in peers)])
    header = ["Variables", "gpcons", "fht-cpu", "its transform alone"]
    table("Microseconds for one nonlinearity", header, rows)


def npn(folder: Path, timings: str) -> None:
    def times(size: int, count: int) -> list[float]:
        # Tables of random trees have the symmetries that make canonisation hard.
        tables = {table_of(random_tree(size), size) for _ in range(count)}
        file = folder / "npn.txt"
        file.write_text("".join(f"{each:0{2**size // 4}x}\n" for each in tables))
        ours, classes = library_call(timings, "npn", file)
        found = re.search(
            r"Classes =\s*(\d+).*Time =\s*([\d.]+)", run(ABC, "-q", f"testnpn -A 11 {file}")[0]
        )
        assert found and int(found[1]) == classes, "ABC's classes differ from ours"
        return [ours, float(found[2]) * 1e6 / len(tables)]

    rows = []
    for size in (6, 8):
        ours, abc = medians(lambda: times(size, 50_000))  # noqa: B023
        rows.append([size, f"{ours:.1f}", f"{abc:.1f} ({abc / ours:.1f}x)"])
    table("Microseconds for one exact NPN form", ["Variables", "gpcons", "ABC"], rows)


def extended_affine(folder: Path, timings: str) -> None:
    def made_by(*job: object) -> traces_peer.Values:
        return traces_peer.from_hex(gpcons(*job, "--vars", 10)[0][0]["hex"])

    def row(name: str, function: traces_peer.Values) -> list[object]:
        pair = [function, traces_peer.random_image(function)]
        file = folder / "pair.txt"
        file.write_text("\n".join(map(traces_peer.to_hex, pair)))
        microseconds, classes = library_call(timings, "ea", file)
        assert classes == 1, "a function and its image are in two classes"
        ours = 2 * microseconds / 1000
        order = int(
            gpcons("equiv", file, "--relation", "ea", "--vars", 10)[0][0]["automorphisms"][0]
        )
        answers = [traces_peer.traces(each, TRACES_SECONDS) for each in pair]
        # Reading the graph takes well under a second of the limit.
        peer = 1000 * sum(each.seconds if each else TRACES_SECONDS - 1 for each in answers)
        agree = (math.isclose(each.automorphisms, order) for each in answers if each)
        assert all(agree), "Traces' group order differs from ours"
        over = "" if all(answers) else "over "
        return [name, f"{ours:.2f}", f"{over}{peer:,.0f} ({peer / ours:,.0f}x)"]

    gpcons("search", "--vars", 10, "--runs", 1, "--out", folder / "search")
    functions = {
        "random": traces_peer.random_function(10),
        "evolved": made_by("inspect", folder / "search"),
        "built": made_by("build"),
        "Maiorana-McFarland": traces_peer.maiorana_mcfarland(10),
    }
    rows = [row(name, function) for name, function in functions.items()]
    title = "Milliseconds for a function of 10 variables and an extended affine image of it"
    table(title, ["Function", "gpcons", "Traces"], rows)


def random_tree(size: int, depth: int = 5) -> list[str]:
    """In prefix order; below the root, a node is a leaf with probability 0.1."""
    if depth == 0 or (depth < 5 and random.random() < 0.1):
        return [f"x{random.randrange(size)}"]
    name = random.choice(list(OPERATORS))
    return [name] + [w for _ in range(OPERATORS[name][0]) for w in random_tree(size, depth - 1)]


def table_of(tree: Sequence[str], size: int) -> int:
    leaves = variables(size)
    stack: list[int] = []
    for word in reversed(tree):
        arity, function = OPERATORS.get(word, (0, lambda: leaves[int(word[1:])]))  # noqa: B023
        stack.append(function(*[stack.pop() for _ in range(arity)]))
    return stack[0] & ((1 << (1 << size)) - 1)


def espresso_cubes(truth: int, size: int) -> int:
    return espresso_peer.Function(
        size, [truth >> row & 1 for row in range(2**size)]
    ).espresso_cubes()


def check_with_abc(folder: Path, file: Path, truths: Sequence[int], size: int) -> None:
    """ABC's `cec` compares our circuits with a PLA of the inputs' minterms."""
    lines = [f".i {size}", f".o {len(truths)}", ".ilb " + " ".join(f"x{v}" for v in range(size))]
    lines.append(".ob " + " ".join(f"z{at}" for at in range(len(truths))))
    for row in range(2**size):
        inputs = "".join(str(row >> var & 1) for var in range(size))
        lines.append(inputs + " " + "".join(str(truth >> row & 1) for truth in truths))
    (folder / "input.pla").write_text("\n".join([*lines, ".e\n"]))
    for notation, ending in (("pla", "pla"), ("blif", "blif"), ("verilog", "v")):
        ours = folder / f"ours.{ending}"
        ours.write_text(run(GPCONS, "simplify", file, "--effort", 1, "--to", notation)[0])
        # ABC's exit status is 0 whatever it finds.
        answer = run(ABC, "-q", f"cec {folder / 'input.pla'} {ours}")[0]
        assert "Networks are equivalent" in answer, answer


def simplification(folder: Path, files: Sequence[Path]) -> None:
    """The files hold one tree a line over x0, x1, .., in prefix form or as s-expressions."""
    if not files:
        files = [folder / f"{size} variables" for size in (4, 6)]
        for file, size in zip(files, (4, 6), strict=True):
            file.write_text("\n".join(" ".join(random_tree(size)) for _ in range(200)))
    rows = []
    for file in files:
        words = [re.findall(r"\w+", line) for line in file.read_text().splitlines()]
        trees = [[w.upper() if w.upper() in OPERATORS else w for w in tree] for tree in words]
        size = 1 + max(int(w[1:]) for tree in trees for w in tree if w not in OPERATORS)
        truths = [table_of(tree, size) for tree in trees]
        results, seconds = gpcons("simplify", file, "--to", "sop")
        alone = gpcons("simplify", file, "--rules-only")[0]
        check_with_abc(folder, file, truths, size)
        rows.append(
            [
                file.name,
                *(f"{statistics.mean(r[k] for r in results):.2f}" for k in ("size_before", "size")),
                sum(result["minimal"] for result in results),
                f"{seconds:.1f}",
                f"{statistics.mean(result['size'] for result in alone):.2f}",
                sum(result["by_rules"] for result in results),
                sum(result["cubes"] for result in results),
                sum(espresso_cubes(truth, size) for truth in truths),
            ]
        )
    header = ["Trees", "Mean size", "After", "Proved minimal", "CPU s"]
    header += ["By the rules alone", "Trees where those suffice", "Cubes", "Espresso's"]
    table("Simplification; ABC's cec accepts every PLA, BLIF and Verilog result", header, rows)


def covers(folder: Path) -> None:
    rows = []
    for name, draw in espresso_peer.SETS.items():
        for size, count in ((6, 40), (8, 20), (10, 8), (12, 4)):
            functions = [draw(size) for _ in range(count)]
            (folder / "covers.pla").write_text("".join(function.pla() for function in functions))
            ours, seconds = gpcons("simplify", folder / "covers.pla", "--effort", 0, "--to", "pla")
            for function, result in zip(functions, ours, strict=True):
                assert function.is_covered_by(result["text"])
            start = time.process_time()
            theirs = sum(function.espresso_cubes() for function in functions)
            times = [f"{each:.1f}" for each in (seconds, time.process_time() - start)]
            counts = [sum(result[key] for result in ours) for key in ("cubes_minimal", "cubes")]
            rows.append([name, size, count, *counts, theirs, *times])
    header = ["Set", "Inputs", "Functions", "Proved minimum", "Cubes", "Espresso's", "CPU s"]
    table("Covers", [*header, "Espresso's"], rows)


def through_python(_: Path) -> None:
    def cell(contest: python_peer.Contest, size: int) -> str:
        ours, sage = medians(lambda: python_peer.one_round(contest, size))
        return f"{float(f'{ours:.2g}'):,g} ({sage / ours:,.{int(sage < 10 * ours)}f}x)"

    contests = python_peer.contests()
    rows = [[each.name, *(cell(each, size) for size in python_peer.SIZES)] for each in contests]
    header = ["Call", *(f"n = {size}" for size in python_peer.SIZES)]
    table("Microseconds through Python, with the lead over SageMath", header, rows)
    ours, numpy = medians(python_peer.batch_round)
    title = "Milliseconds for the nonlinearities of a million functions of 6 variables"
    table(title, ["gpcons", "NumPy"], [[f"{ours:.0f}", f"{numpy:.0f} ({numpy / ours:.1f}x)"]])


def immunity(_: Path) -> None:
    def row(size: int) -> list[str]:
        ours, both, *peers = medians(lambda: immunity_peer.one_round(size))
        others = [f"{peer:,.0f} ({peer / ours:,.0f}x)" if peer > 0 else "-" for peer in peers]
        return [str(size), *(f"{float(f'{own:.2g}'):,g}" for own in (ours, both)), *others]

    header = ["Variables", *(side.name for side in immunity_peer.SIDES)]
    table("Milliseconds for the algebraic immunity", header, list(map(row, immunity_peer.SIZES)))


def sboxes(_: Path) -> None:
    def row(contest: sbox_peer.Contest) -> list[str]:
        (ours,) = medians(lambda: [sbox_peer.milliseconds(contest.ours)])
        sage = sbox_peer.milliseconds(contest.theirs) if contest.theirs else None
        return [contest.name, f"{ours:.3g}", f"{sage:,.0f} ({sage / ours:,.0f}x)" if sage else "-"]

    rows = list(map(row, sbox_peer.contests()))
    table("Milliseconds for S-boxes, compared under ccz", ["Job", "gpcons", "SageMath"], rows)


def whole_jobs(folder: Path) -> None:
    def seconds(*arguments: object) -> str:
        return f"{gpcons(*arguments)[1]:.2g}"

    def ea_pair(function: traces_peer.Values) -> str:
        pair = [function, traces_peer.random_image(function)]
        (folder / "pair.txt").write_text("\n".join(map(traces_peer.to_hex, pair)))
        return seconds("equiv", folder / "pair.txt", "--relation", "ea")

    built = traces_peer.from_hex(gpcons("build", "--vars", 16)[0][0]["hex"])
    rows = [
        ["evolve --stop-at-optimum", seconds("evolve", "--stop-at-optimum", "--out", folder)],
        ["simplify corpus/paper", seconds("simplify", TARGET.parent / "corpus/paper")],
        ["build --vars 16", seconds("build", "--vars", 16)],
        ["build --vars 24", seconds("build", "--vars", 24)],
        ["ea at 16 variables, random", ea_pair(traces_peer.random_function(16))],
        ["ea at 16 variables, built", ea_pair(built)],
        ["ea at 16 variables, Maiorana-McFarland", ea_pair(traces_peer.maiorana_mcfarland(16))],
    ]
    table("CPU-seconds of whole jobs", ["Job", "Seconds"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--timings", required=True, help="the binary of benches/timings.rs")
    jobs: dict[str, Callable[[Path], None]] = {
        "gp": genetic_programming,
        "scores": own_scores,
        "nonlinearity": lambda folder: nonlinearity(folder, options.timings),
        "npn": lambda folder: npn(folder, options.timings),
        "ea": lambda folder: extended_affine(folder, options.timings),
        "sboxes": sboxes,
        "simplify": lambda folder: simplification(folder, options.trees),
        "covers": covers,
        "python": through_python,
        "immunity": immunity,
        "jobs": whole_jobs,
    }
    parser.add_argument("--only", choices=jobs)
    parser.add_argument("--trees", type=Path, nargs="*", default=[], help="files to simplify")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        for job in [options.only] if options.only else jobs:
            random.seed(0)
            jobs[job](Path(name))


if __name__ == "__main__":
    main()
