"""Graphviz's arrowheads: up to four parts, each maybe open or halved, from the tip backwards."""

from __future__ import annotations

import cmath
import math
import re
from functools import cache

from ..colors import NONE
from .curves import bezier
from .ink import Shape

_UNIT = 10.0  # the length of a normal arrowhead at an arrowsize of 1
_PART = re.compile(r"(o?)([lr]?)(box|crow|i?curve|diamond|dot|inv|none|normal|tee|vee)")
_OLD_NAMES = {
    "open": "vee",
    "halfopen": "lvee",
    "empty": "onormal",
    "invempty": "oinv",
    "ediamond": "odiamond",
}
NAMES = "|".join([f"({_PART.pattern}){{1,4}}", *_OLD_NAMES])

_LENGTHS = {"diamond": 1.2, "dot": 0.8, "none": 0.5, "tee": 0.5}
# One half of each outline, from the tip at 0 back along the real axis.
_HALVES = {
    "normal": [0, 1 + 0.35j, 1],
    "inv": [0, 0.35j, 1],
    "vee": [0, 1 + 0.45j, 0.6],
    "crow": [0.5, 0.45j, 1],
    "diamond": [0, 0.6 + 0.4j, 1.2],
    "box": [0, 0.4j, 0.8 + 0.4j, 0.8],
    "tee": [0.1, 0.1 + 0.5j, 0.3 + 0.5j, 0.3],
}
# The stretches of the axis over which the edge's line runs on.
_SHAFTS = {
    **dict.fromkeys(("crow", "curve", "icurve"), (0, 1)),
    **dict.fromkeys(("none", "tee"), (0, 0.5)),
    "vee": (0.5, 1),
    "box": (0.8, 1),
}


@cache
def _parts(name: str) -> list[tuple[str, str, str]]:
    return _PART.findall(_OLD_NAMES.get(name, name))


def arrow_length(name: str, arrowsize: float) -> float:
    if name == "none":
        return 0.0
    return _UNIT * arrowsize * sum(_LENGTHS.get(kind, 1) for _, _, kind in _parts(name))


def arrow_shapes(
    name: str, tip: complex, base: complex, fill: str, stroke: str, width: float
) -> list[Shape]:
    axis = (base - tip) * _UNIT / arrow_length(name, 1)
    shapes = []
    for is_open, side, kind in _parts(name):
        paint = NONE if is_open else fill, stroke, width
        if kind == "dot":
            shapes.append(Shape("ellipse", (tip + 0.4 * axis, 0.4 * abs(axis) * (1 + 1j)), *paint))
        elif kind in _HALVES:
            right: list[complex] = [complex(point) for point in _HALVES[kind]]
            left = [point.conjugate() for point in reversed(right)]
            outline = {"l": left, "r": right}.get(side) or right + left[1:-1]
            corners = [
                point for point in outline if side or point.imag or kind not in ("box", "tee")
            ]
            shapes.append(Shape("polygon", [tip + axis * point for point in corners], *paint))
        elif kind != "none":
            points = _half_circle(kind == "icurve", side)
            shapes.append(Shape("curve", [tip + axis * p for p in points], NONE, stroke, width))
        if kind in _SHAFTS:
            shapes.append(
                Shape("polyline", [tip + axis * x for x in _SHAFTS[kind]], NONE, stroke, width)
            )
        tip += axis * _LENGTHS.get(kind, 1)
    return shapes


def _half_circle(opens_to_the_tip: bool, side: str) -> list[complex]:
    def route(t: float) -> complex:
        spoke = cmath.rect(0.5, math.pi * (t - 0.5))
        return spoke if opens_to_the_tip else 0.5 - spoke.conjugate()

    return bezier(route, 0.5 * (side == "r"), 1 - 0.5 * (side == "l"))
