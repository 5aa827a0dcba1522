"""Curves for the edges of one page, which cross exactly when their ends alternate.

Each edge is a circular arc that meets the spine at some angle, its *lift*, and cuts off a lens.
From every point of that arc the spine's stretch under it has the same harmonic measure,
1 - lift / pi, so the lens grows with both the stretch and the lift. Hence:

- nested edges do not cross if the outer one has the greater lift;
- edges side by side do not cross if neither lift is above a right angle;
- edges whose ends alternate cross once, as two circles meet at most twice;
- an edge misses a node if it has the lift that the arc between that node's neighbours needs.

A straight chord is the case where the lift is half the angle at the centre.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from nx_almosttree._core.graph import Ints

from ..styles.placement import Book, Floats, PlacedSpine, Points
from .curves import Route, circular_arc, reverse
from .interval_sweeps import Staircase, inside_out, range_max
from .marks import BOW

_RIGHT_ANGLE = math.pi / 2
_COMPASS = np.exp(1j * np.linspace(0, math.tau, 32, endpoint=False))
_LEAST_ANGLE = 0.03  # between two edges at a node
_BOW_LIFT = 1.3  # of an edge between neighbours on a crowded circle
_PLAIN_POLYGON = 5  # with no more sides than this, it cannot be taken for a circle
_PARALLEL_GAP = 6.0  # between the middles of parallel edges, in points


@dataclass(slots=True)
class _Bundle:
    """The edges between two nodes. Round a circle, `last` may count on into a second lap."""

    first: int
    last: int
    edges: list[int]


def route_spine(
    book: Book, spine: PlacedSpine, places: Points, keep_out: Floats
) -> dict[int, Route]:
    """Return the route, from tail to head, of each edge of a spine that is not a loop."""
    points, radii = places[spine.nodes], keep_out[spine.nodes]
    if spine.center is None:
        along = points.real
    else:
        along = np.angle((points - spine.center) / (points[0] - spine.center)) % math.tau
        along[0] = 0
        along = np.concatenate([along, along + math.tau])

    routes = {}
    for page in (0, 1) if spine.center is None else (0,):
        bundles = _bundles(book, spine, page, along)
        if not bundles:
            continue
        if spine.center is None:
            arcs = _beside_line(bundles, points, radii, -1 if page else 1, spine.steepest)
        else:
            arcs = _inside_circle(bundles, points, radii, along, spine.bows)
        for bundle, edge, route in arcs:
            forward = book.graph.tails[edge] == spine.nodes[bundle.first]
            routes[edge] = route if forward else reverse(route)
    return routes


def _bundles(book: Book, spine: PlacedSpine, page: int, along: Floats) -> list[_Bundle]:
    """Group the edges of a page by their ends, each taking the short way round a circle."""
    position = {node: i for i, node in enumerate(spine.nodes.tolist())}
    edges = spine.edges[book.pages[spine.edges] == page]
    tails, heads = book.graph.tails[edges].tolist(), book.graph.heads[edges].tolist()
    groups: dict[tuple[int, int], list[int]] = {}
    for edge, tail, head in zip(edges.tolist(), tails, heads, strict=True):
        first, last = sorted((position[tail], position[head]))
        if spine.center is not None and along[last] - along[first] > math.pi + 1e-9:
            first, last = last, first + len(position)
        if first != last:
            groups.setdefault((first, last), []).append(edge)
    return [_Bundle(*ends, group) for ends, group in sorted(groups.items())]


def _beside_line(
    bundles: list[_Bundle], points: Points, radii: Floats, side: int, steepest: float
) -> Iterator[tuple[_Bundle, int, Route]]:
    needs = np.zeros(len(points))
    rims = points[1:-1, None] + radii[1:-1, None] * _COMPASS
    needs[1:-1] = _bend_to_clear(points[:-2], points[2:], rims)
    ends = [(complex(points[b.first]), complex(points[b.last])) for b in bundles]
    lengths = [abs(end - start) for start, end in ends]
    # Near semicircles, but flatter over a long line, where they would tower over the labels.
    wishes = [1.45 if len(points) <= 30 else 1.2] * len(bundles)
    floors = _floors(bundles, needs, steepest)
    lifts = _lifts(bundles, floors, wishes, lengths, len(points), steepest)
    for bundle, (start, end), fan in zip(bundles, ends, lifts, strict=True):
        for edge, lift in zip(bundle.edges, fan, strict=True):
            yield bundle, edge, circular_arc(start, end, side * lift)


def _inside_circle(
    bundles: list[_Bundle], points: Points, radii: Floats, along: Floats, bows: bool
) -> Iterator[tuple[_Bundle, int, Route]]:
    count = len(points)
    steps = np.diff(along[: count + 1])
    rims = points[:, None] + radii[:, None] * _COMPASS
    needs = (steps + np.roll(steps, 1)) / 2
    if count > 2:
        needs += _bend_to_clear(np.roll(points, 1), np.roll(points, -1), rims)
    floors = _floors(bundles, np.tile(needs, 2), _RIGHT_ANGLE)
    straight = [float(along[b.last] - along[b.first]) / 2 for b in bundles]
    wishes = straight
    # A straight edge between neighbours would pass for the circle's outline.
    has_sides = any(bundle.last - bundle.first == 1 for bundle in bundles)
    bow = _BOW_LIFT - math.pi / count if bows and has_sides and count > _PLAIN_POLYGON else 0
    if bow or any(floor > lift for floor, lift in zip(floors, straight, strict=True)):
        # Short chords must bend. Let the long ones follow suit, less and less.
        least = max(bow, *floors)
        share = 1 - (least / _RIGHT_ANGLE) ** 2
        wishes = [
            max(lift, bow)
            if bundle.last - bundle.first == 1
            else math.sqrt(least**2 + share * lift**2)
            for bundle, lift in zip(bundles, straight, strict=True)
        ]
    ends = [(complex(points[b.first]), complex(points[b.last % count])) for b in bundles]
    lengths = [abs(end - start) for start, end in ends]
    # No edge may bulge far out of the polygon of nodes: another block may be right there.
    sides = np.tile(steps / 2 - 4 * BOW / np.abs(np.roll(points, -1) - points), 2)
    floors = np.maximum(floors, range_max(sides, *_ends(bundles))).tolist()
    # Straight chords differ in lift by this much, and should be able to stay straight.
    spread = min(_LEAST_ANGLE, float(steps.min()) / 2)
    lifts = _lifts(bundles, floors, wishes, lengths, count, _RIGHT_ANGLE, spread)
    for bundle, (start, end), flat, fan in zip(bundles, ends, straight, lifts, strict=True):
        for edge, lift in zip(bundle.edges, fan, strict=True):
            yield bundle, edge, circular_arc(start, end, lift - flat)


def _bend_to_clear(starts: Points, ends: Points, rims: Points) -> Floats:
    """Return how far left each arc must bend to have a row of `rims` on its right."""
    return np.angle((rims - starts[:, None]) / (ends[:, None] - rims)).max(axis=1)


def _ends(bundles: list[_Bundle]) -> tuple[Ints, Ints]:
    return np.array([b.first for b in bundles]), np.array([b.last for b in bundles])


def _floors(bundles: list[_Bundle], needs: Floats, steepest: float) -> list[float]:
    """Return the least lift at which each bundle misses the nodes under it."""
    firsts, lasts = _ends(bundles)
    return list(np.clip(range_max(needs, firsts + 1, lasts), 0, steepest - 0.1).tolist())


def _lifts(
    bundles: list[_Bundle],
    floors: list[float],
    wishes: list[float],
    lengths: list[float],
    lap: int,
    steepest: float,
    spread: float = _LEAST_ANGLE,
) -> list[list[float]]:
    """Give every edge a lift near its wish, above its floor and above those nested in it.

    Each bundle takes a band of angles. As in scheduling, one pass from the inside finds how low
    each band can start, and one from the outside settles it.
    """
    sweep = inside_out(*_ends(bundles), lap)
    sizes = [len(bundle.edges) for bundle in bundles]
    steps = [
        spread if size == 1 else min(max(4 * _PARALLEL_GAP / length, spread), 0.55)
        for size, length in zip(sizes, lengths, strict=True)
    ]

    # The highest at which each band may end. A lone edge is in the middle of its band.
    def ceiling(i: int) -> float:
        return steepest + (sizes[i] == 1) * shrink * steps[i] / 2

    def fits() -> bool:
        tops = Staircase()
        for i, first, is_copy in sweep:
            step = shrink * steps[i]
            if not is_copy:
                lowest[i] = max(floors[i] - step / 2, tops.highest_from(first))
                if lowest[i] + step * sizes[i] > ceiling(i):
                    return False
            tops.add(first, lowest[i] + step * sizes[i])
        return True

    lowest, shrink = [0.0] * len(bundles), 1.0
    while not fits():
        shrink *= 0.7

    lifts: list[list[float]] = [[] for _ in bundles]
    highest = [ceiling(i) for i in range(len(bundles))]
    starts = Staircase()  # with both axes reversed: the least start at or before a position
    for i, first, is_copy in reversed(sweep):
        highest[i] = min(highest[i], -starts.highest_from(-first))
        if not is_copy:
            step = shrink * steps[i]
            band = step * sizes[i]
            start = min(max(wishes[i] - band / 2, lowest[i]), highest[i] - band)
            lifts[i] = [start + step * (copy + 0.5) for copy in range(sizes[i])]
            starts.add(-first, -start)
    return lifts
