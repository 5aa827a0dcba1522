"""A reading is said so that it can be repeated, advice works, and other text is not guessed at."""

import io
from pathlib import Path

import networkx as nx
import pytest

from nx_almosttree._readers.messages import Advice, BadFile
from nx_almosttree._readers.options import ReadOptions
from nx_almosttree._readers.reading import read_stream

CASES = {path.name: path.read_bytes() for path in (Path(__file__).parent / "cases").iterdir()}
del CASES["gephi.gdf"], CASES["graph.mmd"]
INFERRED = [
    "a,b\nb,c\n",
    "Ties of May\n\na b 2\nb c 3\n",
    ",,a,b\n,,b,c\n",
    "4 5\n1 2 7\n2 3 7\n3 4 7\n4 1 7\n1 3 7\n",
    ",0,1\n7,a,b\n3,b,c\n",
    "year;orig;dest\n1;a;b\n",
    "2019;2023;votes\na;a;9\na;b;1\n",
    "game,home,away,goals\n1,Ash,Elm,2\n2,Elm,Fir,0\n3,Fir,Ash,2\n",
    "id,parent\n1,NULL\n2,1\n",
    "1 0 0\n2 0 0\n3 1 2\n4 1 2\n",
    "Ties of May\n\na;0;0;2;3\nb;2;0;1;0\nc;0;0;0;3\nd;0;2;0;0\n",
    "gi|1 pp gi|2\ngi|2 pp gi|3\n",
    "a calls b\nb calls c\na calls b\n",
    'node,others\na,"b, c"\nb,c\nc,\n',
    ",a,b,c,Σ\na,0,1,5,6\nb,7,0,9,16\nc,3,8,0,11\n",
    "from,to\nZoë,Al\n".encode("cp1252"),
]


def notes_on(content, name="t.txt", **options):
    data = content if isinstance(content, bytes) else content.encode()
    return read_stream(io.BytesIO(data), name, ReadOptions(**options))[1]


@pytest.mark.parametrize("content", [*CASES.values(), *INFERRED], ids=[*CASES, *INFERRED])
def test_the_options_in_the_note_repeat_the_reading(read_text, content):
    reading, _ = notes_on(content, explain=content not in INFERRED or None)[0].parts
    G, again = read_text(content), read_text(content, **reading.options)
    assert (type(G), list(G), list(G.edges)) == (type(again), list(again), list(again.edges))


def test_the_note_has_the_evidence_the_keywords_and_the_first_edges(read_text, caplog):
    read_text("n;to_bus;from_bus\n1;a;b\n2;c;a\n")
    assert caplog.messages == [
        "t.txt: as these headings are customary for the ends, read with format='csv', "
        "delimiter=';', header=True, source='from_bus', target='to_bus'; "
        "its first edges are 'b' to 'a', 'a' to 'c'"
    ]


@pytest.mark.parametrize(
    ("content", "name"),
    [("From;To\na;b\n", "t.txt"), ("a b\nb c\n", "t.edges"), ("(a,b);", "t.txt")],
)
def test_what_the_file_says_itself_needs_no_note(content, name):
    assert notes_on(content, name) == []


@pytest.mark.parametrize(
    "text",
    [
        "[JUNCTIONS]\n;ID Elev\nj1 10\nj2 12\n[PIPES]\n;ID Node1 Node2\np1 j1 j2\n",
        "function mpc = case3\nmpc.bus = [\n" + "\t1\t3\t0\t0;\n" * 40 + "];\n",
        "shop@1.0.0 /srv/shop\n+-- alpha@2.1.0\n`-- beta@1.0.3\n",
        "shop v0.1.0\n├── alpha v2.1.0\n└── beta v1.0.3\n",
        "host = example\nport = 80\nuser = al\n",
        "name: shop\nneeds:\n  - alpha\n  - beta\n",
        "name: shop\nversion: 2\nauthor: Al\n",
        "alpha==1.0\nbeta==2.1\n",
        "Dear Al\nthe network that you asked for is in the other file\nwith thanks from Bo\n",
        "import sys\n\ndef main():\n    code = len(sys.argv)\n    return code\n",
        "com.a:app:1.0\n+- junit:junit:4.1\n|  \\- org.h:core:1.3\n",
        "[(1, 2), (2, 3)]\n",
        ">seq1\nACGT\n>seq2\nTTGA\n",
    ],
)
def test_text_that_is_no_table_is_refused_without_advice(read_text, text):
    with pytest.raises(BadFile, match=r"unknown format.*GraphML") as caught:
        read_text(text)
    assert caught.value.advice == ()


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("a:b\nb:c\n", [{"delimiter": ":"}]),
        ("Ann,Bo\nCy,Di\n", [{"header": True}, {"header": False}]),
        ("Ann,Bo,Ed\nCy,Di,Flo\n", [{"header": False}]),
        ("a pp b .5\nb pp c\nc\n", [{"format": "sif"}]),
    ],
)
def test_only_options_that_read_the_file_are_suggested(read_text, text, options):
    with pytest.raises(BadFile) as caught:
        read_text(text)
    offered = [advice.options for advice in caught.value.advice if isinstance(advice, Advice)]
    assert [one for one in offered if ... not in one.values()] == options


def test_a_named_format_is_not_guessed_at(edges_of):
    assert edges_of("a pp b\nb pp c\n", format="edgelist") == "a-pp b-pp"
    assert edges_of("graph LR\nLR --\n", format="edgelist") == "---LR LR-graph"


@pytest.mark.parametrize(
    "text",
    [
        "id,lobe\nL1,front\nR1,front\nL2,back\n",
        "name,size\na,120\nb,80\nc,300\n",
        "Al,1.5\nBo,2.25\nCy,1.5\n",
    ],
)
def test_a_table_of_nodes_is_no_graph(read_text, text):
    with pytest.raises(nx.NetworkXError, match="node table"):
        read_text(text)
