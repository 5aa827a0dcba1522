"""Groups on the rim: a ring of named bands for each level, the innermost next to the labels."""

from __future__ import annotations

import cmath
import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from nx_almosttree._core.drawing import GroupRun

from ..styles.placement import Book, Floats, Rim
from ..styles.spacing import extents, group_gaps, magnification
from .collisions import Boxes, choose
from .curves import bezier
from .ink import Caption, Ink, Lettering, Shape, box, straight
from .text import Typeface, as_text, shortened

_THICKNESS, _GAP = 6.0, 3.5
_FONT_SIZE = 12.0
_SMALLEST_FONT_SIZE = 9.5
_LONGEST_NAME = 60
_MOST_STEPS = 40  # of half a line, by which a level name may move outwards
_TINT = "1f"  # the opacity of a group's colour behind its labels


@dataclass(frozen=True)
class Bands:
    """Draws the bands of one picture."""

    book: Book
    rim: Rim
    lanes: list[float]  # where edges cross the rim, in order
    face: Typeface

    def draw(self, colors: list[str], depth: float) -> tuple[list[Ink], float]:
        """Return the bands beyond the height `depth`, and the height at which they end."""
        groups, rim = self.book.groups, self.rim
        length = math.tau * rim.radius or float(np.ptp(rim.along))
        zoom = magnification(length)
        spare = np.maximum(rim.slack() - np.maximum(group_gaps(self.book, length) / 2, 2), 0) / 2
        spare[np.isinf(spare)] = 0
        starts, stops = rim.along - rim.claims - np.roll(spare, 1), rim.along + rim.claims + spare

        shapes: list[Ink] = []
        names: list[Ink] = []
        tinted = np.zeros(len(rim.along), bool)
        for level in sorted({run.depth for run in groups}, reverse=True):
            foot = depth + _GAP * zoom
            depth = top = foot + _THICKNESS * zoom
            ring = []
            for run, color in zip(groups, colors, strict=True):
                if run.depth != level:
                    continue
                span = float(starts[run.start]), float(stops[run.stop - 1])
                if not tinted[run.start : run.stop].any():
                    tinted[run.start : run.stop] = True
                    shapes.append(Shape("curve", self._strip(span, 0, foot), color + _TINT))
                shapes.append(Shape("curve", self._strip(span, foot, top), color))
                if run.label is not None and as_text(run.label):
                    ring.append(self._name(run, span, top + _GAP * zoom / 2, zoom))
            ring = ring if self.face.can_turn else self._apart(ring)
            depth = max([depth, *(self._height(name.caption) for name in ring)])
            names += ring
        return shapes + names, depth

    def _strip(self, span: tuple[float, float], foot: float, top: float) -> list[complex]:
        def side(height: float) -> Callable[[float], complex]:
            return lambda t: self.rim.point(span[0] + (span[1] - span[0]) * t, height)

        # In halves, as a curve whose two ends point the same way would pass for straight.
        inner, outer = (
            bezier(side(height), 0, 0.5) + bezier(side(height), 0.5, 1)[1:]
            for height in (foot, top)
        )
        outer.reverse()
        return inner + straight(inner[-1], outer[0]) + outer[1:] + straight(outer[-1], inner[0])

    def _name(
        self, run: GroupRun, span: tuple[float, float], height: float, zoom: float
    ) -> Lettering:
        """Write a name along its band if it fits between the lanes, and else pointing outwards."""
        rim, text = self.rim, shortened(as_text(run.label), _LONGEST_NAME)
        unit = self.face.size(text, 1)
        largest = _FONT_SIZE * zoom
        along, free = self._clearing(span, unit.real * largest / rim.stretch(height))
        fontsize = min(largest, free * rim.stretch(height) / max(unit.real, 1e-9))
        fits = fontsize >= max(_SMALLEST_FONT_SIZE, largest / 2)
        if not fits:
            middle = (span[0] + span[1]) / 2
            # Lanes pass on both sides of a node, and leave the way straight out from it free.
            nodes: Floats = rim.along[run.start : run.stop]
            along = float(nodes[np.abs(nodes - middle).argmin()]) if self.lanes else middle
            room = (span[1] - span[0]) * rim.stretch(height) / unit.imag
            fontsize = max(_SMALLEST_FONT_SIZE, min(0.92 * largest, room))
        size, outward, foot = unit * fontsize, rim.outward(along), rim.point(along, height)

        if self.face.can_turn and fits:
            upright = outward if outward.imag >= 0 else -outward
            caption = Caption(text, foot + outward * size.imag / 2, size, cmath.phase(upright / 1j))
        elif self.face.can_turn:
            side = 1 if outward.real > 1e-9 else -1  # never upside down
            center = foot + outward * (1 + size.real / 2)
            caption = Caption(text, center, size, cmath.phase(side * outward), -side)
        else:
            reach = float(extents(np.array([size]), outward, turned=False).imag[0]) / 2
            caption = Caption(text, foot + outward * reach, size)
        return Lettering(caption, fontsize, self.face.color)

    def _apart(self, names: list[Lettering]) -> list[Lettering]:
        """Move level names outwards until they keep clear of each other."""
        centers, sizes = (
            np.array([getattr(n.caption, key) for n in names], complex)[:, None]
            for key in ("center", "size")
        )
        outward = np.exp(1j * np.angle(centers)) if self.rim.radius else -1j
        steps = np.arange(_MOST_STEPS)
        choices = Boxes.of(centers + outward * sizes.imag / 2 * steps, sizes / 2 + 1.5)
        rows = np.arange(len(names))
        picks = choose(choices, np.tile(steps.astype(float), (len(names), 1)))
        return [
            name._replace(caption=replace(name.caption, center=center))
            for name, center in zip(names, choices[rows, picks].centers.tolist(), strict=True)
        ]

    def _clearing(self, span: tuple[float, float], wanted: float) -> tuple[float, float]:
        """Return the most central place for a name that no lane crosses, and the room there."""
        lanes = self.lanes[bisect_left(self.lanes, span[0]) : bisect_left(self.lanes, span[1])]
        middle, places = (span[0] + span[1]) / 2, []
        for start, stop in pairwise([span[0] - _GAP, *lanes, span[1] + _GAP]):
            room = min(wanted, stop - start - 2 * _GAP)
            place = min(max(middle, start + _GAP + room / 2), stop - _GAP - room / 2)
            places.append((room, -abs(place - middle), place))
        room, _, place = max(places)
        return place, room

    def _height(self, caption: Caption) -> float:
        """Return how far from the spine a caption reaches."""
        turn, half = cmath.rect(1, caption.angle), caption.size / 2
        corners = [caption.center + turn * side for side in box(0j, half)]
        if self.rim.radius:
            return max(map(abs, corners)) - self.rim.radius
        return max(-corner.imag for corner in corners)
