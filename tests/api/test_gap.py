"""``gap=``. Without it, the hard graphs here would keep a call with no time limit for ever."""

import networkx as nx
import pytest
from oracle import checked, random_block

import nx_almosttree as nxa
from nx_almosttree._registry import solvers
from nx_almosttree.plugins import Solution

HARD = nx.Graph(random_block(0, 60, 180))


def within(G, gap, **options):
    drawing = nxa.book_drawing(G, gap=gap, time_limit=None, **options)
    assert drawing.gap <= gap
    assert drawing.gap == pytest.approx(1 - drawing.lower_bound / drawing.cost)
    return drawing


def test_a_call_stops_within_the_gap_at_the_same_drawing_on_any_workers(objective):
    G = nx.disjoint_union_all(random_block(seed, 30, 75 + seed) for seed in range(2))
    options = {"pages": objective[0], "minimize": objective[1]}
    alone = within(G, 0.7, workers=1, **options)
    assert checked(G, alone) == alone.cost
    assert within(G, 0.7, workers=3, **options) == alone


def test_an_easy_heavy_block_makes_up_for_a_hard_light_one():
    G = nx.disjoint_union(HARD, nx.complete_graph(5))
    nx.set_edge_attributes(G, {edge: 1000.5 for edge in G.edges if edge[0] >= len(HARD)}, "flow")
    drawing = within(G, 0.001, weight="flow", pages=2)
    assert 0 < drawing.cost - drawing.lower_bound < 1000


def test_the_gap_holds_for_the_true_weights_and_with_a_certificate():
    G = HARD.copy()
    nx.set_edge_attributes(G, {edge: (i + 2) ** 0.5 for i, edge in enumerate(G.edges)}, "flow")
    assert not within(G, 0.5, weight="flow", certify=True).is_optimal


def test_a_solver_that_knows_of_no_gap_is_told_to_stop(monkeypatch):
    def patient(kernel, context):
        solution = Solution(range(kernel.size), lower_bound=4)
        assert not context.should_stop()
        context.report(solution)
        assert context.should_stop()
        return solution

    monkeypatch.setitem(solvers(), "patient", patient)
    drawing = within(nx.complete_graph(5), 0.2, solver="patient")
    assert "5 crossings (lower bound 4, gap 20%)" in repr(drawing)


@pytest.mark.parametrize(
    ("gap", "error"),
    [(-0.1, ValueError), (5, ValueError), (float("nan"), ValueError), ("1%", TypeError)],
)
def test_a_gap_that_is_no_share_is_refused(gap, error):
    with pytest.raises(error, match="share from 0 to 1"):
        nxa.book_drawing(nx.Graph(), gap=gap)


def test_blocks_that_need_several_stages_end_the_same_on_any_workers():
    G = nx.disjoint_union_all(nx.gnm_random_graph(25 + 5 * i, 60 + 15 * i, i) for i in range(3))
    assert within(G, 0.05, workers=1) == within(G, 0.05, workers=4)
