"""Colours for data, chosen so that people with colour blindness can tell them apart."""

from __future__ import annotations

import colorsys

import numpy as np

from .colors import channels, hex_color
from .ink import INK, PAPER

MISSING = "#bdbdbd"

# Okabe and Ito's colours, and an indigo in place of their black.
SAFEST = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#333399", "#f0e442")
# Picked one by one to be furthest from those before, under each kind of dichromacy too.
_MORE = (
    *("#660066", "#99dd77", "#443300", "#9988ff", "#aa5544", "#004433"),
    *("#44eeaa", "#aa1166", "#aa9955", "#ee7788", "#775500", "#ffbbee"),
)
# Samples of van der Walt and Smith's viridis, whose lightness rises evenly.
_RAMP = (
    *("#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c"),
    *("#28ae80", "#5ec962", "#addc30", "#fde725"),
)
_GOLDEN_TURN = 0.381966


def category_color(number: int) -> str:
    fixed = SAFEST + _MORE
    if number < len(fixed):
        return fixed[number]
    lightness = (0.32, 0.5, 0.68)[number % 3]
    return hex_color(
        255 * p for p in colorsys.hls_to_rgb(number * _GOLDEN_TURN % 1, lightness, 0.6)
    )


def ramp_colors(shares: list[float]) -> list[str]:
    """Return a colour for each share from 0 to 1."""
    stops = np.linspace(0, 1, len(_RAMP))
    parts = [np.interp(shares, stops, part) for part in zip(*map(channels, _RAMP), strict=True)]
    return [hex_color(color) for color in np.column_stack(parts[:3]).tolist()]


def legible_on(color: str) -> str:
    """Return a colour for text on one of the colours above."""
    red, green, blue, _ = channels(color)
    return INK if 0.3 * red + 0.59 * green + 0.11 * blue > 135 else PAPER
