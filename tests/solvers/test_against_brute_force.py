import random

import networkx as nx
import pytest
from oracle import checked, nonplanar_block, optimum, random_block, subdivided

import nx_almosttree as nxa


def solved(G, objective, **options):
    pages, minimize = objective
    drawing = nxa.book_drawing(G, pages, minimize=minimize, time_limit=None, **options)
    assert drawing.is_optimal
    return checked(G, drawing)


def test_auto_agrees_on_the_atlas(objective):
    # On two pages the brute force doubles with every edge.
    most_edges = 21 if objective[0] == 1 else 13
    for G in nx.graph_atlas_g():
        if G.size() <= most_edges:
            assert solved(G, objective) == optimum(G, *objective), G.edges


@pytest.mark.parametrize("seed", range(12))
def test_three_solvers_agree_on_multigraphs(objective, seed):
    if objective[0] == 1:
        G = random_block(seed, 6 + seed % 3, 9 + seed % 4, parallel=seed % 5)
    else:
        G = nonplanar_block(seed, 6, 9 + seed % 2, parallel=seed % 5)
    expected = optimum(G, *objective)
    for solver in ("auto", "exhaustive", "triangle"):
        assert solved(G, objective, solver=solver) == expected, solver


@pytest.mark.parametrize("seed", range(25))
def test_paths_with_multiplicities_shorten_without_loss(objective, seed):
    rng = random.Random(seed)
    if objective[0] == 1:
        G, length = random_block(seed, 4, 5 + seed % 2, parallel=rng.randrange(9)), 5
    else:
        G, length = nx.MultiGraph(nx.complete_graph(5)), 3
        G.add_edges_from(rng.sample(list(G.edges()), 1))
    most = 4 if objective[0] == 1 else 2
    G = subdivided(G, rng.choice(list(G.edges())), [rng.randint(1, most) for _ in range(length)])
    assert solved(G, objective) == optimum(G, *objective)


def test_a_light_inner_edge_carries_the_crossing():
    G = nx.complete_bipartite_graph(2, 3)
    G = nx.MultiGraph([*G.edges] * 3)
    G = subdivided(G, (0, 2), [3, 3, 1, 3])
    # Crossing the light edge twice costs 2 * 3, and any one other crossing 3 * 3.
    assert solved(G, (1, "crossings")) == optimum(G, 1, "crossings") == 6


@pytest.mark.parametrize("seed", range(30))
def test_graphs_with_many_blocks_loops_and_directions(objective, seed):
    rng = random.Random(seed)
    G = nx.MultiDiGraph()
    G.add_nodes_from(range(7))
    G.add_edges_from((rng.randrange(7), rng.randrange(7)) for _ in range(14))
    assert solved(G, objective) == optimum(G, *objective)


@pytest.mark.parametrize("seed", range(6))
def test_auto_agrees_with_exhaustive_on_ten_vertices(seed):
    G = random_block(seed, 10, 14 + seed, parallel=seed)
    for objective in ((1, "crossings"), (1, "crossed_edges")):
        assert solved(G, objective) == solved(G, objective, solver="exhaustive")


@pytest.mark.parametrize("solver", ["exhaustive", "triangle"])
def test_the_papers_solvers_lengthen_paths_for_a_proof(solver):
    G = subdivided(nx.complete_bipartite_graph(3, 3), (0, 3), [1] * 9)
    assert solved(G, (2, "crossings"), solver=solver) == 1
