"""The results of the calls. docs/json.md lists the same fields for the commands' JSON."""

import html
import pathlib
import re
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._function import Function
from ._record import Record, Rows, table
from ._tree import Tree


class Score(Record):
    """How a tree does on some groups of seeds."""

    nonlinearity: int
    balanced: bool
    reached_target: bool
    met_general_bound: bool | None
    least_score: float | None


class Run(Score):
    """One run of `evolve` or `search`: its best tree, and how that does in training."""

    _shown = ("run", "fitness", "nonlinearity", "reached_target", "evaluations", "expr")
    _types = {"expr": Tree._of, "unseen": Score}
    run: int
    expr: Tree
    fitness: float
    evaluations: int
    at_optimum: bool | None
    unseen: Score | None
    history: list[list[float]]

    def _columns(self) -> dict[str, object]:
        """With a score of the user's, the properties that it names are shown too."""
        declared = {name for kind in (Run, Score) for name in kind.__annotations__}
        further = {name: value for name, value in self._fields.items() if name not in declared}
        columns = super()._columns()
        formula = columns.pop("expr")
        return columns | further | {"expr": formula}


class Measured(Record):
    """A result that is about one function."""

    vars: int
    hex: str
    nonlinearity: int
    resiliency: int
    degree: int
    algebraic_immunity: int | None

    @property
    def function(self) -> Function:
        """The function itself."""
        return Function._of(self._fields)


class Finding(Measured):
    """One run of `find`. Unless `found`, its function is the best that the run saw."""

    _shown = ("run", "found", "nonlinearity", "resiliency", "degree", "algebraic_immunity", "hex")
    run: int
    found: bool
    balanced: bool
    group: list[str]
    orbits: int
    steps: int
    groups_tried: int
    best_groups: list[dict[str, Any]]
    origin: str | None
    method: int | None
    unmet: list[str] | None
    rejected: dict[str, int] | None
    objective: float | None
    optimal: bool | None


class Built(Measured):
    """A function from `build`, with the stages that made it."""

    _shown = ("vars", "nonlinearity", "best_known", "degree", "algebraic_immunity", "hex")
    best_known: int | None
    gpcons_best: int | None
    balanced: bool
    fast_algebraic_immunity: int | None
    recipe: str
    family: str | None
    citation: str | None


class Properties(Measured):
    """What `inspect` finds out about a function: the usual properties, or those of `show`."""

    _shown = ("label", "vars", "nonlinearity", "resiliency", "degree", "algebraic_immunity", "hex")
    source: str | None
    label: str | None
    hex_f0_first: str
    anf: str | None
    weight: int
    balanced: bool
    best_known: int | None
    gpcons_best: int | None
    upper_bound: int
    balanced_upper_bound: int
    bent: bool
    plateaued: bool
    correlation_immunity: int
    absolute_indicator: int
    sum_of_squares_indicator: int
    linear_structures: list[int]
    walsh_histogram: list[list[int]]
    fast_algebraic_immunity: int | None
    product_degrees: list[int] | None
    sbox: dict[str, Any] | None

    def _columns(self) -> dict[str, object]:
        return super()._columns() if "walsh_histogram" in self else dict(self._fields)

    @property
    def walsh_spectrum(self) -> NDArray[np.int64]:
        """The function's Walsh spectrum."""
        return self.function.walsh_spectrum

    @property
    def autocorrelation(self) -> NDArray[np.int64]:
        """The function's autocorrelation."""
        return self.function.autocorrelation


class Stored(Record):
    """An experiment. `path` is its file, or None if it was not stored."""

    title: str
    path: str | None
    settings: dict[str, Any]

    def _columns(self) -> dict[str, object]:
        return {"title": self.title, "runs": len(self._fields["runs"]), "path": self.path}

    def _repr_html_(self) -> str:
        return f"<p><code>{html.escape(self.title)}</code></p>{self._field('runs')._repr_html_()}"


class Results(Stored):
    """The runs of `evolve` or `search`."""

    _types = {"runs": Run}
    runs: Rows[Run]


class Findings(Stored):
    """The runs of `find`."""

    _types = {"runs": Finding}
    runs: Rows[Finding]


class Step(Record):
    """One step of a derivation: why it keeps the function, and the tree after it."""

    _types = {"expr": Tree._of}
    reason: str
    expr: Tree


class Simplified(Record):
    """A tree's smallest form, as far as gpcons finds it. `minimal` is true only with a proof."""

    _shown = ("source", "size_before", "size", "minimal", "by_rules", "expr")
    _types = {"expr": Tree._of, "steps": Step}
    source: str | None
    label: str | None
    size_before: int
    expr: Tree
    size: int
    minimal: bool
    by_rules: bool
    seeds_used: list[str]
    dead: list[str]
    steps: Rows[Step] | None
    text: str | None
    cubes: int | None
    cubes_minimal: bool | None

    def _repr_html_(self) -> str:
        fields = ((name, value) for name, value in self._fields.items() if name != "steps")
        return table(["field", "value"], fields) + (self.steps._repr_html_() if self.steps else "")


class Part(Record):
    """A record within another, with whatever fields its JSON has."""

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...


class Proof(Record):
    """The verdict on a construction: general, conditional, refuted or unknown."""

    _shown = ("verdict", "known_as", "gain", "extra_vars")
    _types = {"known": Part, "witness": Part}
    verdict: str
    encoding: str
    extra_vars: int
    gain: float | None
    conditions: list[str]
    keeps_bentness: bool
    resiliency_gain: int | None
    keeps_self_duality: bool
    self_dual_from: list[dict[str, int]]
    anti_self_dual_from: list[dict[str, int]]
    known_as: str | None
    known: Part | None
    witness: Part | None
    lemma: str
    latex: str

    def _headline(self) -> str:
        return f"Verdict: {self.verdict}."

    def _repr_latex_(self) -> str | None:
        """A notebook typesets mathematics only, so the lemma loses its layout for the page."""
        if re.search(r"\\mbox|\\begin\{list\}", self.latex):
            return None
        lines = self.latex.splitlines()[1:-1]
        text = re.sub(r"\\texttt\{(\w*)\}", r"\1", "\n".join(lines))
        text = re.sub(r"\\(allowbreak|penalty\d+|linebreak\[\d\])(\{\})? ?", "", text)
        return f"{self._headline()} " + text.replace(r"\[", "$$").replace(r"\]", "$$")

    def _repr_html_(self) -> str | None:
        """For a lemma with unusual names or very many cases."""
        if self._repr_latex_() is not None:
            return None
        return f"<p>{self._headline()}</p><pre>{html.escape(self.lemma)}</pre>"


class SizeResult(Record):
    """How a construction does at one size, on the worst group of seeds."""

    vars: int
    seed_nonlinearity: int
    nonlinearity: int
    balanced: bool
    general_bound: int


class CensusClass(Record):
    """One class of general constructions."""

    _types = {"expr": Tree._of}
    members: int
    expr: Tree
    minimal: bool
    seeds_used: list[str]
    known_as: str | None


class Census(Record):
    """All general constructions of one shape."""

    _shown = ("seeds", "extra_vars", "general", "classes")
    _types = {"list": CensusClass}
    seeds: int
    extra_vars: int
    general: int
    listed: int
    listed_by: str
    classes: dict[str, int]
    verdicts: dict[str, int] | None
    max_live_seeds: int
    relation: str
    list: Rows[CensusClass]

    def _repr_html_(self) -> str:
        return self.list._repr_html_()


class Comparison(Record):
    """Whether two things are equivalent; `equivalent` is None if that stays undecided.

    If they are, `change` says in words what turns the first into the second; `transformation` has
    that for trees, and `map` for functions and S-boxes. If not, `difference` says why.
    """

    _types = {"transformation": Part, "map": Part}
    relation: str
    equivalent: bool | None
    change: str | None
    transformation: Part | None
    map: Part | None
    difference: str | None

    def __bool__(self) -> bool:
        if self.equivalent is None:
            raise ValueError("the comparison is undecided, so it is neither true nor false")
        return self.equivalent


class Report(Record):
    """What a report found, and its folder. A notebook shows the report's page.

    comparisons: for experiments of `search`, the rank test on each two of one size.
    """

    _types = {"comparisons": Part}
    finding: str
    report: str
    comparisons: Rows[Part]

    def _repr_html_(self) -> str | None:
        page = pathlib.Path(self.report, "report.html")
        if not page.is_file():
            return super()._repr_html_()
        # In a frame of its own, the page's styles leave the notebook's alone.
        content = html.escape(page.read_text(encoding="utf-8"))
        style = "width: 100%; height: 45em; border: 0"
        return f'<iframe sandbox style="{style}" srcdoc="{content}"></iframe>'


class Study(Record):
    """What came of `study`: a report, a dry run's `work`, Slurm's jobs, or `claims` judged."""

    _types = {"work": Part, "claims": Part}
    claims: Rows[Part] | None
    study: str | None
    experiments: int | None
    finding: str | None
    report: str | None
    work: Rows[Part] | None
    script: str | None
    shard: str | None
    array_job: str | None
    merge_job: str | None
    shards: list[int] | None
    waiting: int | None
