"""The options that keep part of a graph work in any format."""

import networkx as nx
import pytest

SAME_GRAPH = [
    "from,to,weight\na,b,3\nb,c,-2\nc,d,0.5\n",
    "Source,Target,Weight\na,b,3\nb,c,-2\nc,d,0.5\n",
    ",a,b,c,d\na,0,3,0,0\nb,3,0,-2,0\nc,0,-2,0,.5\nd,0,0,.5,0\n",
    'graph { a -- b [weight=3]; b -- c [weight="-2"]; c -- d [weight=0.5] }',
]


@pytest.mark.parametrize("text", SAME_GRAPH)
@pytest.mark.parametrize(
    ("options", "edges"),
    [
        ({"threshold": 2}, "a-b b-c d"),
        ({"strongest": 1}, "a-b c d"),
        ({"strongest": 9, "threshold": 3}, "a-b c d"),
        ({"drop": "b"}, "c-d a"),
        ({"drop": ["a"], "strongest": 1}, "b-c d"),
        ({"missing": "c"}, "a-b d"),
    ],
)
def test_each_option_keeps_the_same_part(edges_of, text, options, edges):
    assert edges_of(text, **options) == edges


def test_another_attribute_can_be_the_weight_and_an_edge_without_it_weighs_one(edges_of):
    text = "from,to,weight,kg\na,b,9,.5\na,b,1,\nb,c,1,4\n"
    assert edges_of(text, threshold=1, weight="kg") == "a-b b-c"


def test_a_node_is_dropped_by_id_or_else_by_label(edges_of, caplog):
    text = "graph { a [label=b]; b; c [label=Cy]; a -- b -- c -- d }"
    assert edges_of(text, drop=["b", "Cy", "Zed"]) == "a d"
    assert "no node 'Zed' to drop" in caplog.text


def test_a_tie_at_the_cut_is_noted(edges_of, caplog):
    assert edges_of("from,to,weight\na,b,1\nb,c,1\n", strongest=1) == "a-b c"
    assert "left out 1 edge as heavy as" in caplog.text


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"strongest": 1}, "no edge has the attribute 'weight'.*one of 'kind'"),
        ({"threshold": 1, "weight": "kg"}, "no edge has the attribute 'kg'"),
        ({"threshold": 1, "weight": "kind"}, "the edge 'a', 'b' has the weight 'kin'"),
    ],
)
def test_a_choice_by_weight_needs_weights(read_text, options, message):
    with pytest.raises(nx.NetworkXError, match=message):
        read_text("from,to,kind\na,b,kin\n", **options)
