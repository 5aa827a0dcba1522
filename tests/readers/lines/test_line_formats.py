"""Formats with one statement a line give back the graph that was written."""

import io

import igraph
import networkx as nx
import pytest


def edges_from_one(G):
    return [(u + 1, v + 1) for u, v in G.edges]


def each(form, edges):
    return "".join(form.format(*edge) + "\n" for edge in edges)


def adjacency_list(G):
    file = io.BytesIO()
    nx.write_adjlist(nx.relabel_nodes(G, lambda node: node + 1), file)
    return file.getvalue()


def dense(G):
    values = nx.to_numpy_array(G)
    return each("{}", ([values[i, j]] for j in G for i in range(j, len(G))))


BANNER = "%%MatrixMarket matrix "
WRITERS = {
    "pace": lambda G, n, m: f"c x\np tw {n} {m}\n" + each("{} {}", edges_from_one(G)),
    "dimacs, both ways": lambda G, n, m: (
        f"p edge {n} {2 * m}\n" + each("e {0} {1}\ne {1} {0}", edges_from_one(G))
    ),
    "metis": lambda G, n, m: (
        f"{n} {m}\n" + each("{}", ([" ".join(str(v + 1) for v in G[u])] for u in G))
    ),
    "mtx, general": lambda G, n, m: (
        f"{BANNER}coordinate real general\n{n} {n} {2 * m}\n"
        + each("{0} {1} .5\n{1} {0} .5", edges_from_one(G))
    ),
    "mtx, array": lambda G, n, m: f"{BANNER}array real symmetric\n{n} {n}\n" + dense(G),
    "adjlist": lambda G, n, m: adjacency_list(G),
    "sif": lambda G, n, m: each("{} pp {}", edges_from_one(G)) + each("{}", ([u + 1] for u in G)),
    "arrows": lambda G, n, m: (
        each("{} -- {};", edges_from_one(G)) + each("{}", ([u + 1] for u in G))
    ),
    "lgl": lambda G, n, m: each("# {}\n{}", edges_from_one(G)) + each("# {}", ([u + 1] for u in G)),
}


@pytest.mark.parametrize("kind", WRITERS)
def test_a_written_graph_comes_back_by_content(read_text, kind):
    for seed in range(25):
        G = nx.gnm_random_graph(5 + seed % 7, 4 + seed % 5, seed)
        H = nx.relabel_nodes(read_text(WRITERS[kind](G, len(G), G.size())), lambda n: int(n) - 1)
        assert (type(H), set(H)) == (nx.Graph, set(G))
        assert set(map(frozenset, H.edges)) == set(map(frozenset, G.edges))


@pytest.mark.parametrize("nodes", [1, 2, 28, 60, 70])
def test_graph6_and_sparse6_of_any_size(read_text, nodes):
    G = nx.gnp_random_graph(nodes, 0.6, seed=nodes)
    for write in nx.to_graph6_bytes, nx.to_sparse6_bytes:
        assert nx.utils.graphs_equal(read_text(write(G, header=False)), G)


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("a->b->c", [("a", "b", {}), ("b", "c", {})]),
        ("New York <- b", [("b", "New York", {})]),
        ('"x -> y" → b: calls', [("x -> y", "b", {"label": "calls"})]),
        ("a <-> b", [("a", "b", {"dir": "both"})]),
        ("a -> b 2\nb -> c 3", [("a", "b", {"weight": 2}), ("b", "c", {"weight": 3})]),
        (
            "- a -> b (2) # why\n- b -> c (3)",
            [("a", "b", {"weight": 2}), ("b", "c", {"weight": 3})],
        ),
        ("a -- yes --> b -- no --> c", [("a", "b", {"label": "yes"}), ("b", "c", {"label": "no"})]),
        ("a --if so--> b", [("a", "b", {"label": "if so"})]),
        ("a -- b --> c\nb", [("a", "b", {"dir": "none"}), ("b", "c", {})]),
        ("p sp 2 2\na 1 2 7\na 2 1 7", [(1, 2, {"weight": 7})]),
        ("p sp 2 2\na 1 2 7\na 2 1 8", [(1, 2, {"weight": 7}), (2, 1, {"weight": 8})]),
        ("% sym dynamic\n2 1 -1 9\n1 2 +1 5\n2 3 1 7", [("2", "3", {"weight": 1, "time": 7})]),
        ("% sym signed\n1 2 -1", [("1", "2", {"weight": -1})]),
        ("Room 1 -> Room 2", [("Room 1", "Room 2", {})]),
        (
            "a,b,a->b\nb,c,b->c",
            [("a", "b", {"column_3": "a->b"}), ("b", "c", {"column_3": "b->c"})],
        ),
        ("from,to\nJFK - NY,b", [("JFK - NY", "b", {})]),
        ("p ocr 1 2 1\n1 3", [(1, 3, {})]),
        ("p sp 2 1\na 2 1 7", [(2, 1, {"weight": 7})]),
        ("% asym positive\n2 1 5", [("2", "1", {"weight": 5})]),
        (BANNER + "coordinate pattern general\n1 2 1\n1 1", [("row 1", "column 1", {"weight": 1})]),
        ("*Vertices 3\n*Arcslist\n-1 -2 +3", [(1, 2, {"weight": -1}), (1, 3, {})]),
    ],
)
def test_what_stands_beside_the_ends(read_text, text, edges):
    assert list(read_text(text + "\n").edges(data=True)) == edges


@pytest.mark.parametrize("format", ["pajek", "gml"])
def test_the_names_that_igraph_writes_come_back(read_text, tmp_path, format):
    names = ['say "hi"', "two\nlines", "folder\\"]
    graph = igraph.Graph([(0, 1), (1, 2)], vertex_attrs={"name": names, "color": ["red"] * 3})
    graph.write(str(tmp_path / "file"), format)
    G = read_text((tmp_path / "file").read_bytes())
    assert [data.get("label", node) for node, data in G.nodes(data=True)] == names


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("a,1 pp b;2\nb;2 pp c|3\n", "a,1-b;2 b;2-c|3"),
        ("a b\tbinds to\tc d\ne f\n", "a b-c d e f"),
        ("a pp b c\na pp b\na pd b\n", "a-b a-b a-c"),
        ("a,pp,b\nb,pp,c\n", "a-b b-c"),
    ],
)
def test_sif_is_split_at_tabs_or_spaces_and_ignores_repeats(edges_of, text, edges):
    assert edges_of(text, "t.sif") == edges


@pytest.mark.parametrize(("kind", "back"), [("symmetric", 2), ("skew-symmetric", -2)])
def test_half_a_matrix_has_an_arrow_each_way_if_asked(read_text, kind, back):
    G = read_text(f"{BANNER}coordinate real {kind}\n2 2 1\n2 1 2\n", directed=True)
    assert list(G.edges(data="weight")) == [(1, 2, back), (2, 1, 2)]


def test_gedcom_has_a_node_for_each_person_and_family(read_text, caplog):
    G = read_text(
        "0 HEAD\n1 CHAR UTF-8\n0 @S@ SUBM\n1 NAME Clerk\n"
        "0 @I1@ INDI\n1 NAME Abe /Roe/ Jr\n1 NAME Bram\n1 SEX M\n1 BIRT\n2 DATE 1777\n1 FAMS @F@\n"
        "0 @I2@ INDI\n1 FAMC @F@\n1 ADOP\n2 FAMC @G@\n"
        "0 @F@ FAM\n1 HUSB @I1@\n1 WIFE @I3@\n1 CHIL @VOID@\n0 TRLR\n"
    )
    assert sorted(G.edges) == [("F", "I2"), ("I1", "F"), ("I3", "F")]
    abe = {"kind": "person", "label": "Abe Roe Jr", "surname": "Roe", "sex": "M", "birth": "1777"}
    assert (G.nodes["I1"], len(G)) == (abe, 4)
    assert "no record for 1 node: 'I3'" in caplog.text
