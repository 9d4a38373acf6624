"""A whole Boolean function."""

import contextlib
import importlib
import operator
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._calls import call, items_of
from ._errors import InputError, LimitError, SettingError, note
from ._native import Table
from ._record import Record, table

MAX_VARS = 24
HEX = re.compile(r"\s*(?:0[xX])?([0-9a-fA-F]+)\s*")


def is_hex(text: str) -> bool:
    found = HEX.fullmatch(text)
    return found is not None and len(found[1]).bit_count() == 1


def is_table_text(text: str) -> bool:
    """Where a formula could stand too. A letter, a constant or a seed such as `f0` is a formula."""
    return is_hex(text) and not re.fullmatch(r"[a-fA-F01]|f\d", text.strip())


def bits_of(values: Any) -> NDArray[Any]:
    """The values as 0 and 1, of which there are at most 2^24."""
    if (count := operator.length_hint(values)) > 1 << MAX_VARS:
        raise LimitError(f"{count} values are past the limit of {MAX_VARS} variables")
    try:
        array = np.asarray(values)
        if array.dtype.kind == "O" and array.ndim == 1:
            array = np.array([int(value) if value == int(value) else 2 for value in array])
    except (TypeError, ValueError, OverflowError):
        raise InputError("a truth table is one flat list of 0 and 1") from None
    if array.ndim == 0:
        raise TypeError(f"cannot make a Function of a value of type {type(values).__name__}")
    if array.ndim != 1 or array.dtype.kind not in "biuf":
        raise InputError("a truth table is one flat list of 0 and 1")
    if len(array).bit_count() != 1:
        raise InputError(f"{len(array)} values are no truth table, which has a power of two")
    if array.dtype.kind == "b" or (array.dtype.kind == "u" and array.max() <= 1):
        return array
    ones: NDArray[np.bool_] = array == (-1 if array.min() < 0 else 1)
    valid = ones | (array == (1 if array.min() < 0 else 0))
    if not valid.all():
        at = int(valid.argmin())
        raise InputError(f"value {at} is {array[at]}, but values are 0 and 1, or else 1 and -1")
    return ones


def table_of_values(values: Any) -> Table:
    bits = bits_of(values)
    return Table(len(bits).bit_length() - 1, np.packbits(bits, bitorder="little").tobytes())


def table_of_hex(vars: int, digits: str) -> Table:
    """Hex alone does not tell the sizes below two variables apart."""
    return Table(vars, Table.from_hex(digits, False).packed())


def sage_class() -> Any:
    # Either must be imported before any other part; the second is passagemath's.
    for name in ("sage.all", "sage.all__sagemath_modules"):
        with contextlib.suppress(ImportError):
            importlib.import_module(name)
            break
    return importlib.import_module("sage.crypto.boolean_function").BooleanFunction


def table_of_sage(function: Any) -> Table:
    if function.nvariables() < 3:
        return table_of_values(function.truth_table())
    return Table.from_hex(function.truth_table(format="hex"), False)


def table_of_text(text: str, **options: Any) -> Table:
    if options["form"] is None and is_hex(text):
        size = options["vars"]
        digits = text.strip()
        if size is None or len(digits) == max(1, 2 ** min(size, MAX_VARS) // 4):
            options["form"] = "hex"
            if set(digits) <= set("01") and (size is None or digits == "1"):
                note(f"took `{digits:.30}` as hex; if it is bits or a formula, give `form`")
    if options["form"] is None and text.strip() in ("0", "1"):
        options["form"] = "formula"
    found = items_of(call("read", text=text, **options))
    if len(found) != 1:
        raise InputError(f"the text holds {len(found)} functions, not one; `read` takes a file")
    return table_of_hex(found[0]["vars"], found[0]["hex"])


class Function:
    """A Boolean function of up to 24 variables x0, x1, .., of which x0 is the least significant.

    It is made from hex as SageMath writes it, a formula, a list or array of the values f(0), f(1),
    .., SageMath's BooleanFunction or Boolean polynomial, or a result with a function or tree.
    The keywords are about text, and are those of `read`.

    >>> Function("x0*x1 + x2") == Function("78") == Function([0, 0, 0, 1, 1, 1, 1, 0])
    True

    Functions compare and hash by their values. `inspect` has all their properties.
    """

    __slots__ = ("_origin", "_properties", "_table")
    _table: Table
    _origin: dict[str, Any]
    _properties: dict[str, Any] | None

    def __init__(
        self,
        value: Any,
        *,
        form: str | None = None,
        vars: int | None = None,
        bit_order: str = "sage",
        first_var: int | None = None,
        plus: str | None = None,
    ) -> None:
        if isinstance(value, Record):
            value = getattr(value, "function", getattr(value, "expr", value))
        if isinstance(value, str) and hasattr(value, "_shape"):
            # A Tree is never hex, and one from `search` knows its size.
            form = form or "formula"
            vars = value._shape.get("vars") if vars is None else vars
        self._origin = value._origin if isinstance(value, Function) else {}
        self._properties = None
        if isinstance(value, str):
            self._table = table_of_text(
                value, form=form, vars=vars, bit_order=bit_order, first_var=first_var, plus=plus
            )
            return
        if (form, bit_order, first_var, plus) != (None, "sage", None, None):
            raise SettingError("`form`, `bit_order`, `first_var` and `plus` are about text")
        if isinstance(value, Function | Table):
            self._table = value._table if isinstance(value, Function) else value
        elif type(value).__name__ == "BooleanPolynomial":
            self._table = table_of_sage(sage_class()(value))
        elif hasattr(value, "nvariables") and hasattr(value, "truth_table"):
            self._table = table_of_sage(value)
        else:
            self._table = table_of_values(value)
        if vars not in (None, self.vars):
            raise SettingError(f"`vars` is {vars}, but the function has {self.vars} variables")

    @classmethod
    def _of(cls, fields: dict[str, Any]) -> "Function":
        """From JSON that has `vars` and `hex`."""
        function = cls(table_of_hex(fields["vars"], fields["hex"]))
        function._origin = {
            key: fields[key] for key in ("source", "label", "sbox") if key in fields
        }
        return function

    def _wire(self) -> dict[str, Any]:
        return {"vars": self.vars, "hex": self.hex}

    def _property(self, name: str) -> Any:
        if self._properties is None:
            self._properties = call("inspect", functions=[self._wire()])[0]
        return self._properties[name]

    @property
    def source(self) -> str | None:
        """Where it was read, such as `functions.txt:3`."""
        return self._origin.get("source")

    @property
    def label(self) -> str | None:
        """What its file calls it."""
        return self._origin.get("label")

    @property
    def vars(self) -> int:
        """The number of variables."""
        return self._table.vars()

    @property
    def hex(self) -> str:
        """The truth table as SageMath writes it: one number, whose bit i is f(i)."""
        return self._table.hex(False)

    @property
    def hex_f0_first(self) -> str:
        """The truth table as papers print it, with f(0) first."""
        return self._table.hex(True)

    @property
    def anf(self) -> str:
        """The algebraic normal form, such as `x0*x1 + x2`."""
        return self._table.anf()

    @property
    def weight(self) -> int:
        """The number of inputs on which it is 1."""
        return self._table.weight()

    @property
    def balanced(self) -> bool:
        """Whether it is 1 on just half of its inputs."""
        return 2 * self.weight == len(self)

    @property
    def nonlinearity(self) -> int:
        """The distance to the nearest affine function."""
        return self._table.nonlinearity()

    @property
    def degree(self) -> int:
        """The algebraic degree; 0 for both constants."""
        return self._table.degree()

    @property
    def bent(self) -> bool:
        """Whether all Walsh values have one magnitude."""
        return (len(self) - 2 * self.nonlinearity) ** 2 == len(self)

    @property
    def resiliency(self) -> int:
        """The correlation immunity of a balanced function, and -1 for any other."""
        return int(self._property("resiliency"))

    @property
    def algebraic_immunity(self) -> int | None:
        """The algebraic immunity; above 16 variables, None unless it is low."""
        immunity: int | None = self._property("algebraic_immunity")
        return immunity

    @property
    def walsh_spectrum(self) -> NDArray[np.int64]:
        """For each a, the sum of (-1)^(f(x) + a.x). It has 64 bits, so that squares fit."""
        return np.frombuffer(self._table.walsh_spectrum(), dtype=np.int32).astype(np.int64)

    @property
    def autocorrelation(self) -> NDArray[np.int64]:
        """For each a, the sum of (-1)^(f(x) + f(x + a))."""
        return np.frombuffer(self._table.autocorrelation(), dtype=np.int64)

    def to_numpy(self) -> NDArray[np.uint8]:
        """The values f(0), f(1), .. as an array of 0 and 1."""
        packed = np.frombuffer(self._table.packed(), dtype=np.uint8)
        return np.unpackbits(packed, count=len(self), bitorder="little")

    def to_list(self) -> list[int]:
        """The values f(0), f(1), .. as a list of 0 and 1."""
        values: list[int] = self.to_numpy().tolist()
        return values

    def to_sage(self) -> Any:
        """The same function as SageMath's BooleanFunction."""
        return sage_class()(self.hex if self.vars >= 3 else self.to_list())

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.asarray(self.to_numpy(), dtype=dtype)

    def __len__(self) -> int:
        return 1 << self.vars

    def __iter__(self) -> Iterator[int]:
        return iter(self.to_list())

    def __getitem__(self, row: int) -> int:
        row = range(len(self))[operator.index(row)]
        return self._table.packed()[row // 8] >> row % 8 & 1

    def __eq__(self, other: object) -> bool:
        return self._table == other._table if isinstance(other, Function) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._table)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self)._of, (self._wire() | self._origin,)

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
