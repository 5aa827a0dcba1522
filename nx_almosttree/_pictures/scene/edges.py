"""A route for every edge: chords across the spines, then straight edges, then loops."""

from __future__ import annotations

import cmath
import math
from bisect import bisect_left
from collections import defaultdict

import numpy as np

from ..styles.placement import Book, PlacedSpine, Placement
from .curves import Route, circular_arc, leaves_at, petal, reverse
from .marks import BOW, LOOP_REACH, LOOP_STEP, Marks
from .spine_arcs import route_spine

_SMALL_CIRCLE = 8
_CLEARANCE = 0.25  # that chords give a node, as a share of the distance between neighbours


def route_edges(
    book: Book, placement: Placement, marks: Marks, zoom: float, tracks: dict[int, Route]
) -> list[Route]:
    """Return each edge's route from the centre of its tail to the centre of its head.

    Those in `tracks` have theirs already. If the placement has been zoomed, chords use the extra
    room to give nodes more clearance.
    """
    places = placement.places.tolist()
    ends = list(zip(book.graph.tails.tolist(), book.graph.heads.tolist(), strict=True))
    routes = dict(tracks)
    keep_out = marks.keep_out * zoom
    if any(rim.radius for rim in placement.rims):  # short chords would hug a roomy circle
        ring = placement.places[book.order]
        keep_out = np.maximum(keep_out, _CLEARANCE * np.abs(ring - np.roll(ring, 1)).min())
    clearances = keep_out.tolist()
    for spine in placement.spines:
        if spine.bows or not _can_stay_straight(spine, ends, places, clearances):
            routes.update(route_spine(book, spine, placement.places, keep_out))

    loops = defaultdict(list)
    straight = defaultdict(list)
    for edge, (tail, head) in enumerate(ends):
        if tail == head:
            loops[tail].append(edge)
        elif edge not in routes:
            straight[min(tail, head), max(tail, head)].append(edge)
            routes[edge] = circular_arc(places[tail], places[head], 0)

    incident = defaultdict(list)  # each node's edges, with whether it is their tail
    for edge in routes:
        incident[ends[edge][0]].append((edge, True))
        incident[ends[edge][1]].append((edge, False))

    def leaving(node: int) -> list[Route]:
        return [routes[e] if is_tail else reverse(routes[e]) for e, is_tail in incident[node]]

    bundles = {pair: edges for pair, edges in straight.items() if len(edges) > 1}
    headings = {
        node: sorted(cmath.phase(route(1e-6) - places[node]) for route in leaving(node))
        for node in {node for pair in bundles for node in pair}
    }
    for (a, b), edges in bundles.items():
        chord = places[b] - places[a]
        free = min(_free_angle(headings[a], chord), _free_angle(headings[b], -chord))
        widest = min(0.35 * free, 4 * BOW / abs(chord), 0.4)
        for copy, edge in enumerate(edges):
            bow = circular_arc(places[a], places[b], widest * (2 * copy / (len(edges) - 1) - 1))
            routes[edge] = bow if ends[edge][0] == a else reverse(bow)

    for node, edges in loops.items():
        radius = marks.nodes[node].radius
        reaches = [radius + LOOP_REACH + LOOP_STEP * copy for copy in range(len(edges))]
        radii = [radius + (reaches[-1] - radius) * i / 4 for i in range(5)]
        taken = [_bearing(route, r) for route in leaving(node) for r in radii]
        direction, gap = _widest_gap(taken, cmath.phase(placement.outward[node]))
        widest = min(0.4 * gap, 0.75 if radius < LOOP_REACH / 2 else 0.5)
        for copy, (edge, reach) in enumerate(zip(edges, reaches, strict=True)):
            opening = widest * (copy + 2) / (len(edges) + 1)
            routes[edge] = petal(places[node], direction, opening, reach)
    return [routes[edge] for edge in range(len(ends))]


def _can_stay_straight(
    spine: PlacedSpine, ends: list[tuple[int, int]], places: list[complex], keep_out: list[float]
) -> bool:
    """Whether a small circle's chords miss its nodes. Thousands of such are slow to route."""
    if spine.center is None or len(spine.nodes) > _SMALL_CIRCLE:
        return False
    nodes, pairs = spine.nodes.tolist(), {frozenset(ends[edge]) for edge in spine.edges.tolist()}
    if len(pairs) < len(spine.edges) or any(len(pair) < 2 for pair in pairs):
        return False
    for a, b in pairs:
        across = (places[b] - places[a]).conjugate() / abs(places[b] - places[a])
        for node in nodes:
            if a != node != b and abs(((places[node] - places[a]) * across).imag) < keep_out[node]:
                return False
    return True


def _free_angle(headings: list[float], direction: complex) -> float:
    """Return the angle from `direction` to the nearest of the sorted headings that differs."""
    angle = cmath.phase(direction)
    start = bisect_left(headings, angle)
    free = math.pi
    for step in (1, -1):
        for i in range(len(headings)):
            heading = headings[(start + step * i) % len(headings)]
            if (turn := abs(math.remainder(heading - angle, math.tau))) > 1e-5:
                free = min(free, turn)
                if i:
                    break
    return free


def _bearing(route: Route, distance: float) -> float:
    """Return the direction in which a route is seen from its start when it is that far away."""
    start = route(0.0)
    return cmath.phase(route(leaves_at(route, lambda p: abs(p) / distance)) - start)


def _widest_gap(angles: list[float], default: float) -> tuple[float, float]:
    """Return the middle and the size of the widest gap between directions."""
    if not angles:
        return default, math.tau
    angles = sorted(angles)
    following = [*angles[1:], angles[0] + math.tau]
    gap, start = max((b - a, a) for a, b in zip(angles, following, strict=True))
    return start + gap / 2, gap
