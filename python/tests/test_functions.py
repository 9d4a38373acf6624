import pathlib
import random
import warnings

import gpcons
import numpy as np
import pytest
from gpcons import Function


def random_values(size):
    return [random.Random(size * 1000 + row).randrange(2) for row in range(2**size)]


def plain_spectrum(values):
    rows = range(len(values))
    return [sum((-1) ** (values[x] + (a & x).bit_count()) for x in rows) for a in rows]


@pytest.mark.parametrize("size", range(9))
def test_every_form_goes_there_and_back(size):
    values = random_values(size)
    function = Function(values)
    assert (function.vars, function.to_list(), list(function)) == (size, values, values)
    assert [function[row] for row in range(2**size)] == values
    assert np.asarray(function).tolist() == values
    forms = [
        Function(function.hex, form="hex", vars=size),
        Function(function.hex_f0_first, form="hex", vars=size, bit_order="f0-first"),
        Function(function.anf, form="formula", vars=size),
        Function(gpcons.Tree(function), form="formula", vars=size),
        Function(function.to_numpy()),
        Function(np.array(values, dtype=bool)),
        Function(np.array(values, dtype=float)),
        Function(tuple(values)),
        eval(repr(function)),
    ]
    assert {(form, form.anf) for form in forms} == {(function, function.anf)}
    assert function.walsh_spectrum.tolist() == plain_spectrum(values)
    assert function.autocorrelation[0] == 2**size


def test_hex_is_sagemaths_and_signs_are_read():
    bent = Function("6ac0")
    assert (bent.nonlinearity, bent.anf, bent.bent, bent.degree) == (6, "x0*x3 + x1*x2", True, 2)
    assert Function(1 - 2 * bent.to_numpy().astype(int)) == bent
    assert Function("x1x2 + x3x4") == Function("7888")
    assert Function("1", vars=3).weight == 8
    with pytest.warns(gpcons.Note, match="as hex"):
        assert Function("0110").vars == 4
    assert Function("0110", form="bits").anf == "x0 + x1"


@pytest.mark.parametrize(
    "value", [[], [0, 1, 1], [0, 2], [0.5, 1], [0, -1], [[0, 1], [1]], ["a", "b"], "x0 +", ""]
)
def test_what_is_no_function_is_refused(value):
    with pytest.raises(gpcons.InputError):
        Function(value)


def test_other_types_and_sizes_are_refused():
    for value in (None, 5, object()):
        with pytest.raises(TypeError):
            Function(value)
    with pytest.raises(gpcons.LimitError):
        Function(range(2**40))
    with pytest.raises(gpcons.InputError):
        Function("x0 + \ud800")


def test_a_batch_takes_one_call():
    rows = np.random.default_rng(0).integers(0, 2, (50, 256))
    expected = [Function(row).nonlinearity for row in rows]
    assert gpcons.nonlinearities(rows).tolist() == expected
    assert [each.nonlinearity for each in gpcons.inspect(rows.tolist())] == expected
    assert gpcons.nonlinearities(["6ac0", Function("x0"), [0, 0, 0, 1]]).tolist() == [6, 0, 1]
    assert gpcons.nonlinearities([]).tolist() == []


def test_a_file_is_read_with_its_labels_and_notes():
    pathlib.Path("f.txt").write_text("Two bent functions\nf = x1x2 + x3x4\nTT = 6ac0\n")
    with pytest.warns(gpcons.Note, match="title") as caught:
        first, second = gpcons.read("f.txt")
    assert caught[0].filename == __file__
    assert (first.label, second.source, second.hex) == ("f", "f.txt:3", "6ac0")


def test_saved_functions_read_back_and_replace_nothing():
    functions = [Function(random_values(size)) for size in (3, 3, 5)] + [Function("0x0110")]
    gpcons.save(functions, "f.txt")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert gpcons.read("f.txt") == functions
    with pytest.raises(gpcons.ConflictError):
        gpcons.save(functions[1:], "f.txt")


def test_equivalence_of_functions_comes_with_a_map_that_holds():
    first, second = Function("x1x2x3 + x4x5"), Function("x1x2x3 + x2x3 + x4x5 + x1x4 + x5")
    found = gpcons.compare(first, second, "ea").map
    for x in range(32):
        image = found.shift
        for var, column in enumerate(found.columns):
            image ^= column * (x >> var & 1)
        assert second[x] == (first[image] + (found.linear & x).bit_count() + found.constant) % 2
    other = Function("x1x2x3 + x1x4 + x2x5")
    assert "nonlinearity" in gpcons.compare(first, other, "ea").difference
    assert gpcons.classify([first, other, second], "ea") == [[0, 2], [1]]
    assert gpcons.is_new(other, [first, second]) and not gpcons.is_new(first, [other, second])
    pair = [Function("x0*x1", vars=3), Function("x0*x1 + x2")]
    assert [gpcons.classify(pair, each) for each in ("ea", "affine")] == [[[0, 1]], [[0], [1]]]
    with pytest.raises(gpcons.InputError, match="construction with seeds"):
        gpcons.classify(["f0 XOR v0", first], "ea")


def test_undecided_is_never_an_answer():
    cubic = "x0*x1*x2 + x0*x3*x4 + x1*x3*x5 + x2*x4*x6 + x5*x6*x7"
    pair = [Function(cubic), Function(cubic.replace("x0", "(x0 + x7)"))]
    comparison = gpcons.compare(*pair, "ea", effort=0)
    assert comparison.equivalent is None
    with pytest.raises(ValueError, match="undecided"):
        bool(comparison)
    with pytest.raises(gpcons.LimitError):
        gpcons.is_new(pair[0], pair[1:], effort=0)


@pytest.mark.parametrize("relation", ["perm", "affine", "ea", "EA"])
def test_hex_is_a_table_even_if_it_could_be_a_name(relation):
    assert not gpcons.compare("e888", "fe80", relation)
    assert gpcons.compare("6ac0", "0x7888", relation)
    assert gpcons.classify(["e8", "aa"], relation) == [[0], [1]]
    assert gpcons.classify("e8e8", relation) == [[0]]


def test_a_tree_is_a_formula_even_if_it_could_be_hex():
    assert gpcons.compare(gpcons.simplify("b XOR c XOR c"), "x0", "ea")
    assert gpcons.compare("1", "x0 + x1", "ea")
    assert Function(gpcons.Tree("e8")).anf == "x8" and gpcons.simplify("e8").size > 1


def test_beside_a_table_a_formula_takes_its_names(printed):
    assert gpcons.compare(Function("7888"), "x1x2 + x3x4", "exact")
    for lines in ("7888\nx1x2 + x3x4", "a*b\nc*d"):
        pathlib.Path("mix.txt").write_text(lines)
        expected = printed("equiv", "--relation", "exact", "mix.txt")[0]["classes"]
        assert gpcons.classify(pathlib.Path("mix.txt"), "exact") == expected


def test_the_trees_of_a_search_keep_its_size():
    results = gpcons.search(5, runs=4, evals=300, population=50, depth=2)
    assert any("v4" not in run.expr for run in results.runs)
    expected = [run.nonlinearity for run in results.runs]
    for several in (results, [run.expr for run in results.runs], [pathlib.Path(results.path)]):
        assert gpcons.nonlinearities(several).tolist() == expected


def test_several_functions_come_in_any_collection():
    texts = {"bent": "6ac0", "linear": "x0 + x3"}
    for several in (texts.values(), np.array([*texts.values()]), iter(texts.values())):
        assert gpcons.nonlinearities(several).tolist() == [6, 0]
    gpcons.save("6ac0", "mine.txt")
    assert not gpcons.is_new(pathlib.Path("mine.txt"), [pathlib.Path("mine.txt")])
    assert gpcons.apply("f0 XOR v0", "6ac0")[0].nonlinearity == 12
    with pytest.raises(gpcons.FileError):
        gpcons.save("6ac0", "absent/mine.txt")
    with pytest.raises(gpcons.InputError):
        gpcons.save(["e8", [0, 1]], "small.txt")


def test_read_takes_a_part_of_each_line_or_a_column(tmp_path):
    log = tmp_path / "log"
    log.write_text("run,tt\n1,e8\n2,96\n")
    assert [f.hex for f in gpcons.read(log, column="tt")] == ["e8", "96"]
    assert [f.hex for f in gpcons.read(log, match="^2.*", column=2)] == ["96"]
    assert [f.hex for f in gpcons.read(log, match=r"^1,(\w+)")] == ["e8"]
