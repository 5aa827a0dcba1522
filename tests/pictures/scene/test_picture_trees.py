"""Nested groups without names are drawn as their tree."""

import random
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from picture_graphs import PAINTERS, good_drawing, painted
from rendered import SVG, distances, meetings, outline_of, texts

import nx_almosttree as nxa


def clades(leaves, rng):
    if len(leaves) < 2:
        return []
    cuts = sorted(rng.sample(range(1, len(leaves)), min(rng.choice([1, 1, 2]), len(leaves) - 1)))
    parts = (leaves[a:b] for a, b in zip([0, *cuts], [*cuts, None], strict=True))
    return [set(leaves), *(clade for part in parts for clade in clades(part, rng))]


def branches(picture):
    edges = {path for edge in picture.edges for path in edge.element.iter(SVG + "path")}
    nodes = {path for node in picture.nodes.values() for path in node.element.iter(SVG + "path")}
    return [outline_of(p) for p in picture.root.iter(SVG + "path") if p not in edges | nodes]


@pytest.mark.parametrize("painter", PAINTERS[:2])
@pytest.mark.parametrize("style", ["circle", "arc", "columns"])
def test_the_lines_beyond_the_labels_join_up_into_the_two_trees(style, painter):
    rng = random.Random(1)
    hosts, lice = ([f"{kind}{i}" for i in range(14)] for kind in ("gopher", "louse"))
    G = nx.Graph(zip(hosts, rng.sample(lice, 14), strict=True))
    groups = clades(hosts, rng) + clades(lice, rng)
    drawing = good_drawing(G, groups=groups)
    picture = painted(G, drawing, painter, style=style)
    assert len(picture.crossings()) == drawing.crossings
    lines, labels = branches(picture), texts(picture.root)
    assert [t.text for t in labels for line in lines if meetings(t.outline, line)] == []

    # A line hangs from the one that its end touches. An end that touches none is at a label.
    below = nx.DiGraph()
    brackets = [i for i, line in enumerate(lines) if distances(line, line[[0, -1]]).max() > 1]
    for i, line in enumerate(lines):
        ends = line[[0, -1]]
        touched = [
            next((j for j in brackets if j != i and distances(end[None], lines[j])[0] < 0.1), None)
            for end in ends
        ]
        if i not in brackets and touched[1] is None:
            continue  # the stub of a root
        parent = i if i in brackets else touched[1]
        for end, child in zip(ends, touched[: 1 + (i in brackets)], strict=False):
            nearest = min(labels, key=lambda label: on_course(line, end, picture.nodes[label.text]))
            below.add_edge(parent, nearest.text if child is None else child)
    drawn = {frozenset(nx.descendants(below, i) & set(G)) for i in brackets}
    assert drawn == set(map(frozenset, groups))
    assert not any(meetings(lines[i][1:-1], lines[j][1:-1]) for i, j in combinations(brackets, 2))


def on_course(line, end, node):
    """How far a node is from straight ahead of a line's end."""
    step = end - (line[1] if end == line[0] else line[-2])
    return abs(np.angle((node.center - end) / step)) + 1e-5 * abs(node.center - end)


@pytest.mark.parametrize("style", ["circle", "chord"])
def test_a_tree_of_a_thousand_levels_takes_no_more_room_than_its_circle(style):
    G = nx.path_graph(1001)
    drawing = nxa.book_drawing(G, groups=[range(i) for i in range(2, 1002)], order=G, time_limit=0)
    picture = painted(G, drawing, style=style)
    (tree,) = picture.root.findall(".//*[@class='groups']")
    assert len(tree) == 1001  # a bracket for each group, and the root's stub
    across = np.ptp([node.center.real for node in picture.nodes.values()])
    assert float(picture.root.get("viewBox").split()[2]) < 2 * across


def test_a_plain_division_into_two_levels_keeps_its_bands():
    G = nx.cycle_graph(8)
    picture = painted(G, good_drawing(G, groups=[range(4), range(4, 8), {0, 1}, {4, 5}]))
    (bands,) = picture.root.findall(".//*[@class='groups']")
    assert "none" not in {path.get("fill") for path in bands}
