import json

import gpcons
import pytest

SMALL = {"runs": 2, "evals": 2000}


def objective_2(f):
    return f.nonlinearity + 1 - f.peak_count / 2**f.vars if f.balanced else -f.imbalance


@pytest.mark.parametrize("call, size", [(gpcons.search, {"vars": 7}), (gpcons.evolve, {})])
def test_objective_2_as_a_callable_gives_the_very_same_trees(call, size):
    built_in, scored = (call(**size, **SMALL, score=score).runs for score in (None, objective_2))
    assert [(run.expr, run.history) for run in built_in] == [
        (run.expr, run.history) for run in scored
    ]


def test_a_text_score_shows_its_properties():
    results = gpcons.search(4, score="-dual_distance", target=-0.5, runs=2, evals=5000)
    for run in results.runs:
        assert run.dual_distance == gpcons.Function(run.expr, vars=4).dual_distance == -run.fitness
        assert run.reached_target == (run.dual_distance == 0)
    assert "dual_distance" in results._repr_html_()


def test_a_construction_is_scored_once_for_each_table():
    calls = []
    gpcons.evolve(runs=1, evals=100_000, score=lambda f: calls.append(1) or objective_2(f))
    assert len(calls) < 50_000


def test_none_is_undefined_and_a_tuple_is_refused():
    assert gpcons.search(5, **SMALL, score=lambda f: None).runs[0].fitness is None
    with pytest.raises(TypeError, match="one number"):
        gpcons.search(5, **SMALL, score=lambda f: (f.degree,))


@pytest.mark.parametrize("name", ["mine", None])
def test_an_exception_keeps_the_finished_runs_and_only_a_name_resumes(tmp_path, name):
    def score(f):
        if is_broken and len(next(tmp_path.glob("*.jsonl")).read_text().splitlines()) > 1:
            raise KeyError("mine")
        return f.nonlinearity

    keywords = {"vars": 6, "runs": 3, "evals": 600, "score": score, "out": tmp_path}
    is_broken = True
    with pytest.raises(KeyError) as raised:
        gpcons.search(**keywords, name=name)
    assert raised.traceback[-1].name == "score"
    [file] = tmp_path.glob("*.jsonl")
    assert len(gpcons.read_experiment(file).runs) == 1
    is_broken = False
    assert (gpcons.search(**keywords, name=name).path == str(file)) == (name is not None)
    assert gpcons.search(**keywords, name="other").path != str(file)


def test_a_report_compares_two_callables(tmp_path):
    scores = {"good": lambda f: f.nonlinearity, "poor": lambda f: -f.nonlinearity}
    both = [gpcons.search(6, runs=6, evals=600, score=s, name=n) for n, s in scores.items()]
    gpcons.report(both, out=tmp_path)
    [row] = json.loads((tmp_path / "report.json").read_text())["comparisons"]
    assert (row["on"], row["higher"]) == ("nonlinearity", both[0].title)


def test_a_report_has_its_comparisons_and_shows_its_page():
    shallow, deep = (gpcons.search(6, depth=depth, runs=8, evals=1500) for depth in (1, 5))
    report = gpcons.report([shallow, deep])
    (comparison,) = report.comparisons
    assert comparison.higher == comparison.second and "in 1 of 1 comparison" in report.finding
    assert "&lt;svg" in report._repr_html_()
