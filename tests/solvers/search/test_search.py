"""The drawings from above."""

import networkx as nx
import numpy as np
import pytest
from kernels import as_kernel
from oracle import crossing_pairs, nonplanar_block, optimum, random_block

import nx_almosttree as nxa
from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import recount
from nx_almosttree._solvers.search import runs as search
from nx_almosttree._solvers.search.depth_first_order import depth_first_order
from nx_almosttree._solvers.search.greedy_pages import greedy_pages


def test_the_first_order_has_no_crossing_just_when_none_is_needed():
    blocks = [G for G in nx.graph_atlas_g() if len(G) > 3 and nx.is_biconnected(G)]
    blocks = [G for G in blocks if len(G.edges) <= 2 * len(G) - 2]  # no denser one is outerplanar
    for G in blocks:
        kernel = as_kernel(G)
        assert (kernel.cost(depth_first_order(kernel)) == 0) == (optimum(G, 1, "crossings") == 0)


@pytest.mark.parametrize("seed", range(10))
def test_each_edge_takes_the_page_where_the_shorter_ones_cross_it_less(seed):
    kernel = as_kernel(random_block(seed, 20, 60, 15), 2)
    pages = greedy_pages(kernel, np.arange(kernel.size))
    rank = np.argsort(np.argsort(kernel.heads - kernel.tails, kind="stable"))
    met = np.zeros((len(pages), 2), int)
    for pair in crossing_pairs(range(kernel.size), kernel.edges, [0] * len(pages)):
        earlier, later = sorted(pair, key=rank.__getitem__)
        met[later, pages[earlier]] += kernel.weights[earlier]
    assert (pages == met.argmin(axis=1)).all()


@pytest.mark.parametrize("seed", range(10))
def test_annealing_alone_finds_the_optimum_of_a_small_block(objective, seed):
    G = nonplanar_block(seed, 7, 12, parallel=seed % 3)
    kernel = as_kernel(G, *objective)
    layout = search.anneal(kernel, 9, -1, 10**7, seed, Clock())
    assert layout.cost == kernel.cost(layout.order, layout.pages) == optimum(G, *objective)


def test_a_large_kernel_finds_its_shape():
    """The square of a cycle has as many crossings as vertices in its own order."""
    G = nx.circulant_graph(400, [1, 2])
    shuffled = nx.empty_graph(np.random.default_rng(0).permutation(400).tolist())
    shuffled.update(G)
    assert search.anneal(as_kernel(shuffled), 0, 400, 10**8, 0, Clock()).cost <= 400


def test_refining_returns_a_better_drawing_or_none(objective):
    G = nonplanar_block(0, 7, 14)
    kernel, best = as_kernel(G, *objective), optimum(G, *objective)
    refined = search.refine(kernel, recount(kernel, range(7)), best, 10**7, 0, Clock())
    assert refined.cost == best
    assert search.refine(kernel, refined, -1, 10**6, 0, Clock()) is None


@pytest.mark.parametrize("pages", [1, 2])
def test_untangling_saves_crossed_edges_or_else_crossings(pages):
    G = random_block(0, 40, 90)
    kernel, for_crossings = as_kernel(G, pages, "crossed_edges"), as_kernel(G, pages)
    before = search.first_layout(kernel)
    after = search.untangle(kernel, before, 10**7, 0, Clock())
    ranks = [(layout.cost, for_crossings.cost(*layout[1:])) for layout in (after, before)]
    assert ranks[0] < ranks[1]


def test_a_drawing_is_untangled_but_a_proved_number_does_not_wait_for_that(monkeypatch):
    untangled = []
    monkeypatch.setattr(search, "untangle", lambda _, start, *rest: untangled.append(1) or start)
    G = nx.petersen_graph()
    assert (nxa.one_page_crossed_edge_number(G), untangled) == (6, [])
    assert (nxa.book_drawing(G, minimize="crossed_edges").crossed_edges, untangled) == (6, [1])
