"""The table of properties, and what can be done with a Function."""

import itertools
import pathlib
import random

import gpcons
import numpy as np
import pandas
import pytest
from gpcons import Function

NAMES = [each.name for each in gpcons.properties() if each.of == "function"]


def random_function(size, seed=0):
    return Function(random.Random(f"{size} {seed}").getrandbits(2**size), vars=size)


def plain(value):
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value


def test_every_property_is_an_attribute_a_column_and_a_field(printed):
    assert [each.to_dict() for each in gpcons.properties()] == printed("properties")
    f = Function("6ac0")
    (fields,) = printed("inspect", "--hex", f.hex, "--show", ",".join(NAMES))
    assert gpcons.inspect(f, show=NAMES).to_dict() == fields
    columns = gpcons.measure([f], *NAMES)
    for name in NAMES:
        assert getattr(Function, name).__doc__
        # The second answer is a remembered one.
        values = [getattr(f, name), getattr(f, name), columns[name][0]]
        if fields[name] is None:
            assert np.isnan(values.pop()), name
        for value in values:
            assert plain(value) == fields[name] and type(plain(value)) is type(fields[name]), name


def test_inspect_decides_as_the_command_does(printed):
    sparse, dense = Function("x0*x1 + x13"), random_function(13)
    for f in (sparse, dense):
        assert [gpcons.inspect(f).to_dict()] == printed("inspect", "--hex", f.hex)
    assert gpcons.inspect(sparse).anf == sparse.anf and gpcons.inspect(dense).anf is None
    kept = gpcons.inspect(["6ac0", "8000", "e8e8"], where="degree = 2", show="bent")
    assert [(each.hex, each.bent, each.degree) for each in kept] == [
        ("6ac0", True, None),
        ("e8e8", False, None),
    ]
    with pytest.raises(gpcons.SettingError, match="did you mean `degree`"):
        gpcons.inspect("6ac0", where="degre > 2")


def test_huge_and_undefined_values_stay_exact():
    affine = Function("x21")
    assert affine.sum_of_squares_indicator == 2**66
    assert gpcons.inspect(affine, show="sum_of_squares_indicator").sum_of_squares_indicator == 2**66
    columns = gpcons.measure(["e8", [1], "8"], "best_known", "weight / 2", "1 / (vars - 2) > 0")
    expected = [[2, np.nan, 0], [2, 0.5, 0.5], [1, 0, np.nan]]
    np.testing.assert_array_equal(list(columns.values()), expected)


@pytest.mark.parametrize("dtype", ["?", "u1", "i1", "i2", "u4", "i4", "i8", ">i8", "f4", "f8", "O"])
@pytest.mark.parametrize("size", [0, 3, 6, 9])
def test_the_rows_of_any_array_are_measured_as_their_lists(dtype, size):
    rows = np.random.default_rng(size).integers(0, 2, (20, 2**size))
    expected = [Function(row.tolist()).hex for row in rows]
    forms = [rows.astype(dtype), np.asfortranarray(rows.astype(dtype))]
    forms += [] if dtype[0] in "?u" or size < 6 else [(1 - 2 * rows).astype(dtype)]
    for array in forms:
        assert gpcons.measure(array, "hex")["hex"].tolist() == expected
        assert [Function(row).hex for row in array] == expected


def test_a_batch_keeps_its_order_and_names_a_faulty_row():
    rows = np.random.default_rng(1).integers(0, 2, (40_000, 64), dtype=np.uint8)
    columns = gpcons.measure(rows, "weight", "balanced")
    assert (columns["weight"] == rows.sum(axis=1)).all() and columns["balanced"].dtype == bool
    rows[30_000, 5] = 2
    with pytest.raises(gpcons.InputError, match="row 30000: value 5 is 2"):
        gpcons.nonlinearities(rows)
    assert gpcons.nonlinearities(rows[:0]).tolist() == []


def test_a_number_or_a_callable_makes_a_function_of_a_given_size():
    majority = Function(lambda x: x.bit_count() > 1, vars=3)
    assert majority == Function(0xE8, vars=3) == Function(np.int64(0xE8), vars=3) == Function("e8")
    for value in (256, -1, lambda x: x, lambda x: None):
        with pytest.raises(gpcons.InputError):
            Function(value, vars=3)
    with pytest.raises(TypeError, match="without `vars`"):
        Function(lambda x: 0)
    with pytest.raises(ZeroDivisionError):
        Function(lambda x: 1 // x, vars=3)


def test_no_unknown_object_is_taken_for_its_values():
    class Coefficients:
        def __len__(self):
            return 4

        def __getitem__(self, at):
            return [0, 0, 0, 1][at]

    for value in (Coefficients(), {0: 0, 1: 1}, {0, 1}, np.polynomial.Polynomial([0, 0, 0, 1])):
        for size in (None, 2):
            with pytest.raises(TypeError):
                Function(value, vars=size)
    assert Function(pandas.Series([0, 0, 0, 1])).anf == "x0*x1"


@pytest.mark.parametrize("size", [1, 4, 8])
def test_operators_are_their_definitions(size):
    f, g = random_function(size), random_function(size, 1)
    inputs = range(2**size)
    assert list((f ^ g) & ~f | g) == [(f[x] ^ g[x]) & (1 - f[x]) | g[x] for x in inputs]
    assert (1 ^ f, f & 1, f | 0) == (~f, f, f)
    assert (f ^ Function("x9")).vars == 10
    for x in inputs:
        assert f(x) == f([x >> var & 1 for var in range(size)]) == f[x]
        assert list(f.derivative(x)) == [f[y] ^ f[y ^ x] for y in inputs]
    for var, value in itertools.product(range(size), (0, 1)):
        assert list(f.restrict({var: value})) == [f[x] for x in inputs if x >> var & 1 == value]


def test_composition_takes_the_map_of_a_comparison_or_a_matrix():
    f = random_function(5)
    matrix = np.triu(np.ones((5, 5), dtype=int))
    g = f.compose(matrix, shift=9)
    for x in itertools.product((0, 1), repeat=5):
        assert g(x) == f((matrix @ x + [1, 0, 0, 1, 0]) % 2)
    found = gpcons.compare(f, g, "affine").map
    assert f.compose(found.columns, found.shift) ^ found.constant == g
    mistakes = [lambda: f(32), lambda: f([1]), lambda: f.derivative(-1), lambda: f.compose([32])]
    for mistake in [*mistakes, lambda: f.restrict({5: 0}), lambda: f.restrict({0: 2})]:
        with pytest.raises(gpcons.SettingError):
            mistake()


def test_results_make_a_data_frame():
    results = gpcons.evolve(runs=3, evals=600, out=None)
    inspected = gpcons.inspect(["6ac0", "e8"], show="degree")
    for rows in (results.runs, inspected, gpcons.find(5, out=None).runs):
        assert pandas.DataFrame(rows).to_dict("records") == [row.to_dict() for row in rows]


def test_a_study_is_the_commands(printed):
    pathlib.Path("mine.toml").write_text("[[evolve]]\nruns = 2\nevals = 600\nfitness = ['B', 'C']")
    planned = gpcons.study("mine.toml", dry_run=True, slurm=True)
    assert [each.to_dict() for each in planned.work] == printed("study", "mine.toml", "--dry-run")
    assert "gpcons" in planned.script and "python" not in planned.script.split("study")[0][-12:]
    for shard in ("1/2", "2/2"):
        assert gpcons.study("mine.toml", shard=shard).shard == shard
    merged = gpcons.study("mine.toml", merge=True)
    assert [merged.to_dict()] == printed("study", "mine.toml", "--out", "fresh")
    with pytest.raises(gpcons.SettingError, match="`shards` needs `slurm`"):
        gpcons.study("mine.toml", shards=2)


def test_inspect_reads_a_trace_form_under_its_modulus():
    form = "Tr(a^5*x^7)"
    assert gpcons.inspect(form, modulus="x^6+x+1", show="trace_form").trace_form == form
    assert gpcons.inspect("Tr(x^3)", vars=7).nonlinearity == 56
    assert gpcons.inspect("6ac0", modulus=19).hex == "6ac0"
    with pytest.warns(gpcons.Note, match="not primitive"):
        gpcons.inspect(form, modulus=0x11B)
