"""Fill a placement's rim from the inside: the labels, then the bands, then the second page."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ..styles.placement import Book, Placement
from .bands import Bands
from .curves import Route
from .ink import Ink
from .label_placement import label_distances
from .marks import Marks
from .second_page import lay_lanes, room_to_flare, route_tracks
from .text import Typeface


@dataclass(frozen=True)
class RimContents:
    placement: Placement  # with the labels moved to where the second page gets round them
    bands: list[Ink]
    tracks: dict[int, Route]


def fill_rim(
    book: Book, placement: Placement, marks: Marks, colors: list[str], face: Typeface
) -> RimContents:
    rim = placement.rim
    if rim is None:
        return RimContents(placement, [], {})
    lanes = lay_lanes(book, rim)
    rows = (
        np.zeros(len(book.order)) if placement.label_rows is None else placement.label_rows.copy()
    )
    rows[book.order] += room_to_flare(lanes, rim)
    placement = replace(placement, label_rows=rows)
    feet = label_distances(placement, marks)[book.order]
    depth = float((feet + rim.labels.imag).max())
    crossed_at = lanes.along % (math.tau * rim.radius) if rim.radius else lanes.along
    bands, depth = Bands(book, rim, np.sort(crossed_at, None).tolist(), face).draw(colors, depth)
    return RimContents(placement, bands, route_tracks(book, rim, lanes, feet, depth))
