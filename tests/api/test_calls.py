"""What the functions take, and what they say when they cannot."""

import copy
import pickle
import threading

import networkx as nx
import pytest
from oracle import checked, random_block

import nx_almosttree as nxa
from nx_almosttree._registry import solvers
from nx_almosttree._solvers.crossings import relaxation
from nx_almosttree.plugins import Solution

PETERSEN = nx.petersen_graph()
NUMBERS = {
    (1, "crossings"): nxa.one_page_crossing_number,
    (1, "crossed_edges"): nxa.one_page_crossed_edge_number,
    (2, "crossings"): nxa.two_page_crossing_number,
    (2, "crossed_edges"): nxa.two_page_crossed_edge_number,
}


@pytest.mark.parametrize(
    "function", [*NUMBERS.values(), nxa.book_drawing, nxa.kernelize, nxa.almost_tree_stats]
)
@pytest.mark.parametrize("thing", [[(0, 1)], "graph.gml", {0: [1]}, 7])
def test_what_is_no_graph_is_refused(function, thing):
    with pytest.raises(TypeError, match="expected a networkx Graph"):
        function(thing)


@pytest.mark.parametrize(
    ("options", "error", "accepted"),
    [
        ({"pages": 3}, ValueError, "1 or 2"),
        ({"pages": True}, ValueError, "1 or 2"),
        ({"minimize": "edges"}, ValueError, "'crossings' or 'crossed_edges'"),
        ({"time_limit": -1}, ValueError, "0 or more, or None"),
        ({"time_limit": float("nan")}, ValueError, "0 or more, or None"),
        ({"time_limit": "5"}, TypeError, "number of seconds"),
        ({"solver": "fast"}, ValueError, "'auto', 'exhaustive', 'triangle'"),
        ({"seed": 0.5}, TypeError, "integer"),
        ({"workers": 0}, ValueError, "1 or more"),
        ({"progress": "yes"}, TypeError, "function of"),
        ({"executor": "tcp://scheduler"}, TypeError, "get_executor"),
    ],
)
def test_a_bad_option_is_refused_even_when_there_is_nothing_to_solve(options, error, accepted):
    with pytest.raises(error, match=accepted):
        nxa.book_drawing(nx.Graph(), **options)


@pytest.mark.parametrize(
    ("order", "page_of", "cause"),
    [
        ([0, 1], None, "2 is missing"),
        ([0, 1, 1], None, "1 appears twice"),
        ([0, 1, 2, "x"], None, "'x' is not in the graph"),
        ([0, 1, 2], {(0, 1): 0}, r"lacks \(1, 2\)"),
        ([0, 1, 2], {(0, 1): 0, (1, 2): 2}, r"\(1, 2\) has 2"),
    ],
)
def test_a_bad_layout_is_refused_with_its_fault(order, page_of, cause):
    with pytest.raises(ValueError, match=cause):
        nxa.drawing_from_order(nx.path_graph(3), order, page_of)


@pytest.mark.parametrize(
    "G", [nx.Graph(), nx.empty_graph(3), nx.Graph([(0, 0)]), nx.MultiDiGraph([(0, 1), (1, 0)] * 2)]
)
def test_graphs_with_nothing_to_cross_need_no_time(objective, G):
    assert NUMBERS[objective](G, time_limit=0) == 0
    assert checked(G, nxa.book_drawing(G, objective[0], minimize=objective[1])) == 0


def test_nodes_need_not_sort_and_the_graph_is_left_alone(objective):
    names = [1, "1", (1,), 1.5, frozenset({1}), b"1", -1, "", (), 2j]
    G = nx.relabel_nodes(PETERSEN, dict(enumerate(names)))
    before = copy.deepcopy((dict(G.nodes(data=True)), list(G.edges(data=True)), G.graph))
    drawing = nxa.book_drawing(G, objective[0], minimize=objective[1])
    assert checked(G, drawing) == NUMBERS[objective](PETERSEN)
    assert (dict(G.nodes(data=True)), list(G.edges(data=True)), G.graph) == before


def test_views_count_the_edges_that_they_list():
    G = nx.complete_graph(6)
    assert nxa.one_page_crossing_number(G.subgraph(range(5))) == 5
    assert nxa.one_page_crossing_number(G.to_directed(as_view=True)) == 4 * 15
    assert nxa.one_page_crossing_number(nx.DiGraph(G).to_undirected(as_view=True)) == 15
    assert nxa.one_page_crossing_number(nx.DiGraph(G.edges).reverse(copy=False)) == 15


def test_out_of_time_a_number_raises_with_both_bounds_and_the_drawing(objective, counted_time):
    G = random_block(0, 80, 400)
    with pytest.raises(nxa.TimeLimitExceeded) as caught:
        NUMBERS[objective](G, time_limit=0 if objective == (1, "crossed_edges") else 0.2, workers=1)
    error = pickle.loads(pickle.dumps(caught.value))
    assert isinstance(error, nx.NetworkXException)
    upper = checked(G, error.drawing)
    assert f"at least {error.drawing.lower_bound} and at most {upper}" in str(error)
    assert "Raise time_limit" in str(error)


def test_a_drawing_is_never_worse_than_the_graphs_own_order():
    good = nx.empty_graph(nxa.book_drawing(PETERSEN).order)
    good.add_edges_from(PETERSEN.edges)
    assert nxa.book_drawing(good, time_limit=0).crossings == 9


def test_a_hard_block_does_not_starve_the_easy_ones(counted_time):
    hard = random_block(0, 80, 400)
    easy = [nx.MultiGraph([*nx.complete_graph(4).edges] * weight) for weight in (100, 200, 300)]
    drawing = nxa.book_drawing(nx.disjoint_union_all([hard, *easy]), time_limit=1, workers=1)
    assert drawing.lower_bound > 100**2 + 200**2 + 300**2


@pytest.mark.parametrize("solver", ["exhaustive", "triangle"])
def test_the_papers_solvers_refuse_a_large_kernel_and_point_to_auto(objective, solver):
    with pytest.raises(nxa.KernelTooLarge, match=r"limit is \d+ vertices. Use the 'auto' solver"):
        NUMBERS[objective](random_block(0, 30, 70), solver=solver, time_limit=None)


@pytest.mark.parametrize(("solver", "size"), [("exhaustive", 13), ("triangle", 10)])
def test_the_papers_solvers_claim_nothing_when_the_time_cuts_them_off(solver, size, counted_time):
    G = nx.circulant_graph(size, [1, 3])
    drawing = nxa.book_drawing(
        G, minimize="crossed_edges", solver=solver, time_limit=0.05, workers=1
    )
    assert checked(G, drawing) > drawing.lower_bound == 0


def test_progress_closes_in_on_the_answer(objective):
    G, seen = nx.disjoint_union(PETERSEN, nx.complete_graph(6)), []
    value = NUMBERS[objective](G, progress=lambda *bounds: seen.append(bounds))
    lowers, uppers = zip(*seen, strict=True)
    assert len(seen) > 1
    assert (list(lowers), list(uppers)) == (sorted(lowers), sorted(uppers, reverse=True))
    assert seen[-1] == (value, value)


def test_progress_hears_of_bounds_within_a_round_and_in_the_calling_thread(monkeypatch):
    def reports(work_between_posts):
        monkeypatch.setattr(relaxation, "_WORK_BETWEEN_POSTS", work_between_posts)
        monkeypatch.setattr(relaxation, "_SOLVINGS_BETWEEN_POSTS", 0)
        G, seen = nx.gnm_random_graph(40, 70, seed=1), []
        value = nxa.one_page_crossing_number(
            G, workers=1, progress=lambda lower, _: seen.append((lower, threading.get_ident()))
        )
        lowers, threads = zip(*seen, strict=True)
        assert list(lowers) == sorted(lowers)
        assert (lowers[-1], set(threads)) == (value, {threading.get_ident()})
        return set(lowers)

    assert len(reports(10**6)) > len(reports(10**18))


def test_the_progress_bar_shows_both_bounds_on_standard_error(capsys, monkeypatch):
    is_painted = threading.Event()

    def wait_for_the_bar(kernel, context):
        assert is_painted.wait(120), "no bar came"
        return Solution(range(kernel.size))

    monkeypatch.setitem(solvers(), "waiting", wait_for_the_bar)
    monkeypatch.setattr("tqdm.tqdm.set_description_str", lambda *unused: is_painted.set())
    nxa.book_drawing(PETERSEN, solver="waiting", time_limit=None, progress=True)
    out, err = capsys.readouterr()
    assert out == ""
    assert "at least" in err
    assert "best found" in err
