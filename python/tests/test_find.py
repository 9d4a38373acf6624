import os
import signal

import gpcons
import pytest


def test_conditions_are_texts_or_callables():
    found = gpcons.find(
        8,
        balanced=True,
        nonlinearity=112,
        where=["absolute_indicator <= 32", lambda f: f(0) and not f(255)],
        out=None,
    ).runs[0]
    f = found.function
    assert found.found and found.unmet == [] and found.absolute_indicator == f.absolute_indicator
    assert f.balanced and f.absolute_indicator <= 32 and (f(0), f(255)) == (1, 0)


def test_an_exception_ends_the_call_with_its_traceback():
    def broken(f):
        return 1 / 0

    with pytest.raises(ZeroDivisionError) as raised:
        gpcons.find(6, where=broken, out=None)
    assert raised.traceback[-1].name == "broken"


def test_a_callable_is_resumed_only_under_a_name(tmp_path):
    calls = []

    def odd(f):
        calls.append(f)
        return f.weight % 2

    assert len({gpcons.find(6, where=odd, out=tmp_path).path for _ in range(2)}) == 2
    first = gpcons.find(6, where=odd, name="odd", out=tmp_path)
    calls.clear()
    assert gpcons.find(6, where=odd, name="odd", out=tmp_path).runs == first.runs and not calls
    assert gpcons.find(6, where=odd, name="other", out=tmp_path).path != first.path and calls
    assert gpcons.read_experiment(first.path).runs == first.runs
    with pytest.raises(gpcons.SettingError, match="none is given"):
        gpcons.find(6, name="odd")


def test_a_start_and_an_objective():
    bent = gpcons.build(8, family="dillon").function
    run = gpcons.find(
        8, balanced=True, start=[bent], maximize="nonlinearity", steps=2000, out=None
    ).runs[0]
    assert run.origin == "flips from the given start"
    assert run.objective == run.function.nonlinearity >= 112


def test_ctrl_c_gives_the_best_so_far(capsys):
    sent = []

    def interrupt_once_it_is_good(f):
        if f.nonlinearity >= 241 and not sent:
            sent.append(os.kill(os.getpid(), signal.SIGINT))
        return True

    with pytest.raises(KeyboardInterrupt) as raised:
        gpcons.find(9, where=interrupt_once_it_is_good, maximize="nonlinearity", out=None)
    [best] = raised.value.unfinished
    assert best.function.nonlinearity == best.nonlinearity >= 232
    assert best.hex in capsys.readouterr().err
