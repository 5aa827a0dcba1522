"""Annealing in the plane, and the way from there to two pages."""

import itertools
import random

import networkx as nx
import numpy as np
import pytest
from kernels import as_kernel
from oracle import crossing_pairs, goldner_harary, nonplanar_block, subdivided

import nx_almosttree as nxa
from nx_almosttree._core.parallel import Clock
from nx_almosttree._solvers.plane.reinsertion import Reinsertion
from nx_almosttree._solvers.two_pages.plane_search import _search
from nx_almosttree._solvers.two_pages.plane_to_book import Skeleton, SpineTry


def with_paths(seed, parallel=0):
    """Some edges become paths, and some get a path beside them."""
    rng, G = random.Random(seed), nonplanar_block(seed, 10 + seed % 9, 22 + seed % 17, parallel)
    for u, v in rng.sample(sorted(set(G.edges())), 8):
        G = subdivided(G, (u, v), [1] * rng.randint(2, 5))
        if rng.random() < 0.3:
            G.add_edge(u, v)
    return G


def cycles_of(halves, following):
    return nx.number_connected_components(nx.Graph(zip(halves, following, strict=True)))


def assert_is_a_drawing_of(graph, drawing):
    cost, after, label, vertex = drawing
    halves = np.flatnonzero(label >= 0)
    rings, faces = cycles_of(halves, after[halves]), cycles_of(halves, after[halves ^ 1])
    assert rings - len(halves) // 2 + faces == 2
    assert (vertex[after[halves]] == vertex[halves]).all()
    twice_the_cost = pieces = 0
    for e, (u, v) in enumerate(graph.edges):
        [half] = np.flatnonzero((label == 2 * e) & (vertex == u))
        while vertex[half ^ 1] < 0:
            across = after[half ^ 1]
            twice_the_cost += graph.weights[e] * graph.weights[label[across] // 2]
            assert after[after[after[across]]] == half ^ 1
            half, pieces = after[across], pieces + 1
            assert label[half] == 2 * e
        assert vertex[half ^ 1] == v
    assert twice_the_cost == 2 * cost
    assert rings == graph.size + pieces // 2


@pytest.mark.parametrize("seed", range(25))
def test_every_state_is_a_drawing_in_the_plane_with_its_cost(seed):
    graph = Skeleton(as_kernel(with_paths(seed, seed % 3 * 9), 2)).graph
    annealer, other = Reinsertion(graph, seed), Reinsertion(graph, seed + 1)
    annealer.draw_greedily()
    costs = []
    for temperature in (3, 0.5, 0):
        assert_is_a_drawing_of(graph, annealer.best())
        costs.append(annealer.best().cost)
        annealer.run(50, temperature)
        other.resume(annealer.best())
        annealer, other = other, annealer
    assert costs == sorted(costs, reverse=True)


def test_a_spine_that_misses_nothing_keeps_the_crossings():
    whole = 0
    for seed in range(30):
        kernel = as_kernel(with_paths(seed), 2)
        skeleton = Skeleton(kernel)
        annealer = Reinsertion(skeleton.graph, seed)
        annealer.draw_greedily()
        annealer.run(500, 0.2)
        spine = SpineTry(skeleton, annealer.best(), 10**6, seed, Clock())
        cost, order, pages = spine.book_drawing()
        assert cost == len(crossing_pairs(order, kernel.edges, pages))
        if not spine.misses:
            assert cost <= annealer.best().cost  # less if edges with a common end crossed
            whole += 1
    assert 10 < whole < 30


@pytest.mark.parametrize(
    ("G", "published"),
    [
        (nx.petersen_graph(), 2),
        (nx.heawood_graph(), 3),
        (nx.desargues_graph(), 6),
        (nx.complete_graph(8), 18),
        (nx.complete_bipartite_graph(5, 6), 24),
        (nx.grid_2d_graph(5, 5, periodic=True), 15),
    ],
    ids=str,
)
def test_it_finds_published_crossing_numbers_in_the_plane_and_in_the_book(G, published):
    kernel = as_kernel(G, 2)
    plane, book = _search(kernel, None, published, 1000, 30, 0, Clock())
    assert plane.cost == book.cost == published
    assert len(crossing_pairs(book.order, kernel.edges, book.pages)) == published


def test_where_the_plane_is_better_than_the_book_sat_takes_over():
    G = goldner_harary()
    nx.add_path(G, [0, "a", "b", "c"])
    G.add_edges_from(itertools.product((0, 1, "x"), "abc"))
    plane, _ = _search(as_kernel(G, 2), None, 0, 1000, 5, 0, Clock())
    drawing = nxa.book_drawing(G, 2, time_limit=None)
    assert plane.cost < drawing.crossings == drawing.lower_bound
