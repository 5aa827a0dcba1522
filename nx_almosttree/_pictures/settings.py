"""What the caller asks of a picture."""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

from .colors import parse_palette
from .styles import PLACE, STRAIGHT_STYLES

# The name of an attribute, or a value for each node or edge.
Data = Hashable | Mapping[Any, Any]
Colors = Sequence[Any] | Mapping[Any, Any] | None

FONT_SIZES = (1, 200)  # the least and the most, in points
_WIDTHS = range(16, 30_001)  # in pixels


@dataclass(frozen=True, kw_only=True)
class PictureOptions:
    """The keywords that the picture functions share. `write_picture` explains them."""

    style: str = "circle"
    highlight: bool = False
    labels: bool = True
    color_by: Data = None
    size_by: Data = None
    width_by: Data = None
    edge_color_by: Data = None
    palette: Colors = None
    label_by: Data = None
    title: str | None = None
    font_size: float | None = None
    start_angle: float = 0
    clockwise: bool = False
    width: int | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.style, str) or self.style not in PLACE:
            known = ", ".join(map(repr, PLACE))
            raise ValueError(f"style must be one of {known}, got {self.style!r}")
        if not isinstance(self.start_angle, Real):
            raise TypeError(f"start_angle must be a number, got {type(self.start_angle).__name__}")
        if not math.isfinite(self.start_angle):
            raise ValueError(f"start_angle must be finite, got {self.start_angle!r}")
        if self.style in STRAIGHT_STYLES and (self.start_angle or self.clockwise):
            raise ValueError(
                f"the style {self.style!r} is {STRAIGHT_STYLES[self.style]}, so it has no start "
                "angle and no clockwise"
            )
        object.__setattr__(self, "palette", parse_palette(self.palette) or None)
        if self.title is not None and not isinstance(self.title, str):
            raise TypeError(f"title must be text, got {type(self.title).__name__}")
        if self.font_size is not None:
            if not isinstance(self.font_size, Real):
                raise TypeError(f"font_size must be a number of points, got {self.font_size!r}")
            least, most = FONT_SIZES
            if not least <= self.font_size <= most:
                raise ValueError(
                    f"font_size must be from {least} to {most} points, got {self.font_size!r}"
                )
        if self.width is not None and not isinstance(self.width, Integral):
            raise TypeError(f"width must be a whole number of pixels, got {self.width!r}")
        if self.width is not None and int(self.width) not in _WIDTHS:
            raise ValueError(
                f"width must be from {_WIDTHS[0]} to {_WIDTHS[-1]} pixels, got {self.width}"
            )
