"""The one-page finisher under groups and a given order."""

import random
from itertools import pairwise

import networkx as nx
import pytest
from kernels import constrained_kernel
from oracle import crossing_pairs, optimum, random_constraints
from solver_cases import exhaust, with_twins

from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import recount
from nx_almosttree._solvers.crossings.branch_and_cut import BranchAndCut
from nx_almosttree._solvers.crossings.bridges import bridge_rows
from nx_almosttree._solvers.crossings.columns import Columns
from nx_almosttree._solvers.crossings.insertion import InsertionSearch
from nx_almosttree._solvers.crossings.merging import merged_columns
from nx_almosttree._solvers.crossings.packing import empty_packing
from nx_almosttree._solvers.crossings.symmetry import symmetry_of
from nx_almosttree._solvers.prover import Turn


def cases(count):
    """Multigraphs with twins, leaves, isolated vertices and several components."""
    for seed in range(count):
        rng = random.Random(seed)
        G = nx.MultiGraph(nx.gnm_random_graph(rng.randint(5, 8), rng.randint(3, 14), rng))
        G.add_edges_from(rng.choices(list(G.edges()), k=seed % 4))
        if seed % 5 == 0:
            G = with_twins(seed)
        groups, order = random_constraints(seed, G, seed % 7 > 0, rng.choice([0, 0, 2, 4, 5]))
        is_within_a_group = len(order) > 2 and any({*order} <= {*group} for group in groups)
        if (groups or order) and not is_within_a_group:
            kernel, _ = constrained_kernel(G, groups=groups, order=order or None)
            yield kernel, optimum(G, 1, "crossings", groups, order)


@pytest.mark.parametrize("is_merged", [False, True])
def test_insertion_finds_the_best_allowed_circle_and_nothing_below(is_merged):
    for kernel, best in cases(70):
        model = merged_columns(kernel, Clock()) if is_merged else Columns(kernel)
        packing, symmetry = empty_packing(model), symmetry_of(kernel)
        below, at = (
            exhaust(
                InsertionSearch(model, packing, packing.slack(limit), symmetry),
                symmetry.root,
            )
            for limit in (best - 1, best)
        )
        assert below is None
        assert kernel.cost(at) == best


def test_the_prover_alone_comes_down_from_a_poor_drawing_to_the_optimum():
    improved = 0
    for kernel, best in cases(40):
        prover, layout = BranchAndCut(kernel), recount(kernel, range(kernel.size))
        improved += layout.cost > best
        for seed in range(100):
            if prover.bound >= layout.cost:
                break
            for job in prover.plan(Turn(prover.bound, layout, 10**5, seed)):
                job.result = job.task(Clock())
            prover.absorb()
            layout = prover.layout or layout
        assert prover.bound == layout.cost == best
    assert improved > 12


def test_every_allowed_circle_crosses_each_pair_of_alternating_bridges_oddly():
    rng = random.Random(0)
    G = nx.gnm_random_graph(30, 60, rng)
    kernel, _ = constrained_kernel(G, order=rng.sample(list(G), 18))
    found, count = bridge_rows(kernel), len(kernel.edges)
    rows = [found.columns[start:stop].tolist() for start, stop in pairwise(found.start)]
    assert set(map(len, rows)) == {1, 2, 3, 4, 6, 9}
    for _ in range(20):
        circle = kernel.constraints.arranged(rng.sample(range(30), 30)).tolist()
        crossing = {e * count + f for e, f in crossing_pairs(circle, kernel.edges, [0] * count)}
        assert all(len(crossing.intersection(columns)) % 2 for columns in rows)
