"""Two columns that face each other have exactly the drawing's crossings."""

import random

import networkx as nx
import numpy as np
import pytest
from picture_graphs import PAINTERS, good_drawing, messy_graph, painted
from rendered import distances, overlapping, straight_crossings, texts

import nx_almosttree as nxa


def two_sided(G, seed):
    """A random order, cut in two. With some seeds, a few nodes are on neither side."""
    rng = random.Random(seed)
    order = rng.sample(list(G), len(G))
    cut = rng.randrange(1, len(G))
    sides = {node: "West" if i < cut else "East" for i, node in enumerate(order)}
    if seed % 5 == 0:
        sides = {node: sides[node] for node in order[max(cut - 4, 0) : cut + 4]}
    return good_drawing(G, groups=sides, order=order)


@pytest.mark.parametrize("seed", range(30))
def test_links_and_arcs_cross_as_the_drawing_says(seed):
    G = messy_graph(seed) if seed % 6 else nx.gnp_random_graph(14, 0.5, seed)
    drawing = two_sided(G, seed)
    data = {"size_by": G.degree} if seed % 7 == 1 else {}
    picture = painted(G, drawing, PAINTERS[seed % 4 == 3], style="columns", **data)
    assert len(picture.crossings()) == drawing.crossings
    assert picture.edges_through_nodes() == picture.overlapping_nodes() == []
    assert overlapping(texts(picture.root)) == []
    assert len({round(node.center.real, 1) for node in picture.nodes.values()}) == 2


def test_a_two_mode_network_has_straight_links_and_its_labels_outside():
    G = nx.davis_southern_women_graph()
    drawing = good_drawing(G, groups="bipartite")
    picture = painted(G, drawing, style="columns")
    assert len(picture.crossings()) == drawing.crossings
    assert all(distances(e.line, e.line[[0, -1]]).max() < 0.05 for e in picture.edges)
    for node in picture.nodes.values():
        (label,) = texts(node.element)
        outwards = 1 if G.nodes[label.text]["bipartite"] else -1
        assert label.angle == 0
        assert (outwards * (label.outline - node.center).real > 0).all()


@pytest.mark.parametrize("seed", range(4))
def test_the_layout_has_those_crossings_with_straight_lines(seed):
    G = nx.bipartite.random_graph(4 + seed, 9, 0.4, seed)
    drawing = good_drawing(G, groups="bipartite")
    pos = nxa.column_layout(G, drawing, scale=2, center=(10, 0))
    assert straight_crossings(G, pos) == drawing.crossings
    assert [int(pos[v][0] > 10) for v in G] == [side for _, side in G.nodes(data="bipartite")]
    assert np.abs(np.array(list(pos.values())) - (10, 0)).max() == pytest.approx(2)


@pytest.mark.parametrize("order", [[3, 1, 2], [9, 5, 7, 6, 8]], ids=str)
@pytest.mark.parametrize("seed", range(4))
def test_a_given_order_of_one_side_reads_downwards(order, seed):
    G = nx.bipartite.random_graph(5, 5, 0.4, seed)
    G.add_edges_from([(0, 3), (5, 8), (6, 9)])
    drawing = good_drawing(G, groups="bipartite", order=order)
    picture = painted(G, drawing, style="columns")
    assert (np.diff([picture.nodes[str(node)].center.imag for node in order]) < 0).all()
    assert len(picture.crossings()) == drawing.crossings


@pytest.mark.parametrize("groups", [None, [{0, 1}], [{0}, {1}, {2, 3}]], ids=str)
def test_other_than_two_groups_are_refused_with_advice(groups):
    G = nx.path_graph(4)
    drawing = groups and good_drawing(G, groups=groups)
    advice = rf"two outermost groups, not {len(groups or ())}: pass book_drawing\(G, groups="
    with pytest.raises(ValueError, match=advice):
        nxa.to_graphviz(G, drawing, style="columns")
    with pytest.raises(ValueError, match=advice):
        nxa.column_layout(G, drawing)
