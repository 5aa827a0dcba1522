"""Branching on cyclic orders: every drawing is in a subproblem, and obeys that one's rows."""

import random

import networkx as nx
import numpy as np
import pytest
from kernels import as_kernel
from oracle import crossing_pairs, nonplanar_block, optimum
from solver_cases import one_page_cases

from nx_almosttree._core.parallel import Clock
from nx_almosttree._solvers.crossings import order_branching
from nx_almosttree._solvers.crossings.columns import Columns
from nx_almosttree._solvers.crossings.cyclic_orders import CIRCLE, refinements
from nx_almosttree._solvers.crossings.order_branching import OrderBranching, _solve, _Subproblem
from nx_almosttree._solvers.crossings.relaxation import tighten
from nx_almosttree._solvers.prover import Turn
from nx_almosttree._solvers.search.runs import anneal

NO_GOAL = 10**6


def root_of(kernel, work=10**7):
    return tighten(Columns(kernel), None, NO_GOAL, work, 0, Clock())


def rotation(kernel, drawing, v):
    """The edges round v: outwards on one page, and back on the other."""
    place = np.argsort(drawing.order)
    keys = {}
    for e, ends in enumerate(kernel.edges):
        if v in ends:
            ahead = (place[sum(ends) - v] - place[v]) % kernel.size
            keys[e] = -ahead if drawing.pages[e] else ahead
    return sorted(keys, key=keys.get)


def has_order(circle, items):
    met = [item for item in circle if item in items]
    turns = [met[i:] + met[:i] for i in range(len(met))]
    return list(items) in turns or list(items)[::-1] in turns


@pytest.mark.parametrize("pages", [1, 2])
def test_a_drawing_lies_in_just_one_child_and_obeys_its_rows(pages):
    frames = [frames_on_the_way_to_a_drawing(seed, pages) for seed in range(8)]
    assert sum(map(len, frames)) > 24


def frames_on_the_way_to_a_drawing(seed, pages):
    kernel = as_kernel(nonplanar_block(seed, 14 + seed, 30 + 2 * seed, seed % 3 * 4), pages)
    drawing = anneal(kernel, 9, -1, 10 ** (4 + seed % 4), seed, Clock())
    crosses = np.zeros((len(kernel.edges),) * 2, int)
    for pair in crossing_pairs(drawing.order, kernel.edges, drawing.pages):
        crosses[pair] = 1

    def holds(orders):
        return all(
            has_order(drawing.order if v == CIRCLE else rotation(kernel, drawing, v), items)
            for v, items in orders
        )

    subproblem, frames = _Subproblem((), 0, root_of(kernel)), set()
    for _ in range(5):
        [orders] = filter(holds, refinements(subproblem.orders, subproblem.lp))
        subproblem = _solve(subproblem._replace(orders=orders), NO_GOAL, 3 * 10**6, seed, Clock())
        rows = subproblem.lp.rows
        sums = np.diff(np.append(0, np.cumsum(crosses.ravel()[rows.columns]))[rows.start])
        assert (sums >= rows.demands).all()
        assert (sums[rows.is_odd == 1] % 2 == 1).all()
        assert subproblem.total <= drawing.cost * subproblem.lp.packing.scale
        frames.update(rows.origins[rows.origin_start[:-1]])
    return frames


def bound_after(rounds, root, known, excess):
    branching = OrderBranching(root)
    for seed in range(rounds):
        if not branching.is_spent():
            turn = Turn(0, known._replace(cost=known.cost + excess), 10**7, seed)
            jobs = branching.plan(turn)
            for job in jobs:
                job.result = job.task(Clock()) if random.Random(seed).random() < 0.9 else None
            branching.absorb()
    return branching.bound


def test_from_a_weak_root_it_reaches_the_optimum_and_never_passes_it():
    lifted = 0
    for G in list(one_page_cases())[::6]:
        kernel, best = as_kernel(G), optimum(G, 1, "crossings")
        root, known = root_of(kernel, 1), anneal(kernel, 0, best, 10**7, 0, Clock())
        assert bound_after(8, root, known, 2) <= best
        lifted += root.packing.bound < bound_after(8, root, known, 0) == best
    assert lifted > 3


@pytest.mark.parametrize("entries_kept", [0, 10**7])
@pytest.mark.parametrize(
    ("G", "pages", "published"),
    [
        (nx.complete_bipartite_graph(2, 7), 1, 9),
        (nx.hypercube_graph(4), 2, 8),
        (nx.grid_2d_graph(4, 4, periodic=True), 2, 8),
        (nx.complete_graph(6), 2, 3),
    ],
    ids=str,
)
def test_a_goal_that_is_too_high_is_not_reached(G, pages, published, entries_kept, monkeypatch):
    monkeypatch.setattr(order_branching, "_MOST_ENTRIES_KEPT", entries_kept)
    kernel = as_kernel(G, pages)
    known = anneal(kernel, 0, published, 10**8, 0, Clock())
    assert bound_after(6, root_of(kernel), known, 3) == known.cost == published
