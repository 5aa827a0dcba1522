"""``weight=``, held to brute force in exact fractions and to the graph with parallel edges."""

import json
import pickle
import random
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from oracle import (
    crossing_pairs,
    exact_weights,
    nonplanar_block,
    obeys,
    random_block,
    random_constraints,
    subdivided,
    weighted_cost,
    weighted_optimum,
)

import nx_almosttree as nxa
from nx_almosttree import checker
from nx_almosttree._core.drawing import edge_weights
from nx_almosttree._core.problem import MOST_TOTAL_WEIGHT
from nx_almosttree._registry import solvers


def weighed(G, weights):
    G = G.copy()
    for (*_, data), weight in zip(G.edges(data=True), weights, strict=True):
        data["weight"] = weight
    return G


def at_the_limit(rng, count):
    cuts = sorted(rng.sample(range(1, MOST_TOTAL_WEIGHT), count - 1))
    return np.diff([0, *cuts, MOST_TOTAL_WEIGHT]).tolist()


def one_at_the_limit(rng, count):
    light = [rng.randint(1, 9) for _ in range(count - 1)]
    return rng.sample([*light, MOST_TOTAL_WEIGHT - sum(light)], count)


def each(draw):
    return lambda rng, count: [draw(rng) for _ in range(count)]


EXACT = {
    "small": each(lambda rng: rng.choice([0, 1, 2, 3, -3, 7])),
    "decimals": each(lambda rng: round(rng.uniform(-5, 5), 2)),
    "near millions": each(lambda rng: 5_000_000 + rng.randrange(3)),
    "at the limit": at_the_limit,
    "one at the limit": one_at_the_limit,
}
ROUNDED = {
    "floats": each(lambda rng: rng.random()),
    "1e-9 to 1e9": each(lambda rng: rng.choice([0, *[10 ** rng.uniform(-9, 9)] * 9])),
    "beyond 64 bits": each(lambda rng: rng.getrandbits(80)),
}


def true_cost(G, drawing):
    pairs = crossing_pairs(drawing.order, list(G.edges), list(drawing.page_of.values()))
    assert drawing.crossings == len(pairs)
    assert drawing.crossed_edges == len({edge for pair in pairs for edge in pair})
    return weighted_cost(pairs, exact_weights(G), drawing.minimize)


def assert_close_below(number, exact):
    """It prints as the exact value, or else is the float next below."""
    assert exact * (1 - Fraction(1, 10**15)) <= Fraction(str(number)) <= exact


@pytest.mark.parametrize("kind", EXACT | ROUNDED)
def test_against_brute_force_with_groups_orders_and_certificates(objective, kind):
    pages, minimize = objective
    for seed in range(4):
        rng = random.Random(f"{kind}{seed}")
        G = (nonplanar_block if pages == 2 else random_block)(seed, 6, 10, parallel=seed % 2)
        G = weighed(G, (EXACT | ROUNDED)[kind](rng, len(G.edges)))
        groups, order = random_constraints(seed, G, seed in (1, 2), listed=(0, 0, 4, 6)[seed])
        rules = {"groups": groups or None, "order": order or None}
        drawing = nxa.book_drawing(
            G, pages, minimize=minimize, weight="weight", time_limit=None, certify=True, **rules
        )
        best, cost = weighted_optimum(G, *objective, groups, order), true_cost(G, drawing)
        assert obeys(drawing.order, groups, order)
        assert_close_below(drawing.cost, cost)
        assert Fraction(str(drawing.lower_bound)) <= best <= cost
        assert drawing.is_optimal == (drawing.lower_bound == drawing.cost) == (drawing.gap == 0)
        assert cost == best if drawing.is_optimal else Fraction(drawing.lower_bound) <= best
        # Rounding costs less than a unit an edge, against all the weight for crossings.
        total = sum(exact_weights(G))
        error = 3 * len(G.edges) * total ** (1 + (minimize == "crossings")) / MOST_TOTAL_WEIGHT
        assert drawing.is_optimal if kind in EXACT else cost - drawing.lower_bound <= error
        certified, counted = checker.check(json.loads(json.dumps(drawing.certificate)))
        assert certified <= best <= counted == cost


@pytest.mark.parametrize("seed", range(4))
def test_a_whole_weight_is_so_many_parallel_edges(objective, seed):
    rng = random.Random(seed)
    G = nonplanar_block(seed, 9, 17)
    for edge in rng.sample(list(G.edges()), 3):
        G = subdivided(G, edge, [1] * rng.randint(2, 6))
    G.add_edges_from([(0, 0), (1, "leaf")])
    G = weighed(G, [rng.choice([0, 1, 1, 2, 2, 3, 4]) for _ in G.edges])
    parallel = nx.create_empty_copy(G)
    parallel.add_edges_from((u, v) for u, v, w in G.edges(data="weight") for _ in range(w))
    options = {"minimize": objective[1], "time_limit": None}
    if seed % 2:
        options["groups"] = [[0, 1, 2], [5, 6]]
    drawing = nxa.book_drawing(G, objective[0], weight="weight", **options)
    assert drawing.is_optimal
    assert type(drawing.cost) is type(drawing.lower_bound) is int
    assert drawing.cost == true_cost(G, drawing)
    assert drawing.cost == nxa.book_drawing(parallel, objective[0], **options).cost


@pytest.mark.parametrize("solver", ["exhaustive", "triangle"])
@pytest.mark.parametrize("kind", ["small", "near millions", "at the limit"])
def test_the_papers_solvers_take_weights(objective, solver, kind):
    G = weighed(nx.complete_graph(5), EXACT[kind](random.Random(1), 10))
    drawing = nxa.book_drawing(
        G, objective[0], minimize=objective[1], weight="weight", solver=solver, time_limit=None
    )
    assert drawing.lower_bound == drawing.cost == weighted_optimum(G, *objective)


def kernels_of(G, monkeypatch, **options):
    """The weights that a plugin's solver is given."""
    seen = []

    def spy(kernel, context):
        seen.append(kernel.weights.tolist())
        return solvers()["quick"](kernel, context)

    monkeypatch.setitem(solvers(), "spy", spy)
    nxa.book_drawing(G, weight="weight", solver="spy", time_limit=None, workers=1, **options)
    return seen


@pytest.mark.parametrize("kind", EXACT | ROUNDED)
def test_a_solver_sees_whole_positive_weights_within_the_limit_in_any_unit(
    kind, objective, monkeypatch
):
    G = weighed(nx.complete_graph(7), (EXACT | ROUNDED)[kind](random.Random(0), 21))
    options = {"pages": objective[0], "minimize": objective[1]}
    kernels = kernels_of(G, monkeypatch, **options)
    assert kernels or kind == "1e-9 to 1e9"
    assert all(min(own) > 0 and sum(own) <= MOST_TOTAL_WEIGHT for own in kernels)
    larger = weighed(G, [1000 * weight for weight in exact_weights(G)])
    assert kernels_of(larger, monkeypatch, **options) == kernels


def test_the_limit_is_for_each_block_and_not_for_bridges_and_cycles():
    weights = at_the_limit(random.Random(0), 6)
    block = weighed(nx.complete_graph(4), weights)
    G = nx.disjoint_union_all([block] * 3)
    G.add_weighted_edges_from([(0, 4, 1e30), (4, 8, 1e-30), (1, "a", 7), ("a", "b", 1 / 3)])
    G.add_edge("b", 1, weight=10**40 + 1)
    drawing = nxa.book_drawing(G, weight="weight")
    assert drawing.is_optimal
    assert true_cost(G, drawing) == 3 * weighted_optimum(block, 1, "crossings")


def test_whole_weights_give_an_int_and_short_decimals_are_exact():
    def number(weight):
        return nxa.one_page_crossing_number(
            weighed(nx.complete_graph(5), [weight] * 10), weight="weight"
        )

    for three in 3, -3, 3.0, "3", " 3e0 ", np.int8(3), np.float32(3), Decimal(3), Fraction(3):
        assert (number(three), type(number(three))) == (45, int)
    assert [number(0.1), number(np.float32(0.1)), number("3.14")] == [0.05, 0.05, 49.298]


def test_an_edge_with_no_weight_weighs_1_and_one_of_weight_0_crosses_for_free():
    G = nx.complete_graph(4)
    G.edges[0, 1]["weight"] = 0.5
    assert nxa.one_page_crossing_number(G, weight="weight") == 0.5
    assert nxa.one_page_crossing_number(G) == 1
    G.edges[0, 1]["weight"] = 0
    drawing = nxa.book_drawing(G, minimize="crossed_edges", weight="weight")
    assert (drawing.cost, drawing.crossed_edges, drawing.is_optimal) == (0, 2, True)
    assert edge_weights(drawing) == [0, 1, 1, 1, 1, 1]
    assert nxa.book_drawing(G, 2, weight="weight").crossings == 0


def test_the_graphs_own_order_wins_only_if_it_is_no_worse_by_weight():
    G = weighed(nx.complete_graph(4), [1, 2, 3, 1, 1, 5])
    assert nxa.book_drawing(G, weight="weight").order == (0, 1, 2, 3)
    G.edges[0, 2]["weight"] = 3 + 1e-6
    assert nxa.book_drawing(G, weight="weight").cost == 3


def test_no_tolerance_makes_a_number_of_weights_that_are_too_fine():
    G = weighed(nx.complete_graph(5), ROUNDED["floats"](random.Random(0), 10))
    with pytest.raises(nxa.TimeLimitExceeded, match=r"weights this fine.*Round them") as caught:
        nxa.one_page_crossing_number(G, weight="weight", time_limit=None)
    assert 0 < caught.value.drawing.gap < 1e-6


def test_a_cost_too_small_for_a_float_is_not_taken_for_none():
    G = weighed(nx.complete_graph(4), [1e-200] * 6)
    drawing = nxa.drawing_from_order(G, range(4), weight="weight")
    assert (drawing.cost, drawing.is_optimal, drawing.gap) == (0, False, 1)


@pytest.mark.parametrize(
    ("value", "fault"),
    [
        (float("nan"), "nan, which is no finite"),
        (float("-inf"), "-inf, which is no finite"),
        ("inf", "'inf', which is no finite"),
        ("heavy", "'heavy', which is no number"),
        ("", "'', which is no number"),
        ([1], r"\[1\], which is no number"),
        (1j, "1j, which is no number"),
        ("1e-999999999", ".*more than 1,000 digits"),
    ],
)
def test_a_bad_weight_is_named_with_its_edge(value, fault):
    G = nx.Graph([("a", "b", {"flow": 1}), ("b", "c", {"flow": value})])
    with pytest.raises(ValueError, match=rf"'flow' of the edge \('b', 'c'\) is {fault}"):
        nxa.book_drawing(G, weight="flow")


def test_an_attribute_that_is_not_there_or_no_name_or_too_wide_is_refused():
    G = nx.Graph([(0, 1, {"flow": 0.5}), (1, 2, {"flow": 1e200})])
    with pytest.raises(ValueError, match=r"no edge has the attribute 'flwo'.*'flow'"):
        nxa.drawing_from_order(G, G, weight="flwo")
    with pytest.raises(TypeError, match="name of an edge attribute"):
        nxa.book_drawing(G, weight=lambda u, v, data: 1)
    with pytest.raises(ValueError, match="too large for a float"):
        nxa.book_drawing(G, weight="flow")
    assert nxa.book_drawing(nx.empty_graph(3), weight="flow").cost == 0


def test_a_weighted_drawing_shows_its_cost_reports_its_progress_and_pickles():
    G, seen = weighed(nx.complete_graph(5), [0.5] * 10), []
    drawing = nxa.book_drawing(G, weight="weight", progress=lambda *bounds: seen.append(bounds))
    assert seen[-1] == (1.25, 1.25)
    assert "cost 1.25 in crossings (optimal), 5 crossings, 5 crossed edges" in repr(drawing)
    again = pickle.loads(pickle.dumps(drawing))
    assert (again, again.cost, edge_weights(again)) == (drawing, 1.25, [0.5] * 10)


def test_igraph_and_the_backend_take_weights():
    G = weighed(nx.petersen_graph(), range(1, 16))
    value = nxa.one_page_crossing_number(G, weight="weight")
    assert nx.one_page_crossing_number(G, weight="weight", backend="almosttree") == value > 9
    assert nxa.book_drawing.edge_attrs == "weight"
    pytest.importorskip("igraph")
    import igraph_bridge

    g = igraph_bridge.from_networkx(G)
    assert igraph_bridge.one_page_crossing_number(g, weight="weight") == value


def test_a_certificate_is_of_format_2_only_with_weights_and_never_repeats_a_route():
    def certificate(weights):
        G = weighed(nx.petersen_graph(), weights)
        return nxa.book_drawing(G, 2, weight="weight", certify=True, time_limit=None).certificate

    assert certificate([1] * 15)["format"] == 1
    heavy = certificate([1000, 1001, 1002] * 5)
    assert heavy["format"] == 2
    assert [len(part["copies"][0]["routes"]) for part in heavy["parts"]] == [15]
    assert checker.check(heavy)[0] > 0.999 * 2_000_000
