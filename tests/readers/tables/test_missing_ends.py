"""A cell with no value makes no hub, and tables of families and outbreaks give their edges."""

import networkx as nx
import pytest


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("from,to\nNULL,c1\nc1,c2\nNULL,c3\n", "c1-c2 c3"),
        ("from,to\n1,2\nNaN,3\n2,\\N\n", "1-2 3"),
        ("source,target\nAl,Bo\nN/A,Cy\n<NA>,Di\n", "Al-Bo Cy Di"),
        ('"from","to"\n"Al","Bo"\nNA,"Cy"\n', "Al-Bo Cy"),
        ('"from" "to"\n"1" "Al" "Bo"\n"2" NA "Cy"\n', "Al-Bo Cy"),
        ("from,to\nAl,Bo\n,Cy\nDi,\n", "Al-Bo Cy Di"),
        ("case,infector\nAl,Unknown\nBo,Al\nCy,unknown\nDi,?\n", "Al-Bo Cy Di"),
        ("infector,infectee,day\n-,Al,1\nAl,Bo,2\n-,Cy,2\n", "Al-Bo Cy"),
        ("case_id,age,infector\na,5,NA\nb,7,a\nc,5,x\nd,9,y\n", "a-b c-x d-y"),
        ("id,sire,dam\n1,0,\n2,.,.\n3,1,2\n", "1-3 2-3"),
        ("who,age,mentor\nAl,5,\nBo,7,Al\nCy,5,Bo\n", "Al-Bo Bo-Cy"),
        ("id,parent\n1,-1\n2,1\n3,-1\n", "1-2 3"),
        ("id,parent\n1,0\n2,0\n3,1\n", "1-3 2"),
        ('[{"id": 1, "parent": 0}, {"id": 2, "parent": 0}, {"id": 3, "parent": 1.0}]', "1-3 2"),
        ("id,parent\n0,\n1,0\n2,0\n", "0-1 0-2"),
        ("id,parent\nNA,\nUS,NA\nCA,NA\n", "CA-NA NA-US"),
        ("from,to\n1,2.0\n2,\n3,1.0\n", "1-2 1-3"),
        ("from,to\n1,2\n2.0,3.0\n", "1-2 2-3"),
        ("from,to\n1,1.0\n1.0,1.1\n", "1-1.0 1.0-1.1"),
        ("id;infected_by\na;\nb;\nc;a, b\nd;c|b\n", "a-c b-c b-d c-d"),
        ('name,boss\n"Roe, Al",\nBo,"Roe, Al"\nAl,Bo\n', "Al-Bo Bo-Roe, Al"),
    ],
)
def test_where_it_is_sure_an_end_is_missing(edges_of, text, edges):
    assert edges_of(text) == edges


@pytest.mark.parametrize(
    ("text", "word", "edges"),
    [
        ("from,to\nNA,EU\nEU,AS\nNA,AF\n", "NA", "AS-EU AF"),
        ("from,to\nUnknown,c1\nc1,c2\nUnknown,c3\n", "Unknown", "c1-c2 c3"),
        ("parent,child\n0,1\n0,2\n1,3\n", "0", "1-3 2"),
        ("from,to\n-1,1\n1,2\n-1,3\n", "-1", "1-2 3"),
        ("from,to\n0,Al\nAl,Bo\n0,Cy\n", "0", "Al-Bo Cy"),
    ],
)
def test_where_it_may_be_a_name_a_note_offers_the_option(
    read_text, edges_of, caplog, text, word, edges
):
    assert word in read_text(text)
    assert f"use missing={word!r}" in caplog.text
    assert edges_of(text, missing=word) == edges


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("from,to\nNA,c1\nc1,c2\nNA,c3\n", "NA"),
        ('"from","to"\nNA,"US"\n"US","DE"\n', "NA"),
        ("id,parent\n1,0\n2,0\n3,1\n", "0"),
        ('[{"id": "US", "parent": "NA"}, {"id": "CA", "parent": "NA"}]', "NA"),
    ],
)
def test_the_empty_word_keeps_a_node_that_is_spelled_like_none(read_text, caplog, text, word):
    assert word not in read_text(text)
    assert f"missing=[{word!r}]" in caplog.text
    assert word in read_text(text, missing="")


def test_the_advice_on_a_lone_end_keeps_the_words_that_were_inferred(read_text, edges_of):
    text = "from,to\nNULL,c1\nc1,c2\nc2,c3\nc4,"
    with pytest.raises(nx.NetworkXError, match=r"missing=\['', 'NULL'\]"):
        read_text(text)
    assert edges_of(text, missing=["", "NULL"]) == "c1-c2 c2-c3 c4"


FAMILY = [("1", "", ""), ("2", "", ""), ("3", "1", "2"), ("4", "", ""), ("5", "3", "4")]


@pytest.mark.parametrize("none", ["0", "NA", "Unknown", ""])
@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("id,father,mother", "{0},{1},{2}"),
        ("Dam;Sire;Sex;Animal", "{2};{1};1;{0}"),
        ("famid\tid\tname\tFather ID\tMother ID", "1\t{0}\tP{0}\t{1}\t{2}"),
        ("#FID,IID,PAT,MAT,SEX", "7,{0},{1},{2},2"),
        ("Nr;Vater;Mutter;Geschlecht", "{0};{1};{2};w"),
        ("Our herd\n\nid,sire,dam,born", "{0},{1},{2},200{0}"),
    ],
)
def test_a_pedigree_has_an_edge_from_each_parent(read_text, header, form, none):
    rows = [form.format(*(name or none for name in row)) for row in FAMILY]
    G = read_text("\n".join([header, *rows, ""]), directed=True)
    assert (sorted(G), sorted(map("".join, G.edges))) == (list("12345"), ["13", "23", "35", "45"])


def test_plinks_families_may_number_their_members_alike(read_text):
    rows = ["1 0 0 1 -9", "2 0 0 2 -9", "3 1 2 1 -9"]
    G = read_text("".join(f"{family} {row}\n" for family in "AB" for row in rows), "t.fam")
    assert sorted(map(sorted, nx.connected_components(G))) == [
        *[["A 1", "A 2", "A 3"], ["B 1", "B 2", "B 3"]]
    ]


def test_the_other_columns_describe_the_children(read_text):
    G = read_text("child,mother,father,sex\nCy,Bo,Al,m\nDi,Bo,,f\n")
    assert dict(G.nodes(data="sex")) == {"Al": None, "Bo": None, "Cy": "m", "Di": "f"}
    assert [G.edges["Cy", parent]["role"] for parent in ("Al", "Bo")] == ["father", "mother"]


def test_any_columns_can_be_sources(edges_of):
    text = "paper,first,second\np,Al,Bo\nq,Bo,x\n"
    assert edges_of(text, source=["first", 3], target="paper", missing="x") == "Al-p Bo-p Bo-q"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,to\na,b\n#REF!,c\n", "line 3: .* error '#REF!' in place of a node"),
        ("id,father,mother\n", "has a header but no edges"),
        ("from;to\na;#BEZUG!\n", "missing='#BEZUG!'"),
        ("from,to\na,b\nb,c\nSource: our survey,\n", "line 4: .* may be a remark"),
    ],
)
def test_what_is_neither_a_name_nor_missing_is_refused(read_text, text, message):
    with pytest.raises(nx.NetworkXError, match=message):
        read_text(text)
