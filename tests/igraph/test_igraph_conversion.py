"""to_networkx and from_networkx lose no vertex, edge, name or attribute."""

import igraph
import networkx as nx
import pytest

from igraph_bridge import from_networkx, to_networkx


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("has_names", [False, True])
def test_a_networkx_graph_survives_the_round_trip(kind, has_names):
    G = kind(title="t", name="n")
    G.add_nodes_from([5, "5", (0, 1), 0], size=[1, 2])
    G.add_node("lone", **{"name": "own"} if has_names else {})
    G.add_edges_from([(5, "5"), ("5", 5), (0, 0), ((0, 1), 5)], weight=2, source="s")
    if G.is_multigraph():
        G.add_edge(5, "5", "spare", color="red")
    for data in G.edges.values():
        data["key"] = "not the edge's key"
    back = to_networkx(from_networkx(G))
    assert type(back) is kind
    assert list(back) == list(G)
    assert nx.utils.graphs_equal(back, G)


def test_from_networkx_numbers_things_as_networkx_lists_them():
    G = nx.MultiDiGraph([(2, 0, {"w": 1}), (2, 0), (0, 1, {"w": 3})])
    g = from_networkx(G)
    assert g.vs["name"] == [2, 0, 1]
    assert (g.get_edgelist(), g.es["w"]) == ([(0, 1), (0, 1), (1, 2)], [1, None, 3])
    assert g.is_directed()


@pytest.mark.parametrize(
    "names", [["a", "a", "b"], ["a", None, "b"], [1, 1.0, 2], [["a"], ["b"], ["c"]]], ids=str
)
@pytest.mark.parametrize("column", ["name", "_nx_name"])
def test_names_that_cannot_be_nodes_stay_as_attributes(column, names):
    g = igraph.Graph([(0, 1), (1, 2), (1, 0), (2, 2)], vertex_attrs={column: names})
    g.es["weight"] = [1, 2, 3, 4]
    G = to_networkx(g)
    assert dict(G.nodes(data=column)) == dict(enumerate(names))
    assert sorted(G.edges(data="weight")) == [(0, 1, 1), (0, 1, 3), (1, 2, 2), (2, 2, 4)]
    assert from_networkx(G).vs[column] == names == g.vs[column]


def test_integer_names_are_not_taken_for_indices():
    g = igraph.Graph([(0, 1)], directed=True, n=3, vertex_attrs={"name": [2, 0, 1]})
    G = to_networkx(g)
    assert (type(G), list(G), list(G.edges)) == (nx.DiGraph, [2, 0, 1], [(2, 0)])


def test_it_reads_what_igraphs_own_conversion_writes():
    G = nx.MultiGraph([("a", "b", "x", {"w": 1}), ("a", "b", "y", {"w": 2})])
    assert nx.utils.graphs_equal(to_networkx(igraph.Graph.from_networkx(G)), G)


def test_graphs_without_names_or_vertices():
    assert nx.utils.graphs_equal(to_networkx(igraph.Graph.Ring(4)), nx.cycle_graph(4))
    assert len(to_networkx(igraph.Graph())) == from_networkx(nx.MultiGraph()).vcount() == 0


def test_what_igraph_cannot_hold_is_refused():
    with pytest.raises(TypeError, match="expected a networkx graph"):
        from_networkx(igraph.Graph())
    with pytest.raises(TypeError, match="attribute names are strings, but one edge has 1"):
        from_networkx(nx.Graph([(0, 1, {1: "x"})]))
    G = nx.Graph()
    G.add_node("a", _nx_name="b")
    with pytest.raises(ValueError, match="'_nx_name' is reserved"):
        from_networkx(G)
