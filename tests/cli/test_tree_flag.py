"""--tree, alone and beside the other constraints."""

import itertools
import json

import networkx as nx
import pytest

LINKS = "from,to\nA_1,a\nB,b\nC,c\nD,d\n"


def test_two_trees_give_the_best_tanglegram(run):
    run.save("left.nwk", "((A_1,B),(C,D));")
    run.save("right.csv", "id,parent\nr,\nx,r\ny,r\na,x\nc,x\nb,y\nd,y\n")
    words = "solve", run.save("g.csv", LINKS), "--tree", "left.nwk", "--tree", "right.csv"
    (record,) = run.records(*words)
    assert (record["nodes"], record["crossings"], record["is_optimal"]) == (8, 1, True)
    assert record["constraints"] == {"tree": ["left.nwk", "right.csv"]}
    run.save("best.json", json.dumps(record))
    assert run.records(*words, "--order", "best.json")[0]["order"] == record["order"]


def test_a_leaf_that_the_graph_lacks_is_added_and_sorted(run):
    run.save("t.nwk", "((D,B),(E,C));")
    words = "solve", run.save("g.csv", LINKS), "--tree", "t.nwk", "--sort-by", "label", "--json"
    out, err = run(*words)
    assert "t.nwk: adds 1 node with no edge: 'E'" in err
    assert [node for node in json.loads(out)["order"] if node in "BCDE"] == list("BDCE")


def test_a_dropped_node_does_not_come_back_as_a_leaf(run):
    words = "solve", run.save("g.csv", LINKS), "--tree", run.save("t.nwk", "((A_1,B),C);")
    assert sorted(run.records(*words, "--drop", "A_1")[0]["order"]) == list("BCDabcd")


def test_attributes_group_the_nodes_beside_a_tree(run):
    run.save("n.csv", "id,side\nA_1,L\nB,L\nC,L\nD,L\na,R\nb,R\nc,R\nd,R\n")
    words = "solve", run.save("g.csv", LINKS), "--nodes", "n.csv", "--group-by", "side", "--tree"
    (record,) = run.records(*words, run.save("t.nwk", "((B,D),C);"))
    groups = {frozenset(record["order"][g["start"] : g["stop"]]) for g in record["groups"]}
    assert groups == set(map(frozenset, ["abcd", "BD", "BCD", ["A_1", *"BCD"]]))
    assert "--tree and --group-by disagree" in run.refuses(*words, run.save("t.nwk", "(B,b);"))


@pytest.mark.parametrize(
    ("name", "tree", "message"),
    [
        ("t.nwk", "(x,y);", "none of its leaves"),
        ("t.nwk", "((B,C),B);", "2 leaves called 'B'"),
        ("t.csv", "from,to\nr,x\nr,y\nx,B\ny,B\n", "'B' has more than one parent"),
        ("t.g6", "Bw\n", "no root"),
    ],
)
def test_a_tree_that_does_not_fit_is_refused(run, name, tree, message):
    words = "solve", run.save("g.csv", LINKS), "--tree", run.save(name, tree)
    assert message in run(*words, status=1)[1]


def test_a_tree_of_a_thousand_levels(run):
    run.save("t.nwk", "(" * 1000 + "0" + "".join(f",{leaf})" for leaf in range(1, 1001)) + ";")
    G = nx.Graph([(0, 2), (1, 3), (0, 1000), (500, 700)])
    (record,) = run.records("solve", run.save("g.csv", G), "--tree", "t.nwk")
    places = sorted(range(1001), key=lambda place: int(record["order"][place]))
    spans = zip(itertools.accumulate(places, min), itertools.accumulate(places, max), strict=True)
    assert [last - first for first, last in spans] == list(range(1001))
    assert (record["crossings"], record["is_optimal"]) == (0, True)
