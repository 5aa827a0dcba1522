"""DOT means what it means to Graphviz, whether that is the system's or the wheel's."""

import io
import json
import shutil
import sys

import networkx as nx
import pytest

import nx_almosttree as nxa
from nx_almosttree._readers.options import ReadOptions
from nx_almosttree._readers.reading import read_stream


@pytest.fixture(autouse=True, params=["PATH", "wheel"])
def graphviz(request, monkeypatch):
    if request.param == "wheel":
        monkeypatch.setenv("PATH", "")
    elif not shutil.which("gvpr"):
        pytest.skip("no Graphviz on the PATH")


def read(text):
    return nxa.read_graph(io.BytesIO(text if isinstance(text, bytes) else text.encode()), "dot")


def test_clusters_ports_and_groups_keep_their_edges():
    G = read("digraph { subgraph cluster_x { a -> b:p } {a b} -> c -> a; a -> b }")
    assert type(G) is nx.MultiDiGraph
    assert sorted(map("".join, G.edges())) == ["ab", "ab", "ac", "bc", "ca"]
    assert read("strict graph { a -- b; b -- a }").number_of_edges() == 1


def test_braces_in_strings_and_comments_do_not_end_the_graph():
    assert list(read('graph { "}" /* } */ -- <}<b>"> // }\n # "\n }; // done')) == ["}", '}<b>"']


def test_defaults_apply_from_where_they_are_set():
    G = read("graph T { bgcolor=ivory; a; node [shape=box]; edge [color=red]; a -- b }")
    assert dict(G.nodes(data=True)) == {"a": {}, "b": {"shape": "box"}}
    assert G.edges["a", "b"] == {"color": "red"}
    assert G.graph == {"bgcolor": "ivory", "name": "T"}


def test_odd_names_are_kept():
    G = read(r'graph { "%3" -- "%a" -- "x:y" -- "say \"hi\"" -- 007 -- 7 -- "" -- "a=<b" }')
    assert list(G) == ["%3", "%a", "x:y", 'say "hi"', "007", "7", "", "a=<b"]


@pytest.mark.parametrize(
    ("attributes", "label"),
    [
        (r'label="\N of \G\lnext\l"', "a of T\nnext"),
        (r'label="C:\\new &amp; &#233; &copy=1"', "C:\\new & é &copy=1"),
        ('label=""', ""),
        ('label="<b>x</b>"', "<b>x</b>"),
        ("label=<<b>x</b> &lt;<br/>y>", "x <\ny"),
        ("label=<<table><tr><td>p</td><td>q</td></tr><tr><td>r</td></tr></table>>", "p q\nr"),
        (r'shape=record, label="<f0> p|{q\|r|<f1>}"', "p | q|r"),
    ],
)
def test_a_label_is_the_text_that_graphviz_shows(attributes, label):
    G = read(f"graph T {{ a [{attributes}]; b }}")
    assert dict(G.nodes(data="label")) == {"a": label, "b": None}


def test_a_record_keeps_its_compartments():
    G = read(r'graph { a [shape=record, label="{p|q\lr\l|{|s}}"] }')
    assert G.nodes["a"]["label"] == "p\nq\nr\ns"
    assert json.loads(G.nodes["a"]["compartments"]) == [["p", "q\nr", ["", "s"]]]


def test_clusters_are_found_at_any_depth():
    G = read("graph { subgraph cluster_a { x; { subgraph cluster_1 { label=b; y } } } }")
    assert dict(G.nodes) == {"x": {"cluster": "a"}, "y": {"cluster": "a", "cluster_2": "b"}}


def test_invisible_edges_go_before_parallel_ones_are_merged():
    text = b'graph { a -- b [style="bold,invis"]; a -- b; b -- c [style=invis] }'
    G, notes = read_stream(io.BytesIO(text), "a", ReadOptions(visible_only=True, simple=True))
    assert (list(G), list(G.edges(data=True))) == (["a", "b", "c"], [("a", "b", {})])
    assert [note.parts for note in notes] == [("left out 2 invisible edges (style=invis)",)]
    assert read(text).number_of_edges() == 3


@pytest.mark.parametrize(
    "defaults",
    [f"tooltip={'x' * 9000}", ",".join(f"a{i}=x" for i in range(400)), r'label="\G\G\G"'],
    ids=["long", "many", "names"],
)
def test_defaults_cannot_grow_without_bound(monkeypatch, defaults):
    monkeypatch.setattr("nx_almosttree._readers.dot.gvpr._BASE_LISTING", 2**16)
    nodes = " ".join(map(str, range(500)))
    with pytest.raises(nx.NetworkXError, match="grows beyond the limit"):
        read(f"graph {'g' * 99} {{ node [{defaults}]; {nodes} }}")


def test_an_edge_label_may_name_the_ends():
    assert read(r'digraph { a -> b [label="\T \H \E"] }').edges["a", "b"]["label"] == "a b a->b"


def test_a_declared_charset_needs_no_note(caplog):
    assert list(read('graph { charset=latin1; "àéîõü" }'.encode("latin-1"))) == ["àéîõü"]
    assert not caplog.messages


def test_a_warning_from_graphviz_is_passed_on(caplog):
    assert list(read("graph { 1a -- b }")) == ["1", "a", "b"]
    assert "badly delimited number '1a'" in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("graph {\n a -> b\n}", "line 2: is not valid DOT: syntax error near '->'"),
        ("graph {\n a -- b\n", "line 2: is cut off"),
        ('graph {\n a -- "b }', "line 2: is cut off"),
        ("graph { a } b -- c", "is not valid DOT"),
        ("graph { a } /* b", "text after the graph"),
        ("graph { a } graph { b }", "more than one graph"),
        ("// nothing", "holds no graph"),
        pytest.param("graph {" + "{" * 50_000 + "}" * 50_001, "nested too deeply", id="deep"),
    ],
)
def test_bad_dot_is_refused(text, message):
    with pytest.raises(nx.NetworkXError, match=message):
        read(text)


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere only the time is limited")
def test_a_small_file_of_a_hundred_million_edges_is_stopped(monkeypatch):
    monkeypatch.setattr("nx_almosttree._readers.dot.gvpr._BASE_MEMORY", 2**25)
    group = " ".join(map(str, range(10_000)))
    with pytest.raises(nx.NetworkXError, match="needed more than"):
        read(f"digraph {{ {{{group}}} -> {{{group}}} }}")
