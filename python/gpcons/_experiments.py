"""Calls that run experiments. They share their files with the commands."""

import os
import pathlib
import shutil
import sys
import sysconfig
from collections.abc import Iterable
from typing import Any, TypeVar

from . import _native
from ._callables import Code, as_condition, scoring, stored_name
from ._constructions import Path
from ._errors import InputError
from ._functions import Seeds, functions_of, is_path, seeds_of
from ._results import Finding, Findings, Report, Results, Stored, Study

S = TypeVar("S", bound=Stored)
Condition = str | Code


def close_inherited_files() -> None:
    """A forked child would hold its parent's locks on experiments for as long as it lives."""
    for descriptor in _native.inherited_files():
        os.close(descriptor)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=close_inherited_files)


def installed_command() -> str:
    return os.path.abspath(shutil.which("gpcons", path=sysconfig.get_path("scripts")) or "gpcons")


def stored(kind: type[S], fields: dict[str, Any]) -> S:
    """An experiment that is not kept on disk keeps its file's text, for `report`."""
    settings = fields["settings"]
    context = {key: settings[key] for key in ("encoding", "extra_vars", "vars") if key in settings}
    shown = {key: fields[key] for key in ("title", "path", "runs", "settings")}
    return kind(shown, context | {"_text": fields["text"]})


def evolve(
    *,
    seeds: int | None = None,
    seed_vars: int | None = None,
    extra_vars: int | None = None,
    seed_kind: str = "balanced",
    seed_file: Seeds | None = None,
    groups: int = 4,
    fitness: str = "B",
    penalty: str | None = None,
    encoding: str = "external",
    variation: str = "tree",
    g_seeds: int | None = None,
    g_vars: int | None = None,
    g_kind: str | None = None,
    terminal: str | Iterable[str] = (),
    stop_at_optimum: bool = False,
    raw_seeds: bool = False,
    last_best: bool = False,
    objective: int = 2,
    score: str | Code | None = None,
    name: str | None = None,
    runs: int = 30,
    evals: int = 500_000,
    population: int = 500,
    depth: int = 5,
    target: float | None = None,
    stop_at_target: bool = False,
    rng_seed: int = 0,
    out: Path | None = "corpus",
    report: bool = False,
    report_dir: Path = "reports",
    catalogue: Path | Iterable[Path] = (),
    threads: int | None = None,
    progress: bool = True,
) -> Results:
    """Evolves constructions: formulas that build a large function from small ones, the seeds.

    By default each of 30 runs joins 2 seeds of 5 variables with 2 additional variables. Each run is
    stored in the folder `out` as it ends, so after Ctrl-C the same call, or the same command,
    carries on. With `out=None` nothing is stored.

    `gpcons evolve --help` explains the keywords. `seed_file` may also be the functions themselves.
    All runs share one draw of training seeds; another `rng_seed` gives another draw. `score` and
    `name` are as for `search`, and the score is that of each built function.
    """
    call, keywords = scoring(dict(locals()))
    path = seed_file if seed_file is not None and is_path(seed_file) else None
    given = [] if seed_file is None or path is not None else functions_of(seed_file)
    renamed = {"terminals": terminal, "fitness": str(fitness).upper(), "seed_file": None}
    return stored(Results, _native.evolve(given, call, keywords | renamed | {"path": path}))


def search(
    vars: int,
    *,
    objective: int = 2,
    score: str | Code | None = None,
    name: str | None = None,
    runs: int = 30,
    evals: int = 500_000,
    population: int = 500,
    depth: int = 5,
    target: float | None = None,
    stop_at_target: bool = False,
    rng_seed: int = 0,
    out: Path | None = "corpus",
    report: bool = False,
    report_dir: Path = "reports",
    threads: int | None = None,
    progress: bool = True,
) -> Results:
    """Evolves functions directly, as formulas over v0, v1, ...

    By default they are to be balanced and highly nonlinear, which is the paper's baseline.

    score: your own objective, the higher the better. It is a text such as "-imbalance", or a
        callable that takes a `Function` and gives a number, or None where it is undefined.
    name: what the file calls the callable. Only a call with the same name resumes that file.
    target: the score to reach; by default the best published nonlinearity, or none with `score`.

    The other keywords are those of `evolve`.
    """
    return stored(Results, _native.search(*scoring(dict(locals()))))


def show_unfinished(interruption: KeyboardInterrupt) -> None:
    runs = [Finding(fields) for fields in getattr(interruption, "unfinished", ())]
    vars(interruption)["unfinished"] = runs
    for run in runs:
        unmet = f", but not {', '.join(run.unmet)}" if run.unmet else ""
        print(
            f"The best of run {run.run} so far has nonlinearity {run.nonlinearity}{unmet}:",
            f"Function({run.hex!r})",
            file=sys.stderr,
        )


def find(
    vars: int,
    nonlinearity: int | None = None,
    *,
    balanced: bool = False,
    resiliency: int | None = None,
    degree: int | None = None,
    immunity: int | str | None = None,
    where: Condition | Iterable[Condition] = (),
    maximize: str | None = None,
    minimize: str | None = None,
    start: Seeds | None = None,
    name: str | None = None,
    group: str | Iterable[str] = (),
    runs: int = 1,
    steps: int | None = None,
    rng_seed: int = 0,
    out: Path | None = "corpus",
    report: bool = False,
    report_dir: Path = "reports",
    threads: int | None = None,
    progress: bool = True,
) -> Findings:
    """Searches for a function of 3 to 16 variables that meets the criteria, each a least value.

    Look at each run's `found`: a run that fails has the best function that it saw. Runs are stored
    as by `evolve`. Ctrl-C prints the best function of each run that is under way, and the
    `KeyboardInterrupt` has those runs as `unfinished`.

    nonlinearity: by default the best published; but beside `where`, `maximize` or `minimize`, any.
    where: conditions such as "absolute_indicator <= 24", or callables that take a `Function`.
    maximize, minimize: spend the whole budget on the best value of this property or score.
    start: functions, or their file; the search then only changes single values of them.
    name: what the file calls the callables. Only a call with the same name resumes that file.
    immunity: the algebraic immunity, as a number or "optimal".
    group: symmetries that the function is to have, such as "rotation"; by default random ones.
    steps: each run's budget; by default about a minute of one core's work.
    """
    keywords = dict(locals())
    conditions = [where] if isinstance(where, str) or callable(where) else list(where)
    calls = [as_condition(each) for each in conditions if callable(each)]
    texts = [each for each in conditions if not callable(each)]
    keywords |= {"where": texts, "start": (), "callable": stored_name(bool(calls), name, out)}
    try:
        return stored(Findings, _native.find(seeds_of(start), calls, keywords))
    except KeyboardInterrupt as interruption:
        show_unfinished(interruption)
        raise


def read_experiment(path: Path) -> Results | Findings:
    """Reads the file of `evolve`, `search` or `find`, with the runs that are finished."""
    fields = _native.read_experiment(locals())
    return stored(Findings, fields) if fields["is_find"] else stored(Results, fields)


def files_of(experiment: Stored | Path) -> list[Path]:
    """Paths, or as a string the text of a file that was not kept."""
    if isinstance(experiment, Stored):
        return [pathlib.Path(experiment.path) if experiment.path else experiment._context["_text"]]
    path = pathlib.Path(experiment)
    return [*sorted(path.rglob("*.jsonl"))] if path.is_dir() else [path]


def report(
    experiments: Results | Findings | Stored | Path | Iterable[Stored | Path],
    *,
    out: Path = "reports",
    catalogue: Path | Iterable[Path] = (),
    threads: int | None = None,
    progress: bool = True,
) -> Report:
    """Writes the report on experiments, their files, or a folder of those, into the folder `out`.

    It is report.html, with Markdown, JSON, plots and tables beside it.
    """
    each = [experiments] if isinstance(experiments, Stored | str | os.PathLike) else experiments
    files = [file for experiment in each for file in files_of(experiment)]
    if not files:
        raise InputError("found no experiments; `evolve`, `search` and `find` make some")
    return Report(_native.report(files, locals()))


def study(
    source: Path,
    *,
    quick: bool = False,
    draws: int | None = None,
    evals: int | None = None,
    dry_run: bool = False,
    judge: Path | None = None,
    out: Path | None = None,
    report_dir: Path | None = None,
    catalogue: Path | Iterable[Path] = (),
    shard: str | None = None,
    merge: bool = False,
    slurm: bool = False,
    shards: int | None = None,
    max_running: int | None = None,
    partition: str | None = None,
    time: str | None = None,
    account: str | None = None,
    rng_seed: int | None = None,
    threads: int | None = None,
    progress: bool = True,
) -> Study:
    """Runs a grid of experiments, here or on a Slurm cluster, and writes its report.

    `source` is a TOML file, or a built-in study: "paper", "encodings" or "open". After Ctrl-C the
    same call carries on. `gpcons study --help` explains the keywords.
    """
    return Study(_native.study(locals() | {"program": installed_command()}))
