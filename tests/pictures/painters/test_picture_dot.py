"""Names, attributes and bad calls, on their way to SVG: directly, and through DOT."""

import io
import json
import sys
from itertools import combinations

import graphviz
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from picture_graphs import (
    PAINTERS,
    STYLES,
    STYLES_AND_PAGES,
    almost_tree,
    good_drawing,
    painted,
    random_drawing,
)
from rendered import SVG, Picture, meetings, outline_of, texts, to_svg

import nx_almosttree as nxa

AWKWARD = [
    *["a:b", "<b>", "<b>x</b>", "last\\", "\\", "\\\\", "node", "edge", "graph", "&amp;", "&#65;"],
    *[r"\N", r"\G", r"a\nb", r"\l", '"', '\\"', "%3", "_0", "_1", "a -- b", "{a|b}", "]; x ["],
    *["two\nlines", "Zürich", "東京", "Москва", "שלום", "🙂", "1", "1a", "$x$", "a  b"],
    *[1, 2.5, (0, 1), ("a", (1,)), frozenset([3])],
]


def tags(element):
    return [child.tag.removeprefix(SVG) for child in element.iter()]


@pytest.mark.parametrize("painter", PAINTERS)
@pytest.mark.parametrize("shape", [None, "box", "record"])
def test_awkward_names_come_out_as_that_very_text(shape, painter):
    G = nx.path_graph(AWKWARD)
    nx.set_node_attributes(G, shape, "shape")
    nx.set_edge_attributes(G, {edge: edge[0] for edge in G.edges}, "label")
    picture = painted(G, painter=painter)
    assert sorted(node.text for node in picture.nodes.values()) == sorted(map(str, AWKWARD))
    drawn = [tuple(picture.nodes[end].text for end in edge.ends) for edge in picture.edges]
    assert sorted(drawn) == sorted((str(u), str(v)) for u, v in G.edges)
    labels = [edge.text.replace("\xa0", " ") for edge in picture.edges]
    assert labels == [tail for tail, _ in drawn]


@settings(max_examples=25, deadline=None, derandomize=True, database=None)
@given(st.lists(st.text('\\"&;#<>NnlE%:{|}é', min_size=1), min_size=1, max_size=6, unique=True))
def test_any_mix_of_special_characters_survives(names):
    for painter in PAINTERS[:2]:
        picture = painted(nx.path_graph(names), painter=painter)
        assert sorted(node.text for node in picture.nodes.values()) == sorted(names)


@pytest.mark.parametrize("painter", PAINTERS)
def test_what_svg_cannot_hold_is_spelled_out(painter):
    picture = painted(nx.path_graph(["a\0b", "\x1b[0m", "\ud800"]), painter=painter)
    assert [node.text for node in picture.nodes.values()] == [r"a\x00b", r"\x1b[0m", r"\ud800"]


@pytest.mark.parametrize("painter", PAINTERS)
def test_a_tooltip_is_the_very_name(painter):
    names = [r"\N", r"a\nb", "last\\", "&amp;", "<b>", "Den Haag"]
    picture = painted(nx.path_graph(names), painter=painter)
    links = [next(node.element.iter(SVG + "a")) for node in picture.nodes.values()]
    assert [link.get("{http://www.w3.org/1999/xlink}title") for link in links] == names


@pytest.mark.parametrize("painter", PAINTERS)
def test_a_records_compartments_stand_apart(painter):
    G = nx.Graph([("cart", "stale")])
    for node, label in ("cart", "Cart\n+ items\n- {total}\na<<b | c"), ("stale", "renamed"):
        compartments = json.dumps([["Cart", "+ items\n- {total}", ["a<<b", "c"]]])
        G.add_node(node, shape="record", label=label, compartments=compartments)
    cart, stale = painted(G, painter=painter).nodes.values()
    assert cart.text.split("\n") == ["Cart", "+ items", "- {total}", "a<<b", "c"]
    lines = [outline_of(line) for line in cart.element.iter(SVG + "polyline")]
    assert [np.ptp(line.imag) == 0 for line in lines] == [True, True, False]
    assert not any(meetings(t.outline, line) for t in texts(cart.element) for line in lines)
    assert (stale.text, "polyline" in tags(stale.element)) == ("renamed", False)


def test_a_name_longer_than_graphvizs_strings_survives():
    name = "\n".join(["é\\&" * 30] * 100)
    picture = painted(nx.path_graph([name, "b"]), painter=PAINTERS[-1])
    assert {node.text for node in picture.nodes.values()} == {name, "b"}


@pytest.mark.parametrize("painter", PAINTERS)
def test_graphviz_attributes_carry_over(painter):
    G = nx.Graph(label="A <title>", edge={"penwidth": 3})
    G.add_node("a", label="Alpha", shape="box", style="filled", color="red", fontcolor="white")
    G.add_node("b", color=(0, 0, 1.0), fontsize=20, xlabel="note", URL="https://example.org/?a&b")
    G.add_edge("a", "b", label=7, color="green", style="dashed", dir="both", headlabel="end")
    picture = painted(G, painter=painter)
    a, b, (edge,) = picture.nodes["a"], picture.nodes["b"], picture.edges
    assert (a.text, b.text, edge.text) == ("Alpha", "b\nnote", "7\nend")
    assert next(a.element.iter(SVG + "polygon")).get("fill") == "red"
    assert next(a.element.iter(SVG + "text")).get("fill") == "white"
    assert next(b.element.iter(SVG + "ellipse")).get("stroke") == "#0000ff"
    assert float(next(b.element.iter(SVG + "text")).get("font-size")) == 20
    assert "https://example.org/?a&b" in next(b.element.iter(SVG + "a")).attrib.values()
    path = next(edge.element.iter(SVG + "path"))
    assert (edge.color, path.get("stroke-width"), len(edge.arrows)) == ("green", "3", 2)
    assert path.get("stroke-dasharray")
    assert "A <title>" in [text.text for text in picture.root.iter(SVG + "text")]


def test_foreign_attributes_and_file_names_change_nothing():
    plain, laden = nx.petersen_graph(), nx.petersen_graph()
    junk = {
        **{"pos": (1e9, 3), "width": 500, "height": "4", "weight": -1.5, "graphics": {"x": 1}},
        **{"image": "photo.png", "shapefile": "shape.ps", "stylesheet": "a.css", "shape": "epsf"},
        **{"label": None, "color": 3, "fillcolor": "7", "style": ["x"], "fontsize": "large"},
        **{"penwidth": float("nan"), "size": "1,1", "layout": "dot", "rotate": 90, 5: "five"},
        **{"URL": "javascript:void(0)", "fontname": 'x" y="z', "fontcolor": "<b>", "dir": "north"},
    }
    for data in [laden.graph, *laden.nodes.values(), *laden.edges.values()]:
        data.update(junk)
    drawing = good_drawing(plain)
    assert nxa.to_graphviz(laden, drawing).source == nxa.to_graphviz(plain, drawing).source
    assert laden.nodes[0] == junk


@pytest.mark.parametrize(("style", "pages"), STYLES_AND_PAGES)
@pytest.mark.parametrize(("nodes", "name"), [(10, "{}"), (10, "Station {}"), (250, "Stop {}")])
def test_labels_cover_no_other_label_or_node_and_stay_in_view(nodes, name, style, pages):
    G = nx.relabel_nodes(almost_tree(nodes, 6, seed=3), name.format)
    picture = Picture(to_svg(nxa.to_graphviz(G, good_drawing(G, pages), style=style).source))
    _, _, width, height = map(float, picture.root.get("viewBox").split())
    boxes = []
    for node in picture.nodes.values():
        (text,) = node.element.iter(SVG + "text")
        assert float(text.get("font-size")) == 10
        half = complex(2.4 * len(text.text), 3.6)  # Helvetica's letters, from the baseline up
        center = complex(float(text.get("x")), 3.6 - float(text.get("y")))
        center += half.real * (text.get("text-anchor") == "start")
        assert half.real - 8 < center.real < width - half.real
        assert -4 < center.imag < height
        boxes += [(node, center, half), (node, node.center, node.half * 0.7)]
    for (a, a_center, a_half), (b, b_center, b_half) in combinations(boxes, 2):
        gap, least = a_center - b_center, a_half + b_half
        assert a is b or abs(gap.real) > least.real or abs(gap.imag) > least.imag


def test_labels_can_be_left_out():
    G = nx.Graph([("a", "b", {"label": "x"})])
    assert "text" in tags(painted(G).root)
    assert "text" not in tags(painted(G, labels=False).root)


def test_the_result_is_a_graphviz_object_of_the_graphs_kind():
    assert isinstance(nxa.to_graphviz(nx.path_graph(3)), graphviz.Graph)
    assert isinstance(nxa.to_graphviz(nx.path_graph(3, nx.DiGraph)), graphviz.Digraph)


def test_jupyter_gets_an_svg_with_or_without_the_dot_program(monkeypatch, tmp_path):
    picture = nxa.to_graphviz(nx.path_graph(["Delft", "Gouda"]))
    assert ">Gouda</text>" in picture._repr_mimebundle_()["image/svg+xml"]
    monkeypatch.setenv("PATH", str(tmp_path))
    assert ">Gouda</text>" in picture._repr_mimebundle_()["image/svg+xml"]
    monkeypatch.setitem(sys.modules, "pygraphviz", None)
    with pytest.raises(ImportError, match=r"nx-almosttree\[graphviz\]"):
        picture._repr_mimebundle_()


def test_write_dot_writes_the_source_to_a_path_or_an_open_file(tmp_path):
    G = nx.cycle_graph(["é", "東", "c"])
    source = nxa.to_graphviz(G, style="arc").source
    text, binary = io.StringIO(), io.BytesIO()
    for target in (tmp_path / "a.gv", str(tmp_path / "b.gv"), text, binary):
        nxa.write_dot(G, target, style="arc")
    assert (tmp_path / "a.gv").read_bytes() == (tmp_path / "b.gv").read_bytes() == source.encode()
    assert text.getvalue() == binary.getvalue().decode() == source


def test_a_refused_call_leaves_the_file_alone(tmp_path):
    path = tmp_path / "kept.gv"
    path.write_text("precious")
    with pytest.raises(ValueError, match=r"'circle', 'arc', 'sunburst', .*, got 'spiral'"):
        nxa.write_dot(nx.path_graph(3), path, style="spiral")
    assert path.read_text() == "precious"


@pytest.mark.parametrize("style", ["sunburst", "blocks"])
def test_a_style_that_cannot_show_two_pages_says_so(style):
    G = nx.complete_graph(5)
    with pytest.raises(ValueError, match=f"'{style}' cannot show a two-page drawing"):
        nxa.to_graphviz(G, random_drawing(G, 2, seed=0), style=style)


@pytest.mark.parametrize("style", STYLES)
def test_another_graphs_drawing_is_refused(style):
    drawing = good_drawing(nx.path_graph(4))
    with pytest.raises(ValueError, match="belongs to another graph"):
        nxa.to_graphviz(nx.star_graph(3), drawing, style=style)


def test_arguments_of_the_wrong_kind_are_named():
    G = nx.path_graph(3)
    with pytest.raises(TypeError, match="expected a networkx Graph"):
        nxa.to_graphviz([(0, 1)])
    with pytest.raises(TypeError, match="drawing must be a BookDrawing"):
        nxa.to_graphviz(G, [0, 1, 2])
    with pytest.raises(TypeError, match="path must be a file name"):
        nxa.write_dot(G, good_drawing(G))
