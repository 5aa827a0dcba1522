"""Where the nodes go. A style takes a book and the room that its nodes need to a placement."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Literal

import numpy as np

from . import arc, block_circles, chord, circle, sunburst, two_columns
from .placement import Book, Floats, Placement, Room

Style = Literal["circle", "arc", "sunburst", "blocks", "chord", "columns"]

PLACE: dict[str, Callable[[Book, Room], Placement]] = {
    "circle": circle.place,
    "arc": arc.place,
    "sunburst": sunburst.place,
    "blocks": block_circles.place,
    "chord": chord.place,
    "columns": two_columns.place,
}
TWO_PAGE_STYLES = ("circle", "arc")
# These have all nodes along a rim, where groups can be drawn as bands or as a tree.
RIM_STYLES = ("circle", "arc", "chord", "columns")
# These cannot be turned. An error says what each is.
STRAIGHT_STYLES = {"arc": "a line", "columns": "two lines"}


def place(book: Book, room: Room, style: str, start_angle: float, clockwise: bool) -> Placement:
    """Lay out a book in a style. The styles themselves only know anticlockwise."""
    start = math.radians(start_angle % 360)
    placement = PLACE[style](book, replace(room, start=-start if clockwise else start))
    return placement.mirrored() if clockwise else placement


def unit_positions(
    book: Book, style: str, start_angle: float, clockwise: bool, flows: Floats | None = None
) -> Floats:
    """Return a row ``[x, y]`` for each node, all of one size, reaching 1 from the origin."""
    if not len(book.order):
        return np.zeros((0, 2))
    if style in RIM_STYLES:  # evenly: there are no bands or lanes to make room for
        sides = book.outermost_groups() if style == "columns" else []
        book = replace(book, pages=np.zeros_like(book.pages), groups=sides, tree=())
    room = replace(Room.uniform(len(book.order)), flows=flows)
    places = place(book, room, style, start_angle, clockwise).places
    xy = np.column_stack([places.real, places.imag])
    if style == "blocks":
        xy -= (xy.min(axis=0) + xy.max(axis=0)) / 2
    return xy / (np.abs(xy if style in ("blocks", "columns") else places).max() or 1)
