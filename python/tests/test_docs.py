"""The tutorial's notebook, and the manual's Python."""

import doctest
import pathlib

import nbclient
import nbformat
import pytest

DOCS = pathlib.Path(__file__).parents[2] / "docs"
PAGES = [DOCS.parent / "README.md", *sorted(DOCS.rglob("*.md"))]
PAGES_WITH_PYTHON = [page for page in PAGES if "\n>>> " in page.read_text()]


def test_the_notebook_runs_and_shows_a_tree_a_proof_and_a_table():
    notebook = nbformat.read(DOCS / "tutorial.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=300, resources={"metadata": {"path": "."}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    forms = {form for output in outputs for form in output.get("data", {})}
    assert {"image/svg+xml", "text/latex", "text/html"} <= forms
    assert pathlib.Path("mine.v").read_text().startswith("module")


@pytest.mark.parametrize("page", PAGES_WITH_PYTHON, ids=lambda page: page.name)
def test_the_manuals_examples_print_what_it_shows(page):
    text = page.read_text().replace("```", "")
    outcome = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(text, {}, page.name, "", 0)
    )
    assert outcome.attempted > 0 and outcome.failed == 0
