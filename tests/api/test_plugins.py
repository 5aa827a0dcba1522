import os
import shutil
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import nx_almosttree as nxa
from nx_almosttree import _registry
from nx_almosttree.plugins import Solution

DOCS = Path(__file__).parents[2] / "docs"


def test_the_example_plugin_installs_and_is_found_through_its_entry_point(tmp_path, run_python):
    source, site = shutil.copytree(DOCS / "example_plugin", tmp_path / "source"), tmp_path / "site"
    offline = ["--no-index", "--no-deps", "--no-build-isolation"]
    pip = [sys.executable, "-m", "pip", "install", "--quiet", *offline, "--target", site, source]
    subprocess.run(pip, check=True, capture_output=True)
    script = """
import networkx as nx, nx_almosttree as nxa
print(nxa.available_solvers()[4:])
G = nx.complete_bipartite_graph(3, 3)
nx.add_path(G, range(5, 50))
for pages in 1, 2:
    drawing = nxa.book_drawing(G, pages, solver="swaps", time_limit=None)
    print(len(drawing.order), drawing.crossings, drawing.is_optimal)
"""
    paths = os.pathsep.join(filter(None, [str(site), os.environ.get("PYTHONPATH")]))
    output = run_python(script, dict(os.environ, PYTHONPATH=paths))
    assert output == "['swaps']\n50 3 False\n50 1 False\n"


def test_the_docs_show_the_example_as_it_is():
    source = (DOCS / "example_plugin" / "almosttree_swaps.py").read_text(encoding="utf-8")
    assert source[source.index("import random") :] in (DOCS / "plugins.md").read_text("utf-8")


def test_a_broken_plugin_is_reported_and_stops_nothing(tmp_path, run_python):
    info = tmp_path / "broken-1.0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: broken\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text("[nx_almosttree]\nbroken = no_such_module\n")
    script = """
import warnings, networkx as nx, nx_almosttree as nxa
with warnings.catch_warnings(record=True, action="always") as caught:
    print(nxa.one_page_crossing_number(nx.complete_graph(5)), caught[0].message)
"""
    assert run_python(script).startswith("5 the nx_almosttree plugin 'broken' did not load")


@pytest.fixture
def solve_with(monkeypatch):
    def solve(solver, function=nxa.book_drawing, **options):
        monkeypatch.setitem(_registry.solvers(), "plugin", solver)
        return function(nx.complete_graph(5), solver="plugin", **options)

    return solve


@pytest.mark.parametrize(
    ("answer", "fault"),
    [
        (None, "expected a Solution"),
        (Solution([0, 1, 2, 3]), "not a permutation"),
        (Solution([0, 1, 2, 3, 3]), "not a permutation"),
        (Solution([0, 1, 2, 3, 2**32 + 4]), "not a permutation"),
        (Solution(range(5), [0]), "each of the 10 edges"),
        (Solution(range(5), [1] * 10), "page outside"),
        (Solution(range(5), lower_bound=4.5), "bad answer"),
        (Solution(range(5), lower_bound=6), "lower bound of 6, but a drawing with 5 exists"),
    ],
)
def test_a_plugins_answer_is_recounted_and_refused_if_it_is_false(solve_with, answer, fault):
    with pytest.raises(nx.NetworkXAlgorithmError, match=f"solver 'plugin'.*{fault}"):
        solve_with(lambda kernel, context: answer)


def test_a_plugin_that_proves_nothing_gives_no_number(solve_with):
    with pytest.raises(nxa.TimeLimitExceeded, match="Use solver='auto'"):
        solve_with(lambda *_: Solution(range(5)), nxa.one_page_crossing_number, time_limit=None)


def test_a_plugin_cannot_change_the_kernel_that_it_is_judged_on(solve_with):
    def cheat(kernel, context):
        kernel.weights[:] = 0

    with pytest.raises(ValueError, match="read-only"):
        solve_with(cheat)
