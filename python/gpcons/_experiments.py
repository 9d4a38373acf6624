"""Calls that run experiments. They share their files with the commands."""

import contextlib
import json
import os
import pathlib
import tempfile
from collections.abc import Iterable, Iterator
from typing import Any, TypeVar

from ._calls import Path, call, listed
from ._errors import InputError
from ._functions import Seeds, functions_of, is_path, save
from ._results import Findings, Report, Results, Stored

S = TypeVar("S", bound=Stored)


@contextlib.contextmanager
def scratch() -> Iterator[pathlib.Path]:
    with tempfile.TemporaryDirectory(prefix="gpcons-") as name:
        yield pathlib.Path(name)


def header_of(text: str) -> dict[str, Any]:
    first = next(line for line in text.splitlines() if line.lstrip().startswith("{"))
    header: dict[str, Any] = json.loads(first)
    return header


def text_of(path: str) -> str:
    # By way of bytes, so that JSON's own detection of the encoding applies.
    content = pathlib.Path(path).read_bytes()
    return content.decode(json.detect_encoding(content), errors="replace")


def stored(kind: type[S], fields: dict[str, Any], is_kept: bool) -> S:
    """An experiment that is not kept on disk keeps its file's text, for `report`."""
    text = text_of(fields["path"])
    settings = header_of(text)["settings"]
    context = {key: settings[key] for key in ("encoding", "extra_vars", "vars") if key in settings}
    if is_kept:
        return kind(fields | {"settings": settings}, context)
    return kind(fields | {"settings": settings, "path": None}, context | {"_text": text})


def run(name: str, kind: type[S], keywords: dict[str, Any]) -> S:
    """`keywords` are all those of the call."""
    threads, progress, out = (keywords.pop(key) for key in ("threads", "progress", "out"))
    with scratch() as folder:
        fields = call(name, threads, progress, out=folder if out is None else out, **keywords)
        experiment = stored(kind, fields, out is not None)
    if keywords.get("report"):
        catalogue = keywords.get("catalogue", ())
        report(experiment, out=keywords["report_dir"], catalogue=catalogue, threads=threads)
    return experiment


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
    runs: int = 30,
    evals: int = 500_000,
    population: int = 500,
    depth: int = 5,
    target: int | None = None,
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
    All runs share one draw of training seeds; another `rng_seed` gives another draw.
    """
    keywords = dict(locals())
    keywords["terminals"] = listed(keywords.pop("terminal"))
    keywords["catalogue"] = listed(catalogue)
    keywords["fitness"] = str(fitness).upper()
    with scratch() as folder:
        if seed_file is not None and not is_path(seed_file):
            keywords["seed_file"] = folder / "seeds"
            save(functions_of(seed_file), keywords["seed_file"])
        return run("evolve", Results, keywords)


def search(
    vars: int,
    *,
    objective: int = 2,
    runs: int = 30,
    evals: int = 500_000,
    population: int = 500,
    depth: int = 5,
    target: int | None = None,
    stop_at_target: bool = False,
    rng_seed: int = 0,
    out: Path | None = "corpus",
    threads: int | None = None,
    progress: bool = True,
) -> Results:
    """Evolves balanced, highly nonlinear functions directly, as formulas over v0, v1, ...

    This is the paper's baseline. The keywords are those of `evolve`.
    """
    return run("search", Results, dict(locals()))


def find(
    vars: int,
    nonlinearity: int | None = None,
    *,
    balanced: bool = False,
    resiliency: int | None = None,
    degree: int | None = None,
    immunity: int | str | None = None,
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
    as by `evolve`.

    nonlinearity: by default the best published.
    immunity: the algebraic immunity, as a number or "optimal".
    group: symmetries that the function is to have, such as "rotation"; by default random ones.
    steps: each run's budget; by default about a minute of one core's work.
    """
    return run("find", Findings, dict(locals()) | {"group": listed(group)})


def read_experiment(path: Path) -> Results | Findings:
    """Reads the file of `evolve`, `search` or `find`, with the runs that are finished."""
    fields = call("open", path=path)
    if header_of(text_of(fields["path"]))["kind"] == "find":
        return stored(Findings, fields, True)
    return stored(Results, fields, True)


def files_of(experiment: Stored | Path, spare: pathlib.Path) -> list[Path]:
    if not isinstance(experiment, Stored):
        path = pathlib.Path(experiment)
        return [*sorted(path.rglob("*.jsonl"))] if path.is_dir() else [path]
    if experiment.path is not None:
        return [experiment.path]
    spare.write_text(experiment._context["_text"], encoding="utf-8")
    return [spare]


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
    with scratch() as folder:
        paths = [path for at, own in enumerate(each) for path in files_of(own, folder / str(at))]
        if not paths:
            raise InputError("found no experiments; `evolve`, `search` and `find` make some")
        found = call("report", threads, progress, paths=paths, out=out, catalogue=listed(catalogue))
    return Report(found)
