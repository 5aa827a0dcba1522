"""Clusters and nested nodes become plain attributes, one for each depth."""

import io
import json

import networkx as nx
import pytest

from nx_almosttree._readers.clusters import cluster_attributes

NESTED = {
    "dot": """graph { label=title; subgraph cluster_1 { label="Out"; a; { rank=same;
        subgraph inner { cluster=true; label=<<b>In</b>>; b } } } c; a -- b -- c }""",
    "graphml": """<graphml><graph><node id="Out"><graph><node id="a"/><node id="i">
        <data key="label">In</data><graph><node id="b"/></graph></node></graph></node><node id="c"/>
        <edge source="a" target="b"/><edge source="b" target="c"/></graph></graphml>""",
    "gexf": """<gexf><graph><nodes><node id="o" label="Out"><nodes><node id="a"/><node id="In"/>
        </nodes></node><node id="b" pid="In"/><node id="c"/></nodes><edges>
        <edge source="a" target="b"/><edge source="b" target="c"/></edges></graph></gexf>""",
    "gml": """graph [ node [ id 0 label "Out" isGroup 1 ] node [ id 1 label "In" isGroup 1 gid 0 ]
        node [ id 2 label "a" gid 0 ] node [ id 3 label "b" gid 1 ] node [ id 4 label "c" ]
        edge [ source 2 target 3 ] edge [ source 3 target 4 ] ]""",
    "cytoscape": json.dumps(
        [{"data": {"id": n, "parent": p}} for n, p in [("In", "Out"), ("a", "Out"), ("b", "In")]]
        + [{"data": {"id": n}} for n in ("Out", "c")]
        + [{"data": {"source": u, "target": v}} for u, v in ("ab", "bc")]
    ),
}


def paths(G):
    levels = cluster_attributes(G)
    return {n: [data[key] for key in levels if key in data] for n, data in G.nodes(data=True)}


@pytest.mark.parametrize("text", NESTED.values(), ids=NESTED)
def test_every_format_gives_the_same_clusters(read_text, text):
    G = read_text(text)
    assert cluster_attributes(G) == ["cluster", "cluster_2"]
    assert paths(G) == {"a": ["Out"], "b": ["Out", "In"], "c": []}
    file = io.BytesIO()
    nx.write_graphml(G, file)
    assert paths(read_text(file.getvalue())) == paths(G)


def test_siblings_of_one_label_stay_apart_and_an_inherited_label_is_none(read_text):
    G = read_text("""graph { label=T; subgraph cluster_2 { label=x; a } subgraph cluster_1 {
        label=x; b } subgraph cluster_3 { label="x (2)"; c } subgraph cluster_db { d } }""")
    assert paths(G) == {"a": ["x"], "b": ["x (3)"], "c": ["x (2)"], "d": ["db"]}


def test_the_first_cluster_keeps_a_node_that_two_claim(read_text, caplog):
    G = read_text("graph { subgraph cluster_z { a } subgraph cluster_y { a -- b } }")
    assert paths(G) == {"a": ["z"], "b": ["y"]}
    assert "'a' in two clusters" in caplog.text


def test_the_files_own_attribute_is_not_overwritten(read_text):
    G = read_text("graph { subgraph cluster_x { a [cluster=7]; b } }")
    assert dict(G.nodes(data=True)) == {
        "a": {"cluster": "7", "subgraph": "x"},
        "b": {"subgraph": "x"},
    }
    assert cluster_attributes(G) == ["subgraph"]
    assert cluster_attributes(read_text("graph { a [cluster=7]; subgraph s { b } }")) == []


def test_a_group_with_an_edge_is_a_node_of_its_own_cluster(read_text):
    G = read_text("""<graphml><graph><node id="g"><graph><node id="a"/></graph></node>
        <node id="b"/><edge source="g" target="b"/></graph></graphml>""")
    assert paths(G) == {"g": ["g"], "a": ["g"], "b": []}


def test_nodes_that_hold_each_other_are_refused(read_text):
    with pytest.raises(nx.NetworkXError, match="nested more than"):
        read_text('<gexf><graph><node id="a" pid="b"/><node id="b" pid="a"/></graph></gexf>')
