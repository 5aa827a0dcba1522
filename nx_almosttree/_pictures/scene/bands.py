"""Groups on the rim: a ring of named bands for each level, the innermost next to the labels."""

from __future__ import annotations

import cmath
import math
from bisect import bisect_left
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from nx_almosttree._core.drawing import GroupRun

from ..colors import faded
from ..styles.placement import Book, Floats, Rim
from ..styles.spacing import extents, group_gaps, magnification
from .collisions import Boxes, choose
from .ink import Caption, Ink, Lettering, Shape
from .keys import Entry
from .rim_shapes import rim_strip
from .text import Typeface, as_text, shortened, wrapped

_THICKNESS, _GAP = 6.0, 3.5
_FONT_SIZE = 12.0
_SMALLEST_FONT_SIZE = 9.5
_LONGEST_NAME, _MOST_LINES = 140, 3
_MOST_REACH = 8.0  # of a name that points outwards, in font sizes
_WIDEST_TURN = 2.0  # of a name along a circle, in radians
_MOST_STEPS = 40  # of half a line, by which a level name may move outwards
_TINT = 0.12  # the opacity of a group's colour behind its labels


@dataclass(frozen=True)
class Bands:
    """Draws the bands of one rim."""

    book: Book
    rim: Rim
    lanes: list[float]  # where edges cross the rim, in order
    face: Typeface
    long_names: list[Entry]  # gains those that are left to the legend

    def draw(self, colors: list[str], depth: float) -> tuple[list[Ink], float]:
        """Return the bands beyond the height `depth`, and the height at which they end."""
        groups, rim = self.book.groups, self.rim
        length = rim.length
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
                    shapes.append(
                        Shape("curve", rim_strip(rim, *span, 0, foot), faded(color, _TINT))
                    )
                shapes.append(Shape("curve", rim_strip(rim, *span, foot, top), color))
                if run.label is not None and (name := as_text(run.label)):
                    ring.append(self._name(name, color, run, span, top + _GAP * zoom / 2))
            ring = ring if self.face.can_turn else self._apart(ring)
            depth = max([depth, *(rim.height(p) for name in ring for p in name.caption.outline())])
            names += ring
        return shapes + names, depth

    def _name(
        self, name: str, color: str, run: GroupRun, span: tuple[float, float], height: float
    ) -> Lettering:
        """Write a name along its band, or else outwards, or else leave it to the legend."""
        name = shortened(name, _LONGEST_NAME)
        wrappings = list(dict.fromkeys(wrapped(name, lines + 1) for lines in range(_MOST_LINES)))
        for write in self._along, self._outwards:
            for text in wrappings:
                if lettering := write(text, run, span, height):
                    return lettering
        mark = f"({len(self.long_names) + 1})"
        self.long_names.append(Entry(f"{mark} {name}", color))
        lettering = self._along(mark, run, span, height) or self._outwards(mark, run, span, height)
        assert lettering is not None
        return lettering

    def _along(
        self, text: str, run: GroupRun, span: tuple[float, float], height: float
    ) -> Lettering | None:
        """Return None if the text does not fit between the lanes."""
        rim, unit, largest = self.rim, self.face.size(text, 1), self._font_size
        along, free = self._clearing(span, unit.real * largest / rim.stretch(height))
        free = min(free, _WIDEST_TURN * rim.radius or math.inf) * rim.stretch(height)
        fontsize = min(largest, free / max(unit.real, 1e-9))
        if fontsize < max(_SMALLEST_FONT_SIZE * self.face.scale, largest / 2):
            return None
        size, outward = unit * fontsize, rim.outward(along)
        center = rim.point(along, height + size.imag / 2)
        if not self.face.can_turn:
            if outward.real and size.real > self._reach:  # level, it would stick out
                return None
            caption = self._level(text, size, along, height)
        elif rim.radius:
            caption = Caption.on_circle(text, center, size)
        else:
            caption = Caption(text, center, size, math.pi / 2 * -outward.real)
        return Lettering(caption, fontsize, self.face.color)

    def _outwards(
        self, text: str, run: GroupRun, span: tuple[float, float], height: float
    ) -> Lettering | None:
        """Return None if the text would reach too far, or its lines take the room of others."""
        rim, unit, middle = self.rim, self.face.size(text, 1), (span[0] + span[1]) / 2
        # Lanes pass on both sides of a node, and leave the way straight out from it free.
        nodes: Floats = rim.along[run.start : run.stop]
        along = float(nodes[np.abs(nodes - middle).argmin()]) if self.lanes else middle
        room = (span[1] - span[0]) * rim.stretch(height) / unit.imag
        fontsize = max(_SMALLEST_FONT_SIZE * self.face.scale, min(0.92 * self._font_size, room))
        size, outward = unit * fontsize, rim.outward(along)
        if size.real > self._reach or ("\n" in text and fontsize > room):
            return None
        if self.face.can_turn:
            side = 1 if outward.real > 1e-9 else -1  # never upside down
            center = rim.point(along, height + 1 + size.real / 2)
            caption = Caption(text, center, size, cmath.phase(side * outward), -side)
        else:
            caption = self._level(text, size, along, height)
        return Lettering(caption, fontsize, self.face.color)

    def _level(self, text: str, size: complex, along: float, height: float) -> Caption:
        reach = extents(np.array([size]), self.rim.outward(along), turned=False).imag[0] / 2
        return Caption(text, self.rim.point(along, height + float(reach)), size)

    @property
    def _font_size(self) -> float:
        return _FONT_SIZE * self.face.scale * magnification(self.rim.length)

    @property
    def _reach(self) -> float:
        """How far outwards a name may point. A level one mostly points sideways."""
        return _MOST_REACH * self._font_size * (1 if self.face.can_turn else 1.4)

    def _apart(self, names: list[Lettering]) -> list[Lettering]:
        """Move level names outwards until they keep clear of each other."""
        centers, sizes = (
            np.array([getattr(n.caption, key) for n in names], complex)[:, None]
            for key in ("center", "size")
        )
        outward = np.exp(1j * np.angle(centers)) if self.rim.radius else self.rim.normal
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
