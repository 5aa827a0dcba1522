"""Each program's JSON gives back the graph that was written."""

import json

import networkx as nx
import pytest


def links(G, tail="source", head="target"):
    return [{tail: u, head: v} for u, v in G.edges]


WRITERS = {
    "cytoscape": nx.cytoscape_data,
    "adjacency": nx.adjacency_data,
    "lists": nx.to_dict_of_lists,
    "dicts": nx.to_dict_of_dicts,
    "links": links,
    "links in an object": lambda G: {"links": links(G)},
    "pairs": lambda G: list(G.edges),
    "columns": lambda G: {"from": [u for u, _ in G.edges], "to": [v for _, v in G.edges]},
    "vis.js": lambda G: {"nodes": [{"id": n} for n in G], "edges": links(G, "from", "to")},
    "graphology": lambda G: {
        "options": {"type": "directed" if G.is_directed() else "undirected"},
        "nodes": [{"key": str(n), "attributes": {"x": 0}} for n in G],
        "edges": links(G),
    },
    "json graph format": lambda G: {
        "graph": {"directed": G.is_directed(), "nodes": {n: {} for n in G}, "edges": links(G)}
    },
}


@pytest.mark.parametrize("kind", WRITERS)
@pytest.mark.parametrize("directed", [False, True])
def test_a_written_graph_comes_back(read_text, kind, directed):
    for seed in range(10):
        G = nx.gnm_random_graph(7, 10, seed, directed)
        nx.add_path(G, G)
        H = nx.relabel_nodes(read_text(json.dumps(WRITERS[kind](G)), directed=directed), int)
        assert type(H) is type(G)
        assert {n: set(H[n]) for n in H} == {n: set(G[n]) for n in G}


def test_graphology_keeps_its_attributes_and_its_mixed_edges(read_text):
    G = read_text("""{"options": {"type": "mixed"}, "nodes": [{"key": "a", "attributes": {"label":
        "Al"}}, {"key": "b"}], "edges": [{"source": "a", "target": "b", "attributes": {"weight":
        2}}, {"source": "b", "target": "a", "undirected": true}]}""")
    assert dict(G.nodes(data="label")) == {"a": "Al", "b": None}
    assert (G.edges["a", "b"], G.edges["b", "a"]["dir"]) == ({"weight": 2}, "none")


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("[[0, 2, 0], [2, 0, 1], [0, 1, 0]]", [(1, 2), (2, 3)]),
        ('{"a": {"a": 1, "b": 0.5}, "b": {"a": 0.5, "b": 1}}', [("a", "b")]),
        ('[{"name": "a", "imports": ["b"]}]', [("a", "b")]),
    ],
)
def test_matrices_and_d3s_imports(read_text, text, edges):
    assert list(read_text(text).edges) == edges


@pytest.mark.parametrize(
    "document",
    [
        {"name": "r", "children": [{"name": "a", "children": [{"name": "c"}]}, {"name": "b"}]},
        [{"id": "r", "children": [{"id": "a", "children": ["c"]}, {"id": "b", "children": None}]}],
        [{"id": n, "parent": p} for n, p in zip("rabc", [None, "r", "r", "a"], strict=True)],
        [{"name": n, "parentId": p} for n, p in zip("cbar", ["a", "r", "r", "null"], strict=True)],
        [{"id": n, "parent_id": p} for n, p in zip("abc", "rra", strict=True)],
    ],
)
def test_a_hierarchy_points_away_from_its_root(read_text, document):
    G = read_text(json.dumps(document))
    assert (len(G), sorted(map("".join, G.edges))) == (4, ["ac", "ra", "rb"])


def test_children_with_one_name_stay_apart(read_text):
    G = read_text('{"name": "a", "children": [{"name": "a", "size": 2}, {"name": "a"}]}')
    assert [(data["label"], data.get("size")) for data in G.nodes.values()] == [
        *[("a", None), ("a", 2), ("a", None)]
    ]
