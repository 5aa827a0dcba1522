"""Edges as smooth functions of t in [0, 1], and their conversion to Bézier curves."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass

Route = Callable[[float], complex]
# A kind of distance from the middle of a region: 1 on its outline, and in proportion elsewhere.
Gauge = Callable[[complex], float]

_TOLERANCE = 0.02  # points
_WIDEST_BEND = (
    math.pi / 6
)  # one cubic curve then strays from its circle by 1 / 40,000 of the radius


@dataclass(frozen=True, slots=True)
class Chain:
    """A route in pieces, each of which takes an equal share of t."""

    pieces: list[Route]

    def __call__(self, t: float) -> complex:
        t *= len(self.pieces)
        piece = min(max(int(t), 0), len(self.pieces) - 1)
        return self.pieces[piece](t - piece)


def circular_arc(start: complex, end: complex, bend: float) -> Route:
    """Return the arc that sets off `bend` radians to the left of the straight line."""
    if abs(bend) < 1e-6:
        return lambda t: start + (end - start) * t
    turn = -2j * bend
    spoke = (end - start) / (cmath.exp(turn) - 1)
    return lambda t: start + spoke * (cmath.exp(turn * t) - 1)


def petal(node: complex, direction: float, opening: float, reach: float) -> Route:
    """Return a loop that stays within `opening` radians of `direction` and `reach` of `node`."""

    def route(t: float) -> complex:
        x = math.cos(math.pi * t)
        eased = x * (1.5 - 0.5 * x * x)
        return node + cmath.rect(reach * math.sin(math.pi * t), direction + opening * eased)

    return route


def reverse(route: Route) -> Route:
    if isinstance(route, Chain):
        return Chain([reverse(piece) for piece in reversed(route.pieces)])
    return lambda t: route(1 - t)


def leaves_at(route: Route, gauge: Gauge, start: float = 0.0) -> float:
    """Return the t at which the first half of a route leaves a region about ``route(start)``."""
    origin = route(start)
    low, high, t = start, 0.5, start + 1e-6
    for _ in range(24):
        distance = gauge(route(t) - origin)
        if abs(distance - 1) < 1e-3:
            break
        low, high = (t, high) if distance < 1 else (low, t)
        t = start + (t - start) / max(distance, 1e-12)  # exact on a straight line
        if not low < t < high:
            t = (low + high) / 2
    return t


def bezier(route: Route, start: float, end: float) -> list[complex]:
    """Return the 3k + 1 control points of cubic curves that follow part of a route."""
    points = [route(start)]
    if isinstance(route, Chain):
        count = len(route.pieces)
        for i, piece in enumerate(route.pieces):
            low, high = max(start * count - i, 0), min(end * count - i, 1)
            if low < high and abs(piece(high) - points[-1]) > _TOLERANCE:
                points += bezier(piece, low, high)[1:]
        return points

    leaving = _velocity(route, start)
    stops = [(end, route(end), _velocity(route, end))]
    while stops:
        stop, last, arriving = stops[-1]
        first, third = points[-1], (stop - start) / 3
        # Longer handles on a bend make the curve all but exact on a circle.
        quarter = abs(cmath.phase(arriving * leaving.conjugate())) / 4
        reach = third * (math.tan(quarter) / quarter if quarter > 1e-6 else 1.0)
        handles = first + leaving * reach, last - arriving * reach
        middle = (start + stop) / 2
        on_route = route(middle)
        error = (first + 3 * (handles[0] + handles[1]) + last) / 8 - on_route
        if (abs(error) > _TOLERANCE or quarter > math.pi / 12) and stop - start > 1e-3:
            stops.append((middle, on_route, _velocity(route, middle)))
        else:
            points += [*handles, last]
            start, _, leaving = stops.pop()
    return points


def _velocity(route: Route, t: float) -> complex:
    return (route(t + 1e-5) - route(t - 1e-5)) / 2e-5


def arc_bezier(start: complex, end: complex, bend: float) -> list[complex]:
    """Return `bezier` of a whole `circular_arc`, by formula and without its first point."""
    count = max(1, math.ceil(abs(bend) / _WIDEST_BEND))
    route, turn = circular_arc(start, end, bend), cmath.rect(1, bend / count)
    points = []
    for i in range(1, count + 1):
        stop = route(i / count)
        handle = (stop - start) / (1.5 + 1.5 * turn.real)
        points += [start + handle * turn, stop - handle / turn, stop]
        start = stop
    return points
