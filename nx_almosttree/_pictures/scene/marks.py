"""How nodes and edges look, and so how much room each node needs.

A node holds its label if the labels are few and short, or if the graph gives its nodes shapes or
fills. Otherwise it is a dot with the label beside it, which packs several times as tightly.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..colors import INK, PAPER, css_color
from ..styles import RIM_STYLES
from ..styles.placement import Book, Flags, Floats, Points, Room
from .arrows import arrow_length
from .attributes import BOX_SHAPES, ROUND_SHAPES, SQUARE_SHAPES, Look
from .palette import MISSING, legible_on
from .records import Fields, fields_of, record_size
from .subject import Subject
from .text import FONT_SIZE, Measure, Typeface, as_text, text_size
from .visual_encoding import MISSING_RADIUS, VisualEncoding

NODE_WIDTH, EDGE_WIDTH = 0.8, 0.9  # of lines
ARROW_SIZE = 0.6
PERIPHERY_GAP = 4.0  # as in Graphviz
BOW = 3.0  # how far parallel straight edges bend aside
LOOP_REACH, LOOP_STEP = 13.0, 5.0  # how far a node's first loop reaches, and each further one

NODE_FILL = "#e8eff8"
PAGE_COLORS = ("#66717f", "#4a9bd6")
HIGHLIGHT = "#d9480f"

_DOT_RADIUS, _COLORED_DOT_RADIUS = 2.8, 4.2
_SECTOR_RADIUS = 5.5
_MARGIN = 2.5  # between a node and an edge that passes it
_MANY_NODES, _SMALLER = 100, 0.84  # on a crowded spine, dots and margins shrink by so much
_LANE_MARGIN = 1.9
_SHORT_LABEL, _FEW_NODES = 24.0, 60
_WITHIN_ELLIPSE = ROUND_SHAPES | {"ellipse", "oval", "diamond", "Mdiamond"}
_COLORED_EDGE_WIDTH = 1.3  # the colour of a thinner line is hard to tell
_MISSING_EDGE = {"color": MISSING, "style": "dashed"}
_RINGS = {"doublecircle": 2, "doubleoctagon": 2, "tripleoctagon": 3}


@dataclass(frozen=True, slots=True)
class NodeMark:
    look: Look
    size: complex  # width + height * 1j, without further peripheries
    inside: str  # the text in the node
    beside: str  # the text next to it
    fields: Fields | None = None  # `inside` as a record's compartments

    @property
    def rings(self) -> int:
        return int(float(self.look.get("peripheries", _RINGS.get(self.look["shape"], 1))))

    @property
    def half(self) -> complex:
        """Half the outer width and height."""
        if "peripheries" not in self.look and self.look["shape"] not in _RINGS:
            return self.size / 2
        return self.size / 2 + (1 + 1j) * PERIPHERY_GAP * max(self.rings - 1, 0)

    @property
    def radius(self) -> float:
        half = self.half
        return max(half.real, half.imag) if self.look["shape"] in _WITHIN_ELLIPSE else abs(half)


@dataclass(frozen=True, slots=True)
class EdgeMark:
    look: Look
    tail_arrow: float  # its length, or 0
    head_arrow: float

    @property
    def width(self) -> float:
        return pen_width(self.look, EDGE_WIDTH)


@dataclass(frozen=True)
class Marks:
    nodes: list[NodeMark]
    edges: list[EdgeMark]
    halves: Points
    radii: Floats
    reach: Floats  # of each node with its loops
    keep_out: Floats
    labels: Points  # the size of the text beside each node
    is_leaf: Flags
    lane: float
    face: Typeface

    def size_of(self, text: str, look: Look, default: float = FONT_SIZE) -> complex:
        return _size_of(text, look, self.face.measure, default)

    def room(self, flows: Floats | None) -> Room:
        return Room(self.keep_out, self.labels, self.face.can_turn, self.lane, flows=flows)


def choose_marks(
    subject: Subject, encoding: VisualEncoding, highlighted: Flags, face: Typeface
) -> Marks:
    book, options, measure = subject.book, subject.options, face.measure
    graph, is_chord = book.graph, options.style == "chord"
    scale = _SMALLER if options.style in RIM_STYLES and len(book.order) > _MANY_NODES else 1.0
    nodes = _node_marks(subject, encoding, scale, face)
    looks = _edge_looks(subject, encoding, nodes)
    edges = [
        _edge_mark(look, graph.directed, page, lit, options.labels)
        for look, page, lit in zip(looks, book.pages.tolist(), highlighted.tolist(), strict=True)
    ]

    halves = np.array([node.half for node in nodes], complex)
    radii = np.array([node.radius for node in nodes])
    loops = np.bincount(graph.tails[graph.tails == graph.heads], minlength=len(nodes))
    reach = radii + np.where(loops * (not is_chord), LOOP_REACH + LOOP_STEP * (loops - 1), 0)
    # No edge may cross an arrowhead: that crossing would be hard to see.
    keep_out = reach.copy()
    np.maximum.at(keep_out, graph.tails, radii[graph.tails] + [e.tail_arrow for e in edges])
    np.maximum.at(keep_out, graph.heads, radii[graph.heads] + [e.head_arrow for e in edges])
    keep_out += _MARGIN * scale + 0.1 * radii
    if encoding.widths and len(nodes) <= _FEW_NODES:  # thick lines would clog a small picture
        keep_out += max(edge.width for edge in edges) / 2
    if scale == 1 and _has_parallel_edges(book):
        keep_out += BOW
    sizes = np.array([_size_of(node.beside, node.look, measure) for node in nodes], complex)
    widest = max((edges[i].width for i in np.flatnonzero(book.pages)), default=0)
    is_leaf = np.bincount(np.append(graph.tails, graph.heads), minlength=len(nodes)) < 2
    return Marks(
        nodes, edges, halves, radii, reach, keep_out, sizes, is_leaf, widest + _LANE_MARGIN, face
    )


def pen_width(look: Look, default: float) -> float:
    return float(look.get("penwidth", 2 if "bold" in look.get("style", "") else default))


def _has_parallel_edges(book: Book) -> bool:
    ends = np.sort([book.graph.tails, book.graph.heads], axis=0).astype(np.int64)
    pairs = (ends[0] * len(book.order) + ends[1])[ends[0] != ends[1]]
    return len(np.unique(pairs)) < len(pairs)


def _size_of(text: str, look: Look, measure: Measure, default: float = FONT_SIZE) -> complex:
    return text_size(text, float(look.get("fontsize", default)), look.get("fontname"), measure)


def _node_marks(
    subject: Subject, encoding: VisualEncoding, scale: float, face: Typeface
) -> list[NodeMark]:
    attributes, labels, measure = subject.attributes, subject.options.labels, face.measure
    is_chord = subject.options.style == "chord"
    looks = attributes.node_looks()
    texts, notes = [], []
    for name, look in zip(attributes.names, looks, strict=True):
        text, note = look.pop("label", as_text(name)), look.pop("xlabel", "")
        texts.append(text if labels else "")
        notes.append(note if labels else "")
        look.setdefault("tooltip", text or as_text(name))
    styled = any(_wants_to_hold_text(look) for look in looks)
    widest = 0.0
    if len(looks) <= _FEW_NODES:
        widest = max(map(abs, map(partial(_size_of, measure=measure), texts, looks)), default=0)
    short = 0 < widest <= math.hypot(_SHORT_LABEL, FONT_SIZE) * face.scale
    dot = (_COLORED_DOT_RADIUS if encoding.fills_are_data else _DOT_RADIUS) * scale
    if is_chord:  # a sector is as thick as the dot that stands for it here
        dot = _SECTOR_RADIUS * max(1, len(looks) / _MANY_NODES) ** 0.5

    marks = []
    for i, (look, text, note) in enumerate(zip(looks, texts, notes, strict=True)):
        shape, fill, fields = look.get("shape"), encoding.fills[i], None
        if not encoding.fills_are_data and ("color" in look or "fillcolor" in look):
            fill = None
        if is_chord:
            shape, look = None, {"fillcolor": look.get("color", PAGE_COLORS[0]), **look}
            look.pop("peripheries", None)
        if is_chord or encoding.radii or shape == "point" or not (short or styled):
            text, note = "", "\n".join(filter(None, [text * (shape != "point"), note]))
            radius = (encoding.radii[i] or MISSING_RADIUS) if encoding.radii else dot
            size = 2 * radius * (1 + 1j)
            look = {"fillcolor": look.get("color", NODE_FILL if encoding.radii else INK), **look}
            look["shape"] = "circle" if shape in (None, "point") else str(shape)
            if encoding.radii and encoding.radii[i] is None:
                look["color"], fill = MISSING, fill if encoding.fills_are_data else MISSING
        elif short and shape is None:
            look, size = {**look, "shape": "circle"}, max(widest + 3, 18) * (1 + 1j)
        else:
            look = {"shape": "ellipse", **look}
            size_of = partial(_size_of, look=look, measure=measure)
            if shape in ("record", "Mrecord"):
                fields = fields_of(attributes.nodes[i].get("compartments"), text)
            size = (
                record_size(fields, size_of)
                if fields
                else _size_around(size_of(text), look["shape"])
            )
        if fill:
            look = _with_fill(look, fill, holds_text=bool(text))
        marks.append(NodeMark(_filled(look), size, text, note, fields))
    return marks


def _with_fill(look: Look, fill: str, holds_text: bool) -> Look:
    if holds_text:
        return look | {"fillcolor": fill, "fontcolor": legible_on(fill)}
    return {"penwidth": "0.5", **look, "fillcolor": fill}


def _edge_looks(subject: Subject, encoding: VisualEncoding, nodes: list[NodeMark]) -> list[Look]:
    graph, end = subject.book.graph, subject.columns.colored_end
    looks, colors = subject.attributes.edge_looks(), encoding.edge_colors
    for look, width in zip(looks, encoding.widths or (), strict=False):
        look |= _look_of_width(width)
    if end or (subject.options.style == "chord" and not colors):
        ends = (graph.heads if end == "target" else graph.tails).tolist()
        colors = [_color_of(nodes[node]) for node in ends]
        if not end:  # unasked, so a ribbon's own colour counts, and the crossed must stand out
            grey = MISSING if subject.options.highlight else None
            colors = [look.get("color", grey or c) for look, c in zip(looks, colors, strict=True)]
    for look, color in zip(looks, colors or (), strict=False):
        look |= {"color": color} if color else _MISSING_EDGE
        look.setdefault("penwidth", f"{_COLORED_EDGE_WIDTH:g}")
    return looks


def _color_of(node: NodeMark) -> str:
    """Return the colour that a node is known by: its fill, unless that is only our pale one."""
    fill = node.look.get("fillcolor", NODE_FILL)
    return css_color(node.look.get("color", PAGE_COLORS[0]) if fill == NODE_FILL else fill)


def _look_of_width(width: float | None) -> Look:
    if width is None:
        return _MISSING_EDGE | {"penwidth": "1"}
    return {"penwidth": f"{width:.2f}", "arrowsize": f"{max(ARROW_SIZE, 0.3 + 0.16 * width):.2f}"}


def _wants_to_hold_text(look: Look) -> bool:
    has_shape = look.get("shape", "point") != "point"
    return has_shape or "fillcolor" in look or "filled" in look.get("style", "")


def _size_around(text: complex, shape: str) -> complex:
    width, height = max(text.real, 6), max(text.imag, 6)
    if shape in ROUND_SHAPES:
        return (math.hypot(width, height) + 4) * (1 + 1j)
    if shape in SQUARE_SHAPES:
        return (max(width, height) + 7) * (1 + 1j)
    if shape in BOX_SHAPES:
        return complex(width + 9, height + 6)
    if shape in ("ellipse", "oval"):
        return complex(1.2 * width + 7, 1.5 * height + 3)
    if shape in ("diamond", "Mdiamond", "triangle", "invtriangle", "star"):
        return complex(1.7 * width + 10, 2.4 * height + 4)
    return complex(1.35 * width + 10, 1.6 * height + 4)


def _filled(look: Look) -> Look:
    """Fill the node as Graphviz would if it asks to be filled, and else in our own colour."""
    styles = look["style"].split(",") if "style" in look else []
    if look["shape"] in ("record", "Mrecord"):  # Graphviz would read their text as fields
        styles += ["rounded"] * (look["shape"] == "Mrecord")
        look["shape"] = "box"
    elif look["shape"] == "plain":  # it would ignore our size
        look["shape"] = "plaintext"
    if {"filled", "striped", "wedged", "radial"}.isdisjoint(styles):
        styles.append("filled")
        if look["shape"] in ("plaintext", "none", "underline"):
            look.setdefault("fillcolor", PAPER)
    elif "color" in look:
        look.setdefault("fillcolor", look["color"])
    return {**look, "style": ",".join(styles)}


def _edge_mark(look: Look, directed: bool, page: int, highlighted: bool, labels: bool) -> EdgeMark:
    if "xlabel" in look:
        look["label"] = "\n".join(filter(None, [look.get("label"), look.pop("xlabel")]))
    if not labels:
        look = {key: value for key, value in look.items() if not key.endswith("label")}
    if highlighted:
        look["color"] = HIGHLIGHT
        look.setdefault("penwidth", "1.3")
    elif page:
        look.setdefault("color", PAGE_COLORS[1])
    direction = look.get("dir", "forward" if directed else "none")
    size = float(look.get("arrowsize", ARROW_SIZE))
    at_tail = arrow_length(look.get("arrowtail", "normal"), size) * (direction in ("back", "both"))
    at_head = arrow_length(look.get("arrowhead", "normal"), size) * (
        direction in ("forward", "both")
    )
    return EdgeMark(look, at_tail, at_head)
