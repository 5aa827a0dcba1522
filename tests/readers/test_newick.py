"""Newick trees, by the specification."""

import networkx as nx
import pytest


def test_names_lengths_comments_and_inner_labels(read_text):
    text = "[&R] ( ('it''s (a), b_c':1e-1, Homo_sapiens[x,(y]: 2 )apes:3,\n(c,d)95[&z]:.5 ) ;\n"
    G = read_text(text)
    assert list(G.edges(data="length")) == [
        ("node (1)", "apes", 3),
        ("node (1)", "node (5)", 0.5),
        ("apes", "it's (a), b_c", 0.1),
        ("apes", "Homo sapiens", 2),
        ("node (5)", "c", None),
        ("node (5)", "d", None),
    ]
    assert G.nodes["node (5)"] == {"label": "", "support": 95}


def test_nodes_with_one_name_or_none_stay_apart(read_text):
    G = read_text("(a,a,'a (2)',,'node (5)');")
    assert nx.is_arborescence(G)
    labels = [data.get("label", node) for node, data in G.nodes(data=True)]
    assert labels == ["", "a", "a", "a (2)", "", "node (5)"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("((a,b),\nc", r"line 2: is cut off: a \( is never closed"),
        ("((a,b),c)", "ends with a semicolon"),
        ("(a,b));", r"not valid Newick at '\);'"),
        ("(a,Homo sapiens);", "at 'sapiens.*quotes"),
        ("(a,'b);", "not valid Newick"),
        ("(a:x,b);", "length of a branch, found 'x'"),
        ("(a,b[);", r"\[ is never closed"),
        ("(a,b);\n(a,c);", "line 2: holds more than one tree"),
    ],
)
def test_a_bad_tree_is_refused(read_text, text, message):
    with pytest.raises(nx.NetworkXError, match=message):
        read_text(text, "a.nwk")


@pytest.mark.parametrize(
    "text",
    [
        "(a);(b)\n(b);(c)\n",
        "(x),a\nb,a\n",
        "(c) Acme\nfrom,to\na,b\nb,c\n",
        "(1, 2)\t(2, 3)\n(2, 3)\t(3, 3)\n",
    ],
)
def test_a_table_that_starts_with_a_parenthesis_is_no_tree(read_text, text):
    G = read_text(text)
    assert (type(G), len(G), G.number_of_edges()) == (nx.Graph, 3, 2)
