"""Blocks, kernels and lifting."""

import random

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import OBJECTIVES, checked, nonplanar_block, optimum, random_block, subdivided

import nx_almosttree as nxa


def proved(G, pages, minimize):
    drawing = nxa.book_drawing(G, pages, minimize=minimize, time_limit=None)
    assert drawing.is_optimal
    return drawing


def cycle_with_chords(size, chords, seed):
    rng = random.Random(seed)
    G = nx.cycle_graph(size)
    G.add_edges_from(rng.sample(range(size), 2) for _ in range(chords))
    return G


@pytest.mark.parametrize("seed", range(40))
def test_stats_agree_with_networkx(seed):
    G = nx.gnm_random_graph(40, 25 + seed, seed)
    core = nx.k_core(G, 2)
    blocks = [G.subgraph(nodes) for nodes in nx.biconnected_components(G)]
    assert nxa.almost_tree_stats(G) == (
        len(G),
        G.size(),
        len(nx.cycle_basis(G)),
        max(block.size() - len(block) + 1 for block in blocks),
        len(core),
        core.size(),
    )


def test_stats_count_loops_and_parallel_edges_as_cycles():
    G = nx.MultiDiGraph([(0, 1), (1, 0), (0, 1), (1, 2), (2, 2), (2, 3)])
    assert nxa.almost_tree_stats(G) == (4, 6, 3, 2, 3, 5)
    assert nxa.almost_tree_stats(nx.Graph()) == (0, 0, 0, 0, 0, 0)


@pytest.mark.parametrize("k", [2, 3, 5, 9])
def test_kernels_are_within_the_papers_size_bounds(objective, k):
    G = cycle_with_chords(30_000, k - 1, k)
    G.add_edges_from((v, -v) for v in range(1, 1000))
    kernel = nxa.kernelize(G, objective[0], minimize=objective[1])
    most_nodes, most_edges = {
        (1, "crossings"): (5 * k, 6 * k),
        (1, "crossed_edges"): (5 * k, 6 * k),
        (2, "crossings"): (6 * k**3, 6 * k**3),
        (2, "crossed_edges"): (6 * k**2, 6 * k**2),
    }[objective]
    assert type(kernel) is nx.Graph
    assert 0 < len(kernel) <= most_nodes
    assert kernel.size() <= most_edges
    assert set(kernel) <= set(G)
    assert proved(kernel, *objective).lower_bound == proved(G, *objective).lower_bound


@pytest.mark.parametrize("seed", range(10))
def test_a_kernel_has_the_brute_force_optimum(objective, seed):
    G = random_block(seed, 5, 7, parallel=seed % 3) if objective[0] == 1 else nx.complete_graph(5)
    G = subdivided(G, next(iter(G.edges())), [1 + seed % 2, 1, 1 + seed % 3][: 4 - objective[0]])
    kernel = nxa.kernelize(G, objective[0], minimize=objective[1])
    assert optimum(kernel, *objective) == optimum(G, *objective)


def test_a_cactus_has_an_empty_kernel(objective):
    G = nx.windmill_graph(5, 3)
    nx.add_cycle(G, range(10, 60))
    assert len(nxa.kernelize(G, objective[0], minimize=objective[1])) == 0
    assert checked(G, proved(G, *objective)) == 0


@settings(max_examples=80, derandomize=True, deadline=None, database=None)
@given(st.sampled_from(OBJECTIVES), st.integers(0, 10**6), st.integers(1, 60))
def test_longer_paths_hanging_trees_and_new_names_change_no_optimum(objective, seed, extra):
    rng = random.Random(seed)
    G = nonplanar_block(seed, 7, 12, parallel=seed % 3)
    u, v = rng.choice(list(G.edges()))
    # A kernel keeps the length of a path that is too short, so grow it until the kernel stops.
    full = subdivided(G, (u, v), [1] * 200)
    length = 1 + len(nxa.kernelize(full, objective[0], minimize=objective[1]))
    assert length < 200
    expected = proved(subdivided(G, (u, v), [1] * length), *objective).lower_bound

    H = subdivided(G, (u, v), [1] * (length + extra))
    for leaf in range(extra):
        H.add_edge(rng.choice(list(H)), f"leaf {leaf}")
    names = dict(zip(H, rng.sample(range(len(H)), len(H)), strict=True))
    edges = [(names[a], names[b]) for a, b in H.edges()]
    H = nx.MultiGraph(rng.sample(edges, len(edges)))
    assert checked(H, proved(H, *objective)) == expected


@pytest.mark.parametrize("seed", range(8))
def test_blocks_add_up_and_equal_ones_are_each_lifted_right(objective, seed):
    rng = random.Random(seed)
    blocks = [nonplanar_block(seed + i, 6, 10, parallel=i) for i in range(3)] * 3
    G = nx.empty_graph(1, nx.MultiGraph)
    for block in blocks:
        names = [rng.choice(list(G)), *range(len(G), len(G) + 5)]
        rng.shuffle(names)
        G.add_edges_from((names[u], names[v]) for u, v in block.edges())
    assert checked(G, proved(G, *objective)) == sum(optimum(b, *objective) for b in blocks)


def test_long_paths_do_not_put_a_small_k_out_of_reach(objective):
    for seed in range(5):
        assert proved(cycle_with_chords(3000, 8, seed), *objective).is_optimal


def test_a_path_of_a_million_nodes_is_ordinary_input():
    G = nx.path_graph(1_000_000)
    G.add_edges_from([(0, 999_999), (0, 500_000), (250_000, 750_000)])
    drawing = proved(G, 1, "crossings")
    assert drawing.crossings == 1
    assert sorted(drawing.order) == list(G)
    assert nxa.almost_tree_stats(G).k == 3
