"""Coarser levels, and the V-cycles that follow a drawing down through them."""

import random

import networkx as nx
import numpy as np
import pytest
from kernels import as_kernel, constrained_kernel
from oracle import crossing_pairs

from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import recount
from nx_almosttree._solvers.search import runs
from nx_almosttree._solvers.search.coarsening import coarser_level
from nx_almosttree._solvers.search.iterated_local_search import IteratedLocalSearch


@pytest.mark.parametrize("pages", [1, 2])
def test_a_coarse_drawing_comes_back_whole_from_the_finer_level(pages):
    coarser = coarser_level(kernel := as_kernel(nx.petersen_graph(), pages), random.Random(0))
    rng = np.random.default_rng(0)
    order = rng.permutation(coarser.kernel.size).astype(np.int32)
    sides = rng.integers(pages, size=len(coarser.kernel.tails), dtype=np.int32)
    fine = recount(kernel, *coarser.expand(recount(coarser.kernel, order, sides)))
    assert [part.tolist() for part in coarser.restrict(fine)] == [order.tolist(), sides.tolist()]


def test_a_guide_has_its_short_edges_merged():
    kernel = as_kernel(nx.circulant_graph(200, [1, 37, 71]))
    guide = recount(kernel, np.arange(200))

    def long_edges_merged(guide):
        vertex_of = coarser_level(kernel, random.Random(0), guide).vertex_of
        return sum(vertex_of[u] == vertex_of[v] for u, v in kernel.edges if v - u not in (1, 199))

    assert long_edges_merged(guide) < 15 < 45 < long_edges_merged(None)


@pytest.mark.parametrize("pages", [1, 2])
@pytest.mark.parametrize("is_constrained", [False, True])
def test_v_cycles_improve_a_crowded_drawing_and_keep_its_constraints(pages, is_constrained):
    G = nx.random_regular_graph(4, 260, seed=1)
    kernel = as_kernel(G, pages)
    if is_constrained:
        groups = [range(first, first + 60) for first in range(0, 240, 60)]
        kernel, *_ = constrained_kernel(G, pages, groups=groups, order=[70, 0, 130, 250])
    start = runs.anneal(kernel, 0, 0, 10**7, 0, Clock())
    search = IteratedLocalSearch(kernel, 0, 0, Clock(), 0)
    assert search.suits_v_cycles(start.cost, 10**8)
    found = search.improve(start, 10**8)
    assert found.cost == kernel.cost(found.order, found.pages)  # which raises unless it obeys
    assert found.cost == len(crossing_pairs(found.order, kernel.edges, found.pages)) < start.cost
