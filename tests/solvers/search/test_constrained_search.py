"""The drawings from above, with groups and a given order."""

import random

import networkx as nx
import pytest
from kernels import as_kernel, constrained_kernel
from oracle import optimum, random_block, random_constraints

from nx_almosttree._core.parallel import Clock
from nx_almosttree._solvers.search import runs
from nx_almosttree._solvers.search.coarsening import coarser_level
from nx_almosttree._solvers.search.cooling import annealer_for


def random_case(seed, size, edges, objective, grouped, listed):
    """Return a graph, its constraints and its kernel. One node is in no group, and listed last."""
    G = random_block(seed, size, edges, parallel=seed % 3)
    groups, order = random_constraints(seed, range(size - 1), grouped, max(0, listed - 1))
    order += [size - 1] if listed else []
    if not groups and not order:
        return G, (), as_kernel(G, *objective)
    return G, (groups, order), constrained_kernel(G, *objective, groups or None, order or None)[0]


@pytest.mark.parametrize(("grouped", "listed"), [(True, 0), (True, 4), (False, 5), (False, 7)])
def test_annealing_finds_the_best_allowed_drawing(objective, grouped, listed):
    for seed in range(6):
        G, constraints, kernel = random_case(seed, 7, 12, objective, grouped, listed)
        best = optimum(G, *objective, *constraints)
        assert min(runs.anneal(kernel, 9, best, 10**7, n, Clock()).cost for n in range(4)) == best


@pytest.mark.parametrize(("grouped", "listed"), [(True, 0), (True, 9), (False, 20), (False, 0)])
def test_an_annealer_at_a_high_temperature_keeps_its_count_and_the_constraints(
    objective, grouped, listed
):
    for seed in range(3):
        *_, kernel = random_case(seed, 70, 220, objective, grouped, listed)
        price = 16 if kernel.minimize == "crossed_edges" else 0
        annealer = annealer_for(kernel, runs.first_layout(kernel), price, seed)
        for temperature in 50, 5, 0.5:
            annealer.run(10**6, temperature, -1)
            cost, order, pages = annealer.best()
            assert cost == kernel.cost(order, pages)


def uncrossed_chords(rng, size):
    """A graph with no crossing in the order 0, 1, ..., under shuffled names. It may fall apart."""
    names, open_ends = rng.sample(range(size), size), []
    G = nx.empty_graph(size)
    for node in names:
        while open_ends and rng.random() < 0.6:
            G.add_edge(open_ends[-1], node)
            if rng.random() < 0.5:
                break
            open_ends.pop()
        open_ends.append(node)
    return G, names


@pytest.mark.parametrize("seed", range(20))
def test_the_first_drawing_has_no_crossing_if_the_groups_allow_that(seed):
    rng = random.Random(seed)
    G, line = uncrossed_chords(rng, 150)
    groups, its_line = random_constraints(seed, line, listed=len(line))
    groups = [[line[its_line.index(node)] for node in group] for group in groups]
    assert runs.first_layout(constrained_kernel(G, groups=groups)[0]).cost == 0


@pytest.mark.parametrize("seed", range(20))
def test_the_first_drawing_has_no_crossing_if_the_order_allows_that(seed):
    rng = random.Random(seed)
    G, line = uncrossed_chords(rng, 150)
    order = sorted(rng.sample(line, rng.randrange(4, 150)), key=line.index)
    assert runs.first_layout(constrained_kernel(G, order=order)[0]).cost == 0


@pytest.mark.parametrize(("grouped", "listed"), [(True, 0), (True, 9), (False, 20)])
def test_a_kernel_that_is_drawn_from_coarser_ones_keeps_its_constraints(grouped, listed):
    *_, kernel = random_case(1, 70, 220, (2, "crossings"), grouped, listed)
    coarser = coarser_level(kernel, random.Random(0))
    assert coarser.kernel.size < kernel.size
    coarse = runs.anneal(coarser.kernel, 9, 0, 10**6, 0, Clock())
    assert coarse.cost <= kernel.cost(*coarser.expand(coarse))  # which raises unless it obeys
