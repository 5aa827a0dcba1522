"""The table of positions."""

import csv
import io

import networkx as nx
import pytest
from picture_graphs import good_drawing, written

import nx_almosttree as nxa


def rows(G, drawing=None, **options):
    return list(csv.DictReader(io.StringIO(written(G, drawing, "csv", **options).decode())))


@pytest.mark.parametrize(
    ("style", "layout"),
    [("circle", nxa.circular_layout), ("blocks", nxa.block_layout), ("columns", nxa.column_layout)],
)
def test_it_lists_the_nodes_in_order_with_their_groups_and_the_layouts_positions(style, layout):
    G = nx.karate_club_graph()
    G.add_nodes_from([1, 2], team="Zürich")
    drawing = good_drawing(G, groups=["club", "team"])
    table, pos = rows(G, drawing, style=style), layout(G, drawing)
    assert list(table[0]) == ["node", "label", "position", "x", "y", "group", "group_2"]
    for position, (row, node) in enumerate(zip(table, drawing.order, strict=True)):
        assert (row["node"], row["position"]) == (str(node), str(position))
        assert (row["group"], row["group_2"]) == (
            G.nodes[node]["club"],
            G.nodes[node].get("team", ""),
        )
        assert [float(row["x"]), float(row["y"])] == pytest.approx(pos[node], abs=1e-8)


def test_no_name_is_a_formula():
    formulas, plain = ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1", " =1"], ['a,"b"\nc', -3, "x=1"]
    G = nx.path_graph(formulas + plain)
    table = rows(G, good_drawing(G, groups={v: v for v in G}, order=G))
    expected = [f"'{name}" for name in formulas] + list(map(str, plain))
    for column in "node", "label", "group":
        assert [row[column] for row in table] == expected
