"""Find, check and compare Boolean functions for ciphers, and the formulas that build them.

Each function here does what the `gpcons` command of that name does. Its keywords are the command's
flags, and its results have the command's JSON fields as attributes.

>>> import gpcons
>>> gpcons.Function("6ac0").nonlinearity
6
>>> gpcons.prove("IF(v0, f0, f1 XOR v1)").verdict
'general'
"""

from . import _native
from ._constructions import census, prove, read_trees, simplify, test
from ._equivalence import classify, compare, is_new
from ._errors import (
    ConflictError,
    Error,
    FileError,
    InputError,
    InternalError,
    LimitError,
    Note,
    SettingError,
)
from ._experiments import evolve, find, read_experiment, report, search, study
from ._function import Function
from ._functions import apply, build, inspect, measure, nonlinearities, properties, read, save
from ._record import Record, Rows
from ._results import (
    Built,
    Census,
    CensusClass,
    Comparison,
    Finding,
    Findings,
    Proof,
    Properties,
    Report,
    Results,
    Run,
    Score,
    Simplified,
    SizeResult,
    Step,
    Study,
)
from ._sbox import SBox, read_sboxes
from ._tree import Tree

__version__: str = _native.VERSION

__all__ = [
    "Built",
    "Census",
    "CensusClass",
    "Comparison",
    "ConflictError",
    "Error",
    "FileError",
    "Finding",
    "Findings",
    "Function",
    "InputError",
    "InternalError",
    "LimitError",
    "Note",
    "Proof",
    "Properties",
    "Record",
    "Report",
    "Results",
    "Rows",
    "Run",
    "SBox",
    "Score",
    "SettingError",
    "Simplified",
    "SizeResult",
    "Step",
    "Study",
    "Tree",
    "apply",
    "build",
    "census",
    "classify",
    "compare",
    "evolve",
    "find",
    "inspect",
    "is_new",
    "measure",
    "nonlinearities",
    "properties",
    "prove",
    "read",
    "read_experiment",
    "read_sboxes",
    "read_trees",
    "report",
    "save",
    "search",
    "simplify",
    "study",
    "test",
]

# Pickles and tracebacks then name the package, and not the files behind it, which may move.
for _name in __all__:
    globals()[_name].__module__ = __name__
