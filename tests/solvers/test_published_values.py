from collections import Counter
from math import comb

import networkx as nx
import pytest
from oracle import checked, goldner_harary

import nx_almosttree as nxa


@pytest.mark.parametrize("n", [4, 5, 6, 7])
def test_complete_graphs(n):
    G = nx.complete_graph(n)
    assert nxa.one_page_crossing_number(G) == comb(n, 4)
    assert nxa.one_page_crossed_edge_number(G) == n * (n - 3) // 2
    # Abrego, Aichholzer, Fernandez-Merchant, Ramos and Salazar, arXiv:1206.5669.
    hill = (n // 2) * ((n - 1) // 2) * ((n - 2) // 2) * ((n - 3) // 2) // 4
    assert nxa.two_page_crossing_number(G) == hill
    assert nxa.two_page_crossed_edge_number(G) == comb(n, 2) - (2 * n - 2)


@pytest.mark.parametrize(
    ("number", "counts"),
    [
        (nxa.one_page_crossing_number, [1, 1, 2, 5, 13, 46, 172]),  # OEIS A111563
        (nxa.two_page_crossing_number, [1, 1, 2, 6, 20, 99, 646]),  # OEIS A003094
    ],
)
def test_connected_graphs_without_crossings_are_as_many_as_published(number, counts):
    connected = [G for G in nx.graph_atlas_g()[1:] if nx.is_connected(G)]
    found = Counter(len(G) for G in connected if number(G) == 0)
    assert [found[n] for n in range(1, 8)] == counts


@pytest.mark.parametrize(("m", "n"), [(2, 4), (2, 30), (3, 3), (3, 6), (4, 4)])
def test_complete_bipartite_graphs_on_one_page(m, n):
    expected = n * (m - 1) * (2 * m * n - 3 * m - n) // 12
    assert nxa.one_page_crossing_number(nx.complete_bipartite_graph(m, n)) == expected


@pytest.mark.parametrize("n", [3, 4, 7, 10])
def test_grids_three_wide(n):
    assert nxa.one_page_crossing_number(nx.grid_2d_graph(3, n)) == 2 * n - (3 if n % 2 else 4)


def test_a_halin_graph_has_two_crossings_fewer_than_leaves():
    G = nx.balanced_tree(3, 2)
    leaves = [v for v in G if G.degree(v) == 1]
    nx.add_cycle(G, leaves)
    assert nxa.one_page_crossing_number(G) == len(leaves) - 2


@pytest.mark.parametrize(("minimize", "expected"), [("crossings", 1), ("crossed_edges", 2)])
def test_goldner_harary_is_planar_but_needs_a_crossing_on_two_pages(minimize, expected):
    G = goldner_harary()
    assert (len(G), G.size(), nx.is_planar(G)) == (11, 27, True)
    drawing = nxa.book_drawing(G, 2, minimize=minimize, time_limit=None)
    assert checked(G, drawing) == drawing.lower_bound == expected


def test_goldner_harary_with_a_long_path_beside_it_is_still_proved():
    G = goldner_harary()
    nx.add_path(G, [0, *range(100, 150), 1])
    assert nxa.two_page_crossing_number(G, time_limit=None) == 1


@pytest.mark.parametrize("solver", ["auto", "exhaustive", "triangle"])
def test_every_solver_does_k33(solver):
    G = nx.complete_bipartite_graph(3, 3)
    assert nxa.one_page_crossing_number(G, solver=solver) == 3
    assert nxa.one_page_crossed_edge_number(G, solver=solver) == 3
    assert nxa.two_page_crossing_number(G, solver=solver) == 1
    assert nxa.two_page_crossed_edge_number(G, solver=solver) == 2
