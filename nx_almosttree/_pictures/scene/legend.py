"""The keys of a picture, set out beside it or under it."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from itertools import chain

from ..colors import INK, NONE
from ..styles.placement import Points
from .ink import DASHES, Caption, Ink, Lettering, Shape, bounds, box, corners_of
from .keys import Entry, Key
from .marks import NODE_FILL, PAGE_COLORS
from .palette import MISSING, ramp_colors
from .text import LINE_HEIGHT, Typeface, shortened, wrapped

_FONT_SIZE, _ROW, _SWATCH, _GAP = 11.0, 16.0, 4.6, 22.0
_SAMPLE_LINE = 22.0
_SCALE_HEIGHT, _SCALE_STEPS = 96.0, 32
_MOST_ENTRIES, _LONGEST_LINE, _MOST_LINES = 60, 36, 4
LARGEST_UNMAGNIFIED = 800.0  # the extent of a picture beside which the legend keeps its size


def legend(keys: list[Key], points: Points, face: Typeface) -> list[Ink]:
    """Return the legend of the picture within these points: beside it, or under a wide one."""
    low, high = bounds(points)
    size = high - low
    under = size.real > 1.8 * size.imag
    zoom = max(face.scale, (size.real / 2 if under else size.imag) / LARGEST_UNMAGNIFIED)
    pen = _KeyPainter(zoom, face)
    rows = 6 if under else max(12, int(size.imag / zoom / _ROW) - 1)
    corner = low - 1j * _GAP * zoom if under else high + _GAP * zoom
    drawn: list[Ink] = []
    width = height = 0.0  # of the column of keys so far
    for key in keys:
        parts, extent = pen.key(key, rows)
        if height and (under or height + extent.imag > max(size.imag, 300)):
            corner, width, height = corner + width + _GAP * zoom, 0.0, 0.0
        drawn += [_moved(part, corner - 1j * height) for part in parts]
        width, height = max(width, extent.real), height + extent.imag + 0.7 * _GAP * zoom
    if under or not drawn:
        return drawn
    # A short legend moves into the corner that a round picture leaves empty.
    center = (low + high) / 2
    foot = max(0.0, bounds(chain.from_iterable(map(corners_of, drawn)))[0].imag - center.imag)
    reach = math.sqrt(max(0.0, float(abs(points - center).max()) ** 2 - foot**2))
    return [_moved(part, min(0.0, reach - size.real / 2)) for part in drawn]


@dataclass(frozen=True)
class _KeyPainter:
    """Draws keys down and to the right of the origin."""

    zoom: float
    face: Typeface

    def key(self, key: Key, rows: int) -> tuple[list[Ink], complex]:
        """Return a key, in columns of at most so many rows, and its size."""
        parts: list[Ink] = []
        row = _ROW * self.zoom
        top = 0.0
        if key.title:
            parts.append(self._text(shortened(key.title, 48), -0.5j * row, 1.1))
            top += 1.15 * row
        if key.ticks:
            parts += self._scale(key, top + row / 2)
            top += _SCALE_HEIGHT * self.zoom + 1.2 * row

        entries = key.entries
        if len(entries) > _MOST_ENTRIES and not key.is_whole:
            left_out = Entry(f"and {len(entries) - _MOST_ENTRIES + 1} more", NONE)
            entries = [*entries[: _MOST_ENTRIES - 2], left_out, entries[-1]]
        half = max([_SWATCH * self.zoom, *(entry.radius for entry in entries)])
        half = _SAMPLE_LINE / 2 * self.zoom if any(entry.width for entry in entries) else half
        rows = math.ceil(len(entries) / math.ceil(len(entries) / rows)) if entries else rows
        left, bottom = 0.0, top
        for first in range(0, len(entries), rows):
            y = top
            for entry in entries[first : first + rows]:
                lines, leading = _lines(entry.text), LINE_HEIGHT * _FONT_SIZE * self.zoom
                step = max(row, 2 * entry.radius + 3, entry.width + 3)
                center = complex(left + half, -y - step / 2)
                parts.append(self._sample(entry, center, half))
                for i, line in enumerate(lines):  # one by one, as Graphviz would centre them
                    parts.append(self._text(line, center + half + 0.4 * row - 1j * i * leading))
                y += step + leading * (len(lines) - 1)
            left, bottom = _right_edge(parts[bool(key.title) :]) + row, max(bottom, y)
        return parts, complex(_right_edge(parts), bottom)

    def _sample(self, entry: Entry, center: complex, half: float) -> Shape:
        if entry.width:
            line, dashes = [center - half, center + half], DASHES if entry.color == MISSING else ()
            return Shape("polyline", line, NONE, entry.color or PAGE_COLORS[0], entry.width, dashes)
        disc = center, (entry.radius or half) * (1 + 1j)
        stroke = NONE if entry.color == NONE else INK
        return Shape("ellipse", disc, entry.color or NODE_FILL, stroke, 0.5)

    def _scale(self, key: Key, top: float) -> list[Ink]:
        width, height = 2 * _SWATCH * self.zoom, _SCALE_HEIGHT * self.zoom
        foot = -1j * (top + height)
        parts: list[Ink] = []
        shares = [(step + 0.5) / _SCALE_STEPS for step in range(_SCALE_STEPS)]
        for step, color in enumerate(ramp_colors(key.ramp, shares)):
            # Each reaches to the top, under the next ones, so that no seam shows between them.
            half = complex(width, height * (1 - step / _SCALE_STEPS)) / 2
            parts.append(Shape("polygon", box(-1j * top + half.conjugate(), half), color))
        for share, text in key.ticks:
            at = foot + width + 1j * share * height
            parts.append(
                Shape("polyline", [at, at + width / 3], NONE, self.face.color, 0.6 * self.zoom)
            )
            parts.append(self._text(text, at + 0.7 * width))
        return parts

    def _text(self, text: str, left: complex, scale: float = 1.0) -> Lettering:
        fontsize = _FONT_SIZE * self.zoom * scale
        size = self.face.size(text, fontsize)
        return Lettering(
            Caption(text, left + size.real / 2, size, anchor=-1), fontsize, self.face.color
        )


def _lines(text: str) -> list[str]:
    text = shortened(text, _LONGEST_LINE * _MOST_LINES)
    lines = wrapped(text, max(1, math.ceil(len(text) / _LONGEST_LINE))).split("\n")
    return [shortened(line, _LONGEST_LINE + 12) for line in lines]


def _right_edge(parts: list[Ink]) -> float:
    captions = (part.caption for part in parts if isinstance(part, Lettering))
    return max(((caption.center + caption.half).real for caption in captions), default=0.0)


def _moved(part: Ink, offset: complex) -> Ink:
    if isinstance(part, Lettering):
        return part._replace(caption=replace(part.caption, center=part.caption.center + offset))
    if part.kind == "ellipse":
        return part._replace(points=[part.points[0] + offset, part.points[1]])
    return part._replace(points=[point + offset for point in part.points])
