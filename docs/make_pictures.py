"""Make the pictures in docs/images: those of the tutorial, the gallery and docs/pictures.md.

    pip install -e '.[docs,graphviz]'
    python docs/make_pictures.py

Every count in a picture is computed here, and circo's come from running it.
"""

from __future__ import annotations

import contextlib
import doctest
import math
import os
import random
import re
import runpy
import shutil
import tempfile
from itertools import combinations
from pathlib import Path
from typing import Any

import matplotlib
import networkx as nx
import numpy as np
import pygraphviz

import nx_almosttree as nxa

DOCS = Path(__file__).resolve().parent
IMAGES = DOCS / "images"


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    run_tutorial_and_gallery()
    surfnet = nxa.read_graph(DOCS / "examples" / "surfnet.csv")
    one_page = proved(surfnet, pages=1)
    compare_with_circo(surfnet, one_page)

    families, tree, signed = nx.florentine_families_graph(), almost_tree(), made_up_correlations()
    pictures: dict[str, tuple[nx.Graph, nxa.BookDrawing, dict[str, Any]]] = {
        "arc": (families, proved(families), {"style": "arc", "highlight": True}),
        "blocks": (tree, proved(tree), {"style": "blocks", "labels": False}),
        "data": (
            signed,
            proved(signed, weight="r"),
            {"edge_color_by": "r", "width_by": "r", "size_by": "links"},
        ),
    }
    for name, (G, drawing, options) in pictures.items():
        nxa.write_picture(G, IMAGES / f"{name}.svg", drawing, **options)


def run_tutorial_and_gallery() -> None:
    """Run them in a scratch folder, and keep the pictures that they write."""
    matplotlib.use("agg")
    # So that matplotlib writes the same ids and the same date in every run.
    matplotlib.rcParams["svg.hashsalt"] = "fixed"
    os.environ.setdefault("SOURCE_DATE_EPOCH", "0")
    tutorial = (DOCS / "tutorial.md").read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        shutil.copytree(DOCS / "examples", folder, dirs_exist_ok=True)
        exec(doctest.script_from_examples(tutorial), {})
        for script in sorted(Path().glob("*.py")):
            runpy.run_path(str(script))
        for picture in Path().glob("*.svg"):
            shutil.copy(picture, IMAGES)


def almost_tree() -> nx.Graph:
    """Return a few cycles, with a hundred nodes hung from them in random trees."""
    G = nx.newman_watts_strogatz_graph(20, 2, 0.3, seed=1)
    nx.add_cycle(G, [3, 20, 21, 22, 23])
    nx.add_cycle(G, [12, 24, 25, 26, 27, 28])
    rng = random.Random(1)
    for node in range(29, 129):
        G.add_edge(node, rng.randrange(min(node, 50)))
    return G


def made_up_correlations() -> nx.Graph:
    rng = random.Random(1)
    G = nx.relabel_nodes(nx.connected_watts_strogatz_graph(18, 4, 0.3, seed=2), "Trait {}".format)
    for data in G.edges.values():
        data["r"] = rng.choice([1, 1, -1]) * round(rng.uniform(0.2, 0.9), 1)
    nx.set_node_attributes(G, dict(G.degree), "links")
    return G


def proved(G: nx.Graph, pages: int = 1, **keywords: Any) -> nxa.BookDrawing:
    drawing = nxa.book_drawing(G, pages, time_limit=120, **keywords)
    if not drawing.is_optimal:
        raise SystemExit(f"the pictures are to be optimal, but there is no proof: {drawing}")
    return drawing


def svg(G: nx.Graph, drawing: nxa.BookDrawing, title: str) -> str:
    G = G.copy()
    G.graph.update(label=title, labelloc="t", fontsize=17)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "panel.svg")
        nxa.write_picture(G, path, drawing)
        text = path.read_text(encoding="utf-8")
    return text[text.index("<svg") :]


def compare_with_circo(G: nx.Graph, ours: nxa.BookDrawing) -> None:
    """Draw circo's circle beside ours in one style, so that only the order differs."""
    places = circo(G, "-Goneblock=true")
    center = sum(places.values()) / len(places)
    angle = {node: math.atan2((p - center).imag, (p - center).real) for node, p in places.items()}
    theirs = nxa.drawing_from_order(G, sorted(G, key=angle.__getitem__))
    if theirs.crossings != straight_crossings(G, places):
        raise SystemExit("the order read from circo's drawing does not have its crossings")

    print(f"circo {pygraphviz.__graphviz_version__} -Goneblock=true: {theirs.crossings} crossings")
    print(f"circo, a circle a block: {straight_crossings(G, circo(G, ''))} crossings")
    print(f"nx-almosttree: {ours.crossings} crossings, proved")
    panels = [
        with_crossings_marked(G, theirs, "circo's order: {} crossings"),
        with_crossings_marked(G, ours, "nx-almosttree: {} crossings, proved fewest"),
    ]
    (IMAGES / "circo-and-ours.svg").write_text(side_by_side(panels), encoding="utf-8")


def with_crossings_marked(G: nx.Graph, drawing: nxa.BookDrawing, title: str) -> str:
    """Return the SVG with a spot wherever two of its curves cross."""
    text = svg(G, drawing, title.format(drawing.crossings))
    curves = [polyline(path) for path in re.findall(r'<path [^>]*\bd="([^"]*)"', text)]
    spots = [spot for p, q in combinations(curves, 2) for spot in intersections(p, q)]
    if len(spots) != drawing.crossings:
        raise SystemExit(f"the picture has {len(spots)} crossings, not {drawing.crossings}")
    marks = "".join(f'<circle cx="{z.real:.1f}" cy="{z.imag:.1f}" r="2.4"/>' for z in spots)
    end = text.rindex("</g>")
    return f'{text[:end]}<g fill="#f03e1b">{marks}</g>\n{text[end:]}'


def polyline(path: str) -> np.ndarray:
    numbers = np.array(re.findall(r"-?[\d.]+", path), float)
    controls, t = numbers[::2] + 1j * numbers[1::2], np.linspace(0, 1, 40, endpoint=False)
    terms = (
        math.comb(3, i) * controls[i : len(controls) - 3 + i : 3, None] * t**i * (1 - t) ** (3 - i)
        for i in range(4)
    )
    return np.append(sum(terms), controls[-1])


def intersections(p: np.ndarray, q: np.ndarray) -> np.ndarray:
    # Each segment of p in turn becomes the interval from 0 to 1 of the real line.
    seen = (q - p[:-1, None]) / np.diff(p)[:, None]
    i, j = np.nonzero((seen.imag[:, :-1] > 0) != (seen.imag[:, 1:] > 0))
    a, b = seen[i, j], seen[i, j + 1]
    along = (a + (b - a) * a.imag / (a - b).imag).real
    return (p[i] + along * np.diff(p)[i])[(along >= 0) & (along < 1)]


def circo(G: nx.Graph, options: str) -> dict[str, complex]:
    """Return where circo puts the nodes."""
    graph = nx.nx_agraph.to_agraph(G)
    graph.layout(prog="circo", args=options)
    return {v: complex(*map(float, graph.get_node(v).attr["pos"].split(","))) for v in G}


def straight_crossings(G: nx.Graph, places: dict[str, complex]) -> int:
    def separates(line: tuple[str, str], ends: tuple[str, str]) -> bool:
        a, b = (places[node] for node in line)
        first, second = (((places[node] - a) / (b - a)).imag for node in ends)
        return first * second < 0

    pairs = ((e, f) for e, f in combinations(G.edges, 2) if len({*e, *f}) == 4)
    return sum(separates(e, f) and separates(f, e) for e, f in pairs)


def side_by_side(panels: list[str], gap: int = 16) -> str:
    x = height = 0
    parts = []
    for number, panel in enumerate(panels):
        size = re.match(r'<svg width="(\d+)pt" height="(\d+)pt"', panel)
        assert size is not None
        rest = panel[size.end() :].replace(' id="', f' id="panel{number}-')
        parts.append(f'<svg x="{x}" width="{size[1]}" height="{size[2]}"{rest}')
        x, height = x + int(size[1]) + gap, max(height, int(size[2]))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {x - gap} {height}" '
        f'width="{x - gap}" height="{height}">\n'
        f'<rect width="100%" height="100%" fill="white"/>\n{"".join(parts)}</svg>\n'
    )


if __name__ == "__main__":
    main()
