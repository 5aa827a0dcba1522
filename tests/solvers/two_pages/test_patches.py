"""The bound over patches, held to drawings whose cost the prover is not told."""

import networkx as nx
import numpy as np
import pytest
from kernels import as_kernel
from oracle import optimum
from solver_cases import two_page_cases

import nx_almosttree as nxa
from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import KernelDrawing
from nx_almosttree._solvers.prover import Turn
from nx_almosttree._solvers.two_pages.cutting import cut, surrounded
from nx_almosttree._solvers.two_pages.patches import Patches


def bound_of(G, rounds, work):
    prover = Patches(as_kernel(G, 2, "crossed_edges"))
    for seed in range(rounds):
        for job in prover.plan(Turn(0, KernelDrawing(10**9, None, None), work, seed)):
            job.result = job.task(Clock())
        before = prover.bound
        prover.absorb()
        assert prover.bound >= before
        edges = [e for patch in prover.patches.values() for e in patch.edges]
        assert len(edges) == len(set(edges))
        assert prover.bound == sum(patch.bound for patch in prover.patches.values())
    return prover.bound


def necklace(count, copies=1):
    """K3,3s in a ring, each joined to the next by an edge. Each has two crossed bundles."""
    G = nx.MultiGraph()
    for i in range(count):
        G.add_edges_from([((i, a), (i, b)) for a in range(3) for b in range(3, 6)] * copies)
        G.add_edge((i, 3), ((i + 1) % count, 0))
    return G


def test_small_graphs_against_brute_force():
    bounds = [(bound_of(G, 1, 10**6), optimum(G, 2, "crossed_edges")) for G in two_page_cases()]
    assert all(bound <= best for bound, best in bounds)
    assert sum(bound == best for bound, best in bounds) > len(bounds) / 2


@pytest.mark.parametrize("copies", [1, 50])
def test_the_bound_grows_with_the_graph(copies):
    assert 40 * copies <= bound_of(necklace(30, copies), 8, 10**7) <= 60 * copies


def test_a_large_kernel_reaches_the_patches():
    drawing = nxa.book_drawing(
        necklace(16), 2, minimize="crossed_edges", time_limit=None, workers=1
    )
    assert drawing.lower_bound == drawing.crossed_edges == 32


def test_patches_are_disjoint_and_keep_their_weight_and_their_outside():
    G = nx.grid_2d_graph(12, 12)
    G.add_edges_from([((3, 3), (8, 8)), ((3, 8), (8, 3))])
    kernel = as_kernel(G, 2, "crossed_edges")
    patches = list(cut(kernel, np.arange(len(G.edges)), 50))
    edges = np.concatenate(patches)
    assert len(G.edges) / 2 < len(edges) == len(set(edges))
    for patch in patches:
        local = surrounded(kernel, patch)
        assert local.weights.sum() == len(patch) < len(local.weights)
        assert nx.is_connected(nx.Graph(local.edges))
