"""The second page over the rim, clear of the labels.

An edge flares from its node into a *lane* of its own between two labels, follows it outwards,
and crosses over on a *track* beyond the labels and bands. The lanes of a node are in the order
in which its edges nest. An edge's track is higher than those of the edges nested in it, and
differs from those of the edges that it must cross. Corners are quarters of similar ellipses,
whose centres never sink as the tracks rise, so they add no crossing. Round a circle all this is
wrapped onto the outside, which changes no crossing either.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from nx_almosttree._core.graph import Ints

from ..styles.placement import Book, Floats, Rim
from ..styles.spacing import lanes_after, second_page_ends
from .curves import Chain, Route, reverse
from .interval_sweeps import Staircase, inside_out

_WIDEST_LANE = 6.0
_TRACK_GAPS = (3.5, 14.0)  # the least and the most
_FIRST_TRACK = 12.0  # above what it passes over
_CORNER_DIP = 4.0  # a corner hardly leaves its lane at first, so it may start so far below that
_CORNER_ASPECT, _BARE_CORNER_ASPECT = 1.3, 2.2  # width to height; more where there are no labels
_SHARE_OF_TRACKS = 0.06  # their total height, against the length of the spine
_FLARE_BOW = 0.35  # the height of a flare's control point, as a share of its own
_SLIM_LABEL = 12.0  # lanes get round one that is no wider than this without more room


@dataclass(frozen=True)
class Lanes:
    """For each edge: the positions of its two ends, and how far along the rim its lanes are."""

    edges: Ints
    positions: Ints  # two rows, as is `along`
    along: Floats


def lay_lanes(book: Book, rim: Rim) -> Lanes:
    count = len(book.order)
    edges, first, last = second_page_ends(book, bool(rim.radius))
    pitch = np.minimum(
        rim.slack() / np.maximum(lanes_after(book, bool(rim.radius)), 1), _WIDEST_LANE
    )
    along = np.zeros((2, len(edges)))
    for row, (ends, side) in enumerate([(first, 1), (last, -1)]):
        at = ends % count
        # At each node the longest edge is next to the label, and so outside the others.
        order = np.lexsort((first - last, at))
        rank = np.empty(len(edges))
        rank[order] = np.arange(len(edges)) - np.searchsorted(at[order], at[order])
        half = rim.labels.real[at] / 2
        offset = half + np.where(half > 0, rank + 0.5, 0.6 * rank + 0.1) * pitch[at - row]
        along[row] = rim.along[at] + ends // count * math.tau * rim.radius + side * offset
    return Lanes(edges, np.stack([first, last]), along)


def room_to_flare(lanes: Lanes, rim: Rim) -> Floats:
    """Return how much further out each label must stand for its node's lanes to get round it."""
    extra = np.zeros(len(rim.along))
    extra[lanes.positions % len(extra)] = 1
    extra *= 0.2 * np.maximum(rim.labels.real - _SLIM_LABEL, 0)
    return extra if rim.radius else np.full_like(extra, extra.max())  # a row stays level


def route_tracks(
    book: Book, rim: Rim, lanes: Lanes, feet: Floats, depth: float
) -> dict[int, Route]:
    """Return the routes. Each label starts at a height in `feet`, and all is clear at `depth`."""
    if not len(lanes.edges):
        return {}
    count = len(book.order)
    at = lanes.positions % count
    homes = rim.along[at] + lanes.positions // count * math.tau * rim.radius
    is_bare = not (rim.labels.any() or book.groups or book.tree)
    flares = feet[at] if is_bare else _flare_heights(rim, at, np.abs(lanes.along - homes), feet)[at]
    aspect = _BARE_CORNER_ASPECT if is_bare else _CORNER_ASPECT

    # An edge between neighbours passes over no label, and so can stay low.
    low = lanes.positions[1] - lanes.positions[0] == 1
    centers, heights = np.zeros((2, len(low)))
    floor = float(flares.max())
    centers[low], heights[low] = _stack(rim, lanes.along[:, low], floor, floor + 2, aspect)
    floor, depth = max(floor, depth - _CORNER_DIP * (not is_bare)), max(floor, depth, heights.max())
    floor = max(floor, centers.max())
    first = depth + _FIRST_TRACK
    centers[~low], heights[~low] = _stack(rim, lanes.along[:, ~low], floor, first, aspect)

    forward = book.graph.tails[lanes.edges] == book.order[at[0]]
    columns = (homes.T, lanes.along.T, flares.T, centers, heights, lanes.edges, forward)
    routes = {}
    for home, lane, flare, center, height, edge, onward in zip(
        *(column.tolist() for column in columns), strict=True
    ):
        corner = complex(aspect, 1) * (height - center)
        up = _climb(rim, home[0], complex(lane[0], flare[0]), center, corner)
        down = _climb(rim, home[1], complex(lane[1], flare[1]), center, -corner.conjugate())
        ends = complex(lane[0] + corner.real, height), complex(lane[1] - corner.real, height)
        route = Chain([*up, _line(rim, *ends), *map(reverse, reversed(down))])
        routes[edge] = route if onward else reverse(route)
    return routes


def _stack(
    rim: Rim, along: Floats, floor: float, first: float, aspect: float
) -> tuple[Floats, Floats]:
    """Return the heights of some edges' corner centres, from `floor`, and tracks, from `first`."""
    lap = math.tau * rim.radius
    levels = _levels(along[0], along[1], lap or math.inf)
    count = levels.max(initial=0) + 1
    gap = np.clip(_SHARE_OF_TRACKS * rim.length / count, *_TRACK_GAPS)
    heights = first + gap * levels
    centers = np.full(count, floor)
    np.maximum.at(centers, levels, heights - (along[1] - along[0]) / 2 / aspect)
    return np.maximum.accumulate(centers)[levels], heights


def _flare_heights(rim: Rim, at: Ints, offsets: Floats, feet: Floats) -> Floats:
    """Return the height at which each node's lanes are reached, the innermost missing its label."""
    innermost = np.full(len(feet), np.inf)
    np.minimum.at(innermost, at, offsets)
    t = 1 - np.sqrt(1 - rim.labels.real / 2 / innermost)  # when the flare is as wide as the label
    return feet / np.maximum(2 * _FLARE_BOW * t * (1 - t) + t * t, 0.6)


def _levels(lefts: Floats, rights: Floats, lap: float) -> Ints:
    """Give each interval the lowest level that is free and above those inside it."""
    levels = [0] * len(lefts)
    below = Staircase()
    spans: list[
        list[float]
    ] = []  # of each level: where its first interval starts, and its last ends
    right_of = rights.tolist()
    for i, left, is_copy in inside_out(lefts, rights, lap):
        if not is_copy:
            level = int(max(below.highest_from(left), -1)) + 1
            right = right_of[i]
            while level < len(spans) and not (
                spans[level][1] < left and right < spans[level][0] + lap
            ):
                level += 1
            if level == len(spans):
                spans.append([left, right])
            spans[level][1], levels[i] = right, level
        below.add(left, levels[i])
    return np.array(levels, np.int32)


def _climb(rim: Rim, home: float, lane: complex, center: float, corner: complex) -> list[Route]:
    """Return the flare to the foot of the `lane`, the lane, and a corner of this extent."""

    def flaring(t: float) -> complex:
        height = lane.imag * t * (2 * _FLARE_BOW * (1 - t) + t)
        return rim.point(home + (lane.real - home) * t * (2 - t), height)

    def turning(t: float) -> complex:
        cos, sin = math.cos(t * math.pi / 2), math.sin(t * math.pi / 2)
        return rim.point(lane.real + corner.real * (1 - cos), center + corner.imag * sin)

    return [flaring, _line(rim, lane, complex(lane.real, center)), turning]


def _line(rim: Rim, start: complex, end: complex) -> Route:
    step = end - start
    return lambda t: rim.point(start.real + step.real * t, start.imag + step.imag * t)
