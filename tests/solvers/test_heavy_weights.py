"""The provers at the limit of their integers, with no good drawing to hide a wrong bound."""

import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from kernels import as_kernel, constrained_kernel
from oracle import nonplanar_block, weighted_optimum

from nx_almosttree._core.along_the_line import list_conflicts
from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import MOST_TOTAL_WEIGHT, recount, typical_cost
from nx_almosttree._solvers.auto import bound_within
from nx_almosttree._solvers.coarse_bounds import quick_bound
from nx_almosttree._solvers.constrained.semidefinite import semidefinite_bound
from nx_almosttree._solvers.prover import Turn
from nx_almosttree._solvers.provers import prover_for
from nx_almosttree._solvers.two_pages.patches import Patches


def heavy(kernel, seed, **rules):
    """The kernel with weights that add up to the limit, and its optimum by brute force."""
    rng = random.Random(seed)
    shares = [
        (1 + rng.random() / 10**5, rng.random(), 10 ** rng.uniform(0, 6))[seed % 3]
        for _ in kernel.edges
    ]
    weights = np.array([int(MOST_TOTAL_WEIGHT * share / sum(shares)) for share in shares], np.int32)
    G = nx.empty_graph(kernel.size)
    G.add_weighted_edges_from(zip(*zip(*kernel.edges, strict=True), weights.tolist(), strict=True))
    best = weighted_optimum(G, kernel.pages, kernel.minimize, **rules)
    return replace(kernel, weights=weights), best


def bound_of(prover, kernel, rounds):
    poor = recount(kernel, np.arange(kernel.size))
    for seed in range(rounds):
        if prover.bound < poor.cost and not prover.is_spent():
            turn = Turn(prover.bound, poor, 10**6 << seed // 2, seed)
            for job in prover.plan(turn._replace(unit=typical_cost(kernel))):
                job.result = job.task(Clock())
            prover.absorb()
    return prover.bound


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("rules", [{}, {"groups": [[0, 1], [2, 3]]}, {"order": range(6)}], ids=str)
def test_a_prover_comes_close_to_the_optimum_and_never_passes_it(objective, rules, seed):
    G = nx.Graph(nonplanar_block(seed, 6, 11))
    if "order" in rules and objective[0] == 1:
        rules = {"order": range(4)}  # a whole order leaves nothing to prove
    kernel = constrained_kernel(G, *objective, **rules)[0] if rules else as_kernel(G, *objective)
    kernel, best = heavy(kernel, seed, **rules)
    assert quick_bound(kernel) <= best
    assert 0.9 * best <= bound_of(prover_for(kernel, bound_within), kernel, 8) <= best


@pytest.mark.parametrize("seed", range(3))
def test_the_patches_bound_grows_with_the_weights(seed):
    kernel, best = heavy(as_kernel(nx.complete_bipartite_graph(3, 3), 2, "crossed_edges"), seed)
    assert bound_of(Patches(kernel), kernel, 2) == best


@pytest.mark.parametrize("seed", range(2))
def test_the_semidefinite_bound_grows_with_the_weights(seed):
    kernel, best = heavy(as_kernel(nx.complete_graph(6), 2), seed, order=range(6))
    conflicts = list_conflicts(kernel.size, kernel.tails, kernel.heads, 1000)
    assert 0.3 * best < semidefinite_bound(conflicts, kernel.weights, Clock()) <= best
