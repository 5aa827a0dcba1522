"""Edge tables as people save them give the graph of a clean file, or say why they cannot."""

import gzip
import io

import networkx as nx
import pytest

import nx_almosttree as nxa

CLEAN = "source,target\nZoë,Bo b\nBo b,Né\nNé,Zoë\n"
EDGES = [("Zoë", "Bo b"), ("Zoë", "Né"), ("Bo b", "Né")]


@pytest.fixture
def read(tmp_path):
    def read(content, name="t.csv", **options):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return nxa.read_graph(path, **options)

    return read


SAME_GRAPH = {
    "clean": CLEAN,
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "gzip": gzip.compress(CLEAN.encode()),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "excel's hint": "sep=:\n" + CLEAN.replace(",", ":"),
    "padding": CLEAN.replace(",", " ,\xa0 ").replace("\n", " \n "),
    "quotes and padding": '"source" , "target"\n "Zoë" , "Bo b" \n"Bo b",Né\nNé,"Zoë"\n',
    "blank rows": "\n,\n" + CLEAN.replace("\n", "\n\n , \n"),
    "comments": '# a 5" disk, from Zoë\n' + CLEAN.replace("\nNé", "\n# checked, twice, by Al\nNé"),
    "title": "Contacts in May,\n\n" + CLEAN,
    "capitals": CLEAN.replace("source,target", "SOURCE,Target"),
    "from and to": CLEAN.replace("source,target", "From,To"),
    "src and dst": CLEAN.replace("source,target", "src,dst"),
    "no header": CLEAN.removeprefix("source,target\n"),
    "columns anywhere": 'n,to,note,from\n1,Bo b,"x,\ny",Zoë\n2,Né,,Bo b\n3,Zoë,z,Né\n',
    "commented header": "# w,to,from\n1,Bo b,Zoë\n1,Né,Bo b\n1,Zoë,Né\n",
    "column headed #": "#,source,target\n1,Zoë,Bo b\n2,Bo b,Né\n3,Né,Zoë\n",
    "row numbers from R": '"","who","whom"\n"1","Zoë","Bo b"\n"2","Bo b",Né\n"3",Né,"Zoë"\n',
    "decimal commas": "Zoë;Bo b;1,5\nBo b;Né;2,5\nNé;Zoë;0,1\n",
    "dates from and to": "from,to,source,target\n1,2,Zoë,Bo b\n1,2,Bo b,Né\n1,2,Né,Zoë\n",
}


@pytest.mark.parametrize("content", SAME_GRAPH.values(), ids=SAME_GRAPH)
def test_a_saved_table_gives_the_clean_graph(read, caplog, content):
    G = read(content)
    assert (type(G), list(G.edges)) == (nx.Graph, EDGES)
    data = content if isinstance(content, bytes) else content.encode()
    assert list(nxa.read_graph(io.BytesIO(data)).edges) == EDGES
    assert all("read with format=" in message for message in caplog.messages)


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (CLEAN.encode("cp1252"), "Windows-1252, as in 'Zoë,Bo b'"),
        ("Exported,3 May\n" + CLEAN, "above the header on line 2"),
        (CLEAN.replace("\nNé", "\nsource,target\nNé"), "line 4, which repeats the header"),
        (CLEAN + "//server/a,Zoë\n", "could be an edge, first on line 5"),
        (CLEAN + "#Al,Zoë\n", "could be an edge, first on line 5"),
        ("Zoë,Bo b,kin\nBo b,Né,work\nNé,Zoë,kin\n", "first two columns"),
        ("who,whom,weight\nZoë,Bo b,1\nBo b,Né,2\nNé,Zoë,3\n", "header=True, source='who'"),
    ],
)
def test_what_is_assumed_is_noted(read, caplog, content, note):
    assert list(read(content).edges) == EDGES
    assert note in caplog.text


@pytest.mark.parametrize(
    ("name", "content", "edges", "note"),
    [
        ("t.edges", "Ann Bo\nCy Di\n", 2, "took line 1, 'Ann', 'Bo', for an edge"),
        ("t.edges", "4 3\n1 2\n2 3\n3 4\n", 4, "numbers of nodes and edges"),
        ("t.csv", "from,to\nBob,Al\nAl,bob\n", 2, "kept 'Bob' and 'bob' apart"),
        ("t.csv", "#tag,a\na,b\nb,c\n", 2, "could be an edge, first on line 1"),
    ],
)
def test_what_may_be_a_slip_is_noted(read, caplog, name, content, edges, note):
    assert read(content, name).number_of_edges() == edges
    assert note in caplog.text


def test_names_are_text(read):
    assert list(read("from,to\nNA,null\n007,7\n7.0,True\n")) == [
        *("NA", "null", "007", "7", "7.0", "True")
    ]


def test_every_row_is_an_edge(read):
    G = read("a,b\nb,a\na,a\n")
    assert type(G) is nx.MultiGraph
    assert sorted(G.edges()) == [("a", "a"), ("a", "b"), ("a", "b")]


@pytest.mark.parametrize(
    ("content", "edges"),
    [
        ("a b\nb  c\n", ["ab", "bc"]),
        ("a\tb\nb c\n", ["ab", "bc"]),
        ("% konect\na b 0.5\nb c\n", ["ab", "bc"]),
        ("a b # first\nb c\n", ["ab", "bc"]),
        ("a b {'w': 1, 'c': 'r'}\nb c {}\n", ["ab", "bc"]),
        ("1 2 3\n2 3 4\n3 4 1\n", ["12", "23", "34"]),
        ("a, b\nb, c\n", ["ab", "bc"]),
        ("Calls from May to June\nfrom to\na b\n", ["ab"]),
        ('"New York" b\nb "c # d"\n', [("New York", "b"), ("b", "c # d")]),
        ("New York\tb\nb\tLas Vegas\n", [("New York", "b"), ("b", "Las Vegas")]),
        ("#py #c\n#c #go\n", [("#py", "#c"), ("#c", "#go")]),
        ("P01 P02\nP03 P04\n", [("P01", "P02"), ("P03", "P04")]),
        ("node1 node2\nnode2 node3\n", [("node1", "node2"), ("node2", "node3")]),
    ],
)
@pytest.mark.parametrize("name", ["t.edgelist", "t.txt"])
def test_edge_lists(read, name, content, edges):
    assert list(read(content, name).edges) == list(map(tuple, edges))


@pytest.mark.parametrize(
    ("content", "doubt", "options", "first_edge"),
    [
        ("Ann,Bo\nCy,Di\n", "line 1: .*header=True; .*header=False", {"header": True}, "Cy Di"),
        ("Ann,Bo\nCy,Di\n", "header or an edge", {"header": False}, "Ann Bo"),
        (
            "Report,2024\nwho,whom\nAl,Bo\n",
            "header or an",
            {"source": "who", "target": "whom"},
            "Al Bo",
        ),
        ("u,v\na,b\n", "header or an edge", {"header": True}, "a b"),
        (
            "source,a\na,target\nsource,target\n",
            "line 3: .*like an edge",
            {"header": False},
            "source a",
        ),
        ("a;b,c\nd;e,f\n", "commas or by semicolons", {"delimiter": ";"}, "a b,c"),
        ("day,case,by\n1,x,y\n", "which of the columns", {"source": "BY", "target": "case"}, "y x"),
        ("day,case,by\n1,x,y\n", "source=..., target=...", {"source": 3, "target": 2}, "y x"),
        ("target,day,weight\nx,y,1\n", "which of the columns", {"source": 2, "target": 1}, "y x"),
        ("1,a,b\n2,b,c\n3,c,a\n", "number the rows", {"source": 2, "target": 3}, "a b"),
        ("1,2,3\n2,3\n", "line 2: .*one edge a row", {"source": 1, "target": 2}, "1 2"),
        ("to,to,from\na,b,c\n", "more than one", {"source": 3, "target": 1}, "c a"),
        ("a b\nb c\n", "delimiter=", {"delimiter": "space"}, "a b"),
        (
            "from,to\nИван,Пётр\n".encode("cp1251"),
            "line 2: .*encoding=",
            {"encoding": "cp1251"},
            "Иван Пётр",
        ),
    ],
)
def test_a_doubt_is_named_and_an_option_settles_it(read, content, doubt, options, first_edge):
    with pytest.raises(nx.NetworkXError, match=doubt):
        read(content)
    assert " ".join(next(iter(read(content, **options).edges))) == first_edge


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("t.csv", "from,to\na,b\nc\n", "line 3: expected the two ends"),
        ("t.csv", 'from,to\n"a\nb",c\nc,', "line 4: 'c' has no other end"),
        ("t.csv", "from,to\nSmith, J,b\n", "line 2: has 3 cells under a header of 2"),
        ("t.csv", 'from,to\na,"b\nc,d\n', "line 2: a quote is never closed"),
        ("t.csv", "from,to,day\na,b,1\nb,Charl", "line 3: is cut off"),
        pytest.param(
            "t.csv", "a,b\n" * 50 + "c\na,b\n", "line 51: expected the two", id="far down"
        ),
        ("t.csv", "from,to\n", "header but no edges"),
        ("t.csv", "# nothing, yet\n", "no edges"),
        ("t.edges", "a b\nNew York b\n", "line 2: has 3 cells where line 1 has 2"),
        ("t.edges", "(0, 0) (0, 1) {}\n", "line 1: has more than two names"),
        ("t.edges", "1 2\t0.5\n2 3\t0.7\n", "tabs or by spaces"),
        ("t.csv", "from,to\nZoë,a\n".encode() + "Zoë,b\n".encode("cp1252"), "line 3: is neither"),
    ],
)
def test_a_broken_table_is_refused(read, name, content, message):
    with pytest.raises(nx.NetworkXError, match=message):
        read(content, name)


def test_a_column_that_is_not_there_is_named(read):
    with pytest.raises(nx.NetworkXError, match="'who', 'target'; this row has 'source', 'tar"):
        read(CLEAN, source="who", target="target")
    with pytest.raises(nx.NetworkXError, match="has 2 columns"):
        read(CLEAN, source=1, target=3)
