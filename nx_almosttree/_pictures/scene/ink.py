"""The few things that a painter must be able to draw. Colours are as Graphviz names them."""

from __future__ import annotations

import cmath
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from .collisions import upright
from .text import LINE_HEIGHT

NONE = "none"
DASHES, DOTS = (4.5, 2.0), (1.0, 2.5)  # ink and gap, in line widths
PAD = 7.0  # round the picture
_BASELINE = 0.35  # how far below the middle of a line it is, in font sizes
INK, PAPER = "#27313f", "#ffffff"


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
        caption, lines = self.caption, self.caption.text.split("\n")
        turn, x = cmath.rect(1, caption.angle), caption.anchor * caption.size.real / 2
        for i, line in enumerate(lines):
            y = self.fontsize * (LINE_HEIGHT * ((len(lines) - 1) / 2 - i) - _BASELINE)
            if line:
                yield line, caption.center + turn * complex(x, y)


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
        return box(ink.caption.center, ink.caption.half)
    return box(*ink.points) if ink.kind == "ellipse" else ink.points
