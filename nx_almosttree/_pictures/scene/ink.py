"""The few things that a painter must be able to draw. Colours are as Graphviz names them."""

from __future__ import annotations

import cmath
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from ..colors import INK, NONE
from .collisions import upright
from .text import LINE_HEIGHT, Measure, can_curve

DASHES, DOTS = (4.5, 2.0), (1.0, 2.5)  # ink and gap, in line widths
PAD = 7.0  # round the picture
_BASELINE = 0.35  # how far below the middle of a line it is, in font sizes


class Shape(NamedTuple):
    """An ellipse's points are its centre and half size. A curve's are 3k + 1 Bézier controls."""

    kind: Literal["ellipse", "polygon", "polyline", "curve"]
    points: Sequence[complex]
    fill: str = NONE
    stroke: str = NONE
    width: float = 0.0
    dashes: tuple[float, ...] = ()


@dataclass(frozen=True, slots=True)
class Caption:
    """A text in its place."""

    text: str
    center: complex
    size: complex
    angle: float = 0.0
    # The end that stays put if the font is wider than we took it to be: -1 left, 1 right.
    anchor: int = 0
    # If not 0, it follows a circle, whose centre is this far below its own. Its anchor is then 0.
    radius: float = 0.0

    @classmethod
    def on_circle(cls, text: str, center: complex, size: complex) -> Caption:
        """Return a text that runs round the origin, and is never upside down."""
        side = 1 if center.imag >= -1e-9 else -1
        radius = side * abs(center) if can_curve(text) else 0.0
        return cls(text, center, size, cmath.phase(side * center / 1j), radius=radius)

    def at(self, offset: complex) -> complex:
        """Return the point that is so far along and above its middle."""
        if self.radius:
            spoke = self.radius + offset.imag
            offset = 1j * (cmath.rect(spoke, -offset.real / spoke) - self.radius)
        return self.center + cmath.rect(1, self.angle) * offset

    def outline(self) -> list[complex]:
        """Return its corners and, if it curves, some points between them."""
        shares = (-1, -0.5, 0, 0.5, 1) if self.radius else (-1, 1)
        half = self.size / 2
        return [self.at(complex(x * half.real, y * half.imag)) for x in shares for y in (-1, 1)]

    @property
    def half(self) -> complex:
        """Half the width and height of the upright box that holds it."""
        return upright(self.size / 2, cmath.rect(1, self.angle))


class Lettering(NamedTuple):
    caption: Caption
    fontsize: float
    color: str = INK
    font: str | None = None

    def baselines(self) -> Iterator[tuple[str, complex]]:
        """Yield each line that is not empty, and the anchor's point on its baseline."""
        for line, offset in self._offsets():
            yield line, self.caption.at(offset)

    def letters(self, measure: Measure) -> Iterator[list[tuple[str, complex, float]]]:
        """Yield for each line of a curved text its letters, each with its origin and its angle."""
        caption = self.caption
        for line, offset in self._offsets():
            widths = [measure(letter, self.font) * self.fontsize for letter in line]
            offset -= sum(widths) / 2
            letters = []
            for letter, width in zip(line, widths, strict=True):
                angle = caption.angle - (offset.real + width / 2) / (caption.radius + offset.imag)
                letters.append((letter, caption.at(offset), angle))
                offset += width
            yield letters

    def _offsets(self) -> Iterator[tuple[str, complex]]:
        caption, lines = self.caption, self.caption.text.split("\n")
        for i, line in enumerate(lines):
            y = self.fontsize * (LINE_HEIGHT * ((len(lines) - 1) / 2 - i) - _BASELINE)
            if line:
                yield line, complex(caption.anchor * caption.size.real / 2, y)


Ink = Shape | Lettering


def box(center: complex, half: complex) -> list[complex]:
    """Return the corners, anticlockwise from the top right."""
    return [center + half, center - half.conjugate(), center - half, center + half.conjugate()]


def straight(start: complex, end: complex) -> list[complex]:
    """Return the three controls that take a curve straight on from `start` to `end`."""
    return [start + (end - start) / 3, end - (end - start) / 3, end]


def corners_of(ink: Ink) -> Sequence[complex]:
    """Return points whose bounding box holds the ink."""
    if isinstance(ink, Lettering):
        return ink.caption.outline()
    return box(*ink.points) if ink.kind == "ellipse" else ink.points


def bounds(corners: Iterable[complex]) -> tuple[complex, complex]:
    """Return the bottom left and the top right of the box round some points."""
    points = np.fromiter(corners, complex)
    if not len(points):
        return 0j, 0j
    low = complex(points.real.min(), points.imag.min())
    return low, complex(points.real.max(), points.imag.max())
