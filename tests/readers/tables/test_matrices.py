"""A matrix gives its graph however it is labelled and saved, and an edge list is no matrix."""

import random

import networkx as nx
import pytest

NAMES = ["Ash", "Bo b", "Zoë", "NA", "u", "v", "from", "to"]


def weights(G):
    return {(str(u), str(v)): weight for u, v, weight in G.edges(data="weight")}


@pytest.mark.parametrize("seed", range(60))
def test_any_saved_matrix_comes_back(read_text, workbook, seed):
    rng = random.Random(seed)
    size, directed, corner = rng.randint(4, 8), seed % 2 == 1, rng.choice(["", "name", None, False])
    G = nx.gnm_random_graph(size, size + 1, seed, directed)
    for *_, data in G.edges(data=True):
        data["weight"] = rng.choice([1, 2, -0.5, 12.25])
    names = list(range(1, size + 1)) if corner is False else NAMES[:size]
    rows = nx.to_numpy_array(G).tolist()
    if corner is not False:
        rows = [[name, *row] for name, row in zip(names, rows, strict=True)]
        rows.insert(0, names if corner is None else [corner, *names])
    rows = rng.choice([[], [["Ties in May"], []]]) + rows
    sign, point = rng.choice([",.", ";,", "\t.", "\t,"])
    lines = [sign.join(str(cell).replace(".", point) for cell in row) for row in rows]
    text = rng.choice(["\n", "\r\n", "\r", "\n\n"]).join(lines)
    files = [text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))]
    for data in files + ([workbook(sheet=rows)] if seed < 10 else []):
        H = read_text(data)
        assert (H.is_directed(), list(H)) == (directed, names)
        assert weights(H) == weights(nx.relabel_nodes(G, dict(enumerate(names))))


@pytest.mark.parametrize(
    ("text", "kind", "edges"),
    [
        (",a,b,c\na,1,,\nb,.5,1,\nc,0,.2,1\n", nx.Graph, "ab bc"),
        ("0\n1 0\n0 1 0\n0 0 1 0\n", nx.Graph, "12 23 34"),
        (",a,b,c\na,0,1,0\nb,0,0,1\nc,0,0,0\n", nx.DiGraph, "ab bc"),
        (",a,b,c\na,2,x,\nb,x,,\nc,,,\n", nx.Graph, "aa ab"),
        (",c,a,b\na,0,0,1\nb,1,1,0\nc,0,0,1\n", nx.Graph, "ab bc"),
        ("a,b,c\n0,1,0\n1,0,1\n0,1,0\n", nx.Graph, "ab bc"),
        ("a,0,1,0\nb,1,0,1\nc,0,1,0\n", nx.Graph, "ab bc"),
        ('"","V1","V2","V3"\n"a",0,1,0\n"b",1,0,1\n"c",0,1,0\n', nx.Graph, "ab bc"),
        (
            '"X1" "X2" "X3" "X4"\n"1" 0 1 0 0\n"2" 1 0 0 0\n"3" 0 0 0 1\n"4" 0 0 1 0',
            nx.Graph,
            "12 34",
        ),
        ("src,b,c,All\na,1,2,3\nb,0,1,1\nAll,1,3,4\n", nx.DiGraph, "ab ac bc"),
        ("site,p,q,r\na,4,0,0\nb,0,2,7\n", nx.Graph, "ap bq br"),
        ("0 1 5\n1 2 3\n2 0 4\n", nx.Graph, "01 02 12"),
        ("1 2 7 100\n2 3 8 101\n3 4 9 102\n1 4 7 103\n1 3 7 104\n", nx.Graph, "12 13 14 23 34"),
    ],
)
def test_kinds_of_matrix_and_their_lookalikes(read_text, text, kind, edges):
    G = read_text(text)
    assert (type(G), sorted(f"{u}{v}" for u, v in G.edges)) == (kind, edges.split())


def test_numbered_rows_and_columns_are_different_nodes(read_text):
    assert list(read_text("1,0,0,1\n0,1,0,0\n").edges) == [
        *[("row 1", "column 1"), ("row 1", "column 4"), ("row 2", "column 2")]
    ]


def test_the_threshold_is_on_the_magnitude(read_text, caplog):
    G = read_text("1,.4,-.7\n.4,1,.5\n-.7,.5,1\n", threshold=0.5)
    assert (len(G), weights(G)) == (3, {("1", "3"): -0.7, ("2", "3"): 0.5})
    assert read_text("from,to\na,b\n", threshold=2).number_of_edges() == 1
    assert "the threshold was not applied" in caplog.text


@pytest.mark.parametrize(
    ("text", "entries"),
    [
        ("5,2,3,4\n3,1,7,9\n2,2,6,1\n8,4,1,3\n", 16),
        ("name,age,height\nAl,31,180\nBo,45,172\nCy,28,165\n", 6),
        (".1,.2,.3\n.4,.5,.6\n", 6),
    ],
)
def test_the_advice_on_a_doubtful_matrix_leads_to_it(read_text, text, entries):
    with pytest.raises(nx.NetworkXError, match="format='matrix'"):
        read_text(text)
    assert read_text(text, format="matrix").number_of_edges() == entries


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",a,b,c\na,0,1,1\nb,1,0,1\nc,1", "line 4: this row of the matrix has 1 number, not 3"),
        (",a,b,c\na,0,1,1\nb,1,0,q\nc,1,1,0", "line 3: expected a number in the matrix"),
        (",a,a,c\na,0,1,1\na,1,0,1\nc,1,1,0", "two rows called 'a'"),
    ],
)
def test_a_broken_matrix_is_refused(read_text, text, message):
    with pytest.raises(nx.NetworkXError, match=message):
        read_text(text)


FLOWS = {("a", "b"): 12, ("a", "c"): 5, ("b", "a"): 7, ("b", "c"): 9, ("c", "a"): 3, ("c", "b"): 8}


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c,合計\na,0,12,5,17\nb,7,0,9,16\nc,3,8,0,11\n合計,10,20,14,44\n",
        "de,a,b,c,Salidas\na,-,12,5,17\nb,7,-,9,16\nc,3,8,-,11\nEntradas,10,20,14,\n",
        ",a,b,c,Summa\na,,12,5,17\nb,7,,9,16\nc,3,8,,11\n",
        ",a,b,c\na,,12,5\nb,7,,9\nc,3,8,\nRazem,10,20,14\n",
        ",Land,a,b,c\nLand,44,10,20,14\na,17,0,12,5\nb,16,7,0,9\nc,11,3,8,0\n",
        ",a,b,c,out,net\na,,12,5,17,-7\nb,7,,9,16,4\nc,3,8,,11,3\nin,10,20,14,,\nnet,-7,4,3,,\n",
        "Table 2,,,\n,To,,\nFrom,a,b,c\na,0,12,5\nb,7,0,9\nc,3,8,0\nSource: the census\nSee p. 3\n",
        "to,a,b,c\nfrom,,,\na,0,12,5\nb,7,0,9\nc,3,8,0\n",
        ",,N,N,S\n,,a,b,c\nN,a,0,12,5\n,b,7,0,9\nS,c,3,8,0\n",
        "code,town,a,b,c\n1,a,0,12,5\n2,b,7,0,9\n3,c,3,8,0\n",
        '"a" "b" "c"\n"a" NA 12 5\n"b" 7 NA 9\n"c" 3 8 NA\n',
    ],
)
def test_what_stands_round_a_matrix_is_no_node(read_text, text):
    G = read_text(text, "t.csv")
    assert (list(G), weights(G)) == (list("abc"), FLOWS)


@pytest.mark.parametrize(
    ("text", "nodes"),
    [
        (",a,b,c\na,,1,1\nb,1,,1\nc,1,1,\n", 3),
        (",a,b,c,d\na,,1,1,2\nb,1,,1,2\nc,1,1,,2\nd,2,2,2,\n", 4),
        (",a,b,c,d\na,0,1,2,3\nb,1,0,4,5\nc,2,4,0,6\nd,3,5,6,0\n", 4),
        (",a,b,z\na,0,1,2\nb,3,0,7\ny,1,4,0\n", 4),
        (",a,b,St Ives\na,0,1,2\nb,3,0,7\nSt. Ives (town),1,4,0\n", 4),
        (",a,b,c,Ives\na,0,1,2,1\nb,3,0,7,1\nc,1,1,0,1\nSt Ives,1,4,2,0\n", 4),
        (",a,b,c,NY\na,0,1,2,1\nb,1,0,7,4\nc,2,7,0,1\nNew York,1,4,1,0\n", 4),
        (",a,b,c,out\na,,NA,5,17\nb,7,,9,16\nc,3,8,,11\nin,10,20,14,\n", 3),
        (",ASH,ELM,FIR,Σ\nAsh,,12,5,17\nElm,7,,9,16\nFir,3,8,,11\n", 3),
        (",Al,Bob,Cy\nAl,0,1,2\nCy,5,6,0\nBobby,3,0,4\n", 3),
        (",AL,BR,CO\nAlby,0,1,2\nBrix,1,0,4\nCove,2,4,0\n", 3),
        (",p,q,r\na,1,0,0\nb,0,1,0\nc,0,0,1\n", 6),
        ("site,p,q,r,Σ\na,4,1,0,5\nb,0,2,7,9\nc,1,1,1,3\nΣ,5,4,8,17\n", 6),
    ],
)
def test_only_evidence_merges_or_removes_a_label(read_text, text, nodes):
    assert len(read_text(text)) == nodes


def test_a_matrix_is_symmetric_once_the_odd_cells_and_labels_are_gone(read_text):
    text = ",a,b,c,size\na,.,1,99,40\nb,1,.,2,70\nc,99,2,.,10\n"
    G = read_text(text, missing=[".", "99"], drop="size")
    assert (type(G), weights(G)) == (nx.Graph, {("a", "b"): 1, ("b", "c"): 2})
