"""``groups=`` and ``order=``, as a caller sees them."""

import multiprocessing
import pickle
import random
from concurrent.futures import ProcessPoolExecutor
from math import comb

import igraph
import networkx as nx
import pytest
from oracle import checked, obeys, optimum, random_block, random_constraints

import nx_almosttree as nxa
from nx_almosttree import _registry
from nx_almosttree._core.drawing import group_runs

K33 = nx.complete_bipartite_graph(3, 3)


def small_case(seed):
    rng = random.Random(seed)
    size = rng.randint(4, 7)
    G = nx.MultiGraph(nx.gnm_random_graph(size, rng.randint(size, size + 5), seed))
    G.add_edges_from([*rng.choices(list(G.edges()), k=2), (0, 0)] if seed % 3 == 0 else [])
    listed = rng.randint(3, size) if seed % 4 < 2 else rng.choice([0, 0, 1, 2])
    return G, *random_constraints(seed, G, seed % 4 > 0, listed)


@pytest.mark.parametrize("solver", ["auto", "exhaustive"])
def test_the_value_is_the_least_among_the_allowed_orders(objective, solver):
    dearer = 0
    for G, groups, order in map(small_case, range(60)):
        settings = {"groups": groups, "order": order, "solver": solver, "time_limit": None}
        drawing = nxa.book_drawing(G, objective[0], minimize=objective[1], **settings)
        assert obeys(drawing.order, groups, order)
        assert checked(G, drawing) == drawing.lower_bound == optimum(G, *objective, groups, order)
        assert drawing.lower_bound >= optimum(G, *objective)
        dearer += drawing.lower_bound > optimum(G, *objective)
    assert dearer > 1


@pytest.mark.parametrize(("m", "n"), [(3, 3), (3, 5), (4, 4)])
def test_a_complete_bipartite_graph_with_its_sides_as_groups(m, n):
    G = nx.complete_bipartite_graph(m, n)
    assert nxa.one_page_crossing_number(G, groups="bipartite") == comb(m, 2) * comb(n, 2)


@pytest.mark.parametrize(
    "groups",
    [
        "bipartite",
        ["bipartite"],
        {0: "a", 1: "a", 2: "a"},
        {0: 1, 1: 1, 2: 1, 3: None, 4: float("nan")},
        [{0, 1, 2}, (3, 4, 5), [], [2, 1, 0]],
        K33.nodes(data="bipartite"),
        iter([iter([0, 1, 2])]),
    ],
    ids=lambda groups: type(groups).__name__,
)
def test_each_form_of_groups_means_the_same(groups):
    assert nx.one_page_crossing_number(K33, groups=groups, backend="almosttree") == 9


def test_nodes_with_no_label_are_free_and_no_group_of_their_own():
    for missing in (None, float("nan")):
        assert nxa.one_page_crossing_number(K33, groups=dict.fromkeys([0, 1, 2], missing)) == 3


def test_nested_attributes_are_remembered_and_a_name_may_recur():
    G = nx.cycle_graph(7)
    nx.set_node_attributes(G, dict(zip(G, "NSNSNS", strict=False)), "region")
    nx.set_node_attributes(G, {0: "x", 4: "x", 1: "x", 3: "x"}, "town")
    drawing = nxa.book_drawing(G, groups=["region", "town"], order=[5, 6])
    runs = {
        (run.label, run.depth, frozenset(drawing.order[run.start : run.stop]))
        for run in group_runs(pickle.loads(pickle.dumps(drawing)))
    }
    expected = [("N", 0, {0, 2, 4}), ("S", 0, {1, 3, 5}), ("x", 1, {0, 4}), ("x", 1, {1, 3})]
    assert runs == {(label, depth, frozenset(nodes)) for label, depth, nodes in expected}
    assert "(optimal with 4 groups kept together and 2 nodes in the given order)" in repr(drawing)


def test_an_igraph_graph_is_grouped_by_attribute_or_by_clustering():
    g = igraph.Graph.Full_Bipartite(3, 3)
    assert nxa.one_page_crossing_number(g, groups="type") == 9
    assert (
        nxa.one_page_crossing_number(g, groups=igraph.VertexClustering(g, [0, 0, 0, 1, 1, 1])) == 9
    )
    assert nxa.book_drawing(g, order=[5, 0, 1, 2, 3, 4]).order == (5, 0, 1, 2, 3, 4)
    with pytest.raises(ValueError, match=r"no node has the attribute 'kind'.*they have 'type'"):
        nxa.book_drawing(g, groups="kind")


@pytest.mark.parametrize(
    ("settings", "error", "cause"),
    [
        (
            {"groups": [{0, 1, 2}, {2, 3}]},
            ValueError,
            r"\{0, 1, 2\} and \{2, 3\} overlap: both have 2",
        ),
        ({"groups": [{0, 1, 2, 3, 4}, {0, 1, 2}, {2, 3}]}, ValueError, r"\{0, 1, 2\} and \{2, 3\}"),
        ({"groups": [{0, "x"}]}, ValueError, "not in the graph: 'x'"),
        ({"groups": {"x": 1}}, ValueError, "not in the graph: 'x'"),
        ({"groups": [[0, 1, 0]]}, ValueError, "more than once: 0"),
        ({"groups": "side"}, ValueError, "attribute 'side'.*they have 'bipartite'"),
        ({"groups": ["bipartite", "side"]}, ValueError, "attribute 'side'"),
        ({"groups": {0: ["a"]}}, TypeError, r"node 0 has \['a'\]"),
        ({"groups": [0, 0, 0, 1, 1, 1]}, TypeError, r"dict\(zip"),
        ({"groups": 3}, TypeError, "got int"),
        ({"order": [0, 9, ([],)]}, ValueError, r"not in the graph: 9, \(\[\],\)"),
        ({"order": [0, 1, 0]}, ValueError, "more than once: 0"),
        ({"order": {0, 1}}, TypeError, "sequence of nodes, got set"),
        ({"order": "abc"}, TypeError, "sequence of nodes, got str"),
        (
            {"groups": "bipartite", "order": [3, 0, 1, 4]},
            ValueError,
            "splits the group 1: 1 is not in it, but comes between 3 and 4",
        ),
        (
            {"groups": [{0, 1, 2}, {0, 2}], "order": [0, 1, 2]},
            ValueError,
            r"the group \{0, 2\}: 1 ",
        ),
    ],
)
def test_bad_constraints_are_refused_with_the_nodes_at_fault(settings, error, cause):
    with pytest.raises(error, match=cause):
        nxa.book_drawing(K33, **settings)


def test_an_order_is_refused_just_when_it_splits_a_group():
    refused = 0
    for seed in range(200):
        groups, _ = random_constraints(seed, range(7))
        order = random.Random(~seed).sample(range(7), 3 + seed % 3)
        listed = [[node for node in group if node in order] for group in groups]
        if obeys(order, filter(None, listed)):
            drawing = nxa.book_drawing(nx.empty_graph(7), groups=groups, order=order)
            assert obeys(drawing.order, groups, order)
            continue
        refused += 1
        with pytest.raises(ValueError, match="splits the group"):
            nxa.book_drawing(nx.empty_graph(7), groups=groups, order=order)
    assert 20 < refused < 180


@pytest.mark.parametrize("solver", ["triangle", "plugin"])
@pytest.mark.parametrize("settings", [{"groups": "bipartite"}, {"order": [0]}])
def test_a_solver_that_cannot_obey_is_refused(monkeypatch, solver, settings):
    monkeypatch.setitem(_registry.solvers(), "plugin", lambda kernel, context: None)
    with pytest.raises(ValueError, match=f"solver '{solver}' cannot keep groups.*use 'auto'"):
        nxa.book_drawing(K33, solver=solver, **settings)


def test_a_full_order_on_one_page_is_proved_with_no_time_at_all():
    G, order = random_block(0, 80, 400), random.Random(0).sample(range(80), 80)
    drawing = nxa.book_drawing(G, order=order, time_limit=0)
    assert (list(drawing.order), checked(G, drawing)) == (order, drawing.lower_bound)


def test_out_of_time_the_drawing_still_obeys_and_the_message_says_so(objective, counted_time):
    G = random_block(0, 80, 400)
    groups, order = random_constraints(0, G, listed=9)
    for seconds in (0, 0.2):
        settings = {"groups": groups, "order": order, "time_limit": seconds, "workers": 1}
        drawing = nxa.book_drawing(G, objective[0], minimize=objective[1], **settings)
        assert obeys(drawing.order, groups, order)
        assert checked(G, drawing) > drawing.lower_bound
    with pytest.raises(nxa.TimeLimitExceeded, match="number with 9 nodes in the given order is at"):
        nxa.one_page_crossing_number(G, order=order, time_limit=0)


def test_the_same_proved_drawing_comes_from_threads_and_processes():
    G = random_block(1, 12, 21)
    groups, order = random_constraints(1, G, listed=12)
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as executor:
        for pages, settings in [
            (1, {"groups": groups}),
            (2, {"groups": groups}),
            (2, {"order": order}),
        ]:
            alone, *others = (
                nxa.book_drawing(G, pages, time_limit=None, **settings, **how)
                for how in ({"workers": 1}, {"workers": 3}, {"executor": executor})
            )
            assert alone.is_optimal
            assert others == [alone, alone]
