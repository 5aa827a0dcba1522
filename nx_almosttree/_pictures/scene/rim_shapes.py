"""Lines and strips that follow a rim, as Bézier controls."""

from __future__ import annotations

from itertools import pairwise

from ..styles.placement import Rim
from .curves import arc_bezier
from .ink import straight


def along_rim(rim: Rim, start: float, stop: float, height: float) -> list[complex]:
    """Return a line at one height, without its first point."""
    points = []
    bend = rim.sense * (start - stop) / rim.radius / 2 if rim.radius else 0
    # In halves if it is long, as the two ends of a whole circle do not tell its size.
    stops = [start, (start + stop) / 2, stop] if abs(bend) > 1 else [start, stop]
    for a, b in pairwise(stops):
        points += arc_bezier(rim.point(a, height), rim.point(b, height), bend / (len(stops) - 1))
    return points


def rim_strip(rim: Rim, start: float, stop: float, foot: float, top: float) -> list[complex]:
    points = [rim.point(start, foot), *along_rim(rim, start, stop, foot)]
    points += straight(points[-1], rim.point(stop, top)) + along_rim(rim, stop, start, top)
    return points + straight(points[-1], points[0])
