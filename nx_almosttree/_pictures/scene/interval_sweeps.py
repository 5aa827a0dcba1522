"""Sweeps over intervals, in which each depends on those inside it or on those round it."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right

import numpy as np

from nx_almosttree._core.graph import Ints

from ..styles.placement import Floats


class Staircase:
    """Points (key, value), for the greatest value at or after any key."""

    def __init__(self) -> None:
        self._keys: list[float] = []  # rising
        self._depths: list[float] = []  # the values negated, so also rising

    def highest_from(self, key: float) -> float:
        i = bisect_left(self._keys, key)
        return -self._depths[i] if i < len(self._keys) else -math.inf

    def add(self, key: float, value: float) -> None:
        if value > self.highest_from(key):
            stop = bisect_right(self._keys, key)
            start = bisect_left(self._depths, -value, 0, stop)
            self._keys[start:stop], self._depths[start:stop] = [key], [-value]


def inside_out(
    firsts: Floats | Ints, lasts: Floats | Ints, lap: float
) -> list[tuple[int, float, bool]]:
    """List the intervals so that each comes after all that are inside it.

    An entry is an index, where the interval starts, and whether it is a copy. Round a circle, an
    interval that runs on past `lap` holds copies of those at the start.
    """
    again = np.flatnonzero(lasts + lap <= lasts.max(initial=0))
    indices = np.concatenate([np.arange(len(firsts)), again])
    shifts = np.where(np.arange(len(indices)) < len(firsts), 0, lap)
    starts = firsts[indices] + shifts
    order = np.lexsort((-starts, lasts[indices] + shifts))
    columns = indices[order].tolist(), starts[order].tolist(), (shifts[order] > 0).tolist()
    return list(zip(*columns, strict=True))


def range_max(values: Floats, starts: Ints, stops: Ints) -> Floats:
    """Return the greatest value in each ``values[start:stop]``, or -inf if that is empty."""
    found = np.full(len(starts), -np.inf)
    lengths, width = stops - starts, 1
    while width <= lengths.max(initial=0):
        now = (width <= lengths) & (lengths < 2 * width)
        found[now] = np.maximum(values[starts[now]], values[stops[now] - width])
        values = np.maximum(values[:-width], values[width:])
        width *= 2
    return found
