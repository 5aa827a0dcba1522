"""The search under nested groups."""

import random

import networkx as nx
import numpy as np
import pytest
from hierarchies import planted, small_hierarchy
from kernels import constrained_kernel
from oracle import checked, obeys, optimum

import nx_almosttree as nxa
from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import recount
from nx_almosttree._core.reduction.contraction import without_twin_leaves
from nx_almosttree._solvers.search import swapping

OBJECTIVES = [(pages, what) for pages in (1, 2) for what in ("crossings", "crossed_edges")]


@pytest.mark.parametrize("pages", [1, 2])
def test_a_max_cut_move_obeys_and_never_adds_crossings(pages):
    gains = 0
    for seed in range(100):
        (G, groups, order), rng = small_hierarchy(seed), random.Random(seed)
        kernel, _ = constrained_kernel(G, pages, groups=groups, order=order or None)
        line = kernel.constraints.arranged(rng.sample(range(kernel.size), kernel.size))
        start = recount(kernel, line, [rng.randrange(pages) for _ in kernel.edges])
        moved, _ = swapping._move(kernel, start, False, rng, Clock())
        assert kernel.constraints.is_obeyed_by(moved.order)
        assert moved.cost <= start.cost
        gains += moved.cost < start.cost
    assert gains > 30


@pytest.mark.parametrize(("pages", "minimize"), OBJECTIVES)
@pytest.mark.parametrize("shape", [{}, {"most_children": 5}, {"sides": 3}, {"lists_a_side": True}])
def test_quick_draws_large_hierarchies_no_worse_than_they_were_planted(pages, minimize, shape):
    G, groups, order, line = planted(1, 100, strays=2, **shape)
    options = {"groups": groups, "order": order, "solver": "quick", "time_limit": None}
    drawing = nxa.book_drawing(G, pages, minimize=minimize, **options)
    assert obeys(drawing.order, groups, order)
    assert checked(G, drawing) <= getattr(nxa.drawing_from_order(G, line), minimize)


def test_two_trees_of_a_thousand_levels_are_proved():
    sides = [[(side, i) for i in range(1001)] for side in "ab"]
    G = nx.Graph(zip(*sides, strict=True))
    G.add_edges_from([(("a", 0), ("b", 700)), (("a", 500), ("b", 3))])
    groups = [side[:stop] for side in sides for stop in range(2, 1002)]
    drawing = nxa.book_drawing(G, groups=groups, time_limit=None)
    assert obeys(drawing.order, groups)
    assert checked(G, drawing) == drawing.lower_bound


@pytest.mark.parametrize(("pages", "minimize"), OBJECTIVES)
def test_merging_twin_leaves_loses_nothing(pages, minimize):
    merged = 0
    for seed in range(25):
        rng = random.Random(seed)
        G = nx.MultiGraph([(0, 3), (1, 3), (2, 3), (0, 4), (1, 4), (2, 4)])
        G.add_edges_from(
            [(rng.randrange(2), leaf) for leaf in (5, 6, 7, 7 - seed % 2)][: 3 + seed % 2]
        )
        groups = [[0, 1, 2], rng.sample(range(3, 8), rng.randint(3, 5))]
        order = [0, 2, 1] if seed % 3 == 0 else []
        kernel, _ = constrained_kernel(G, pages, minimize, groups)
        contracted = without_twin_leaves(kernel)
        merged += contracted.kernel.size < kernel.size
        drawing = recount(contracted.kernel, np.arange(contracted.kernel.size))
        assert kernel.cost(*contracted.expand(drawing)) == drawing.cost
        best = nxa.book_drawing(G, pages, minimize=minimize, groups=groups, order=order)
        assert best.lower_bound == checked(G, best) == optimum(G, pages, minimize, groups, order)
    assert merged > 8


def test_a_long_band_between_two_free_sides_is_unfolded():
    rng, size = random.Random(0), 300
    G = nx.Graph((v, size + min(v + rng.randrange(8), size - 1)) for v in [*range(size)] * 3)
    sides = [set(range(size)), set(G) - set(range(size))]
    planted_line = [*range(size), *sorted(sides[1], reverse=True)]
    known = nxa.drawing_from_order(G, planted_line).crossings
    drawing = nxa.book_drawing(G, groups=sides, solver="quick", time_limit=None)
    assert drawing.crossings < known
