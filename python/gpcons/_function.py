"""A whole Boolean function."""

import contextlib
import importlib
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _native
from ._errors import SettingError
from ._native import Table
from ._record import Record, table

PROPERTIES = {each["name"]: each for each in _native.properties() if each["of"] == "function"}


def sage_class() -> Any:
    # Either must be imported before any other part; the second is passagemath's.
    for name in ("sage.all", "sage.all__sagemath_modules"):
        with contextlib.suppress(ImportError):
            importlib.import_module(name)
            break
    return importlib.import_module("sage.crypto.boolean_function").BooleanFunction


def point(x: Any, size: int) -> int:
    """An input, given as a number or as its bits x0, x1, and so on."""
    if not hasattr(x, "__len__"):
        return operator.index(x)
    if len(x) != size or any(bit not in (0, 1) for bit in x):
        raise SettingError(f"an input is a number, or else {size} bits; {x!r:.60} is neither")
    return sum(int(bit) << var for var, bit in enumerate(x))


def pointwise(join: Callable[[Table, Table], Table]) -> Callable[["Function", Any], "Function"]:
    """An operator. The smaller function ignores the further variables; 0 and 1 are constants."""

    def method(self: "Function", other: Any) -> "Function":
        if hasattr(other, "__index__") and not hasattr(other, "__len__") and other in (0, 1):
            other = Function([other])
        if not isinstance(other, Function):
            return NotImplemented  # type: ignore[no-any-return]
        return Function(join(self._table, other._table))

    return method


class Function:
    """A Boolean function of up to 24 variables x0, x1, .., of which x0 is the least significant.

    It is made from hex as SageMath writes it, a formula, a list or array of the values f(0), f(1),
    .., SageMath's BooleanFunction or Boolean polynomial, or a result with a function or tree. With
    `vars` it is also made from a trace form such as "Tr(x^3)", a number whose bit i is f(i), or a
    callable that takes i. SageMath's polynomial over GF(2^n) stands for its trace, as it does
    there. The other keywords are about text, and are those of `read`.

    >>> Function("x0*x1 + x2") == Function("78") == Function([0, 0, 0, 1, 1, 1, 1, 0])
    True
    >>> Function(lambda x: x == 3, vars=2) ^ Function("x2", vars=3) == Function(0x78, vars=3)
    True

    Functions compare and hash by their values, and combine by ^, &, | and ~. Each name that
    `properties` lists is an attribute, which is computed when it is asked for.
    """

    __slots__ = ("_origin", "_table")
    _table: Table
    _origin: dict[str, Any]

    if TYPE_CHECKING:
        vars: int
        hex: str
        hex_f0_first: str
        anf: str
        weight: int
        balanced: bool
        nonlinearity: int
        degree: int
        bent: bool
        resiliency: int
        algebraic_immunity: int | None
        fast_algebraic_immunity: int | None
        walsh_spectrum: NDArray[np.int64]
        autocorrelation: NDArray[np.int64]

        def __getattr__(self, name: str) -> Any: ...

    def __init__(
        self,
        value: Any,
        *,
        form: str | None = None,
        vars: int | None = None,
        bit_order: str = "sage",
        first_var: int | None = None,
        plus: str | None = None,
        modulus: Any = None,
    ) -> None:
        self._origin = {}
        if type(value) not in (str, list, Table, int):
            if hasattr(value, "_fields") and isinstance(value, Record):
                value = getattr(value, "function", getattr(value, "expr", value))
            if isinstance(value, Function):
                self._origin, value = value._origin, value._table
            elif isinstance(value, str) and hasattr(value, "_shape"):
                # A Tree is never hex, and one from `search` knows its size.
                form = form or "formula"
                vars = value._shape.get("vars") if vars is None else vars
        is_plain = form is None and vars is None and bit_order == "sage"
        is_plain = is_plain and first_var is None and plus is None and modulus is None
        self._table = Table(value) if is_plain else Table(value, locals())

    @classmethod
    def _of(cls, fields: Mapping[str, Any], values: Table | None = None) -> "Function":
        """From fields that say where it is from, and have `vars` and `hex` if nothing else does."""
        function = cls(values or Table(fields["hex"], {"form": "hex", "vars": fields["vars"]}))
        function._origin = {
            key: fields[key] for key in ("source", "label", "sbox") if key in fields
        }
        return function

    @property
    def source(self) -> str | None:
        """Where it was read, such as `functions.txt:3`."""
        return self._origin.get("source")

    @property
    def label(self) -> str | None:
        """What its file calls it."""
        return self._origin.get("label")

    def derivative(self, direction: int | Iterable[int]) -> "Function":
        """The function f(x) XOR f(x XOR direction). The direction 1 is that of x0."""
        return Function(self._table.derivative(point(direction, self.vars)))

    def restrict(self, values: Mapping[int, int]) -> "Function":
        """The function of the other variables, in their order, with x<i> held at `values[i]`.

        >>> Function("x0*x1 + x2").restrict({0: 1}).anf
        'x0 + x1'
        """
        return Function(self._table.restrict(list(values.items())))

    def compose(self, columns: Iterable[Any], shift: int | Iterable[int] = 0) -> "Function":
        """The function f(Ax + shift), where A takes bit i to `columns[i]`, as in a `map`.

        A may also be a matrix of 0 and 1, by its rows. The result has a variable for each column.

        >>> Function("x0*x1").compose([1, 3], shift=1).anf
        'x0*x1'
        """
        rows = list(columns)
        columns = zip(*rows, strict=True) if rows and hasattr(rows[0], "__len__") else rows
        images = [point(column, self.vars) for column in columns]
        return Function(self._table.compose(images, point(shift, self.vars)))

    def to_numpy(self) -> NDArray[np.uint8]:
        """The values f(0), f(1), .. as an array of 0 and 1."""
        return self._table.to_numpy()

    def to_list(self) -> list[int]:
        """The values f(0), f(1), .. as a list of 0 and 1."""
        values: list[int] = self.to_numpy().tolist()
        return values

    def to_sage(self) -> Any:
        """The same function as SageMath's BooleanFunction."""
        return sage_class()(self.hex if self.vars >= 3 else self.to_list())

    __xor__ = __rxor__ = pointwise(operator.xor)
    __and__ = __rand__ = pointwise(operator.and_)
    __or__ = __ror__ = pointwise(operator.or_)

    def __invert__(self) -> "Function":
        return self ^ 1

    def __call__(self, x: int | Iterable[int]) -> int:
        """The value at an input, which is a number or the list of its bits x0, x1, and so on."""
        return self._table.at(x if type(x) is int else point(x, self.vars))

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.asarray(self.to_numpy(), dtype=dtype)

    def __len__(self) -> int:
        return len(self._table)

    def __iter__(self) -> Iterator[int]:
        return iter(self.to_list())

    def __getitem__(self, row: int) -> int:
        return self._table.at(range(len(self))[operator.index(row)])

    def __eq__(self, other: object) -> bool:
        return self._table == other._table if isinstance(other, Function) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._table)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self)._of, ({"vars": self.vars, "hex": self.hex} | self._origin,)

    def __repr__(self) -> str:
        if self.vars > 10:
            return f"<Function of {self.vars} variables, {self.hex[:32]}..>"
        digits = self.hex
        if self.vars < 2:
            return f"Function({self.to_list()})"
        return f"Function('{'0x' if set(digits) <= set('01') else ''}{digits}')"

    def _columns(self) -> dict[str, object]:
        names = ("source", "label", "vars", "balanced", "nonlinearity", "degree", "hex")
        return {name: value for name in names if (value := getattr(self, name)) is not None}

    def _repr_html_(self) -> str:
        return table(["field", "value"], self._columns().items())


for _name, _listed in PROPERTIES.items():
    setattr(Function, _name, property(_native.getter(_name), doc=_listed["meaning"]))
