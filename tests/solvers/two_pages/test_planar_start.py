"""Drawings that start from an embedding."""

import random

import networkx as nx
import numpy as np
import pytest
from kernels import as_kernel
from oracle import crossing_pairs, goldner_harary, random_block
from solver_cases import PLENTY

from nx_almosttree._core.parallel import Clock
from nx_almosttree._solvers.plane.planarity import Planarity
from nx_almosttree._solvers.two_pages.planar_start import planar_layout
from nx_almosttree._solvers.two_pages.spine import SpineCurve, shortest_cycles

WORK = 10**8


def stacked(size, seed):
    """Each vertex goes into a random face. Most such triangulations do not fit on two pages."""
    rng, G, faces = random.Random(seed), nx.complete_graph(3), [(0, 1, 2)]
    for v in range(3, size):
        a, b, c = faces.pop(rng.randrange(len(faces)))
        G.add_edges_from((v, corner) for corner in (a, b, c))
        faces += [(a, b, v), (a, c, v), (b, c, v)]
    return G


def planar_graphs():
    for seed in range(60):
        G = stacked(5 + seed, seed)
        rng = random.Random(seed)
        G.remove_edges_from(rng.sample(list(G.edges), seed % 4 * len(G) // 3))
        block = list(max(nx.biconnected_components(G), key=len))
        yield nx.relabel_nodes(
            G.subgraph(block), dict(zip(block, rng.sample(block, len(block)), strict=True))
        )


def embedded(kernel):
    return Planarity(kernel).embedding(np.arange(len(kernel.tails)))


def test_embeddings_obey_eulers_formula():
    for G in planar_graphs():
        kernel = as_kernel(G, 2)
        after = embedded(kernel)
        halves = np.arange(len(after))
        vertex = np.ravel(kernel.edges)
        assert (vertex[after] == vertex).all()
        rings, faces = (
            nx.number_connected_components(nx.Graph(zip(halves, following, strict=True)))
            for following in (after, after[halves ^ 1])
        )
        assert rings == len(G)
        assert rings - len(G.edges) + faces == 2


@pytest.mark.parametrize("steps", [0, 30])
def test_the_edges_left_in_the_plane_do_not_cross(steps):
    dropped = 0
    for seed, G in enumerate(planar_graphs()):
        kernel = as_kernel(G, 2)
        vertices = np.arange(kernel.size)
        spine = SpineCurve(kernel, embedded(kernel), 0, seed, vertices, np.ones_like(vertices))
        spine.add_by_rotations(spine.strays(), steps)
        while spine.strays():
            spine.add_by_dropping_edges(len(G))
        order, pages = spine.drawing()
        assert sorted(order) == list(range(len(G)))
        kept = np.flatnonzero(pages >= 0)
        assert not crossing_pairs(order, [kernel.edges[e] for e in kept], pages[kept])
        dropped += len(pages) - len(kept)
    assert dropped


@pytest.mark.parametrize(
    "G",
    [
        nx.grid_2d_graph(40, 40),
        nx.grid_2d_graph(21, 33),
        nx.triangular_lattice_graph(20, 30),
        nx.hexagonal_lattice_graph(12, 12),
        nx.circular_ladder_graph(300),
        nx.complete_bipartite_graph(2, 100),
        nx.wheel_graph(200),
        nx.tutte_graph(),
    ],
    ids=str,
)
def test_subhamiltonian_graphs_get_no_crossing(G):
    for seed in range(3):
        assert planar_layout(as_kernel(G, 2), WORK, seed, Clock()).cost == 0


def test_other_graphs_get_a_drawing():
    for G in (
        goldner_harary(),
        stacked(100, 0),
        *(random_block(seed, 15, 35, 5) for seed in range(10)),
    ):
        kernel = as_kernel(G, 2)
        layout = planar_layout(kernel, WORK // 10, 0, Clock())
        assert 0 < layout.cost == kernel.cost(layout.order, layout.pages)


def test_an_edge_across_a_grid_is_the_only_one_to_cause_crossings():
    G = nx.grid_2d_graph(15, 15)
    G.add_edge((3, 3), (11, 11))
    kernel = as_kernel(G, 2)
    chord = kernel.edges.index((3 * 15 + 3, 11 * 15 + 11))
    assert np.flatnonzero(shortest_cycles(kernel) != 4).tolist() == [chord]
    _, order, pages = planar_layout(kernel, WORK, 0, Clock())
    assert all(chord in pair for pair in crossing_pairs(order, kernel.edges, pages))


def test_it_gives_up_far_from_planarity_and_when_the_time_is_up():
    assert (
        planar_layout(as_kernel(nx.random_regular_graph(4, 500, 0), 2), WORK // 10, 0, Clock())
        is None
    )
    assert planar_layout(as_kernel(nx.grid_2d_graph(9, 9), 2), PLENTY, 0, Clock(0)) is None
