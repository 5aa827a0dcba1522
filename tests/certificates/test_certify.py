"""``certify=True``: what it proves, about which graph, and within which limits."""

import json
import pickle
import random
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from oracle import (
    goldner_harary,
    nonplanar_block,
    optimum,
    random_block,
    random_constraints,
    subdivided,
)

import nx_almosttree as nxa
from nx_almosttree import checker
from nx_almosttree._certificates import cases, lemma, proof
from nx_almosttree._certificates.naming import plain_names, require_same_graph
from nx_almosttree._solvers.crossings.packing import empty_packing
from nx_almosttree._solvers.crossings.relaxation import tighten


def certified(G, pages=1, **options):
    """The drawing, and what its certificate proves after a trip through JSON."""
    drawing = nxa.book_drawing(
        G, pages, certify=True, **{"workers": 1, "time_limit": None, **options}
    )
    data = json.loads(json.dumps(drawing.certificate, allow_nan=False))
    assert data == drawing.certificate
    lower, upper = checker.check(data)
    require_same_graph(data, G)
    assert upper == getattr(drawing, drawing.minimize)
    assert lower == data["lower_bound"] <= drawing.lower_bound
    return drawing, lower


def test_there_is_no_certificate_unless_it_is_asked_for():
    assert nxa.book_drawing(nx.petersen_graph()).certificate is None
    with pytest.raises(TypeError, match="certify must be True or False"):
        nxa.book_drawing(nx.petersen_graph(), certify="proof.json")


@pytest.mark.parametrize(
    ("G", "values"),
    [
        (nx.Graph(), (0, 0)),
        (nx.path_graph(3), (0, 0)),
        (nx.petersen_graph(), (9, 2)),
        (nx.complete_graph(6), (15, 3)),
        (nx.complete_bipartite_graph(3, 4), (8, 2)),
    ],
)
def test_published_values_are_certified(G, values):
    assert (certified(G, 1)[1], certified(G, 2)[1]) == values


@pytest.mark.parametrize("seed", range(10))
def test_paths_of_parallel_edges_are_lifted(seed):
    rng = random.Random(seed)
    G = nonplanar_block(seed, 6, 11, parallel=2)
    for edge in rng.sample(sorted(nx.Graph(G).edges), 5):
        G = subdivided(G, edge, [rng.randint(1, 3) for _ in range(rng.randint(2, 6))])
    # A path beside a path, which the plane merges with it; and things that hang from a path.
    inner = [node for node in G if isinstance(node, tuple)]
    nx.add_path(G, [inner[0], "beside", next(iter(G[inner[0]]))])
    nx.add_cycle(G, [inner[-1], "a", "b"])
    G.add_edges_from([(inner[1], "leaf"), (0, 0)])
    for pages in (1, 2):
        drawing, lower = certified(G, pages)
        assert lower == drawing.crossings > 0


@pytest.mark.parametrize("seed", range(24))
def test_constrained_optima_on_one_page_are_certified(seed):
    G = nx.MultiGraph(nx.gnm_random_graph(7, 6 + seed % 7, seed))
    G.add_edges_from(list(G.edges())[: seed % 3])
    groups, order = random_constraints(seed, G, seed % 4 > 0, (5, 0, 4, 7, 0, 6)[seed % 6])
    assert certified(G, groups=groups, order=order)[1] == optimum(G, 1, "crossings", groups, order)


@pytest.mark.parametrize("seed", range(8))
def test_a_whole_order_on_two_pages_is_certified(seed):
    G = random_block(seed, 8, 14 + seed % 4, parallel=seed % 2)
    order = random.Random(seed).sample(list(G), 8)
    assert certified(G, 2, order=order)[1] == optimum(G, 2, "crossings", (), order)


@pytest.mark.parametrize("seed", range(4))
def test_groups_that_one_edge_ties_together_share_that_edge_and_a_proof(seed):
    rng, G, groups = random.Random(seed), nx.MultiGraph(), []
    for home in range(0, 24, 4):
        # A star in a group, with an edge out of each leaf, cannot be drawn without a crossing.
        groups.append([home, home + 1, home + 2, home + 3])
        nx.add_star(G, groups[-1])
        for leaf in groups[-1][1:]:
            G.add_edge(leaf, ("free", leaf))
        if home:
            way = [home + 1, *((home, i) for i in range(rng.choice([0, 0, 3]))), home - 2]
            for edge in nx.utils.pairwise(way):
                G.add_edges_from([edge] * rng.randint(1, 1 + seed))
    drawing, lower = certified(G, groups=groups)
    assert lower == drawing.crossings >= 6
    assert seed or len(drawing.certificate["parts"]) < 6


def test_groups_on_two_pages_are_certified_through_their_views():
    # Planar, but with its two groups shrunk to points it is K5, and so is the last group's view.
    G = nx.complete_graph(5)
    G.remove_edges_from([(2, 4), (3, 4)])
    G.add_edges_from([(2, 5), (3, 5)])
    assert certified(G, 2)[1] == 0
    for groups in ([{4, 5}], [{0, 1, 2, 3}]):
        assert (
            certified(G, 2, groups=groups)[1] == optimum(G, 2, "crossings", [list(groups[0])]) == 1
        )


@pytest.mark.parametrize("pages", [1, 2])
def test_an_lp_that_stalls_is_split_into_cases(pages, monkeypatch):
    def stalling(graph, previous, goal, work, *more, fixings, **options):
        """Stops after one turn, and gains nothing, until two pairs are fixed."""
        is_stalled = sum(map(len, fixings)) < 2
        work = 1 if is_stalled else work
        found = tighten(graph, previous, goal, work, *more, fixings=fixings, **options)
        return found._replace(packing=empty_packing(graph, fixings)) if is_stalled else found

    monkeypatch.setattr(lemma, "tighten", stalling)
    monkeypatch.setattr(cases, "_WIDEST_GAP", 100)
    monkeypatch.setattr(cases, "_IDLE_TURNS", 1)
    splits = 0
    for seed in range(4):
        G = random_block(seed, 8, 15 + 3 * pages, parallel=seed % 2)
        # Neither of these leaves an LP to start from.
        order, solver = ([], "exhaustive") if pages == 1 else (list(G), "auto")
        drawing, lower = certified(G, pages, order=order, solver=solver)
        best = optimum(G, pages, "crossings", (), order)
        assert lower <= best
        splits += lower == best and "pair" in drawing.certificate["parts"][0]["proof"]
    assert splits


@pytest.mark.parametrize(("name", "value"), [("petersen", 2), ("grouped", 9)])
def test_a_stored_certificate_of_format_1_still_checks(name, value):
    stored = checker.load(Path(__file__).parent / "stored" / f"{name}.json")
    assert checker.check(stored) == (value, value)


def test_it_says_less_than_the_solver_where_the_plane_is_not_enough():
    drawing, lower = certified(goldner_harary(), 2)
    assert (drawing.is_optimal, drawing.lower_bound, lower) == (True, 1, 0)


@pytest.mark.parametrize("pages", [1, 2])
def test_crossed_edges_get_what_the_crossings_imply(pages):
    G = nx.disjoint_union(nx.complete_graph(5), nx.complete_graph(5))
    # Five crossings need four edges, and one needs two.
    assert certified(G, pages, minimize="crossed_edges")[1] == (8, 4)[pages - 1]


def test_equal_blocks_share_a_proof_and_long_paths_are_written_once():
    G = nx.Graph()
    for block in range(50):
        for middle in range(3):
            nx.add_path(G, [block, *((block, middle, i) for i in range(20)), block + 1])
    drawing, lower = certified(G)
    [part] = drawing.certificate["parts"]
    assert (lower, len(part["copies"])) == (50, 50)
    assert len(json.dumps(part["proof"])) < 1000


def test_any_hashable_is_a_name():
    class Nameless:
        def __str__(self):
            return "1"

    names = [1, "1", (0, "a"), "(0, 'a')", np.int64(7), 2.5, frozenset(), Nameless(), "1 #2", False]
    G = nx.MultiDiGraph(nx.relabel_nodes(nx.petersen_graph(), dict(enumerate(names))).edges())
    drawing, lower = certified(G)
    assert lower == 9
    assert plain_names(names) == [
        1,
        "1",
        "(0, 'a')",
        "(0, 'a') #2",
        7,
        "2.5",
        "frozenset()",
        "1 #3",
        "1 #2",
        "False",
    ]
    assert [list(G)[index] for index in drawing.certificate["order"]] == list(drawing.order)
    assert pickle.loads(pickle.dumps(certified(nx.complete_graph(4))[0])).certificate["parts"]


def test_an_igraph_graph_is_certified():
    igraph = pytest.importorskip("igraph")
    assert certified(igraph.Graph.Famous("Petersen"), 2)[1] == 2


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda G: G.add_node("new"), "lacks the node 'new'"),
        (lambda G: G.remove_node(3), "has the node '3', which the graph lacks"),
        (lambda G: G.remove_edge(0, 1), "has the edge 0 -- 1, which"),
        (lambda G: G.add_edge(1, 0), "has 1 of the edge 0 -- 1, and the graph 2"),
        (lambda G: G.add_edge(2, 2), "lacks the edge 2 -- 2"),
    ],
)
def test_another_graph_is_told_apart(change, words):
    G = nx.MultiGraph(nx.complete_graph(4))
    data = certified(G)[0].certificate
    require_same_graph(data, nx.DiGraph((str(v), str(u)) for u, v in G.edges()))
    change(G)
    with pytest.raises(ValueError, match=words):
        require_same_graph(data, G)


def test_another_solvers_bound_is_certified_too():
    assert certified(nx.complete_bipartite_graph(3, 3), solver="exhaustive")[1] == 3


def test_kernels_that_were_solved_in_another_process_are_certified():
    class Pickling(ThreadPoolExecutor):
        def submit(self, *call):
            return super().submit(*pickle.loads(pickle.dumps(call)))

    G = nx.disjoint_union(nx.petersen_graph(), nx.complete_bipartite_graph(3, 3))
    with Pickling(1) as executor:
        assert certified(G, executor=executor)[1] == 12


def test_with_no_time_the_drawing_is_still_certified():
    drawing, lower = certified(nx.gnm_random_graph(60, 150, 0), time_limit=0)
    assert lower < drawing.crossings


def test_with_little_time_to_check_the_weakest_rows_go(monkeypatch):
    monkeypatch.setattr(proof, "_STEPS_IN_A_SECOND", 0)
    monkeypatch.setattr(proof, "_STEPS_ALWAYS_AFFORDABLE", 8000)
    drawing, lower = certified(nx.petersen_graph(), time_limit=10**6)
    assert 0 < lower < drawing.lower_bound == 9


def test_ctrl_c_while_certifying_keeps_the_drawing(monkeypatch):
    def interrupt(certificate):
        raise KeyboardInterrupt

    monkeypatch.setattr(checker, "check", interrupt)
    with pytest.raises(KeyboardInterrupt) as caught:
        nxa.book_drawing(nx.petersen_graph(), certify=True)
    assert (caught.value.drawing.crossings, caught.value.drawing.certificate) == (9, None)


def test_a_certificate_that_fails_is_never_returned(monkeypatch):
    monkeypatch.setattr(proof.Proof, "total", lambda self, bounds: 10)
    with pytest.raises(nx.NetworkXAlgorithmError, match="checker refuses"):
        nxa.book_drawing(nx.petersen_graph(), certify=True)
