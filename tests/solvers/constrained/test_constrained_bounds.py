"""Each bound under constraints by itself, with the upper bound set too high."""

import itertools
import random

import networkx as nx
import numpy as np
import pytest
from kernels import constrained_kernel
from oracle import crossing_pairs, optimum, random_block, random_constraints
from solver_cases import PLENTY

import nx_almosttree as nxa
from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import recount
from nx_almosttree._solvers.constrained import page_choice
from nx_almosttree._solvers.constrained.elimination import Table, elimination_order, minimise
from nx_almosttree._solvers.constrained.given_order import GivenOrder
from nx_almosttree._solvers.constrained.semidefinite import semidefinite_bound
from nx_almosttree._solvers.constrained.view_bound import views
from nx_almosttree._solvers.prover import Turn
from nx_almosttree._solvers.search.runs import anneal


def as_multigraph(view):
    return nx.MultiGraph(np.repeat(view.edges, view.weights, axis=0).tolist())


def test_the_views_add_up_to_no_more_than_the_optimum(objective):
    gains = 0
    for seed in range(25):
        G = random_block(seed, 7, 12 + seed % 3, seed % 2)
        groups, _ = random_constraints(seed, G)
        kernel, _ = constrained_kernel(G, *objective, groups)
        rng = np.random.default_rng(seed)
        graphs = views(kernel, rng.random(len(kernel.constraints.parent)) < 0.7)
        bound = sum(optimum(as_multigraph(view), *objective) for view in graphs)
        assert bound <= optimum(G, *objective, groups)
        gains += bound > 0
    assert gains


def test_the_views_of_a_larger_graph_beat_no_known_drawing(objective):
    for seed in range(10):
        G = random_block(seed, 24, 45, seed)
        kernel, _ = constrained_kernel(G, *objective, random_constraints(seed, G)[0])
        known = anneal(kernel, 9, -1, 10**7, seed, Clock()).cost
        total = 0
        for view in views(kernel, np.ones(len(kernel.constraints.parent), bool)):
            H = as_multigraph(view)
            total += nxa.book_drawing(H, objective[0], minimize=objective[1]).lower_bound
        assert total <= known


def prove(kernel, work):
    """Drive the prover from the worst of drawings, with no search beside it."""
    prover, best = GivenOrder(kernel), recount(kernel, np.arange(kernel.size))
    bounds = [0]
    while bounds[-1] < best.cost:
        for job in prover.plan(Turn(bounds[-1], best, work, 0)):
            job.result = job.task(Clock())
        prover.absorb()
        best = prover.layout
        bounds.append(prover.bound)
    assert bounds[-1] == best.cost
    return bounds


def forbid_elimination(monkeypatch):
    monkeypatch.setattr(page_choice, "_WIDTHS", (2, 3, 3, 2))
    monkeypatch.setattr(page_choice, "_WIDEST", 3)
    monkeypatch.setattr(page_choice.semidefinite, "MOST_EDGES", 0)


@pytest.mark.parametrize("minimize", ["crossings", "crossed_edges"])
@pytest.mark.parametrize("must_branch", [False, True])
def test_the_pages_of_a_given_order_are_the_best(monkeypatch, minimize, must_branch):
    if must_branch:
        forbid_elimination(monkeypatch)
    for seed in range(25):
        G, order = (
            random_block(seed, 8, 14 + seed % 4, seed % 3),
            random.Random(seed).sample(range(8), 8),
        )
        kernel, _ = constrained_kernel(G, 2, minimize, order=order)
        assert prove(kernel, 30_000)[-1] == optimum(G, 2, minimize, order=order)


@pytest.mark.parametrize("minimize", ["crossings", "crossed_edges"])
def test_branching_and_elimination_agree_on_larger_graphs_and_beat_no_drawing(
    monkeypatch, minimize
):
    kernels = [
        constrained_kernel(random_block(seed, 13, 22, seed), 2, minimize, order=range(13))[0]
        for seed in range(5)
    ]
    values = [prove(kernel, PLENTY)[-1] for kernel in kernels]
    forbid_elimination(monkeypatch)
    for kernel, value in zip(kernels, values, strict=True):
        assert prove(kernel, 10**6)[-1] == value <= anneal(kernel, 0, -1, 10**7, 0, Clock()).cost


@pytest.mark.parametrize("size", [6, 7, 8, 9])
def test_the_pages_of_a_complete_graph_give_its_published_number(size):
    kernel, _ = constrained_kernel(nx.complete_graph(size), 2, order=range(size))
    assert prove(kernel, 10**8)[-1] == np.prod([(size - i) // 2 for i in range(4)]) // 4


def test_the_semidefinite_bound_comes_close_to_the_best_pages_and_never_passes_them():
    for seed in range(20):
        size = 8 if seed < 15 else 30
        G = random_block(seed, size, 17 if seed < 15 else 90, parallel=seed % 3 * 3)
        kernel, _ = constrained_kernel(G, 2, order=range(size))
        pairs = np.array(crossing_pairs(range(size), kernel.edges, 0 * kernel.tails))
        edges, conflicts = np.unique(pairs.ravel(), return_inverse=True)
        bound = semidefinite_bound(conflicts.reshape(-1, 2), kernel.weights[edges], Clock())
        if size == 8:
            assert bound <= optimum(G, 2, "crossings", order=range(8))
        else:
            assert bound <= anneal(kernel, 0, -1, 3 * 10**7, 0, Clock()).cost < 1.2 * bound


def test_mini_buckets_bound_any_tables_from_below_and_whole_ones_are_exact():
    for seed in range(30):
        rng = np.random.default_rng(seed)
        scopes = [tuple(rng.choice(8, rng.integers(1, 4), False).tolist()) for _ in range(16)]
        tables = [Table(scope, rng.integers(0, 9, (2,) * len(scope))) for scope in scopes]

        def cost(values, tables=tables):
            return sum(costs[tuple(values[v] for v in scope)] for scope, costs in tables)

        least = min(map(cost, itertools.product(range(2), repeat=8)))
        order, width = elimination_order(scopes, Clock())
        exact = minimise(tables, order, width, True, Clock())
        assert exact.bound == cost(exact.values) == least
        assert minimise(tables, order, 3, False, Clock()).bound <= least
