"""Merged pairs and their rows, against brute force and planted drawings. No search runs here."""

import random
from functools import partial
from itertools import pairwise, permutations

import networkx as nx
import numpy as np
import pytest
from hierarchies import best_line_cost, planted, small_hierarchy
from kernels import constrained_kernel
from oracle import crossing_pairs

import nx_almosttree as nxa
from nx_almosttree._core.groups import read_constraints
from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import recount
from nx_almosttree._core.reduction import reduce, whole_graph
from nx_almosttree._registry import index_graph
from nx_almosttree._solvers.crossings import merging
from nx_almosttree._solvers.crossings.bridges import bridge_rows
from nx_almosttree._solvers.crossings.columns import MergedColumns
from nx_almosttree._solvers.crossings.dense_parts import dense_rows
from nx_almosttree._solvers.crossings.merged_separation import MergedRows
from nx_almosttree._solvers.crossings.merging import columns_for, merged_columns
from nx_almosttree._solvers.crossings.relaxation import tighten
from nx_almosttree._solvers.crossings.rounding import rounded_line
from nx_almosttree._solvers.crossings.rows import (
    MOST_EDGES,
    NO_FIXINGS,
    Contradiction,
    Fixings,
    Point,
)
from nx_almosttree._solvers.prover import Turn
from nx_almosttree._solvers.provers import prover_for

TOO_HIGH = 10**7


def small_model(seed):
    G, groups, order = small_hierarchy(seed)
    kernel, _ = constrained_kernel(G, groups=groups, order=order or None)
    return merged_columns(kernel, Clock()), partial(best_line_cost, G, groups, order)


def lp_of(model, work, seed=0, previous=None, fixings=NO_FIXINGS):
    graph = model.graph
    separation = partial(MergedRows, incumbent=np.arange(graph.size))
    rows = [model.from_pairs(rows) for rows in (dense_rows(graph), bridge_rows(graph))]
    options = {"separation": separation, "extra_rows": rows, "fixings": fixings}
    return tighten(model, previous, TOO_HIGH, work, seed, Clock(), **options)


def crossing_vector(graph, line):
    count = len(graph.edges)
    vector = np.zeros(count * count, int)
    for e, f in crossing_pairs(list(line), graph.edges, [0] * count):
        vector[e * count + f] = 1
    return vector


def random_lines(graph, rng, count):
    lines = (rng.sample(range(graph.size), graph.size) for _ in range(count))
    return [graph.constraints.arranged(line) for line in lines]


def test_every_drawing_costs_what_is_forced_and_what_its_columns_do():
    for seed in range(150):
        model, _ = small_model(seed)
        for line in random_lines(model.graph, random.Random(seed), 6):
            crosses = crossing_vector(model.graph, line)
            x = crosses[model.examples]
            assert model.forced + x @ model.table == model.graph.cost(line)
            assert (np.append(x, 0)[model.literals >> 1] ^ (model.literals & 1) == crosses).all()
            signed, values = model.signed, model.signed.values(model.tree_along(line))
            assert (values[signed.ends].sum(axis=1) % 2 ^ signed.differ == x[signed.column]).all()


def test_every_row_holds_in_every_drawing_with_its_fixings():
    kinds = set()
    for seed in range(120):
        (model, _), rng = small_model(seed), random.Random(seed)
        lp, fixings = lp_of(model, 10**6, seed), NO_FIXINGS
        vectors = [
            crossing_vector(model.graph, line)[model.examples]
            for line in random_lines(model.graph, rng, 40)
        ]
        if seed % 2 and len(costly := np.flatnonzero(model.table).tolist()) > 1:
            fixed = rng.sample(costly, 2)
            fixings = Fixings(*(frozenset(c for c in fixed if vectors[0][c] == v) for v in (1, 0)))
            vectors = [x for x in vectors if (x[fixed] == vectors[0][fixed]).all()]
            lp = lp_of(model, 10**6, seed, lp, fixings)
        for row, (start, stop) in enumerate(pairwise(lp.rows.start)):
            sums = np.array([x[lp.rows.columns[start:stop]].sum() for x in vectors])
            assert (sums % 2 if lp.rows.is_odd[row] else sums >= lp.rows.demands[row]).all()
            origin = lp.rows.origin(row)
            kinds.add(bool(origin.items) if isinstance(origin, Contradiction) else type(origin))
        assert lp.packing.bound <= min(model.forced + x @ model.table for x in vectors)
    assert len(kinds) == 4  # both kinds of cycle, obstructions, and rows from outside


def gap_to_brute_force(seed):
    model, best = small_model(seed)
    return best() - lp_of(model, 2 * 10**6, seed).packing.bound


def test_the_bound_never_passes_brute_force_and_nearly_always_meets_it():
    gaps = np.array([gap_to_brute_force(seed) for seed in range(200)])
    assert gaps.min() == 0
    assert (gaps == 0).mean() > 0.9


@pytest.mark.parametrize(
    "shape",
    [
        {"leaves": 200},
        {"leaves": 120, "most_children": 6},
        {"leaves": 80, "most_children": 3, "sides": 3},
        {"leaves": 60, "most_children": 60, "lists_a_side": True},
        {"leaves": 90, "most_children": 8, "lists_a_side": True},
    ],
)
@pytest.mark.parametrize("strays", [0, 3, 25])
def test_the_bound_never_passes_a_planted_drawing(shape, strays):
    G, groups, order, line = planted(strays, strays=strays, **shape)
    kernel, names = constrained_kernel(G, groups=groups, order=order + line[-1:] if order else None)
    known = len(crossing_pairs(line, list(G.edges()), [0] * G.number_of_edges()))
    assert known == kernel.cost([names.index(node) for node in line])
    model = merged_columns(kernel, Clock())
    bound = lp_of(model, 4 * 10**7).packing.bound
    assert known / 3 <= bound <= known


def test_a_whole_solution_is_rounded_to_a_drawing_that_costs_no_more():
    for seed in range(20):
        G, groups, order, line = planted(seed, 15, 2 + seed % 5, lists_a_side=seed % 2)
        G.add_edges_from(((0, i), (1, random.Random(i + seed).randrange(15))) for i in range(15))
        kernel, _ = constrained_kernel(G, groups=groups, order=order + line[-1:] if order else None)
        model = merged_columns(kernel, Clock())
        one, other = random_lines(kernel, random.Random(seed), 2)
        columns = np.flatnonzero(crossing_vector(kernel, one)[model.examples]).astype(np.int32)
        rounded = rounded_line(
            model, Point(columns, np.ones(len(columns))), model.tree_along(other), 0
        )
        # Only one value for each component of the signed graph is left open.
        if nx.is_connected(nx.Graph(model.signed.ends.tolist())):
            assert recount(kernel, rounded).cost <= kernel.cost(one)


def test_one_listed_side_is_a_linear_ordering_problem():
    rng, top, bottom = random.Random(3), range(9), "abcdef"
    G = nx.Graph((u, v) for v in bottom for u in rng.sample(top, 4))
    edges, listed = list(G.edges()), [u for u in top if u in G]
    best = min(
        len(crossing_pairs([*listed, *line], edges, [0] * len(edges)))
        for line in permutations(bottom)
    )
    assert nxa.one_page_crossing_number(G, groups=[listed, set(bottom)], order=listed) == best


@pytest.mark.parametrize("limit", ["_MOST_FORMS", "_MOST_EDGES", "_MOST_EDGES_WITH_LITERALS"])
def test_beyond_each_limit_of_size_the_answer_is_the_same(limit, monkeypatch):
    tanglegram, trees, *_ = planted(0, 20, strays=5)
    kernel = constrained_kernel(tanglegram, groups=trees)[0]
    monkeypatch.setattr(merging, limit, 0)
    for seed in range(15):
        G, groups, order = small_hierarchy(seed)
        best = best_line_cost(G, groups, order)
        drawing = nxa.book_drawing(G, groups=groups, order=order, certify=True, time_limit=None)
        assert drawing.lower_bound == drawing.crossings == best
    is_merged = isinstance(columns_for(kernel, Clock()), MergedColumns)
    assert is_merged == (limit == "_MOST_EDGES_WITH_LITERALS")


def test_a_constrained_kernel_too_large_for_the_lp_is_bounded_in_parts():
    G = nx.circulant_graph(16_000, [1, 2, 3])
    graph = index_graph(G)
    listed = read_constraints(graph.nodes, dict, None, [0, 2, 5, 7])
    [kernel] = reduce(whole_graph(graph, 1, "crossings"), listed.constraints).kernels
    assert len(kernel.tails) > MOST_EDGES
    prover, drawing = prover_for(kernel, lambda *_: 1), recount(kernel, np.arange(kernel.size))
    for job in prover.plan(Turn(0, drawing, 10**7, 0)):
        job.result = job.task(Clock())
    prover.absorb()
    assert 1000 < prover.bound < drawing.cost  # one for each part


@pytest.mark.parametrize(
    ("group_size", "has_literals", "is_merged"),
    [(60, True, False), (10, True, True), (10, False, False)],
)
def test_pairs_stay_apart_unless_many_merge_or_the_signed_graph_has_nearly_all(
    group_size, has_literals, is_merged, monkeypatch
):
    monkeypatch.setattr(merging, "_MOST_EDGES_WITH_LITERALS", 2000 * has_literals)
    G = nx.connected_watts_strogatz_graph(120, 6, 0.05, seed=0)
    groups = [set(range(v, v + group_size)) for v in range(0, 120, group_size)]
    model = columns_for(constrained_kernel(G, groups=groups)[0], Clock())
    assert isinstance(model, MergedColumns) == is_merged
