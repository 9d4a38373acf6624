"""Each call gives what its command prints."""

import doctest
import inspect
import pathlib
import re
import subprocess
import sys

import gpcons
import numpy as np
import pytest

CONCATENATION = "IF(v0, f0, f1 XOR v1)"
BLOATED = "IF(v0, f0 OR (f0 AND f2), NOT(f1 XNOR v1))"


def assert_same(results, objects):
    assert [each.to_dict() for each in results] == objects
    for result, fields in zip(results, objects, strict=True):
        for name, value in fields.items():
            own = getattr(result, name)
            assert isinstance(own, gpcons.Record | gpcons.Rows | np.ndarray) or own == value, name


def test_the_pipeline():
    runs = gpcons.evolve(runs=4, evals=20_000).runs
    trees = [gpcons.simplify(run.expr).expr for run in runs]
    assert sorted(sum(gpcons.classify(trees, relation="affine"), [])) == [0, 1, 2, 3]
    assert gpcons.prove(trees[0]).verdict == "general"


@pytest.mark.parametrize(
    "name, keywords",
    [
        ("evolve", {"runs": 2, "evals": 3000, "fitness": "c", "rng_seed": 5}),
        ("evolve", {"stop_at_optimum": True}),
        ("evolve", {"runs": 2, "evals": 900, "encoding": "block", "terminal": "f(x)"}),
        ("search", {"vars": 6, "runs": 2, "evals": 2000}),
        ("find", {"vars": 9, "nonlinearity": 241, "group": "dihedral"}),
        ("find", {"vars": 6, "balanced": True, "immunity": "optimal"}),
    ],
)
def test_experiments_share_their_files_with_the_commands(name, keywords, command, printed):
    results = getattr(gpcons, name)(**keywords)
    flags = [
        f"--{key.replace('_', '-')}" + ("" if value is True else f"={value}")
        for key, value in keywords.items()
    ]
    assert "already on disk; 0 to do" in command(name, *flags).stderr
    assert_same(results.runs, printed(name, *flags, "--out", "fresh"))
    assert gpcons.read_experiment(results.path) == results


def test_the_other_calls(printed):
    flags = ["--explain", "--to", "sop"]
    simplified = gpcons.simplify(BLOATED, explain=True, to="sop")
    assert_same([simplified], printed("simplify", "-e", BLOATED, *flags))
    for tree in (CONCATENATION, "IF(v0, f0, f1)"):
        assert_same([gpcons.prove(tree)], printed("prove", "-e", tree))
    assert_same(gpcons.test(BLOATED, max_vars=8), printed("test", "-e", BLOATED, "--max-vars", 8))
    assert_same([gpcons.census(relation="affine")], printed("census", "--relation", "affine"))
    assert_same([gpcons.build(7, rng_seed=1)], printed("build", "--vars", 7, "--rng-seed", 1))
    properties = gpcons.inspect("6ac0", spectrum=True)
    assert_same([properties], printed("inspect", "--hex", "6ac0", "--spectrum"))

    seed = gpcons.build(5)
    gpcons.save(seed, "seed.txt")
    with pytest.warns(gpcons.Note, match="less than a whole group"):
        built = gpcons.apply(CONCATENATION, seed, times=2)
    expected = printed("apply", "-e", CONCATENATION, "--seed-file", "seed.txt", "--times", 2)
    assert [{name: getattr(built[0], name) for name in expected[0]}] == expected

    pair = [CONCATENATION, "IF(v1, f1, f0 XOR v0)"]
    line = printed("equiv", "-e", pair[0], "-e", pair[1])[0]
    assert gpcons.compare(*pair).transformation.to_dict() == line["transformation"]
    assert gpcons.classify(pair) == line["classes"]


@pytest.mark.parametrize(
    "name", ["evolve", "search", "find", "simplify", "test", "census", "study", "inspect"]
)
def test_every_flag_is_a_keyword(name, command):
    flags = re.findall(r"^ +(?:-\w, )?--([\w-]+)", command(name, "--help").stdout, re.M)
    about_input = {"expr", "hex", "bits", "as", "vars", "bit_order", "first_var", "plus"}
    about_input |= {"match", "column", "modulus"}
    elsewhere = about_input | {"xnor_implies", "json", "help", "rng_seed"}
    # Its tables are those of pandas.
    elsewhere |= {"to"} if name == "inspect" else set()
    wanted = {flag.replace("-", "_") for flag in flags} - elsewhere
    assert len(wanted) > 3 and wanted <= set(inspect.signature(getattr(gpcons, name)).parameters)


def test_a_report_is_the_commands_even_for_runs_that_are_not_stored(command):
    results = gpcons.evolve(runs=2, evals=2000, out=None)
    assert results.path is None and not pathlib.Path("corpus").exists()
    assert "2 trees" in gpcons.report(results, out="mine").finding
    command("evolve", "--runs", 2, "--evals", 2000, "--report")
    assert (
        pathlib.Path("mine/report.md").read_text() == pathlib.Path("reports/report.md").read_text()
    )


def test_a_tree_remembers_what_it_is_over():
    pathlib.Path("wide.pla").write_text(".i 4\n.o 1\n.ilb f0 v0 v1 v2\n011- 1\n10-- 1\n1-0- 1\n.e")
    (tree,) = gpcons.read_trees("wide.pla")
    assert gpcons.prove(str(tree)).verdict == "general"
    for remembering in (tree, gpcons.simplify(tree), gpcons.simplify(pathlib.Path("wide.pla"))[0]):
        assert gpcons.prove(remembering).verdict == "refuted"
    run = gpcons.evolve(extra_vars=3, penalty="none", runs=1, evals=500, depth=1).runs[0]
    assert gpcons.prove(gpcons.simplify(run)).extra_vars == 3


def test_dont_cares_and_seeds_of_ones_own():
    pathlib.Path("open.pla").write_text(".i 2\n.o 1\n11 1\n10 -\n.e")
    assert gpcons.simplify(pathlib.Path("open.pla"))[0].expr == "x0"
    with pytest.raises(gpcons.InputError, match="don't cares"):
        gpcons.read_trees("open.pla")
    with pytest.raises(gpcons.InputError, match="pathlib.Path"):
        gpcons.simplify("./open.pla")
    seeds = [gpcons.build(5, rng_seed=each).function for each in range(3)]
    gpcons.save(seeds, "seeds.txt")
    budget = {"runs": 1, "evals": 600}
    assert gpcons.evolve(seed_file=seeds, **budget) == gpcons.evolve(
        seed_file="seeds.txt", **budget
    )


@pytest.mark.parametrize(
    "call, kind, words",
    [
        (lambda: gpcons.simplify("IF("), gpcons.InputError, "formula:1"),
        (lambda: gpcons.evolve(seeds=9), gpcons.SettingError, "`seeds` must be from 1 to 4"),
        (lambda: gpcons.evolve(runs=-1), gpcons.SettingError, "`runs` cannot be -1"),
        (lambda: gpcons.evolve(runs=2**70), gpcons.SettingError, "`runs` cannot be"),
        (lambda: gpcons.evolve(evals=1e5), gpcons.SettingError, "`evals` cannot be"),
        (lambda: gpcons.evolve(fitness="D"), gpcons.SettingError, "`fitness` cannot be"),
        (lambda: gpcons.evolve(threads=-1), gpcons.SettingError, "`threads`"),
        (lambda: gpcons.evolve(sedes=2), TypeError, "sedes"),
        (lambda: gpcons.classify(["a"], "some"), gpcons.SettingError, "one of exact, output"),
        (lambda: gpcons.find(7, 58), gpcons.SettingError, "Mykkeltveit"),
        (lambda: gpcons.classify([[0] * 2**17], "ea"), gpcons.LimitError, "16"),
        (lambda: gpcons.read("absent"), FileNotFoundError, "absent"),
    ],
)
def test_errors_have_their_kinds_and_name_the_keyword(call, kind, words):
    with pytest.raises(kind, match=words):
        call()


def test_the_command_has_its_exit_statuses(command):
    trees = [CONCATENATION, "IF(v0, f0, f1)", "IF("]
    assert [command("prove", "-e", tree).returncode for tree in trees] == [0, 1, 2]
    module = subprocess.run([sys.executable, "-m", "gpcons", "--version"], capture_output=True)
    assert module.stdout.decode().split() == ["gpcons", gpcons.__version__]
    script = command("study", "open", "--slurm", "--dry-run").stdout
    assert re.search(r"/gpcons'? '?study", script), script


def test_the_docstrings_examples_hold_and_nothing_lacks_one():
    for name in gpcons.__all__:
        item = getattr(gpcons, name)
        assert item.__doc__, name
        for test in doctest.DocTestFinder().find(item, name, module=False, globs=vars(gpcons)):
            assert doctest.DocTestRunner().run(test).failed == 0
    assert doctest.testmod(gpcons).failed == 0
