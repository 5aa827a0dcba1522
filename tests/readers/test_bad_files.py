"""Whatever a file holds, reading it gives a graph or one clear line."""

import gzip
import io
import pickle
import random
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nx_almosttree as nxa
from nx_almosttree._readers import limits
from nx_almosttree._readers.formats import FORMATS
from nx_almosttree._readers.messages import BadFile

SAMPLE_FOLDER = Path(__file__).parent / "samples"
FILES = sorted([*SAMPLE_FOLDER.iterdir(), *SAMPLE_FOLDER.with_name("cases").iterdir()])
LAUGHS = '<!DOCTYPE g [<!ENTITY a "ha"><!ENTITY b "&a;&a;">]>\n<graphml>&b;</graphml>'
BAD = [
    ("a.txt", b"DL n=2\nformat = fullmatrix\ndata:\n0 1\n1 0\n", "UCINET DL.*Gephi"),
    ("a.md", b"```mermaid\nflowchart TD\n  A[x] --> B\n```\n", "Mermaid.*A --> B"),
    ("a.txt", b"A[x] --> B\nB --> C\n", r"line 1: 'A\[x\]' is more than a name"),
    ("a.txt", b"A -> B, C\nB -> C\n", "line 1: 'B, C' may be several names"),
    ("a.sif", b"a pp b\nb c\n", "line 2: a line of SIF"),
    ("a.gr", b"p tw 3 3\n1 2\n", "cut off after 1 of 3 edges"),
    ("a.gr", b"p tw 3 1\n1 4\n", "line 2: has an edge to 4"),
    ("a.txt", b"p cnf 3 1\n1 -2 0\n", "'cnf', not a graph"),
    (
        "a.mtx",
        b"%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 1\n",
        "2 values but has 1",
    ),
    ("a.mtx", b"%%MatrixMarket\n9999999 9999999 0\n", "line 2: has more nodes than the limit"),
    ("a.s6", b":~~~~~~~~", "more nodes than the limit"),
    ("a.adjlist", b"a 1\nb {}\nb 0\n", "line 2: is a multiline adjacency list"),
    ("a.json", b'{"name": "x", "children": 2}', "nor a list of links"),
    ("a.json", b'{"a": {"colour": 1}, "b": {"size": 2}}', "nor an object that lists each node"),
    ("a.csv", b"", "a.csv: is empty"),
    ("a.gml", b"\xef\xbb\xbf \n", "is empty"),
    ("a.gv", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
    ("a.txt", pickle.dumps(nx.path_graph(3)), "binary"),
    ("a.xlsx", b"PK\x03\x04\x14\0", "save the sheet as CSV"),
    ("a.csv.gz", gzip.compress(b"a,b\n" * 99)[:-9], "gzip data is cut off"),
    ("a.csv", "a,b\n".encode("utf-16")[:-1], "cut off, or not valid utf-16"),
    ("a.csv", b"graph { a -- b }", "looks like dot, not csv; use format='dot'"),
    ("a.gml", b"<graphml/>", "looks like graphml, not gml"),
    ("a.csv", b"<!DOCTYPE html>\n<p>Not found, sorry", "web page"),
    ("a.graphml", b"<svg/>", "outermost tag is 'svg'"),
    ("a.graphml", LAUGHS.encode(), "line 1: uses XML entities"),
    ("a.gexf", b'<!DOCTYPE g [<!ENTITY a SYSTEM "a.txt">]><gexf>&a;</gexf>', "XML entities"),
    ("a.graphml", b"<graphml>" + b"<graph>" * 9999, "nested more than 100"),
    ("a.graphml", b"<graphml>\n<graph>\n<node i", "line 3: is cut off"),
    ("a.graphml", b"<graphml><graph/>\n<graph/></graphml>", "line 2: holds more than one"),
    ("a.graphml", b"<graphml><graph><hyperedge/></graph></graphml>", "hyperedge"),
    ("a.gexf", b'<gexf><graph>\n<edge source="a" target="b"/></graph></gexf>', "2: has an edge"),
    ("a.gexf", b'<gexf><graph><node id="a"/><node id="a"/></graph></gexf>', "'a' twice"),
    ("a.gml", b"graph [" + b"a [" * 9999, "nested more than 100"),
    ("a.gml", b"graph [\nnode [ id 1 ]\n", "line 2: is cut off"),
    ("a.gml", b'graph [ a "\n"\n? ]', "line 3: is not valid GML: unexpected"),
    ("a.gml", b"graph [ edge [ source 1 target 2 ] ]", "undefined source 1"),
    ("a.json", b"[" * 99999, "nested too deeply"),
    ("a.json", b'{"nodes": [\n{"id": "a', "line 2: is cut off"),
    ("a.json", b'{"nodes": [], "links": [], "links": []}', "'links' twice"),
    ("a.json", b'{"nodes": [{"id": 5}], "links": [{"source": 0, "target": 5}]}', "edge to 0"),
    ("a.json", b'{"elements": []}', "not node-link JSON"),
    ("a.net", b"*Vertices 4000000000\n", "line 1: has more nodes than the limit of 5,000,000"),
    ("a.net", b"*Vertices 2\n*Edges\n1 3\n", "line 3: vertex 3 is not among"),
    ("a.net", b'*Vertices 3\n1 "a"\n', "cut off after 1 of 3"),
    ("a.net", b"*Vertices 2\n*Matrix\n0 1\n", "has 1 row, not 2"),
    ("a.net", b"1 2\n", r"no \*Vertices"),
    ("a.ged", b"0 HEAD\n1 CHAR UTF-8\n0 @I1@ INDI\n", "is cut off"),
    ("a.ged", b"0 HEAD\nNAME Al\n0 TRLR\n", "line 2: expected a level"),
    ("a.txt", b"#NEXUS\nbegin trees;\n", "is NEXUS"),
    ("a.g6", b"~~~~~~~~??", "does not fit the nodes"),
    ("a.g6", b"Bw\nBw\n", "line 2: holds more than one"),
]


@pytest.mark.parametrize(("name", "data", "message"), BAD, ids=[row[2] for row in BAD])
def test_a_bad_file_is_named_with_its_cause(tmp_path, name, data, message):
    (tmp_path / name).write_bytes(data)
    with pytest.raises(nx.NetworkXError, match=message) as caught:
        nxa.read_graph(tmp_path / name)
    assert str(caught.value).startswith(str(tmp_path / name))
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


@pytest.mark.parametrize("limit", ["MAX_NODES", "MAX_EDGES", "MAX_BYTES"])
@pytest.mark.parametrize("suffix", ["csv", "gexf", "gml", "graphml", "gv", "json", "net"])
def test_every_format_keeps_to_the_limits(monkeypatch, limit, suffix):
    data = gzip.compress((SAMPLE_FOLDER / f"friends.{suffix}").read_bytes())
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(nx.NetworkXError, match="than the limit"):
        nxa.read_graph(io.BytesIO(data))


@pytest.mark.parametrize(
    "data",
    [
        b'{"nodes": [{"id": 1}, {"id": [2, {"a": "],"}]}, 3, not JSON',
        b'<graphml><node id="1"/><node id="2"/><node id="3"/> & not XML',
        b"graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] ? not GML",
    ],
)
def test_the_nodes_are_counted_before_the_file_is_parsed(monkeypatch, data):
    monkeypatch.setattr(limits, "MAX_NODES", 2)
    with pytest.raises(nx.NetworkXError, match="more nodes than the limit"):
        nxa.read_graph(io.BytesIO(data))


@pytest.mark.parametrize(
    "text",
    [
        '<graphml><key id="k"><default>x</default></key><graph>{}</graph></graphml>',
        '<gexf><graph><attributes class="node"><attribute id="k"><default>x</default></attribute>'
        "</attributes>{}</graph></gexf>",
    ],
)
def test_defaults_are_not_copied_beyond_the_limit(monkeypatch, caplog, read_text, text):
    monkeypatch.setattr(limits, "MAX_COPIES", 1)
    assert dict(read_text(text.format('<node id="a"/>')).nodes) == {"a": {"k": "x"}}
    G = read_text(text.format('<node id="a"/><node id="b"/>'))
    assert dict(G.nodes) == {"a": {}, "b": {}}
    assert "left out the defaults" in caplog.text


def test_the_size_limit_holds_after_unzipping(monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 2**20)
    with pytest.raises(nx.NetworkXError, match="limit of 1 MiB"):
        nxa.read_graph(io.BytesIO(gzip.compress(b" " * 2**21)))


def assert_graph_or_one_line(data, name, format=None):
    file = io.BytesIO(data)
    file.name = name
    try:
        outcome = nxa.read_graph(file, format)
    except BadFile as error:
        outcome = str(error)
    if not isinstance(outcome, nx.Graph):
        assert outcome.startswith(name)
        assert "\n" not in outcome
        assert len(outcome) < 700


PIECES = (
    [bytes([byte]) for byte in b"\"',;\t \n#%*[]{}<>/=-019ae\\&\xff\0"]
    + [b"", b"null", b"[]", b"id", b"source", b"label", b"node", b"1e9", b"9" * 5000, b"*Matrix\n"]
    + [b" -> ", b": ", b"\n#\n", b"p e 2 1\n", b"0,1", b"from,to\n", b"parent"]
)


@pytest.mark.parametrize("sample", FILES, ids=lambda path: path.name)
def test_a_damaged_file_raises_only_our_error(sample):
    rng = random.Random(sample.name)
    for _ in range(25 if sample.suffix in (".gv", ".dot") else 120):
        data = sample.read_bytes()
        for _ in range(rng.randint(1, 4)):
            start = rng.randint(0, len(data))
            data = data[:start] + rng.choice(PIECES) + data[start + rng.randint(0, 9) :]
        assert_graph_or_one_line(data, rng.choice([sample.name, "a"]))


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(st.binary(max_size=40) | st.lists(st.sampled_from(PIECES), max_size=25).map(b"".join))
def test_any_bytes_raise_only_our_error(data):
    for name in "a", "a.csv", "a.edges":
        assert_graph_or_one_line(data, name)
    for format in FORMATS.keys() - {"dot"}:
        assert_graph_or_one_line(data, "a", format)


@pytest.mark.parametrize("suffix", ["gexf", "gml", "graphml", "gv", "json"])
def test_a_file_with_an_end_mark_is_refused_wherever_it_is_cut(suffix):
    data = (SAMPLE_FOLDER / f"friends.{suffix}").read_bytes().rstrip()
    for length in range(1, len(data), 3):
        file = io.BytesIO(data[:length])
        file.name = f"a.{suffix}"
        with pytest.raises(BadFile):
            nxa.read_graph(file)


NAMES = st.text("ab7 ,;\t\"'#%é\n{}", min_size=1, max_size=5).filter(lambda s: s == s.strip())


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(st.lists(st.tuples(NAMES, NAMES), min_size=1, max_size=5), st.sampled_from(",;\t"))
def test_any_quoted_names_under_a_header_come_back(edges, delimiter):
    rows = [["from", "to"]] + [['"' + end.replace('"', '""') + '"' for end in e] for e in edges]
    G = nxa.read_graph(io.BytesIO("\n".join(map(delimiter.join, rows)).encode()))
    assert sorted(map(sorted, G.edges())) == sorted(map(sorted, edges))
