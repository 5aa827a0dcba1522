"""A scene's nodes and edges as ink, for the painters that do not read Graphviz's attributes."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from .arrows import arrow_shapes
from .attributes import Look
from .composition import Scene
from .ink import DASHES, DOTS, INK, NONE, Caption, Ink, Lettering, Shape
from .marks import (
    EDGE_FONT_SIZE,
    FONT_SIZE,
    NODE_FILL,
    NODE_WIDTH,
    PAGE_COLORS,
    PERIPHERY_GAP,
    pen_width,
)
from .outlines import adorned, rounded
from .records import lay_out

_UNFRAMED = ("plaintext", "none", "underline")
_THICKEST_ARROW_PEN = 1.0


def node_ink(scene: Scene, i: int) -> Iterator[Ink]:
    node, place = scene.marks.nodes[i], scene.places[i]
    look = node.look
    if "invis" in look["style"]:
        return
    width = pen_width(look, NODE_WIDTH)
    pen = look.get("color", INK), width, _dashes(look, width)
    frame = (NONE, 0.0, ()) if look["shape"] in _UNFRAMED or not node.rings else pen
    for ring in range(max(node.rings, 1)):
        half = node.size / 2 + ring * PERIPHERY_GAP * (1 + 1j)
        fill = NONE if ring else look.get("fillcolor", NODE_FILL)
        corners, lines = adorned(look, half)
        if corners is None:
            yield Shape("ellipse", (place, half), fill, *frame)
        elif "rounded" in look["style"]:
            yield Shape("curve", [place + point for point in rounded(corners)], fill, *frame)
        else:
            yield Shape("polygon", [place + point for point in corners], fill, *frame)
        for line in lines if not ring else ():
            yield Shape("polyline", [place + point for point in line], NONE, *pen)

    if node.inside:
        size_of = partial(scene.marks.size_of, look=look)
        for part in lay_out(node.fields or node.inside, place, node.size, size_of):
            if isinstance(part, Caption):
                yield _lettering(part, look, FONT_SIZE)
            else:
                yield Shape("polyline", part, NONE, *pen)
    if node.beside:
        yield _lettering(scene.captions.of_nodes[i], look, FONT_SIZE)


def edge_ink(scene: Scene, i: int) -> Iterator[Ink]:
    """Yield the edge's curve, then its arrowheads and labels."""
    edge, stroke = scene.marks.edges[i], scene.strokes[i]
    look, width = edge.look, edge.width
    if "invis" in look.get("style", ""):
        return
    color = look.get("color", PAGE_COLORS[0])
    yield Shape("curve", stroke.points, NONE, color, width, _dashes(look, width))
    for key, tip, base in (
        ("arrowtail", stroke.tail_tip, stroke.points[0]),
        ("arrowhead", stroke.head_tip, stroke.points[-1]),
    ):
        if tip is not None:
            paint = look.get("fillcolor", color), color, min(width, _THICKEST_ARROW_PEN)
            yield from arrow_shapes(look.get(key, "normal"), tip, base, *paint)
    for caption in scene.captions.of_edges.get(i, {}).values():
        yield _lettering(caption, look, EDGE_FONT_SIZE)


def _lettering(caption: Caption, look: Look, default_size: float) -> Lettering:
    size = float(look.get("fontsize", default_size))
    return Lettering(caption, size, look.get("fontcolor", INK), look.get("fontname"))


def _dashes(look: Look, width: float) -> tuple[float, ...]:
    style, unit = look.get("style", ""), max(width, 1)
    pattern = DASHES if "dashed" in style else DOTS if "dotted" in style else ()
    return pattern and tuple(length * unit for length in pattern)
