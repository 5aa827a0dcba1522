"""The examples in the docstrings and in the manual run, and print what they show."""

import doctest
import shutil
from pathlib import Path

import networkx as nx
import pytest

import nx_almosttree as nxa

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def failures(text, name):
    example = doctest.DocTestParser().get_doctest(text, {"nx": nx, "nxa": nxa}, name, None, None)
    assert example.examples
    return doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example).failed


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    shutil.copytree(ROOT / "docs" / "examples", tmp_path / "docs" / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", sorted({*nxa.__all__} - {"AlmostTreeStats", "KernelTooLarge"}))
def test_every_public_name_has_an_example_that_runs(name):
    assert failures(getattr(nxa, name).__doc__, name) == 0


def test_the_examples_of_the_package_and_of_methods_run():
    for thing in (nxa, nxa.BookDrawing.crossing_pairs):
        assert failures(thing.__doc__, thing.__name__) == 0


@pytest.mark.parametrize(
    "page", [page for page in PAGES if ">>>" in page.read_text("utf-8")], ids=lambda page: page.name
)
def test_the_examples_in_the_manual_run(page):
    assert failures(page.read_text("utf-8").replace("```", ""), page.name) == 0
