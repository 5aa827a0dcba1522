"""Fill each rim from the inside: the labels, then the bands or the tree, then the second page."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from ..styles.placement import Book, Placement
from .bands import Bands
from .curves import Route
from .dendrogram import dendrogram
from .ink import Ink
from .keys import Entry
from .label_placement import label_distances
from .marks import Marks
from .second_page import lay_lanes, room_to_flare, route_tracks


@dataclass(frozen=True)
class RimContents:
    placement: Placement  # with the labels moved to where the second page gets round them
    groups: list[Ink] = field(default_factory=list)
    tracks: dict[int, Route] = field(default_factory=dict)
    long_names: list[Entry] = field(default_factory=list)  # of bands, left to the legend


def fill_rims(book: Book, placement: Placement, marks: Marks, colors: list[str]) -> RimContents:
    """`colors` are those of the book's groups."""
    if not placement.rims:
        return RimContents(placement)
    rows = (
        np.zeros(len(book.order)) if placement.label_rows is None else placement.label_rows.copy()
    )
    contents = RimContents(replace(placement, label_rows=rows))
    for rim in placement.rims:
        start, stop = rim.first, rim.first + len(rim.along)
        side = book.between(start, stop)
        lanes = lay_lanes(side, rim)
        rows[side.order] += room_to_flare(lanes, rim)
        feet = label_distances(contents.placement, marks)[side.order]
        if side.tree:
            ink, depth = dendrogram(side.tree, rim, feet + rim.labels.imag, marks.face.color)
        else:
            crossed_at = lanes.along % rim.length if rim.radius else lanes.along
            bands = Bands(
                side, rim, np.sort(crossed_at, None).tolist(), marks.face, contents.long_names
            )
            own = [
                c for run, c in zip(book.groups, colors, strict=True) if start <= run.start < stop
            ]
            ink, depth = bands.draw(own, float((feet + rim.labels.imag).max()))
        contents.groups.extend(ink)
        contents.tracks.update(route_tracks(side, rim, lanes, feet, depth))
    return contents
