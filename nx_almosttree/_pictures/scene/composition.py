"""The finished geometry of a picture, which every painter merely paints."""

from __future__ import annotations

import gc
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from ..colors import INK
from ..styles import place
from ..styles.placement import Book, Floats, Placement
from .attributes import Look
from .curves import Route, bezier, leaves_at, reverse
from .edges import route_edges
from .ink import PAD, Caption, Ink, Lettering, bounds, corners_of
from .keys import Key
from .label_placement import Captions, add_edge_labels, place_node_labels
from .legend import LARGEST_UNMAGNIFIED, legend
from .marks import EdgeMark, Marks, NodeMark, choose_marks
from .outlines import gauge
from .ribbons import ChordDiagram, chord_diagram
from .rim_contents import RimContents, fill_rims
from .subject import Subject, crossed_edges
from .text import FONT_SIZE, Measure, Typeface, estimate_width, text_size
from .visual_encoding import encode, ribbon_key

TITLE_FONT_SIZE = 14.0

_FOR_CLARITY = 1.5  # how much a picture may grow merely to take labels off edges
_FOR_EDGE_LABELS = 4.0  # and to find every edge label a place
_LABELS_WORTH_RETRYING = 1000
_PLAIN_NAME = re.compile(r"[A-Za-z0-9]\w{0,63}", re.ASCII)


@dataclass(frozen=True, slots=True)
class Stroke:
    """An edge from outline to outline: Bézier control points, and the tips of any arrows."""

    points: list[complex]
    tail_tip: complex | None
    head_tip: complex | None


@dataclass(frozen=True)
class Scene:
    book: Book
    identifiers: list[str]  # of the nodes in DOT, and so their titles in SVG
    places: list[complex]
    marks: Marks
    strokes: list[Stroke]
    captions: Captions
    groups: list[Ink]  # as bands, or as a tree
    legend: list[Ink]
    look: Look
    low: complex  # the corners of the box that holds it all
    high: complex
    chords: ChordDiagram | None  # if set, its shapes stand for the nodes and the strokes
    title: Lettering | None = None

    @property
    def padded_size(self) -> complex:
        return self.high - self.low + 2 * PAD * (1 + 1j)

    def titled(self) -> Scene:
        """Return the scene with room made for the graph's label."""
        text, font = self.look.get("label"), self.look.get("fontname")
        if not text:
            return self
        face, extent = self.marks.face, self.high - self.low
        zoom = max(face.scale, max(extent.real / 2, extent.imag) / LARGEST_UNMAGNIFIED)
        fontsize = float(self.look.get("fontsize", TITLE_FONT_SIZE * zoom))
        size = text_size(text, fontsize, font, face.measure)
        rise = 10 * zoom + size.imag / 2
        y = self.high.imag + rise if self.look.get("labelloc") == "t" else self.low.imag - rise
        caption = Caption(text, complex((self.low + self.high).real / 2, y), size)
        title = Lettering(caption, fontsize, self.look.get("fontcolor", INK), font)
        low, high = bounds([self.low, self.high, *corners_of(title)])
        return replace(self, title=title, low=low, high=high)


@contextmanager
def _no_collections() -> Iterator[None]:
    """The collector would search a large scene's million new objects again and again."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            gc.enable()


@_no_collections()
def compose(
    subject: Subject, *, measure: Measure = estimate_width, can_turn_labels: bool = True
) -> Scene:
    book, attributes, options = subject.book, subject.attributes, subject.options
    style, look = options.style, attributes.graph_look()
    text_scale = float(options.font_size or FONT_SIZE) / FONT_SIZE
    face = Typeface(look.get("fontcolor", INK), measure, can_turn_labels, text_scale)
    encoding = encode(subject)
    lit = crossed_edges(book, style) if options.highlight else np.zeros(len(book.pages), bool)
    marks = choose_marks(subject, encoding, lit, face)
    flows = subject.flows()
    placement = place(book, marks.room(flows), style, options.start_angle, options.clockwise)
    contents, routes, captions, chords = _fit_labels(book, placement, marks, encoding.bands, flows)

    places, keys = contents.placement.places.tolist(), encoding.keys
    if chords:
        strokes = [Stroke(bezier(route, 0, 1), None, None) for route in routes]
        if (column := subject.columns.width) and flows is not None and flows.any():
            widest = int(flows.argmax())
            keys.append(ribbon_key(column.title, flows[widest], chords.widths[widest]))
    else:
        ends = zip(book.graph.tails.tolist(), book.graph.heads.tolist(), strict=True)
        strokes = [
            _stroke(route, edge, marks.nodes[tail], marks.nodes[head])
            for route, edge, (tail, head) in zip(routes, marks.edges, ends, strict=True)
        ]
    if contents.long_names:
        keys.insert(0, Key("", contents.long_names, is_whole=True))

    written = chain(captions.of_nodes.values(), *(e.values() for e in captions.of_edges.values()))
    boxes = zip(places, (node.half for node in marks.nodes), strict=True)
    points = np.fromiter(
        chain(
            (center + sign * half for center, half in boxes for sign in (-1, 1)),
            chain.from_iterable(caption.outline() for caption in written),
            chain.from_iterable(stroke.points for stroke in strokes),
            chain.from_iterable(chords.sectors if chords else ()),
            *map(corners_of, contents.groups),
        ),
        complex,
    )
    key_ink = legend(keys, points, face)
    low, high = bounds(chain(bounds(points), *map(corners_of, key_ink)))
    ids = _identifiers(attributes.names)
    return Scene(
        book,
        ids,
        places,
        marks,
        strokes,
        captions,
        contents.groups,
        key_ink,
        look,
        low,
        high,
        chords,
    )


def _identifiers(names: Sequence[object]) -> list[str]:
    """Name each node by its own name if that is plain and unique, or else by its index."""
    texts = list(map(str, names))
    uses = Counter(texts)
    return [
        text if uses[text] == 1 and _PLAIN_NAME.fullmatch(text) else f"_{i}"
        for i, text in enumerate(texts)
    ]


def _fit_labels(
    book: Book, placement: Placement, marks: Marks, band_colors: list[str], flows: Floats | None
) -> tuple[RimContents, list[Route], Captions, ChordDiagram | None]:
    """Move the nodes apart until the labels fit. That only widens every clearance."""
    zoom, many = 1.0, len(book.order) > _LABELS_WORTH_RETRYING
    huge = len(book.order) > 10 * _LABELS_WORTH_RETRYING
    while True:
        contents = fill_rims(book, placement.zoomed(zoom), marks, band_colors)
        # Routing is the slow part, and wasted if the labels do not even fit without edges.
        if named := place_node_labels(contents.placement, marks, []):
            rims, chords = contents.placement.rims, None
            if rims and rims[0].sector_halves is not None:
                chords = chord_diagram(book, rims[0], marks, flows)
                routes = chords.middle_lines
            else:
                routes = route_edges(book, contents.placement, marks, zoom, contents.tracks)
            if placement.labels_roam:
                # Now off the edges too. If the labels then do not fit, a huge picture makes do.
                named = place_node_labels(contents.placement, marks, routes) or (
                    named if huge else None
                )
            if named:
                captions = add_edge_labels(named, marks, routes)
                if not _wants_more_room(captions, zoom):
                    return contents, routes, captions, chords
        zoom *= 2.1 if huge else 1.4 if many else 1.04 if zoom < 1.1 else 1.12


def _wants_more_room(captions: Captions, zoom: float) -> bool:
    total = len(captions.of_nodes) + len(captions.of_edges)
    crowded = captions.covered > 0 and zoom < _FOR_EDGE_LABELS
    cluttered = captions.struck > 0.1 * total and zoom < _FOR_CLARITY
    return (crowded or cluttered) and total <= _LABELS_WORTH_RETRYING


def _stroke(route: Route, edge: EdgeMark, tail: NodeMark, head: NodeMark) -> Stroke:
    start, tail_tip = _trim(route, tail, edge.tail_arrow)
    end, head_tip = _trim(reverse(route), head, edge.head_arrow)
    return Stroke(bezier(route, start, 1 - end), tail_tip, head_tip)


def _trim(route: Route, node: NodeMark, arrow: float) -> tuple[float, complex | None]:
    """Return the t at which the line starts, and the tip of the arrow that comes before it."""
    t = leaves_at(route, gauge(node.look, node.half))
    if not arrow:
        return t, None
    return leaves_at(route, lambda step: abs(step) / arrow, t), route(t)
