"""Where the nodes go. A style takes a book and the room that its nodes need to a placement."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Literal

from . import arc, block_circles, circle, sunburst
from .placement import Book, Placement, Room

Style = Literal["circle", "arc", "sunburst", "blocks"]

PLACE: dict[str, Callable[[Book, Room], Placement]] = {
    "circle": circle.place,
    "arc": arc.place,
    "sunburst": sunburst.place,
    "blocks": block_circles.place,
}
# These have all nodes on one spine, so they can show two pages, and a band along each group.
TWO_PAGE_STYLES = ("circle", "arc")


def place(book: Book, room: Room, style: str, start_angle: float, clockwise: bool) -> Placement:
    """Lay out a book in a style. The styles themselves only know anticlockwise."""
    start = math.radians(start_angle % 360)
    placement = PLACE[style](book, replace(room, start=-start if clockwise else start))
    return placement.mirrored() if clockwise else placement
