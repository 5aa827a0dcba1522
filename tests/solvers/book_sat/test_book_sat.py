"""SAT, with the bounds switched off."""

import itertools
import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from kernels import as_kernel, constrained_kernel
from oracle import OBJECTIVES, goldner_harary, optimum, random_block, random_constraints, subdivided
from solver_cases import PLENTY, two_page_cases

from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import KernelDrawing
from nx_almosttree._solvers.book_sat import BookSat, cores
from nx_almosttree._solvers.book_sat.encoding import Encoding
from nx_almosttree._solvers.prover import Turn


def play(prover, upper, work):
    """One round, as if a drawing of this cost were known."""
    for job in prover.plan(Turn(0, KernelDrawing(upper, None, None), work, 0)):
        job.result = job.task(Clock())
    prover.absorb()
    return prover


def solved(kernel, work=PLENTY):
    prover = play(BookSat(kernel), 10**15, work)
    assert prover.bound == kernel.cost(prover.layout.order, prover.layout.pages)
    return prover.bound


def assert_threshold(kernel, best):
    assert solved(kernel) == best
    prover = play(BookSat(kernel), best, PLENTY)
    assert (prover.bound, prover.layout) == (best, None)


@pytest.mark.parametrize(("pages", "minimize"), OBJECTIVES)
def test_sat_alone_finds_the_optimum_and_nothing_below(pages, minimize):
    for G in itertools.islice(two_page_cases(), 6):
        assert_threshold(as_kernel(G, pages, minimize), optimum(G, pages, minimize))


@pytest.mark.parametrize(("pages", "minimize"), OBJECTIVES)
def test_sat_obeys_groups_and_orders(pages, minimize):
    costlier = 0
    for seed in range(20):
        G = nx.MultiGraph(nx.gnm_random_graph(7, 7 + 3 * pages + seed % 4, seed))
        G.add_edges_from(random.Random(seed).choices(list(G.edges()), k=seed % 4))
        groups, order = random_constraints(seed, G, seed % 5 > 0, (4, 0, 5, 7, 1, 2)[seed % 6])
        if any(set(order) <= set(group) for group in groups) if len(order) > 2 else not groups:
            continue
        kernel, _ = constrained_kernel(G, pages, minimize, groups or None, order or None)
        best = optimum(G, pages, minimize, groups, order)
        assert_threshold(kernel, best)
        free = replace(kernel, constraints=None)
        if best and nx.is_biconnected(G):
            costlier += solved(free) < best
    assert costlier > 1


def test_groups_share_their_order_variables():
    G = nx.cycle_graph(40)
    plain = as_kernel(G)
    grouped, _ = constrained_kernel(G, groups={v: v // 8 for v in G})
    sizes = [sum(map(len, Encoding(kernel).clauses())) for kernel in (plain, grouped)]
    assert sizes[1] < sizes[0] / 10


@pytest.mark.parametrize("minimize", ["crossings", "crossed_edges"])
def test_cores_are_kept_from_try_to_try(minimize, monkeypatch):
    """The upper bound starts far too high and then falls, as the search would make it."""
    monkeypatch.setattr(cores, "_WORK_OF_A_CALL", 10**7)
    resumed = 0
    for seed in range(6):
        G = random_block(seed, 8, 14, parallel=4 * seed)
        best = optimum(G, 1, minimize)
        prover = BookSat(as_kernel(G, 1, minimize))
        for excess in range(20, 0, -1):
            resumed += 0 < prover.bound < best and len(prover.progress.history) > 0
            play(prover, best + excess // 2, 10**8)
            assert prover.bound <= best
        assert play(prover, best + 1, PLENTY).bound == best
    assert resumed


@pytest.mark.parametrize(
    ("minimize", "power", "value"), [("crossings", 2, 1), ("crossed_edges", 1, 2)]
)
def test_parallel_edges_do_not_stall_it(minimize, power, value):
    kernel = as_kernel(goldner_harary(), 2, minimize)
    tenfold = replace(kernel, weights=10 * kernel.weights)
    assert solved(tenfold, 2 * 10**9) == value * 10**power
    extra = np.random.default_rng(0).integers(0, 100, len(kernel.weights), np.int32)
    unequal = replace(kernel, weights=1000 + extra)
    assert value * 1000**power <= solved(unequal, 4 * 10**9) < value * 1100**power


@pytest.mark.parametrize("minimize", ["crossings", "crossed_edges"])
def test_heavy_paths_are_cut_as_short_as_light_ones(minimize):
    G = subdivided(nx.complete_graph(5), (0, 1), [1] * 400)
    kernel = as_kernel(G, 2, minimize)
    heavy = replace(kernel, weights=100 * kernel.weights)
    best = 100**2 if minimize == "crossings" else 200
    assert play(BookSat(heavy), best, 10**8).bound == best


def test_a_formula_too_large_for_the_work_is_not_built():
    kernel = as_kernel(nx.circular_ladder_graph(5000), 2)
    assert play(BookSat(kernel), 1, 10**10).layout is None
