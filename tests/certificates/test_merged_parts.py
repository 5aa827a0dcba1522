"""Merged pairs, rows of pairs and twins: the rules of format 2 for groups and orders."""

import json
from itertools import pairwise

import networkx as nx
import pytest
from handmade_merged import dice, square, twins
from hierarchies import best_line_cost, planted, small_hierarchy
from test_checker_mutations import survivors

import nx_almosttree as nxa
from nx_almosttree import checker
from nx_almosttree._certificates import cases, certifier, lemma
from nx_almosttree._solvers.crossings.packing import empty_packing
from nx_almosttree._solvers.crossings.relaxation import tighten


@pytest.mark.parametrize(("make", "bound"), [(square, 1), (dice, 13), (twins, 2)])
def test_a_handmade_proof_gives_its_bound_and_no_more(make, bound):
    assert checker.check(make()) == (bound, None)
    with pytest.raises(ValueError, match="prove only"):
        checker.check(make() | {"lower_bound": bound + 1})
    with pytest.raises(ValueError, match="must be an object with the keys"):
        checker.check(make() | {"format": 1})


def test_small_hierarchies_are_certified_up_to_brute_force():
    full = with_rows = 0
    for seed in range(120):
        G, groups, order = small_hierarchy(seed)
        data = nxa.book_drawing(G, groups=groups, order=order, certify=True).certificate
        lower, upper = checker.check(json.loads(json.dumps(data)))
        assert lower <= upper == best_line_cost(G, groups, order)
        full += lower == upper
        with_rows += '"pairs"' in json.dumps(data)
    assert full >= 115
    assert with_rows > 40


@pytest.mark.parametrize("order", [[], [0, 1, 2]])
def test_no_mutant_of_a_merged_proof_proves_too_much(order):
    G = nx.MultiGraph([(0, 3), (3, 1), (1, 4), (4, 2), (2, 5), (5, 0), (3, 4), (1, 6), (0, 2)])
    data = nxa.book_drawing(G, groups=[{0, 1, 2}, {4, 5}], order=order, certify=True).certificate
    assert '"pairs"' in json.dumps(data)
    assert survivors(data, 400, 0)


@pytest.mark.parametrize("solver", ["auto", "quick"])
@pytest.mark.parametrize("shape", [{}, {"most_children": 6}, {"lists_a_side": True}, {"sides": 3}])
def test_large_hierarchies_are_certified_as_far_as_the_solver_proves(shape, solver):
    G, groups, order, line = planted(2, 40, strays=6, **shape)
    G.add_edges_from((line[5], ("twin", i)) for i in range(3))
    groups.append([("twin", i) for i in range(3)])
    options = {"groups": groups, "order": order, "solver": solver, "time_limit": None}
    drawing = nxa.book_drawing(G, certify=True, **options)
    assert checker.check(drawing.certificate) == (drawing.lower_bound, drawing.crossings)
    assert drawing.is_optimal or solver == "quick"


def test_twin_leaves_reach_the_certificate():
    G = nx.MultiGraph(pairwise([0, "a", 1, "b", 2, "c", 0]))
    G.add_edges_from((hub, f"{hub}{leaf}") for hub in range(3) for leaf in "xyz")
    drawing = nxa.book_drawing(G, groups=[range(3), set(G) - {0, 1, 2}], certify=True)
    assert checker.check(drawing.certificate) == (drawing.crossings, drawing.crossings)
    assert len(drawing.certificate["parts"][0]["copies"][0]["twins"]) == 6


def test_a_merged_lp_that_stalls_is_split_into_cases(monkeypatch):
    def stalling(model, previous, goal, work, *more, fixings, **options):
        is_stalled = not any(fixings)
        found = tighten(
            model, previous, goal, 1 if is_stalled else work, *more, fixings=fixings, **options
        )
        return found._replace(packing=empty_packing(model)) if is_stalled else found

    monkeypatch.setattr(lemma, "tighten", stalling)
    monkeypatch.setattr(cases, "_WIDEST_GAP", 1000)
    monkeypatch.setattr(certifier._RelaxationStore, "take", lambda *_: [])  # no LP to start from
    splits = 0
    for seed in range(60):
        G, groups, order = small_hierarchy(seed)
        options = {"groups": groups, "order": order, "solver": "auto", "certify": True}
        data = nxa.book_drawing(G, **options).certificate
        lower, upper = checker.check(data)
        assert lower <= upper == best_line_cost(G, groups, order)
        proofs = [part["proof"] for part in data["parts"] if "merged" in part]
        splits += lower == upper and any("pair" in proof for proof in proofs)
    assert splits > 2
