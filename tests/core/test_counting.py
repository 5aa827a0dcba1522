import pickle
import random

import networkx as nx
import pytest
from oracle import checked, crossing_pairs

import nx_almosttree as nxa


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("pages", [1, 2])
def test_counts_and_pairs_follow_the_definition(kind, pages):
    rng = random.Random(0)
    for size in range(1, 40):
        G = nx.empty_graph(size, kind)
        G.add_edges_from((rng.randrange(size), rng.randrange(size)) for _ in range(3 * size))
        edges, order = list(G.edges), rng.sample(range(size), size)
        sides = [rng.randrange(pages) for _ in edges]
        drawing = nxa.drawing_from_order(G, order, dict(zip(edges, sides, strict=True)))
        checked(G, drawing)
        assert drawing.order == tuple(order)
        assert list(drawing.page_of.values()) == sides
        found = sorted(sorted(map(edges.index, pair)) for pair in drawing.crossing_pairs())
        assert found == [list(pair) for pair in crossing_pairs(order, edges, sides)]


def test_a_count_may_pass_32_bits():
    G = nx.MultiGraph([(0, 2), (1, 3)] * 70_000)
    assert nxa.drawing_from_order(G, range(4)).crossings == 70_000**2


def test_an_undirected_edge_is_found_from_either_end():
    drawing = nxa.drawing_from_order(nx.path_graph(3), [0, 1, 2], {(1, 0): 1, (1, 2): 0})
    assert (drawing.pages, drawing.page_of[0, 1], drawing.page_of[1, 0]) == (2, 1, 1)


def test_a_drawing_is_frozen_short_to_print_and_whole_after_pickling():
    G = nx.MultiGraph(nx.petersen_graph())
    nx.add_path(G, range(9, 500))
    drawing = nxa.book_drawing(G, 2)
    with pytest.raises(AttributeError):
        drawing.crossings = 0
    with pytest.raises(TypeError):
        drawing.page_of[0, 1, 0] = 1
    assert len(repr(drawing)) < 100
    copy = pickle.loads(pickle.dumps(drawing))
    assert (copy, hash(copy)) == (drawing, hash(drawing))
    assert list(copy.crossing_pairs()) == list(drawing.crossing_pairs())


def test_a_drawing_pickled_by_version_0_1_opens():
    stored = (
        b"ccopy_reg\n_reconstructor\n(cnx_almosttree\nBookDrawing\nc__builtin__\nob"
        b"ject\nNtR(dVorder\n(Va\np0\nVd\np1\nVb\np2\nVc\np3\ntsVpages\nI1\nsVminimize\nVcr"
        b"ossings\np4\nsVpage_of\ncnx_almosttree._core.drawing\n_load_pages\n(((g0\n"
        b"g2\ng3\ng1\nt(lI0\naI0\naI0\naI1\naI1\naI2\na(lI1\naI2\naI3\naI2\naI3\naI3\naNI00\nt"
        b"(lI0\naI0\naI0\naI0\naI0\naI0\natRsg4\nI1\nsVcrossed_edges\nI2\nsVlower_bound\n"
        b"I1\nsb."
    )
    drawing = pickle.loads(stored)
    assert checked(nx.complete_graph("abcd"), drawing) == drawing.lower_bound == 1
    assert len(list(drawing.crossing_pairs())) == 1
