"""A scene's nodes and edges as ink, for the painters that do not read Graphviz's attributes."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ..colors import INK, NONE, channels, faded, hex_color
from .arrows import arrow_shapes
from .attributes import Look
from .composition import Scene
from .ink import DASHES, DOTS, Caption, Ink, Lettering, Shape
from .marks import (
    NODE_FILL,
    NODE_WIDTH,
    PAGE_COLORS,
    PERIPHERY_GAP,
    NodeMark,
    pen_width,
)
from .outlines import adorned, rounded
from .records import lay_out
from .text import EDGE_FONT_SIZE, FONT_SIZE

_UNFRAMED = ("plaintext", "none", "underline")
_THICKEST_ARROW_PEN = 1.0
_RIBBON_OPACITY = 0.62
_HAIRLINE = 0.3
_WIDE_RIBBON = 3.0


def node_ink(scene: Scene, i: int) -> Iterator[Ink]:
    node, place = scene.marks.nodes[i], scene.places[i]
    look = node.look
    if "invis" in look["style"]:
        return
    if scene.chords:
        yield Shape("curve", scene.chords.sectors[i], look["fillcolor"])
    else:
        yield from _shaped_node(scene, node, place)
    if node.beside:
        yield _lettering(scene.captions.of_nodes[i], look, FONT_SIZE)


def _shaped_node(scene: Scene, node: NodeMark, place: complex) -> Iterator[Ink]:
    look = node.look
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


def edge_ink(scene: Scene, i: int) -> Iterator[Ink]:
    """Yield the edge's curve or ribbon, then its arrowheads and labels."""
    edge, stroke = scene.marks.edges[i], scene.strokes[i]
    look, width = edge.look, edge.width
    if "invis" in look.get("style", ""):
        return
    color = look.get("color", PAGE_COLORS[0])
    if scene.chords:
        yield _ribbon(scene.chords.ribbons[i], scene.chords.widths[i], color)
    else:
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


def _ribbon(outline: list[complex], width: float, color: str) -> Shape:
    fill = faded(color, _RIBBON_OPACITY)
    if width < _HAIRLINE:  # too thin to show by itself
        return Shape("curve", outline, fill, faded(color, _RIBBON_OPACITY / 2), _HAIRLINE)
    if width < _WIDE_RIBBON:
        return Shape("curve", outline, fill)
    *rgb, alpha = channels(fill)  # a darker border tells pale ribbons from each other
    return Shape("curve", outline, fill, hex_color([*(0.7 * c for c in rgb), alpha]), _HAIRLINE)


def _lettering(caption: Caption, look: Look, default_size: float) -> Lettering:
    size = float(look.get("fontsize", default_size))
    return Lettering(caption, size, look.get("fontcolor", INK), look.get("fontname"))


def _dashes(look: Look, width: float) -> tuple[float, ...]:
    style, unit = look.get("style", ""), max(width, 1)
    pattern = DASHES if "dashed" in style else DOTS if "dotted" in style else ()
    return pattern and tuple(length * unit for length in pattern)
