"""The reductions under constraints, each against brute force, with no solver in between."""

import itertools
import random

import networkx as nx
import numpy as np
import pytest
from kernels import constrained_kernel
from oracle import crossing_pairs, obeys, optimum, random_block, random_constraints, subdivided
from solver_cases import PLENTY

from nx_almosttree._core.groups import read_constraints
from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import recount
from nx_almosttree._core.reduction import Shortened, reduce, whole_graph
from nx_almosttree._registry import index_graph
from nx_almosttree._solvers.auto import bound_within


def reduced(G, objective, groups, order=None):
    demands = read_constraints(list(G), dict, groups, order)
    return reduce(whole_graph(index_graph(G), *objective), demands and demands.constraints)


def in_plain_terms(kernel):
    """A kernel's graph, groups and order, for the oracle."""
    G = nx.empty_graph(kernel.size, nx.MultiGraph)
    G.add_edges_from(np.repeat(kernel.edges, kernel.weights, axis=0).tolist())
    if kernel.constraints is None:
        return G, [], []
    members = [[] for _ in kernel.constraints.parent]
    for vertex, group in enumerate(kernel.constraints.group_of):
        while group > 0:
            members[group].append(vertex)
            group = kernel.constraints.parent[group]
    return G, members[1:], kernel.constraints.sequence.tolist()


def kernel_optimum(kernel):
    G, groups, order = in_plain_terms(kernel)
    return optimum(G, kernel.pages, kernel.minimize, groups, order)


def grown(seed, size, core_size):
    """A random graph with constraints, and trees, paths and blocks added within its groups."""
    rng = random.Random(seed)
    G = nx.MultiGraph(nx.gnm_random_graph(core_size, rng.randint(core_size, 2 * core_size), seed))
    groups, order = random_constraints(
        seed, G, seed % 4 > 0, rng.choice([0, 4] if seed % 4 else [4])
    )
    while len(G) < size:
        (u, v), new = rng.choice(list(G.edges())), len(G)
        step = rng.choice(["leaf", "ear", "path", "path", "alone"])
        G.add_node(new)
        if step == "path":
            G.remove_edge(u, v)
        G.add_edges_from([(new, u)] * rng.choice([1, 1, 2]) * (step != "alone"))
        G.add_edges_from([(new, v)] * (step in ("ear", "path")))
        is_astray = rng.random() < 0.15  # a free node beside a group must not be reduced away
        groups = [[*group, new] if u in group and not is_astray else group for group in groups]
    return G, groups, order


def test_the_kernels_optima_add_up_to_the_graphs(objective):
    shrunk = 0
    for seed in range(60 if objective[0] == 1 else 25):
        G, groups, order = grown(seed, 8 if objective[0] == 1 else 7, 5)
        reduction = reduced(G, objective, groups, order)
        values = map(kernel_optimum, reduction.kernels)
        total = sum(n * value for n, value in zip(reduction.copies, values, strict=True))
        assert total == optimum(G, *objective, groups, order), seed
        shrunk += sum(kernel.size for kernel in reduction.kernels) < len(G)
    assert shrunk > 10


def random_layout(kernel, rng):
    order = rng.sample(range(kernel.size), kernel.size)
    if kernel.constraints is not None:
        order = np.roll(kernel.constraints.arranged(order), rng.randrange(9))[
            :: rng.choice([1, -1])
        ]
    return recount(kernel, order, [rng.randrange(kernel.pages) for _ in kernel.weights])


def assert_lifts(G, groups, order, reduction, rng, minimize="crossings"):
    layouts = [random_layout(kernel, rng) for kernel in reduction.kernels]
    line, pages = reduction.lift(layouts)
    assert sorted(line) == list(G)
    assert obeys(line.tolist(), groups, order)
    pairs = crossing_pairs(line.tolist(), list(G.edges), pages)
    cost = len(pairs if minimize == "crossings" else set(itertools.chain(*pairs)))
    assert cost == sum(n * own.cost for n, own in zip(reduction.copies, layouts, strict=True))


def test_any_allowed_drawings_of_the_kernels_lift_to_one_that_obeys_at_the_same_cost(objective):
    for seed in range(40):
        G, groups, order = grown(seed, 40, 6 + seed % 9)
        reduction = reduced(G, objective, groups, order)
        assert_lifts(G, groups, order, reduction, random.Random(seed), objective[1])


def test_a_shortened_kernel_lifts_at_the_same_cost():
    for seed in range(40):
        for kernel in reduced(
            grown(seed, 40, 7)[0], (2, "crossings"), *grown(seed, 40, 7)[1:]
        ).kernels:
            short = Shortened(kernel, seed % 3)
            layout = short.lift(random_layout(short.kernel, random.Random(seed)))
            assert kernel.cost(layout.order, layout.pages) == layout.cost


def test_a_path_within_a_group_keeps_a_drawing_without_crossings_when_it_is_shortened():
    outcomes = set()
    for seed in range(40):
        G = random_block(seed, 5, 8 + seed % 3)
        (u, v), plain = random.Random(seed).choice(list(G.edges())), set(G)
        G = subdivided(G, (u, v), [1] * 4)
        groups = [[u, v, *(set(G) - plain)], *random_constraints(seed, plain - {u, v})[0]]
        kernel, _ = constrained_kernel(G, 2, "crossings", groups)
        short = Shortened.keeping(kernel, 0).kernel
        assert short.size < kernel.size
        assert (kernel_optimum(short) == 0) == (kernel_optimum(kernel) == 0)
        outcomes.add(kernel_optimum(short) == 0)
    assert outcomes == {False, True}


def test_under_an_order_a_path_on_two_pages_keeps_its_length():
    G = subdivided(nx.complete_graph(4), (0, 1), [1] * 9)
    kernel, _ = constrained_kernel(G, 2, order=range(4))
    assert Shortened.keeping(kernel, 0).kernel.size == len(G)


@pytest.mark.parametrize("pages", [1, 2])
def test_trees_as_groups_leave_a_small_kernel(pages):
    rng = random.Random(0)
    G = nx.disjoint_union_all(nx.random_labeled_tree(500, seed=seed) for seed in range(8))
    G.add_edges_from(rng.sample(range(4000), 2) for _ in range(12))
    [kernel] = reduced(G, (pages, "crossings"), {node: node // 500 for node in G}).kernels
    assert Shortened(kernel, 0).kernel.size < 8 * 12


def test_what_nothing_ties_together_is_solved_apart():
    G = nx.disjoint_union_all([nx.complete_bipartite_graph(3, 3)] * 5)
    reduction = reduced(G, (1, "crossings"), {node: node // 3 for node in G})
    assert ([kernel.size for kernel in reduction.kernels], reduction.copies) == ([6], [5])


def households(seed, size):
    """A tree whose groups are connected, so that single edges tie them together."""
    rng, G, group_of = random.Random(seed), nx.MultiGraph(), {0: 0}
    for node in range(1, size):
        parent = rng.randrange(node)
        G.add_edges_from([(parent, node)] * rng.choice([1, 1, 2]))
        group_of[node] = group_of[parent] if rng.random() < 0.65 else node
    for group in set(group_of.values()):
        members = [node for node in G if group_of[node] == group]
        G.add_edges_from(rng.choices(members, k=2) for _ in members[1:])
    return G, [list(members) for members in nx.utils.groups(group_of).values()]


@pytest.mark.parametrize("pages", [1, 2])
def test_groups_that_one_edge_ties_together_are_solved_apart_and_lift_at_the_same_cost(pages):
    for seed in range(20):
        rng, (G, groups) = random.Random(seed), households(seed, 90)
        order = max(groups, key=len)[:4] if seed % 2 else []
        reduction = reduced(G, (pages, "crossings"), groups, order)
        assert sum(reduction.copies) > 1
        assert_lifts(G, groups, order, reduction, rng)


def test_cutting_the_edge_between_two_groups_keeps_the_optimum():
    """Each group is a claw with an edge out of each tip, which costs a crossing or more."""
    for seed in range(12):
        rng, G = random.Random(seed), nx.MultiGraph()
        for side in "ab":
            G.add_edges_from(
                (side, f"{side}{tip}") for tip in [0, 1, 2, *rng.choices(range(3), k=3)]
            )
            G.add_edges_from((f"{side}{tip}", f"free {side}{tip}") for tip in (1, 2))
        G.add_edges_from([("a0", "b0")] * rng.randint(1, 2))
        groups = [[node for node in G if node[0] == side] for side in "ab"]
        reduction = reduced(G, (1, "crossings"), groups)
        values = map(kernel_optimum, reduction.kernels)
        total = sum(n * value for n, value in zip(reduction.copies, values, strict=True))
        assert sum(reduction.copies) == 2
        whole, _ = constrained_kernel(G, groups=groups)
        assert total == bound_within(whole, PLENTY, 0, Clock()) > 1
