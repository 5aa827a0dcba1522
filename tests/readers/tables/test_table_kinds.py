"""Tables that are not just two columns of ends: what else they hold, and what else they may be."""

import gzip
import io
import random
import sys

import networkx as nx
import pytest

from nx_almosttree._readers.options import ReadOptions
from nx_almosttree._readers.reading import read_structure
from nx_almosttree._readers.tables import row_splitting


def pairs(G):
    return sorted("".join(sorted(edge)) for edge in G.edges())


@pytest.mark.parametrize(
    "text",
    [
        "a binds b\nb blocks c\nc binds d\na binds c\n",
        "a pp b c\nb pd c\nc pp d\n",
        "a,b,c\nb,a,c\nc,a,b,d\nd,c\n",
        "a: b, c\nb: c\nc: d\n",
        "node,neighbours\na,\"['b', 'c']\"\nb,['c']\nc,['d']\nd,[]\n",
        "0,1,2\na,b,.5\nb,c,.5\nc,d,.5\na,c,.5\n",
        ",0,1\n7,a,b\n3,b,c\n4,c,d\n9,a,c\n",
        "V1\tV2\n1\ta\tb\n2\tb\tc\n3\tc\td\n4\ta\tc\n",
        "pmid,gene_a,gene_b\n7,a,b\n7,b,c\n8,c,d\n9,a,c\n",
        "id,who,whom\n1,a,b\n2,b,c\n3,c,d\n4,a,c\n",
        "| from | to |\n|---|---|\n| a | b |\n| b | c |\n| c | d |\n| a | c |\n",
        "km,fbus,tbus\n1,a,b\n1,b,c\n2,c,d\n1,a,c\n",
        ":START_ID,since,:END_ID\na,1,b\nb,1,c\nc,1,d\na,1,c\n",
    ],
)
@pytest.mark.parametrize("title", ["", "Ties of May\n\n"])
def test_each_kind_is_known_by_its_content(read_text, text, title):
    assert pairs(read_text(title + text)) == ["ab", "ac", "bc", "cd"]


@pytest.mark.parametrize(
    ("text", "advice", "options", "edges"),
    [
        (
            "a,likes,x\nb,likes,y\nc,likes,y\n",
            "source=1, target=3",
            {"source": 1, "target": 3},
            "ax by cy",
        ),
        ("a pp b .5\nb pp c .7\n", "source=1, target=3", {"source": 1, "target": 3}, "ab bc"),
        ("a,M\nb,F\nc,M\nd,F\n", "may be a node table", {"source": 1, "target": 2}, "Fb Fd Ma Mc"),
        ("7,1,2\n8,2,4\n9,4,1\n", "source=2, target=3", {"source": 2, "target": 3}, "12 14 24"),
        ("May,a,b\nMay,b,c\n", "source=2, target=3", {"source": 2, "target": 3}, "ab bc"),
        ("1 2 3\n2 4\n4 5 6\n", "format='adjlist'", {"format": "adjlist"}, "12 13 24 45 46"),
        (
            "from,to\na,b\nc\n",
            "'adjlist', header=True",
            {"format": "adjlist", "header": True},
            "ab",
        ),
        ("5 4\n1 2\n2 3\n3 4\n4 5\n", "numbers of nodes", {"header": True}, "12 23 34 45"),
    ],
)
def test_the_advice_on_a_doubt_leads_to_the_graph(read_text, text, advice, options, edges):
    with pytest.raises(nx.NetworkXError, match=advice):
        read_text(text)
    assert pairs(read_text(text, **options)) == edges.split()


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("Var1,Var2,Freq\na,b,1\na,c,0\n", "kept 1 edge whose 'Freq' is 0"),
        ("userId,movieId\n1,2\n2,2\n", "'2' under 'userId' and under 'movieId' for one node"),
        ('from,to,n\nAl,"Bo; Cy",1\nBo,Cy,1\n', "took 'Bo; Cy' for one node"),
        ("name,mentor\nAl,NA\nBo,Al\n", "took 'NA' for a node"),
        ("name,mentor\nBo,Al\nCy,Al\nAl,\n", "missing end, first of 'Al' on line 4"),
    ],
)
def test_a_likely_slip_is_noted(read_text, caplog, text, note):
    read_text(text)
    assert note in caplog.text


def test_cells_that_the_options_leave_over_are_noted(read_text, caplog):
    read_text("a,b,c\nb,c\n", source=1, target=2)
    assert "made no edges of the column 'column_3'" in caplog.text


@pytest.mark.parametrize(
    "text",
    [
        "id,name,parent_id\n1,Al,\n2,Bo,1.0\n3,Cy,2.0\n",
        "name\tmanager\tid\nAl\tNULL\t1\nBo\t1\t2\nCy\t2\t3\n",
    ],
)
def test_a_parent_column_makes_a_tree_of_named_nodes(read_text, text):
    G = read_text(text)
    assert dict(G.nodes(data="label")) == {"1": "Al", "2": "Bo", "3": "Cy"}
    assert pairs(G) == ["12", "23"]


def test_genes_of_one_symbol_stay_apart(read_text):
    headings = [
        f"{kind} Interactor {end}" for kind in ("Entrez Gene", "Official Symbol") for end in "AB"
    ]
    G = read_text("\t".join(headings) + "\n1\t2\tp53\tMDM2\n3\t2\tp53\tMDM2\n")
    assert dict(G.nodes(data="label")) == {"1": "p53", "2": "MDM2", "3": "p53"}


@pytest.mark.parametrize(
    ("sign", "cells", "values"),
    [
        (",", ["1", "-2", "NA"], [1, -2, None]),
        (";", ["1,5", "1.234,5", ""], [1.5, 1234.5, None]),
        (";", ["1,234"], [1.234]),
        ("\t", ["1,234.5", "1e3", "−2"], [1234.5, 1000.0, -2.0]),
        (",", ["007", "7"], ["007", "7"]),
        (",", ["NA", "EU", "1"], ["NA", "EU", "1"]),
    ],
)
def test_other_columns_are_attributes_with_numbers_as_numbers(read_text, sign, cells, values):
    rows = [("from", "to", "x")] + [(str(i), str(i + 1), cell) for i, cell in enumerate(cells)]
    found = [x for *_, x in read_text("\n".join(map(sign.join, rows))).edges(data="x")]
    assert (found, list(map(type, found))) == (values, list(map(type, values)))


def test_weights_and_dicts_need_no_header(read_text):
    assert read_text("a b 2.5\n").edges["a", "b"] == {"weight": 2.5}
    assert read_text("a b {'w': 2, 'c': 'red'}\n").edges["a", "b"] == {"w": 2, "c": "red"}


def test_gephis_types_and_the_option_give_directions(read_text):
    G = read_text("Source,Target,Type\nb,a,Directed\na,c,Undirected\n")
    assert list(G.edges(data="dir")) == [("b", "a", None), ("a", "c", "none")]
    assert type(read_text("a,b\nb,a\n", directed=True)) is nx.DiGraph


def test_simple_merges_edges_and_keeps_the_nodes_of_loops(read_text):
    text = "from,to,w\na,b,1\na,b,2\nb,a,3\nc,c,4\n"
    G = read_text(text, simple=True)
    assert (type(G), list(G), list(G.edges(data="w"))) == (nx.Graph, list("abc"), [("a", "b", 1)])
    assert list(read_text(text, simple=True, directed=True).edges(data="dir")) == [
        ("a", "b", "both")
    ]


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("edges", [40, 3000])
def test_the_graph_is_the_one_that_networkx_would_build(read_text, directed, edges):
    rng = random.Random(edges)
    rows = [(f"n{rng.randrange(300)}", f"n{rng.randrange(300)}", {"w": i}) for i in range(edges)]
    text = "from,to,w\n" + "".join(f"{u},{v},{data['w']}\n" for u, v, data in rows)
    G = read_text(text, directed=directed)
    expected = type(G)(rows)
    assert list(G.edges(data=True)) == list(expected.edges(data=True))
    assert (G.number_of_edges(), dict(G.degree)) == (edges, dict(expected.degree))
    indexed, _ = read_structure(io.BytesIO(text.encode()), "a", ReadOptions())
    assert list(indexed.edges()) == [row[:2] for row in rows]


@pytest.mark.parametrize("sign", ",\t ")
def test_splitting_in_bulk_gives_the_rows_of_splitting_by_line(monkeypatch, sign):
    rng = random.Random(sign)
    cells = ["a", "b", "7"] * 9 + ['"q"', '"x,\ty z"', '"s""t"', "", "\xa0c ", "#d", "%", "e{"]
    rows = (rng.choices(cells, k=rng.choice([2] * 30 + [0, 1, 3])) for _ in range(3000))
    text = "\n".join(map(sign.join, rows))
    found = []
    for rows_before in 1, len(text):
        monkeypatch.setattr(row_splitting, "_ROWS_BEFORE_BULK", rows_before)
        found.append(list(row_splitting.split_rows(text, sign, ("#", "%", "//"))))
    assert found[0] == found[1]


def test_a_sheet_is_read_as_a_table_is(read_text, workbook):
    rows = [["Ties"], [], [None, "To", "From", "kg"], [None, ' say "a"\t1', 7.0, 1.5]]
    data = workbook(notes=[["Read me"]], ties=rows)
    for G in read_text(data, "a.xlsx"), read_text(gzip.compress(data)):
        assert list(G.edges(data=True)) == [("7", 'say "a"\t1', {"kg": 1.5})]


def test_one_of_several_sheets_must_be_chosen(read_text, workbook):
    data = workbook(May=[["from", "to"], ["a", "b"]], June=[["from", "to"], ["b", "c"]])
    with pytest.raises(nx.NetworkXError, match="'May', 'June'; choose one with sheet="):
        read_text(data)
    with pytest.raises(nx.NetworkXError, match="no sheet 'July', only 'May', 'June'"):
        read_text(data, sheet="July")
    assert pairs(read_text(data, sheet="june")) == pairs(read_text(data, sheet=2)) == ["bc"]


def test_the_missing_extra_is_named(read_text, workbook, monkeypatch):
    data = workbook(sheet=[["a", "b"]])
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(nx.NetworkXError, match=r"nx-almosttree\[xlsx\]"):
        read_text(data)
