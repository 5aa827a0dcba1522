"""The rows and their LP, by themselves."""

import itertools
import os
import random
import subprocess
import sys
from collections import Counter
from functools import partial

import networkx as nx
import numpy as np
import pytest
from kernels import as_kernel, constrained_kernel
from oracle import crossing_pairs, nonplanar_block, optimum, random_constraints
from solver_cases import one_page_cases, random_crossings, two_page_cases

import nx_almosttree as nxa
from nx_almosttree._core.parallel import Clock, Pool
from nx_almosttree._core.problem import disjoint_pairs
from nx_almosttree._solvers.crossings import relaxation, separation
from nx_almosttree._solvers.crossings.columns import Columns
from nx_almosttree._solvers.crossings.frames import frames_of
from nx_almosttree._solvers.crossings.packing import pack
from nx_almosttree._solvers.crossings.proximal import fits
from nx_almosttree._solvers.crossings.relaxation import tighten
from nx_almosttree._solvers.crossings.rows import Fixings, Rows


@pytest.mark.parametrize("pages", [1, 2])
def test_the_lp_bound_never_passes_the_optimum_and_mostly_meets_it(pages):
    gaps = []
    for G in one_page_cases() if pages == 1 else two_page_cases():
        lp = tighten(Columns(as_kernel(G, pages)), None, 10**6, 4 * 10**6, 0, Clock())
        gaps.append(optimum(G, pages, "crossings") - lp.packing.bound)
    assert min(gaps) == 0
    assert gaps.count(0) > 0.8 * len(gaps)


@pytest.mark.parametrize(
    ("G", "pages", "has_many_middles"),
    [
        (nx.complete_bipartite_graph(2, 7), 1, True),
        (nx.complete_bipartite_graph(3, 7), 2, True),
        (nx.complete_graph(6), 1, False),
        (nx.complete_graph(6), 2, False),
        (nonplanar_block(1, 14, 24), 1, False),
        (nonplanar_block(2, 14, 26), 2, False),
    ],
)
def test_every_row_holds_in_every_drawing_with_the_right_parity(G, pages, has_many_middles):
    kernel, rng = as_kernel(G, pages), random.Random(0)
    start, columns, demands, *_ = tighten(Columns(kernel), None, 10**6, 4 * 10**7, 0, Clock()).rows
    assert len(demands) > 0
    assert demands.max() > 1 or not has_many_middles
    for _ in range(200):
        sums = np.add.reduceat(random_crossings(kernel, rng)[columns], start[:-1])
        assert (sums >= demands).all()
        assert (sums[demands == 1] % 2 == 1).all()


def test_an_overloaded_packing_is_not_believed():
    kernel = as_kernel(nx.complete_graph(4))
    rows = tighten(Columns(kernel), None, 1, 10**6, 0, Clock()).rows
    for claimed in (1.000001, 7.0, np.inf, np.nan):
        assert pack(Columns(kernel), rows, np.full(len(rows[2]), claimed)).bound <= 1


def constrained(seed, size, edges, grouped, listed):
    G = nx.gnm_random_graph(size, edges, seed)
    G = nx.MultiGraph([*G.edges, *list(G.edges)[: seed % 3]])
    G.add_nodes_from(range(size))
    for attempt in itertools.count(100 * seed):
        groups, order = random_constraints(attempt, G, grouped, listed)
        if listed < 3 or not any(set(order) <= set(group) for group in groups):
            return constrained_kernel(G, groups=groups, order=order)[0], (G, groups, order)


CONSTRAINTS = pytest.mark.parametrize(("grouped", "listed"), [(1, 0), (0, 5), (1, 5)])


@CONSTRAINTS
def test_the_lp_bound_under_constraints_never_passes_the_optimum_and_mostly_meets_it(
    grouped, listed
):
    gaps, costly = [], 0
    for seed in range(20):
        kernel, (G, groups, order) = constrained(seed, 8, 8 + seed % 7, grouped, listed)
        best = optimum(G, 1, "crossings", groups, order)
        gaps.append(
            best - tighten(Columns(kernel), None, 10**6, 3 * 10**6, 0, Clock()).packing.bound
        )
        costly += best > optimum(G, 1, "crossings")
    assert min(gaps) == 0
    assert gaps.count(0) >= 16
    assert costly > 5


@CONSTRAINTS
def test_every_frame_row_holds_in_every_allowed_drawing(grouped, listed):
    rng, kinds = random.Random(0), set()
    for seed in range(10):
        kernel, _ = constrained(seed, 24, 34, grouped, 3 * listed)
        rows, frames = (
            tighten(Columns(kernel), None, 10**6, 10**7, 0, Clock()).rows,
            frames_of(kernel),
        )
        for frame in {rows.origin(row).frame for row in range(len(rows.demands))} - {0}:
            kinds.add((frames[frame].has_groups, bool(frames[frame].rings)))
        count = len(kernel.edges)
        for _ in range(30):
            order = kernel.constraints.arranged(rng.sample(range(24), 24)).tolist()
            crossings = np.zeros(count * count, int)
            for e, f in crossing_pairs(order, kernel.edges, [0] * count):
                crossings[e * count + f] = 1
            sums = np.add.reduceat(crossings[rows.columns], rows.start[:-1])
            assert (sums >= rows.demands).all()
            assert (sums[rows.demands == 1] % 2 == 1).all()
    assert len(kinds) == (3 if grouped and listed else 1)


@pytest.mark.parametrize(
    "kernel",
    [
        as_kernel(G, pages)
        for G in (nx.complete_bipartite_graph(3, 7), nonplanar_block(1, 14, 26))
        for pages in (1, 2)
    ]
    + [constrained(seed, 16, 26, True, 8)[0] for seed in range(2)],
)
def test_a_row_follows_from_its_obstruction(kernel):
    rows, count = tighten(Columns(kernel), None, 10**6, 10**7, 0, Clock()).rows, len(kernel.edges)
    frames = [list(zip(frame.tails, frame.heads, strict=True)) for frame in frames_of(kernel)]
    for row, demand in enumerate(rows.demands):
        frame, hubs, nodes, paths = rows.origin(row)
        edges = kernel.edges + frames[frame]
        middles = len(nodes) - hubs
        assert demand == (middles // 2 * ((middles - 1) // 2) if hubs else 1)
        vertices, pairs = {}, Counter()
        for (i, j), path in paths.items():
            vertices[i, j] = walk = [nodes[i]]
            for e in path:
                (following,) = set(edges[e]) - {walk[-1]}
                walk.append(following)
            assert walk[-1] == nodes[j]
            assert len(set(walk)) == len(walk)
        for a, b in itertools.combinations(paths, 2):
            if len({*a, *b}) == 4:
                assert not {*vertices[a]} & {*vertices[b]}
                both = map(sorted, itertools.product(paths[a], paths[b]))
                pairs.update(e * count + f for e, f in both if f < count)
        expected = [c for c, n in pairs.items() if n % 2] if demand == 1 else pairs.elements()
        assert sorted(expected) == list(rows.columns[rows.start[row] : rows.start[row + 1]])


@pytest.mark.parametrize("pages", [1, 2])
def test_fixings_raise_the_bound_but_not_past_a_drawing_that_has_them(pages):
    rng, raised = random.Random(0), 0
    for seed in range(8):
        kernel = as_kernel(nonplanar_block(seed, 9, 17), pages)
        lp = root = tighten(Columns(kernel), None, 10**6, 10**6, 0, Clock())
        crossings = random_crossings(kernel, rng)
        columns = [e * len(kernel.edges) + f for e, f in disjoint_pairs(kernel)]
        rng.shuffle(columns)
        for count in (10, 50, len(columns)):
            crossing = frozenset(c for c in columns[:count] if crossings[c])
            fixings = Fixings(crossing, frozenset(columns[:count]) - crossing)
            lp = tighten(Columns(kernel), lp, 10**6, 10**6, 0, Clock(), fixings=fixings)
            assert lp.packing.bound <= crossings.sum()
        assert lp.packing.bound == crossings.sum()
        raised += lp.packing.bound > root.packing.bound
    assert raised


def test_fixings_that_no_drawing_has_reach_any_goal():
    kernel = as_kernel(nx.complete_graph(4))
    fixings = Fixings(apart=frozenset(range(36)))
    assert (
        tighten(Columns(kernel), None, 50, 10**6, 0, Clock(), fixings=fixings).packing.bound == 50
    )


def test_a_row_from_outside_is_used_and_keeps_its_label():
    kernel = as_kernel(nx.complete_graph(7), 2)
    row = Rows.from_outside([([e * 21 + f for e, f in disjoint_pairs(kernel)], 9, 77)])
    packing = tighten(Columns(kernel), None, 9, 10**8, 0, Clock(), extra_rows=[row]).packing
    assert packing.bound == 9
    assert packing.rows.origin(0) == 77


@pytest.mark.parametrize("threads", [2, 8])
def test_the_lp_is_the_same_on_any_number_of_threads(threads, monkeypatch):
    monkeypatch.setattr(separation, "_WORK_FOR_MORE_PARTS", (1, 2, 3))
    task = partial(
        tighten, Columns(as_kernel(nx.gnm_random_graph(120, 200, 0))), None, 10**6, 3 * 10**7, 0
    )
    pool = Pool(threads)
    (shared,), alone = pool.run([task], Clock()), task(Clock())
    pool.close()
    assert shared.packing.total == alone.packing.total > 0
    assert np.array_equal(shared.rows.columns, alone.rows.columns)


PRINT_PROOFS = """
import hashlib, json, networkx as nx, nx_almosttree as nxa
G = nx.gnm_random_graph(30, 48, seed=1)
for options in [{}, {"pages": 2}, {"groups": [set(range(10)), set(range(10, 22))]}]:
    drawing = nxa.book_drawing(G, certify=True, time_limit=None, **options)
    proof = json.dumps(drawing.certificate).encode()
    print(drawing, drawing.order, hashlib.sha256(proof).hexdigest())
"""


def test_the_portable_loops_find_the_same_rows_and_drawings_as_the_vector_instructions():
    """A certificate holds the rows with their dual values, so any difference shows in it."""
    usual = {name: value for name, value in os.environ.items() if name != "ALMOSTTREE_NO_AVX2"}
    one, other = (
        subprocess.check_output([sys.executable, "-c", PRINT_PROOFS], env=env, text=True)
        for env in (usual, usual | {"ALMOSTTREE_NO_AVX2": "1"})
    )
    assert one == other
    assert one.count("optimal") == 3


def test_a_long_call_posts_rising_bounds_that_its_packing_then_has(monkeypatch):
    monkeypatch.setattr(relaxation, "_WORK_BETWEEN_POSTS", 10**7)
    monkeypatch.setattr(relaxation, "_SOLVINGS_BETWEEN_POSTS", 0)
    model, posted = Columns(as_kernel(nx.gnm_random_graph(60, 130, 0))), []
    packing = tighten(model, None, 10**6, 10**8, 0, Clock(), post=posted.append).packing
    assert posted == sorted(posted)
    assert 0 < posted[0] < posted[-1] <= packing.bound


def test_a_large_lp_that_stops_early_has_a_bound_and_lets_the_time_run_out(
    monkeypatch, counted_time
):
    """Were it to return at once, a later round could prove a drawing that depends on the time."""
    monkeypatch.setattr(relaxation, "_ENTRIES_OF_A_LARGE_LP", 0)
    model, clock = Columns(as_kernel(nx.gnm_random_graph(60, 130, 0))), Clock(0.3)
    assert tighten(model, None, 10**6, 10**12, 0, clock).packing.bound > 0
    assert clock.is_up()


@pytest.mark.parametrize("pages", [1, 2])
def test_the_bound_of_a_graph_of_several_regions_never_passes_a_known_drawing(pages):
    """Chords between near places on a line make a graph whose own order is a good drawing."""
    rng, G = random.Random(pages), nx.cycle_graph(700)
    G.add_edges_from((v, v + rng.randint(2, 12)) for v in rng.choices(range(688), k=500))
    known = nxa.book_drawing(G, pages, solver="quick")
    counted = len(crossing_pairs(known.order, list(G.edges), [known.page_of[e] for e in G.edges]))
    bound = tighten(Columns(as_kernel(G, pages)), None, 10**6, 5 * 10**8, 0, Clock()).packing.bound
    assert counted / 3 < bound <= counted


@pytest.mark.parametrize("pages", [1, 2])
def test_a_large_graph_gets_most_of_its_known_value_from_rows_that_fit(pages):
    G = nx.disjoint_union_all([nx.complete_bipartite_graph(3, 4)] * 100)
    known = 100 * optimum(nx.complete_bipartite_graph(3, 4), pages, "crossings")
    G.add_edges_from((7 * i, 7 * i + 8) for i in range(99))
    kernel = as_kernel(G, pages)
    packing = tighten(Columns(kernel), None, 10**6, 3 * 10**8, 0, Clock()).packing
    assert 0.7 * known < packing.bound <= known
    assert packing.reduced_costs(Columns(kernel)).min() >= 0


def test_the_check_in_integers_refuses_the_least_overload():
    kernel = as_kernel(nx.MultiGraph([*nx.complete_graph(4).edges, (0, 1)]))
    rows = Rows.from_outside([([5, 10], 1, 0), ([5, 5, 15], 1, 0)])  # column 5 costs 2
    assert fits(Columns(kernel), rows, np.array([10, 5]), 10)
    assert not fits(Columns(kernel), rows, np.array([11, 0]), 10)
    assert not fits(Columns(kernel), rows, np.array([9, 6]), 10)


def test_rows_that_go_all_the_way_round_close_a_circular_ladder():
    kernel = as_kernel(nx.circular_ladder_graph(40))
    assert tighten(Columns(kernel), None, 40, 10**9, 0, Clock()).packing.bound == 40
