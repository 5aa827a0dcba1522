"""A node table or a list of names finds the graph's nodes, however either was saved."""

import datetime
import io

import networkx as nx
import pytest

from nx_almosttree._readers.clusters import cluster_attributes
from nx_almosttree._readers.messages import as_flags
from nx_almosttree._readers.options import ReadOptions
from nx_almosttree._readers.reading import add_node_table, read_order

CLEAN = "name,team,age\nZoë,NA,1.5\nBo b,red,NA\nCy,,30\n"
ATTRIBUTES = {"Zoë": ("NA", 1.5), "Bo b": ("red", None), "Cy": (None, 30)}


def stream(content):
    return io.BytesIO(content if isinstance(content, bytes) else content.encode())


def add(G, content, name="n.csv", **options):
    notes = add_node_table(G, stream(content), name, ReadOptions(**options))
    return [note.spelled(as_flags) for note in notes]


def teams_and_ages(G):
    return {node: (data.get("team"), data.get("age")) for node, data in G.nodes(data=True)}


SAME_TABLE = {
    "clean": CLEAN,
    "utf-16": CLEAN.encode("utf-16"),
    "cr": CLEAN.replace("\n", "\r"),
    "decomposed accent": CLEAN.replace("ë", "e\u0308"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "tabs": CLEAN.replace(",", "\t"),
    "title and blank rows": "Staff in May,,\n\n" + CLEAN.replace("\n", "\n,,\n"),
    "margin": "".join(f",{line}\n" for line in CLEAN.splitlines()),
    "commented header": "#" + CLEAN,
    "key last": "team,age,who\nNA,1.5,Zoë\nred,NA,Bo b\n,30,Cy\n",
    "pandas": ",name,team,age\n0,Zoë,NA,1.5\n1,Bo b,red,\n2,Cy,,30.0\n",
    "pandas index": CLEAN.removeprefix("name"),
    "R": '"team" "age"\n"Zoë" "NA" 1.5\n"Bo b" "red" NA\n"Cy" "" 30\n',
}


@pytest.mark.parametrize("content", SAME_TABLE.values(), ids=SAME_TABLE)
def test_a_saved_node_table_gives_the_same_attributes(content):
    G = nx.path_graph(["Zoë", "Bo b", "Cy"])
    assert all("by the column" in note for note in add(G, content, "n.txt"))
    assert teams_and_ages(G) == ATTRIBUTES


def test_the_encoding_of_the_graph_is_tried_only_after_utf8():
    for encoding in "utf-8", "cp1251":
        G = nx.path_graph(["Иван", "Пётр"])
        add(G, "id,age\nИван,3\nПётр,4\n".encode(encoding), encoding="cp1251")
        assert dict(G.nodes(data="age")) == {"Иван": 3, "Пётр": 4}


def test_rows_and_nodes_without_a_partner_are_noted():
    G = nx.path_graph(3)
    notes = add(G, "id,team\n7,a\n0,b\n1,b\n")
    assert dict(G.nodes(data="team")) == {0: "b", 1: "b", 2: None, 7: "a"}
    assert notes == ["adds 1 node with no edge: '7'", "has no row for 1 node: '2'"]


def test_nodes_are_found_by_label_and_ids_outrank_other_numbers():
    G = nx.path_graph(3)
    nx.set_node_attributes(G, dict(enumerate("abc")), "label")
    add(G, "name,rank\nc,0\nb,1\na,2\n")
    add(G, ",place,id,zip\n0,1,2,007\n1,2,0,010\n2,0,1,123\n")
    assert dict(G.nodes(data="rank")) == {0: 2, 1: 1, 2: 0}
    assert dict(G.nodes(data="zip")) == {2: "007", 0: "010", 1: "123"}


def test_gephis_label_column_is_the_label():
    G = nx.path_graph("12")
    add(G, "Id,Label\n1,Ann\n2,007\n")
    assert dict(G.nodes(data="label")) == {"1": "Ann", "2": "007"}


def test_a_table_without_a_header_numbers_its_columns():
    G = nx.path_graph("ab")
    assert "column_2" in add(G, "a,red\nb,blue\n")[0]
    assert dict(G.nodes(data="column_2")) == {"a": "red", "b": "blue"}


def test_the_sheet_of_nodes_is_found_beside_the_sheet_of_edges(workbook):
    G = nx.path_graph([1, 2])
    people = [["id", "born"], [1.0, datetime.datetime(1999, 5, 3)], [2, None]]
    add(G, workbook(ties=[["from", "to"], [1, 2], [2, 1]], people=people), "b.xlsx")
    assert dict(G.nodes(data="born")) == {1: "1999-05-03", 2: None}


def test_a_column_of_clusters_replaces_those_of_the_file(read_text):
    G = read_text("graph { subgraph cluster_x { subgraph cluster_y { a -- b } } }")
    add(G, "id,cluster\na,1\n")
    assert (cluster_attributes(G), G.nodes["a"]["cluster"], G.nodes["b"]) == ([], 1, {})


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id,x\nq,1\n", "n.csv: names none of the graph's nodes, such as 'a'"),
        ("id,x\na,1\nb,2\na,3\n", "line 4: repeats the node 'a' of line 2"),
        ("id,x\na,1\n,2\n", "line 3: the cell for the node's name is empty"),
        ("id,x\na,1\nb,2,3\n", "line 3: has 3 cells under a header of 2"),
        ("id,x\na,1\ntwin,2\n", "line 3: 'twin' is the label of several nodes"),
        ('{"a": 1}', "looks like json"),
    ],
)
def test_a_bad_node_table_changes_nothing(content, message):
    G = nx.path_graph("abc")
    nx.set_node_attributes(G, {"b": "twin", "c": "twin"}, "label")
    before = G.copy()
    with pytest.raises(nx.NetworkXError, match=message):
        add(G, content)
    assert nx.utils.graphs_equal(G, before)


@pytest.mark.parametrize(
    "content",
    [
        "Lee, Bo\n7\n#py\n",
        '"Lee, Bo",,\r\n,,\r\n"7",,\r\n#py,,'.encode("utf-16"),
        "# last week\nname\n Lee, Bo \n\n7\n#py\n",
        '"","x"\n"1","Lee, Bo"\n"2","7"\n"3","#py"\n',
        '"x"\n"1" "Lee, Bo"\n"2" "7"\n"3" "#py"\n',
        ',0\n0,"Lee, Bo"\n1,7.0\n2,#py\n',
        "The order for May\n\nLee, Bo\n7\n#py\n",
    ],
)
def test_a_saved_list_of_names_gives_the_same_order(content):
    G = nx.path_graph(["#py", 7, "other", "Lee, Bo"])
    assert read_order(G, stream(content), "o.txt", ReadOptions())[0] == ["Lee, Bo", 7, "#py"]


@pytest.mark.parametrize(
    ("content", "message"),
    [("x\na\nb\n", "line 1: 'x' is not a node"), ("a\nb\na\n", "line 3: repeats the node 'a'")],
)
def test_a_slip_in_a_list_of_names_is_named(content, message):
    with pytest.raises(nx.NetworkXError, match=message):
        read_order(nx.path_graph("ab"), stream(content), "o.txt", ReadOptions())


@pytest.mark.parametrize(
    ("nodes", "content", "options"),
    [
        ([1, 2, 3], "name,lobe\nx,a\ny,b\nz,c\n", {"key": "row"}),
        ([3, 1, 2], "Atlas of May\nname,lobe\nx,a\ny,b\nz,c\n", {"key": "row"}),
        (["2", "0"], "name,lobe\nx,a\ny,b\nz,c\n", {"key": "row"}),
        ([1, 2, 3], ",name,lobe\n0,x,a\n1,y,b\n2,z,c\n", {}),
        (["0", "1", "2"], '"","name","lobe"\n"1","x","a"\n"2","y","b"\n"3","z","c"\n', {}),
        ([1, 2, 3], "row,lobe\n3,c\n1,a\n2,b\n", {"key": "row"}),
        ([1, 2, 3], "id,lobe,bus\n1,c,3\n2,a,1\n3,b,2\n", {"key": "Bus"}),
        ([1, 2, 3], "id,lobe,bus\n1,c,3\n2,a,1\n3,b,2\n", {"key": "3"}),
        (["1.0", "2.0", "3.0"], "id,lobe\n1,a\n2,b\n3,c\n", {}),
    ],
)
def test_rows_reach_the_nodes_that_they_are_about(nodes, content, options):
    G = nx.path_graph(nodes)
    add(G, content, **options)
    assert [G.nodes[node]["lobe"] for node in sorted(G, key=float)] == list("abc")


@pytest.mark.parametrize("content", ["x,y,z\n", "x\ny\nz\n", "region\nx\ny\nz\n"])
def test_a_list_of_names_labels_numbered_nodes(content):
    G = nx.path_graph([1, 2, 3])
    add(G, content, key="row")
    assert dict(G.nodes(data="label")) == {1: "x", 2: "y", 3: "z"}


@pytest.mark.parametrize(
    ("content", "key", "message"),
    [
        ("id,lobe\n0,a\n1,b\n2,c\n", None, "column 'id' may not be the nodes'.*key='row'"),
        ("name,rank\nx,3\ny,1\nz,2\n", None, "column 'rank' may not be the nodes'"),
        ("name,team\nx,1\ny,1\nz,2\n", None, "column 'team' may not be the nodes'"),
        ("name,team\nx,a\ny,b\n", "row", "3 rows with any header, for 3 nodes"),
        ("name,team\nw,a\nx,a\ny,b\nz,b\n", "row", "cannot be matched by position"),
        ("id,team\n1,a\n", "who", "has no column 'who'"),
    ],
)
def test_a_key_in_doubt_is_refused(content, key, message):
    with pytest.raises(nx.NetworkXError, match=message):
        add(nx.path_graph([1, 2, 3]), content, key=key)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ('"id","ward"\n"a","Süd"\n"b",NA\n"c","Su\u0308d"\n', {}),
        ("id,ward\na,Süd\nb,#REF!\nc,Süd\n", {}),
        ("id,ward\na,Süd\nb,n.k.\nc,Süd\n", {"missing": ("n.k.",)}),
    ],
)
def test_a_missing_value_is_no_group_and_a_value_has_one_form(content, options):
    G = nx.path_graph("abc")
    add(G, content, **options)
    assert dict(G.nodes(data="ward")) == {"a": "Süd", "b": None, "c": "Süd"}
