"""What a release promised, held against files that the release itself wrote."""

import json
import pickle
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
import surface
from oracle import checked

import nx_almosttree as nxa
from nx_almosttree import checker

FIRST, SECOND = (Path(__file__).parent / commit for commit in ("58b60dd", "a2ce6e0"))
PROMISED = {
    release.name: json.loads((release / "surface.json").read_text()) for release in (FIRST, SECOND)
}
GROUPED_CUBE = ["cube.csv", "--nodes", "cube-nodes.csv", "--group-by", "side", "--group-by", "pair"]


def promised(part):
    return [(release, name) for release in PROMISED for name in PROMISED[release][part]]


def run(release, *words):
    command = [sys.executable, "-m", "nx_almosttree", *words]
    return subprocess.run(command, cwd=release, capture_output=True, check=True, text=True).stdout


@pytest.mark.parametrize(("release", "name"), promised("signatures"))
def test_every_released_call_still_means_the_same(release, name):
    old, new = PROMISED[release]["signatures"][name], surface.python_surface()["signatures"][name]
    positional = [row for row in old if row[1].startswith("POSITIONAL")]
    assert new[: len(positional)] == positional
    assert [row for row in old if row not in new] == []
    assert [row for row in new if row not in old and row[2] is None] == []


@pytest.mark.parametrize("release", PROMISED)
def test_every_released_attribute_is_still_there(release):
    now = surface.python_surface()["classes"]
    for name, members in PROMISED[release]["classes"].items():
        assert set(members) <= set(now[name]), name


@pytest.mark.parametrize(("release", "command"), promised("flags"))
def test_every_released_flag_is_still_there(release, command):
    assert set(PROMISED[release]["flags"][command]) <= set(surface.flags(command))


@pytest.mark.parametrize(
    ("release", "words"),
    [
        (FIRST, ["solve", "wheel.csv"]),
        (FIRST, ["stats", "wheel.csv"]),
        (SECOND, ["solve", *GROUPED_CUBE, "--certificate"]),
        (SECOND, ["stats", "cube.csv"]),
    ],
)
def test_json_keeps_its_keys_and_their_meaning(release, words, tmp_path):
    output = [str(tmp_path / "proof.json")] * ("--certificate" in words)
    new = json.loads(run(release, *words, *output, "--json"))
    old = json.loads((release / f"{words[0]}.json").read_text())
    assert set(old) <= set(new)
    for key, value in old.items():
        if key in ("order", "labels"):  # another of the best orders will do
            assert sorted(new[key]) == sorted(value)
        elif key == "groups":
            assert runs_of(new) == runs_of(old)
        elif key != "crossed_edges":
            assert new[key] == value


def runs_of(record):
    return {
        (run["label"], run["depth"], frozenset(record["order"][run["start"] : run["stop"]]))
        for run in record["groups"]
    }


@pytest.mark.parametrize(("release", "graph"), [(FIRST, ["wheel.csv"]), (SECOND, GROUPED_CUBE[:3])])
def test_a_stored_json_line_is_taken_back_whole(release, graph):
    new = json.loads(run(release, "solve", *graph, "--order", "solve.json", "--json"))
    old = json.loads((release / "solve.json").read_text())
    for key in {"order", "page_of", "groups", "crossings", "crossed_edges"} & set(old):
        assert new[key] == old[key]


def test_a_stored_certificate_verifies():
    assert checker.check(checker.load(SECOND / "certificate.json")) == (14, 14)
    assert "verified" in run(SECOND, "verify", "certificate.json", "cube.csv")


def test_a_stored_drawing_keeps_its_groups_and_its_certificate():
    G = nx.petersen_graph()
    drawing = pickle.loads((SECOND / "grouped.pickle").read_bytes())
    assert checked(G, drawing) == drawing.lower_bound == 13
    assert "optimal with 2 groups kept together and 4 nodes in the given order" in repr(drawing)
    assert checker.check(drawing.certificate) == (13, 13)
    assert pickle.loads(pickle.dumps(drawing)) == drawing
    assert all(name in nxa.to_graphviz(G, drawing).source for name in ('"x"', '"y"'))


@pytest.mark.parametrize(
    ("name", "G", "pages", "minimize", "value"),
    [
        ("petersen", nx.petersen_graph(), 1, "crossings", 9),
        ("multidigraph", nx.MultiDiGraph(nx.complete_graph("abcde")), 2, "crossed_edges", 4),
    ],
)
def test_a_stored_drawing_opens_whole(name, G, pages, minimize, value):
    drawing = pickle.loads((FIRST / f"{name}.pickle").read_bytes())
    assert (drawing.pages, drawing.minimize, drawing.is_optimal) == (pages, minimize, True)
    assert checked(G, drawing) == value
    assert len(list(drawing.crossing_pairs())) == drawing.crossings
    assert "(optimal)" in repr(drawing)
    assert pickle.loads(pickle.dumps(drawing)) == drawing
    assert set(nxa.circular_layout(G, drawing)) == set(G)
    assert nxa.to_graphviz(G, drawing).source


def test_a_stored_exception_and_stored_stats_open():
    error, stats = pickle.loads((FIRST / "others.pickle").read_bytes())
    assert isinstance(error, nxa.TimeLimitExceeded)
    assert checked(nx.petersen_graph(), error.drawing) >= 9
    assert stats == nxa.almost_tree_stats(nx.petersen_graph())
