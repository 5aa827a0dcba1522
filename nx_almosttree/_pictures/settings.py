"""What the caller asks of a picture."""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

from .styles import PLACE

# The name of an attribute, or a value for each node or edge.
Data = Hashable | Mapping[Any, Any]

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
        if self.style == "arc" and (self.start_angle or self.clockwise):
            raise ValueError("the style 'arc' is a line, so it has no start angle and no clockwise")
        if self.width is not None and not isinstance(self.width, Integral):
            raise TypeError(f"width must be a whole number of pixels, got {self.width!r}")
        if self.width is not None and int(self.width) not in _WIDTHS:
            raise ValueError(
                f"width must be from {_WIDTHS[0]} to {_WIDTHS[-1]} pixels, got {self.width}"
            )
