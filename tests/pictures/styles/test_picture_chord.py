"""Chord diagrams, measured on the shapes that are really drawn."""

import xml.etree.ElementTree as ET
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure
from picture_graphs import (
    PAINTERS,
    good_drawing,
    grouped_drawing,
    messy_graph,
    painted,
    random_drawing,
    written,
)
from rendered import SVG, Picture, meetings, outline_of, overlapping, texts

import nx_almosttree as nxa

FLOWS = [("a", "b", 6), ("b", "a", 2), ("a", "c", -4), ("b", "d", 1), ("c", "c", 3), ("d", "a", 0)]


def flows():
    G = nx.DiGraph()
    G.add_weighted_edges_from(FLOWS, "flow")
    return G


def chords(G, drawing=None, **options):
    return painted(G, drawing, style="chord", **options)


def path_of(part):
    return next(part.element.iter(SVG + "path"))


def center_of(picture):
    """Fit a circle to the sectors' inner corners, which their outlines start from."""
    z = np.array([outline_of(path_of(node))[0] for node in picture.nodes.values()])
    x, y, _ = np.linalg.lstsq(np.c_[2 * z.real, 2 * z.imag, np.ones(len(z))], abs(z) ** 2)[0]
    return complex(x, y)


def sector_angles(picture):
    center = center_of(picture)
    lines = {name: outline_of(path_of(node)) - center for name, node in picture.nodes.items()}
    return {name: np.ptp(np.unwrap(np.angle(line))) for name, line in lines.items()}


@pytest.mark.parametrize("seed", range(16))
def test_two_ribbons_meet_exactly_when_the_drawing_says_so(seed):
    G = messy_graph(seed)
    drawing = grouped_drawing(G, 1, seed) if seed % 3 == 0 else random_drawing(G, 1, seed)
    widths = np.random.default_rng(seed).lognormal(size=G.size()) if seed % 4 else None
    picture = chords(G, drawing, width_by=widths, start_angle=50 * seed, clockwise=seed > 7)
    ribbons = dict(zip(G.edges, (edge.line for edge in picture.edges), strict=True))
    met = {frozenset((e, f)): meetings(ribbons[e], ribbons[f]) for e, f in combinations(G.edges, 2)}
    # Each side of one crosses each side of the other.
    assert {pair: n for pair, n in met.items() if n} == dict.fromkeys(
        map(frozenset, drawing.crossing_pairs()), 4
    )
    center = center_of(picture) if len(G) > 2 else None
    for (u, v, _), line in ribbons.items() if center else ():
        for end in u, v:  # it reaches its own sectors
            assert abs(line[:, None] - outline_of(path_of(picture.nodes[str(end)]))).min() < 25


@pytest.mark.parametrize("painter", PAINTERS[1:])
def test_graphviz_paints_the_same_ribbons(painter):
    G = nx.petersen_graph()
    picture = chords(G, nxa.book_drawing(G), painter=painter)
    ribbons = [outline_of(p) for p in picture.root.iter(SVG + "path") if p.get("fill-opacity")]
    assert (len(picture.nodes), len(picture.edges), len(ribbons)) == (10, 15, 15)
    assert sum(meetings(p, q) > 0 for p, q in combinations(ribbons, 2)) == 9


def test_a_sector_is_as_long_as_the_magnitudes_at_it():
    angles = sector_angles(chords(flows(), width_by="flow"))
    assert np.array([angles[v] for v in "abcd"]) / angles["a"] * 12 == pytest.approx(
        [12, 9, 10, 1], abs=0.02
    )
    angles = sector_angles(chords(flows()))
    assert [angles[v] / angles["d"] * 2 for v in "abcd"] == pytest.approx([4, 3, 3, 2], abs=0.01)


def test_the_widths_are_the_drawings_weights_even_if_the_edges_were_in_another_order():
    G, copy = flows(), nx.DiGraph(reversed(list(flows().edges(data=True))))
    drawing = nxa.drawing_from_order(copy, G, weight="flow")
    assert sector_angles(chords(G, drawing)) == sector_angles(chords(G, width_by="flow"))


@pytest.mark.parametrize("as_list", [False, True])
def test_without_a_drawing_the_order_is_found_for_the_widths(as_list, tmp_path):
    G = nx.complete_graph(4)  # One pair must cross, and it should be the lightest.
    nx.set_edge_attributes(G, {e: 0.5 if e in [(0, 1), (2, 3)] else 9 for e in G.edges}, "w")
    widths = [w for *_, w in G.edges(data="w")] if as_list else "w"
    for extension in "svg", "html":
        nxa.write_picture(G, tmp_path / f"a.{extension}", style="chord", width_by=widths)
    crossings = Picture((tmp_path / "a.svg").read_bytes()).crossings()
    assert {edge.ends for pair in crossings for edge in pair} == {("0", "1"), ("2", "3")}
    summary = "A cost of 0.25 in weighted crossings, proved the least · 1 crossing"
    assert summary in (tmp_path / "a.html").read_text("utf-8")


def test_ribbons_are_translucent_in_the_colour_of_their_source_and_point_to_their_target():
    picture = chords(flows(), width_by="flow")
    center, fill = center_of(picture), {v: path_of(n).get("fill") for v, n in picture.nodes.items()}
    assert len(set(fill.values())) == 4
    for edge in picture.edges:
        assert path_of(edge).get("fill") == fill[edge.ends[0]]
        assert 0.3 < float(path_of(edge).get("fill-opacity")) < 0.8
    (edge,) = (edge for edge in picture.edges if edge.ends == ("a", "b"))
    radii = abs(edge.line - center)
    outermost = edge.line[radii > radii.max() - 0.1]
    at_a, at_b = (
        (abs(outermost[:, None] - outline_of(path_of(picture.nodes[v]))).min(axis=1) < 6).sum()
        for v in "ab"
    )
    assert at_a > 5 * at_b > 0  # a flat foot, and a tip
    by_target = chords(flows(), edge_color_by="target").edges
    assert [path_of(e).get("fill") for e in by_target] == [fill[e.ends[1]] for e in by_target]


@pytest.mark.parametrize("painter", PAINTERS[:2])
@pytest.mark.parametrize("count", [5, 40, 150])
def test_the_labels_of_thin_sectors_keep_apart(count, painter):
    G = nx.path_graph([f"Station {i}" for i in range(count)])
    picture = chords(G, painter=painter, width_by=[1000] + [1] * (count - 2))
    assert set(G) < {text.text for text in texts(picture.root)}
    assert overlapping(texts(picture.root)) == []


def test_groups_keep_their_bands_and_colour_their_sectors():
    G = nx.karate_club_graph()
    picture = chords(G, good_drawing(G, groups="club"))
    (bands,) = picture.root.findall(".//*[@class='groups']")
    assert {text.text for text in texts(bands)} == {"Mr. Hi", "Officer"}
    fills = {(G.nodes[int(v)]["club"], path_of(n).get("fill")) for v, n in picture.nodes.items()}
    assert len(fills) == 2
    assert {fill for _, fill in fills} == {path.get("fill") for path in bands.iter(SVG + "path")}


@pytest.mark.parametrize("extension", ["svg", "gv", "html", "png", "csv"])
@pytest.mark.parametrize("edges", [[], [(0, 0)], [(0, 1)], [(0, 0), (0, 0), (1, 2)]], ids=str)
def test_the_smallest_graphs_and_extreme_widths_are_drawn(edges, extension):
    for count, width in (0, 1), (3, 0), (3, 1e308), (1, 5e-324):
        G = nx.empty_graph(count, nx.MultiDiGraph)
        G.add_edges_from(edges, w=width)
        size = {"width": 50} if extension == "png" else {}
        data = written(G, None, extension, style="chord", width_by="w", **size)
        assert extension in ("png", "html") or b"nan" not in data
        if extension == "svg":
            assert len(ET.fromstring(data).findall(".//*[@class='edge']")) == len(edges)


def test_matplotlib_has_the_ribbons_and_the_labels():
    ax = nxa.draw(flows(), ax=Figure().subplots(), style="chord", width_by="flow")
    ax.figure.draw_without_rendering()
    parts = {collection.get_gid(): collection for collection in ax.collections}
    assert (len(parts["edges"].get_paths()), len(parts["nodes"].get_paths())) == (6, 4)
    assert {*"abcd", "|flow|"} < {text.get_text() for text in ax.texts}
