"""Edge colours, palettes, colour names, and the keywords for text."""

import networkx as nx
import numpy as np
import pytest
from matplotlib.colors import BASE_COLORS, CSS4_COLORS, TABLEAU_COLORS, to_hex, to_rgb
from matplotlib.figure import Figure
from picture_graphs import PAINTERS, good_drawing, painted
from rendered import SVG, distances, overlapping, texts

import nx_almosttree as nxa


def star(values):
    return nx.DiGraph(("hub", f"n{i}", {"x": value}) for i, value in enumerate(values))


def fills(picture):
    nodes = picture.nodes.items()
    return {v: to_hex(next(node.element.iter(SVG + "ellipse")).get("fill")) for v, node in nodes}


def colors(picture):
    return [to_hex(edge.color) for edge in sorted(picture.edges, key=lambda e: int(e.ends[1][1:]))]


def words(picture):
    return [text.text for text in texts(picture.root)]


@pytest.mark.parametrize("painter", PAINTERS[:2])
def test_edges_of_a_category_share_a_colour_with_its_line_in_the_legend(painter):
    picture = painted(star(["rail", "road", "rail", None]), painter=painter, edge_color_by="x")
    rail, road, again, missing = colors(picture)
    assert (again, missing) == (rail, "#bdbdbd")
    assert [line.get("stroke") for line in picture.root.iter(SVG + "polyline")] == [
        rail,
        road,
        missing,
    ]
    assert {"x", "rail", "road", "no value"} < set(words(picture))


def test_numbers_of_both_signs_diverge_from_zero():
    picture = painted(star(range(-3, 10)), edge_color_by="x")
    red, _, blue = np.array([to_rgb(color) for color in colors(picture)]).T
    assert (blue - red)[:3].min() > 0.05 > abs(blue - red)[3]
    assert (red - blue)[4:].min() > 0.05
    assert {"-9", "0", "9"} < set(words(picture))


def test_numbers_of_one_sign_grow_darker():
    rgb = [to_rgb(color) for color in colors(painted(star(range(12)), edge_color_by="x"))]
    assert (np.diff(np.dot(rgb, [0.3, 0.59, 0.11])) < 0).all()


@pytest.mark.parametrize("style", ["circle", "arc", "sunburst", "blocks"])
def test_an_edge_takes_the_colour_of_an_end_unless_that_is_an_attribute(style):
    G = star([1, 2, 3])
    for end, index in ("source", 0), ("target", 1):
        picture = painted(G, style=style, edge_color_by=end)
        assert len(set(fills(picture).values())) == 4
        assert all(edge.color == fills(picture)[edge.ends[index]] for edge in picture.edges)
    G.edges["hub", "n0"]["source"] = "survey"
    assert "survey" in words(painted(G, style=style, edge_color_by="source"))


def test_a_width_is_a_magnitude():
    picture = painted(star([-0.9, 0.1, 0.9]), width_by="x")
    widths = [float(next(e.element.iter(SVG + "path")).get("stroke-width")) for e in picture.edges]
    assert widths[0] == widths[2] > 3 * widths[1]


@pytest.mark.parametrize("style", ["circle", "blocks", "columns"])
@pytest.mark.parametrize("palette", [["r", (0, 0, 1)], {"south": "blue", "north": "#f00"}], ids=str)
def test_a_palette_colours_groups_and_categories(palette, style):
    G, side = nx.path_graph(3), {0: "south", 1: "south", 2: "north"}
    drawing = good_drawing(G, groups=side)
    for data in {}, {"color_by": side}:
        picture = painted(G, drawing, style=style, palette=palette, **data)
        assert fills(picture) == {"0": "#0000ff", "1": "#0000ff", "2": "#ff0000"}


def test_a_palette_serves_numbers_too():
    G = star([1.0, -1.0, 1.0])
    for palette in {1: "red", -1: "blue"}, ["blue", "red"]:
        picture = painted(G, edge_color_by="x", palette=palette)
        assert colors(picture) == ["#ff0000", "#0000ff", "#ff0000"]
    picture = painted(star([0, 1, 2]), edge_color_by="x", palette=["k", "w"])
    assert colors(picture) == ["#000000", "#808080", "#ffffff"]
    with pytest.warns(UserWarning, match="palette names no group or category"):
        painted(G, edge_color_by="x", palette={"nroth": "red"})


@pytest.mark.parametrize("painter", PAINTERS[:2])
def test_matplotlibs_names_have_matplotlibs_colours(painter):
    names = [*BASE_COLORS, *TABLEAU_COLORS, "tab:grey", "C1", "C12", "0.25", "xkcd:sky blue"]
    G = nx.Graph()
    G.add_nodes_from((i, {"fillcolor": name}) for i, name in enumerate(names))
    assert list(fills(painted(G, painter=painter)).values()) == list(map(to_hex, names))


def test_a_palette_knows_every_name_in_css():
    G = nx.empty_graph(CSS4_COLORS)
    picture = painted(G, color_by={v: v for v in G}, palette={v: v for v in G}, labels=False)
    assert fills(picture) == {name: to_hex(name) for name in G}


@pytest.mark.parametrize("painter", PAINTERS[:2])
def test_labels_title_and_font_size(painter):
    G = nx.cycle_graph([f"id{i}" for i in range(30)])
    G.graph["label"] = "old"
    G.add_nodes_from((node, {"town": f"<Town> {node}"}) for node in list(G)[1:])
    picture = painted(G, painter=painter, label_by="town", title="A & B", font_size=20)
    *labels, title = sorted(texts(picture.root), key=lambda text: text.size)
    assert sorted(t.text for t in labels) == sorted(G.nodes[v].get("town", v) for v in G)
    assert {label.size for label in labels} == {20}
    assert title.text == "A & B"
    assert title.outline.imag.min() > max(label.outline.imag.max() for label in labels)
    assert overlapping([*labels, title]) == []
    assert nxa.draw(G, ax=Figure().subplots(), title="$A$").get_title() == "$A$"


@pytest.mark.parametrize("count", [8, 20, 200])
def test_an_edge_between_neighbours_bows_inwards(count):
    picture = painted(nx.cycle_graph([f"v{i:05}" for i in range(count)]))
    center = np.mean([node.center for node in picture.nodes.values()])
    for edge in picture.edges:
        ends = np.array([picture.nodes[end].center for end in edge.ends])
        assert distances(edge.line, ends).max() > 0.1 * abs(ends[1] - ends[0])
        assert abs(edge.line - center).min() < abs(ends.mean() - center)


@pytest.mark.parametrize("painter", PAINTERS[:2])
def test_long_group_names_wrap_or_go_to_the_legend(painter):
    G = nx.path_graph(80)
    name = "Saint Example's General Hospital, Ward {}, Upper Sampleton".format
    sizes = {}
    for label in str, name:
        groups = {v: label(max(0, v - 70) if v > 29 else 11) for v in G}
        picture = painted(G, good_drawing(G, groups=groups, order=G), painter)
        sizes[label] = float(picture.root.get("viewBox").split()[3])
    assert sizes[name] < 1.2 * sizes[str]
    assert all(whole in " ".join(words(picture)) for whole in groups.values())
    assert overlapping(texts(picture.root)) == []


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"palette": ["red", "blurple"]}, ValueError, "'blurple', which is not a colour"),
        ({"palette": "red"}, TypeError, "palette must be a list of colours, or a mapping"),
        ({"palette": []}, ValueError, "no colours"),
        ({"edge_color_by": "y"}, ValueError, "no edge has the attribute 'y'; .* 'x'$"),
        ({"label_by": "name"}, ValueError, "no node has the attribute 'name'"),
        ({"font_size": 0}, ValueError, "font_size must be from 1 to 200"),
        ({"font_size": "big"}, TypeError, "font_size must be a number"),
        ({"title": 7}, TypeError, "title must be text"),
        ({"style": "columns", "start_angle": 9}, ValueError, "no start angle"),
    ],
)
def test_bad_options_are_named_before_any_search(options, error, message):
    with pytest.raises(error, match=message):
        nxa.to_graphviz(star([1]), "not even a drawing", **options)
