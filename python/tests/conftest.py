"""The tests run against the installed package, each in an empty folder."""

import json
import pathlib
import subprocess
import sys

import pytest

COMMAND = str(pathlib.Path(sys.executable).with_name("gpcons"))


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command():
    """Runs the installed command, and returns the finished process."""
    return lambda *words: subprocess.run(
        [COMMAND, *map(str, words)], capture_output=True, text=True
    )


@pytest.fixture
def printed(command):
    """The JSON objects that a command prints, less their `source`."""

    def run(*words):
        done = command(*words, "--json")
        assert done.returncode in (0, 1), done.stderr
        objects = [json.loads(line) for line in done.stdout.splitlines()]
        return [{key: value for key, value in each.items() if key != "source"} for each in objects]

    return run
