"""The numbers, drawings and pictures of real igraph graphs."""

import pickle
import subprocess
import sys
import xml.etree.ElementTree as ET

import igraph
import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure
from oracle import crossing_pairs
from rendered import SVG, to_svg

import igraph_bridge
import nx_almosttree as nxa
from nx_almosttree._pictures.settings import PictureOptions
from nx_almosttree._registry import edge_attributes, index_graph

NUMBERS = [
    "one_page_crossing_number",
    "two_page_crossing_number",
    "one_page_crossed_edge_number",
    "two_page_crossed_edge_number",
]
K33 = [(u, v) for u in range(3) for v in range(3, 6)]
MESSY = [*K33, (3, 0), (1, 4), (2, 2), (5, 6)]


def messy_graph(directed=True):
    """It has loops, parallel edges, a lone vertex, and missing, repeated and integer names."""
    names = ["a", "a", None, 0, 7, "<b>", "x:y", "lone"]
    return igraph.Graph(n=8, edges=MESSY, directed=directed, vertex_attrs={"name": names})


def texts_in(picture):
    return sorted(text.text for text in ET.fromstring(to_svg(picture.source)).iter(SVG + "text"))


@pytest.mark.parametrize("number", NUMBERS)
def test_the_numbers_agree_between_the_libraries(number):
    for g, G in [
        (igraph.Graph.Famous("Petersen"), nx.petersen_graph()),
        (messy_graph(), nx.MultiDiGraph(MESSY)),
        (messy_graph(directed=False), nx.MultiGraph(MESSY)),
    ]:
        assert getattr(igraph_bridge, number)(g) == getattr(nxa, number)(G) > 0
    assert getattr(nxa, number)(igraph.Graph()) == 0


@pytest.mark.parametrize("pages", [1, 2])
def test_a_drawing_goes_by_index_and_leaves_the_graph_alone(pages):
    g = messy_graph()
    before = pickle.dumps(g)
    drawing = igraph_bridge.book_drawing(g, pages)
    igraph_bridge.to_graphviz(g, drawing)
    assert sorted(drawing.order) == list(range(8))
    assert list(drawing.page_of) == list(range(len(MESSY)))
    assert len(crossing_pairs(drawing.order, MESSY, drawing.page_of)) == drawing.crossings
    assert pickle.dumps(g) == before


def test_no_networkx_graph_is_built_on_the_way_to_the_solver(monkeypatch):
    monkeypatch.delattr(nx.Graph, "add_edge")
    monkeypatch.delattr(nx.Graph, "add_edges_from")
    monkeypatch.delattr(nx.Graph, "add_nodes_from")
    assert igraph_bridge.book_drawing(igraph.Graph(K33)).crossings == 3


def test_igraph_plot_shows_the_optimal_order():
    g = igraph.Graph.Famous("Petersen")
    ax = Figure().subplots()
    artist = igraph.plot(g, layout=igraph_bridge.layout(g), target=ax)
    x, y = np.asarray(artist.get_vertices().get_offsets()).T
    assert np.hypot(x, y) == pytest.approx(1)
    assert len(crossing_pairs(np.argsort(np.arctan2(y, x)), g.get_edgelist(), [0] * 15)) == 9


@pytest.mark.parametrize("style", ["circle", "arc", "sunburst", "blocks"])
def test_every_style_gives_a_layout_and_a_picture(style):
    g = messy_graph()
    drawing = igraph_bridge.book_drawing(g)
    layout = igraph_bridge.layout(g, drawing, style=style)
    assert isinstance(layout, igraph.Layout)
    assert len(set(map(tuple, layout))) == 8
    assert len(igraph_bridge.layout(igraph.Graph(), style=style)) == 0
    picture = igraph_bridge.to_graphviz(g, drawing, style=style)
    assert texts_in(picture) == sorted(["a", "a", "2", "0", "7", "<b>", "x:y", "lone"])
    assert picture.source.count(" -> ") == len(MESSY)


def test_labels_win_over_names():
    g = igraph.Graph([(0, 1)], vertex_attrs={"name": ["a", "b"], "label": ["Alpha", None]})
    g.es["label"] = ["link"]
    assert texts_in(igraph_bridge.to_graphviz(g)) == ["Alpha", "b", "link"]


def test_another_graph_with_the_same_indices_is_refused():
    drawing = igraph_bridge.book_drawing(igraph.Graph.Star(4))
    with pytest.raises(ValueError, match="belongs to another graph"):
        igraph_bridge.layout(igraph.Graph.Ring(4, circular=False), drawing)


@pytest.mark.parametrize("function", ["layout", "to_graphviz", "to_networkx"])
def test_a_wrong_graph_and_a_missing_igraph_are_named(function, monkeypatch):
    with pytest.raises(TypeError, match=r"expected an igraph\.Graph, got networkx\.Graph"):
        getattr(igraph_bridge, function)(nx.path_graph(2))
    monkeypatch.setitem(sys.modules, "igraph", None)
    with pytest.raises(ImportError, match=r"nx-almosttree\[igraph\]"):
        getattr(igraph_bridge, function)(object())


def test_networkx_users_never_import_igraph_or_matplotlib():
    script = """
import sys, networkx as nx, nx_almosttree as nxa, igraph_bridge
nxa.to_graphviz(nx.complete_graph(4))
assert "igraph_bridge._plugin" in sys.modules
assert not {"igraph", "matplotlib"} & set(sys.modules)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


def test_pictures_take_data_by_attribute_or_index_and_a_start_angle(tmp_path):
    g = igraph.Graph.Formula("Delft - Leiden - Gouda - Delft")
    g.vs["size"], g.es["km"] = ["town", "city", None], [20, 25, 30]
    data = {"color_by": "size", "size_by": g.degree(), "width_by": "km"}
    nxa.write_picture(g, tmp_path / "a.gv", **data)
    source = igraph_bridge.to_graphviz(g, **data).source
    assert (tmp_path / "a.gv").read_text() == source
    assert all(f'label="{text}"' in source for text in ("Gouda", "city", "no value", "km", "25"))
    by_index = nxa.to_graphviz(g, **data).source
    assert ('label="Gouda"' in by_index, 'label="city"' in by_index) == (False, True)
    first, second, _ = igraph_bridge.layout(g, start_angle=90, clockwise=True)
    assert first == pytest.approx([0, 1])
    assert second[0] > 0


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_edge_attributes_follow_the_indexed_edges_in_both_libraries(kind):
    G = kind((u, v, {"ends": {u, v}} if u else {}) for u, v in MESSY[::-1])
    for graph in G, igraph_bridge.from_networkx(G):
        indexed, columns = index_graph(graph), edge_attributes(graph)
        pairs = zip(indexed.tails, indexed.heads, columns["ends"], strict=True)
        found = [(ends, {list(G)[u], list(G)[v]}) for u, v, ends in pairs]
        assert all(ends == true or (ends is None and 0 in true) for ends, true in found)
        assert None in columns["ends"]
        assert "weight" not in columns


@pytest.mark.parametrize(
    "function",
    [nxa.write_picture, nxa.to_graphviz, nxa.write_dot, nxa.draw, igraph_bridge.to_graphviz],
)
def test_every_picture_function_has_every_option_with_one_default(function):
    options = dict(vars(PictureOptions()), **{"ax": None} if function is nxa.draw else {})
    if function is not nxa.write_picture:
        del options["width"]
    assert function.__kwdefaults__ == options


def test_chords_columns_and_edge_colours_take_igraph_graphs():
    g = igraph.Graph(K33, vertex_attrs={"side": list("xxxyyy"), "town": list("ABCDEF")})
    g.es["w"], g.es["mode"] = range(9), ["rail", "road", "air"] * 3
    drawing = igraph_bridge.book_drawing(g, groups="side", weight="w")
    assert [x < 0 for x, _ in igraph_bridge.layout(g, drawing, style="columns")] == [1] * 3 + [
        0
    ] * 3
    options = {"edge_color_by": "mode", "label_by": "town", "title": "T", "palette": ["C2"]}
    for function in nxa.to_graphviz, igraph_bridge.to_graphviz:
        for style, given in ("columns", drawing), ("chord", drawing), ("chord", None):
            picture = function(g, given, style=style, width_by="w", font_size=9, **options)
            assert {*"ABCDEFT", "rail", "w"} < set(texts_in(picture))
            assert "#2ca02c" in picture.source
