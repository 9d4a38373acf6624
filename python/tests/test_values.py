"""Results as values, in other processes and threads, and in a notebook."""

import concurrent.futures
import multiprocessing
import os
import pathlib
import pickle
import signal
import subprocess
import sys
import threading
import time
import xml.etree.ElementTree

import gpcons
import pytest

CONCATENATION = "IF(v0, f0, f1 XOR v1)"


def samples():
    return [
        gpcons.Function("6ac0"),
        gpcons.Function([1]),
        gpcons.Tree(CONCATENATION),
        gpcons.inspect("6ac0"),
        gpcons.evolve(runs=1, evals=600, out=None),
        gpcons.find(5, out=None),
        gpcons.build(5),
        gpcons.simplify("a & b | a & c", explain=True),
        gpcons.prove("IF(v0, f0, f1)"),
        gpcons.test(CONCATENATION, max_vars=6)[0],
        gpcons.census(1),
        gpcons.compare("a", "b"),
    ]


def test_values_compare_hash_pickle_and_show_themselves():
    first, second = samples(), samples()
    assert first == second == pickle.loads(pickle.dumps(first))
    assert len(set(first + second)) == len(first)
    for value in first:
        forms = [
            getattr(value, f"_repr_{form}_", lambda: None)() for form in ("html", "svg", "latex")
        ]
        assert repr(value) and any(forms)
    with pytest.raises(AttributeError):
        first[3].weight = 0
    first[4].runs.clear()
    first[3].walsh_histogram.clear()
    assert first[4].runs and first[3].walsh_histogram


def nonlinearity_of_a_search(size):
    return gpcons.search(size, runs=2, evals=3000, out=None).runs[0].nonlinearity


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_other_processes_work_after_this_one_has(method):
    expected = [nonlinearity_of_a_search(size) for size in (4, 5)]
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert pool.map_async(gpcons.build, [5]).get(60) == [gpcons.build(5)]
        if method == "fork":
            assert pool.map_async(nonlinearity_of_a_search, [4, 5]).get(60) == expected
        with pytest.raises(gpcons.SettingError):
            pool.map_async(gpcons.build, [99]).get(60)


def stored_runs():
    return sum(len(file.read_text().splitlines()[1:]) for file in pathlib.Path().glob("corpus/*"))


def interrupt_when(is_ready):
    """This thread can run only if the call releases the GIL."""

    def wait_and_interrupt():
        while not is_ready():
            time.sleep(0.01)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=wait_and_interrupt, daemon=True).start()


def test_ctrl_c_loses_no_run_and_the_same_call_carries_on():
    interrupt_when(lambda: stored_runs() >= 2)
    with pytest.raises(KeyboardInterrupt):
        gpcons.evolve(runs=40, evals=100_000, threads=1)
    assert 2 <= stored_runs() < 40
    assert (
        gpcons.evolve(runs=40, evals=100_000).runs
        == gpcons.evolve(runs=40, evals=100_000, out=None).runs
    )


FORK_DURING_A_RUN = """
import gpcons, os, pathlib, signal, sys, threading, time
threading.Thread(target=lambda: gpcons.search(9, runs=2, evals=10**15), daemon=True).start()
while not any(file.stat().st_size for file in pathlib.Path().glob("corpus/*")):
    time.sleep(0.01)
if os.fork() == 0:
    print("forked", flush=True)
    sys.stdin.read()
    os._exit(0)
os.kill(os.getpid(), signal.SIGKILL)
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_forked_child_holds_no_lock_even_after_its_parent_is_killed():
    import fcntl

    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", FORK_DURING_A_RUN], **pipes) as parent:
        assert parent.stdout.readline() == b"forked\n" and parent.wait() == -signal.SIGKILL
        (path,) = pathlib.Path().glob("corpus/*")
        with path.open() as file:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


@pytest.mark.parametrize(
    "endless",
    [
        lambda: gpcons.search(18, evals=10**15),
        lambda: gpcons.find(9, 244, steps=10**15),
        lambda: gpcons.find(9, 244, group="rotation", steps=10**15),
        lambda: gpcons.simplify([gpcons.Function("9d3fb1e04c7a5268")] * 999, effort=10_000),
    ],
)
def test_ctrl_c_ends_a_call_in_the_middle_of_its_work(endless, capfd):
    seen = []
    interrupt_when(lambda: seen.append(capfd.readouterr().err) or "gpcons." in "".join(seen))
    with pytest.raises(KeyboardInterrupt):
        endless()
    assert "panic" not in "".join(seen) + capfd.readouterr().err


def test_threads_share_the_library():
    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        assert set(pool.map(gpcons.prove, [CONCATENATION] * 20)) == {gpcons.prove(CONCATENATION)}


def test_a_notebook_draws_a_tree_and_typesets_a_proof():
    drawing = xml.etree.ElementTree.fromstring(gpcons.Tree(CONCATENATION)._repr_svg_())
    assert sorted(drawing.itertext()) == ["IF", "XOR", "f0", "f1", "v0", "v1"]
    proof = gpcons.prove(CONCATENATION)
    assert r"\begin{cases}" in proof._repr_latex_() and "lemma" not in proof._repr_latex_()
    assert proof._repr_html_() is None


def test_users_names_stay_text_in_a_notebook():
    name = '"<script>$x$"'
    tree = gpcons.Tree(f"f0 XOR ({name} AND (v1 OR v1))")
    pathlib.Path("<script>.txt").write_text("6ac0")
    functions = gpcons.read("<script>.txt")
    simplified = gpcons.simplify([tree], explain=True)
    proof = gpcons.prove(tree)
    pages = [value._repr_html_() for value in (simplified, simplified[0], proof, functions)]
    for page in [*pages, tree._repr_svg_()]:
        assert "&lt;script&gt;" in page and "<script>" not in page
    assert proof._repr_latex_() is None
