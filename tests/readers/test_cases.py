"""Small files as other programs write them, each with the graph that it means."""

from pathlib import Path

import networkx as nx
import pytest

import nx_almosttree as nxa

CASES = Path(__file__).parent / "cases"
RING = "Ash-Birch Birch-Cedar Cedar-Date Date-Elm Elm-Ash Ash-Cedar"
NUMBERED_RING = "1-2 2-3 3-4 4-5 5-1 1-3"
PATH = "Ash-Birch Birch-Cedar"
RINGS = """tabs.sif cytoscape-default.sif biogrid.tab3.txt matrix-labelled.csv pandas-01.csv
    gephi-adjlist.csv nx.adjlist string.tsv r-write-table.txt gephi-colours.gexf cytoscape.cyjs
    vis.json links-only.json"""
DIRECTED_RINGS = "arrows.txt yed.tgf gephi-edges.csv neo4j-apoc.csv neo4j.graphml madge.json"
# The edges by the labels of their ends, and then the nodes that have no edge.
GRAPHS = dict.fromkeys(RINGS.split() + DIRECTED_RINGS.split(), RING) | {
    "fan.sif": RING + " Fir",
    "matrix-correlation.csv": "1-2 1-3 1-4 2-3 2-4 3-4",
    "matrix-rect.csv": "S1-E1 S1-E3 S1-E4 S2-E2 S2-E4 S3-E1 S3-E2",
    "pattern.mtx": NUMBERED_RING + " 6",
    "pace-comment.gr": NUMBERED_RING,
    "string-links.txt": " ".join(f"1.PROT000{e[0]}-1.PROT000{e[2]}" for e in NUMBERED_RING.split()),
    "out.konect_bip": "left_1-right_1 left_1-right_2 left_2-right_1 left_3-right_1 left_3-right_2",
    "orgchart.csv": "Birch-Ash Cedar-Ash Date-Birch Elm-Birch",
    "yed-group.graphml": PATH,
    "description.net": PATH,
    "igraph-names.gml": PATH,
    "infinity.gml": "0-1 1-2",
    "ring.s6": "0-1 1-2 2-3 3-4 4-0 0-2",
    "invisible-edge.gv": "a-b b-c c-d d-a a-c b-d",
    "keep-order.gv": "a-b b-e c-d",
    "clusters.gv": "w1-d1 d1-w2 w2-d2 d2-w3 w3-d3 d3-w1",
}


def labelled(G):
    return nx.relabel_nodes(G, lambda n: str(G.nodes[n].get("label", n)).replace(" ", "_"))


@pytest.mark.parametrize("name", GRAPHS)
def test_a_case_gives_its_graph_by_name_and_by_content(name, read_text):
    is_directed = name in [*DIRECTED_RINGS.split(), "yed-group.graphml"]
    expected = nx.DiGraph() if is_directed else nx.Graph()
    for item in GRAPHS[name].split():
        nx.add_path(expected, item.split("-"))
    resaved = (CASES / name).read_text().replace("\n", "\r\n").encode("utf-16")
    for G in labelled(nxa.read_graph(CASES / name)), labelled(read_text(resaved)):
        assert (type(G), set(G)) == (type(expected), set(expected))
        assert {n: set(G[n]) for n in G} == {n: set(expected[n]) for n in G}


@pytest.mark.parametrize(("name", "kind"), [("gephi.gdf", "GDF"), ("graph.mmd", "Mermaid")])
def test_a_format_that_is_not_read_is_named(name, kind):
    with pytest.raises(nx.NetworkXError, match=f"is {kind}, which is not read; "):
        nxa.read_graph(CASES / name)


def test_the_way_out_of_mermaid_leads_to_the_graph(read_text):
    G = read_text((CASES / "graph.mmd").read_text().partition("\n")[2])
    assert sorted(map("-".join, G.edges)) == sorted(RING.split())


@pytest.mark.parametrize(
    ("name", "member", "attributes"),
    [
        ("gephi-edges.csv", ("Birch", "Cedar"), {"Weight": 2.0}),
        ("matrix-correlation.csv", (1, 3), {"weight": -0.2}),
        ("matrix-rect.csv", "E1", {"bipartite": 1}),
        ("string.tsv", ("Ash", "Birch"), {"combined_score": 0.9}),
        ("fan.sif", ("Birch", "Cedar"), {"interaction": "pd"}),
        ("yed-group.graphml", "n0::n0", {"color": "#FF0000", "cluster": "Grove"}),
        ("gephi-colours.gexf", "2", {"color": "#0000c8", "size": 20}),
        ("infinity.gml", (1, 2), {"w": float("-inf")}),
        ("clusters.gv", "d2", {"cluster": "db"}),
        (
            "doxygen.dot",
            "Node1",
            {"label": "shop::Cart\n+ items\n- total\n+ add()\n+ operator<<()"},
        ),
    ],
)
def test_what_a_picture_needs_is_kept(name, member, attributes):
    G = nxa.read_graph(CASES / name)
    assert attributes.items() <= (G.edges if isinstance(member, tuple) else G.nodes)[member].items()


def test_names_and_their_order_survive():
    assert list(nxa.read_graph(CASES / "escapes.net")) == ['say "hi"', "two\nlines", "folder\\"]
    assert list(nxa.read_graph(CASES / "keep-order.gv")) == list("abcde")


def test_a_commented_header_is_not_taken_for_a_skipped_edge(caplog):
    nxa.read_graph(CASES / "string.tsv")
    (note,) = caplog.messages
    assert "source='node1', target='node2'" in note


def test_the_columns_of_neo4j_can_be_named():
    G = nxa.read_graph(CASES / "neo4j-apoc.csv", source="_start", target="_end")
    assert (len(G), G.number_of_edges()) == (5, 6)


def test_graph6_that_starts_with_a_bracket_is_not_json(read_text):
    data = (CASES / "bracket.g6").read_bytes()
    for G in read_text(data), read_text(data, "a.g6"), read_text(data, format="graph6"):
        assert nx.utils.graphs_equal(G, nx.from_graph6_bytes(data.strip()))
