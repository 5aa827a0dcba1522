"""Colours for data, chosen so that people with colour blindness can tell them apart."""

from __future__ import annotations

import colorsys
import re
from collections.abc import Mapping, Sequence

import numpy as np

from ..colors import INK, PAPER, channels, hex_color
from ..settings import Colors

MISSING = "#bdbdbd"

# Okabe and Ito's colours, and an indigo in place of their black.
SAFEST = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#333399", "#f0e442")
# Picked one by one to be furthest from those before, under each kind of dichromacy too.
_MORE = (
    *("#660066", "#99dd77", "#443300", "#9988ff", "#aa5544", "#004433"),
    *("#44eeaa", "#aa1166", "#aa9955", "#ee7788", "#775500", "#ffbbee"),
)
# Samples of van der Walt and Smith's viridis, whose lightness rises evenly.
VIRIDIS = (
    *("#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c"),
    *("#28ae80", "#5ec962", "#addc30", "#fde725"),
)
# For lines, of which the palest must still show on white, and the greatest should stand out.
VIRIDIS_FOR_LINES = VIRIDIS[-2::-1]
# Blue for the negative and red for the positive, through a grey that shows on white.
DIVERGING = ("#12468f", "#4b93cf", "#d2d0cc", "#e57a55", "#a3132a")
_PALEST_LINE = 175  # a thin line that is lighter is lost on white
_GOLDEN_TURN = 0.381966


class Palette:
    """Deals colours to the names in one picture: the user's if there are any, and else ours."""

    def __init__(self, given: Colors) -> None:
        """`given` is as `parse_palette` returns it."""
        self.listed: list[str] = given if isinstance(given, list) else []
        named = given.items() if isinstance(given, dict) else ()
        self._named = {_plain(name): color for name, color in named}
        self.dealt: dict[str, str] = {}
        self._turn = 0
        self.is_unused = bool(named)  # whether a mapping has matched nothing so far

    def chosen_for(self, name: str) -> str | None:
        """Return the colour that the user's mapping has for a name."""
        color = self._named.get(_plain(name))
        self.is_unused &= color is None
        return color

    def deal(self, sizes: Mapping[str, int], for_lines: bool = False) -> dict[str, str]:
        """List the names in order, with their colours. A name that has had one keeps it.

        The user's list is dealt in that order. Of ours the commonest get the best, whatever the
        drawing.
        """
        names = sorted(sizes, key=_naturally)
        for name in names if self.listed else sorted(names, key=lambda name: -sizes[name]):
            if name not in self.dealt:
                self.dealt[name] = self.chosen_for(name) or self._take(for_lines)
        return {name: self.dealt[name] for name in names}

    def upcoming(self, count: int) -> list[str]:
        """Return the next colours to be dealt. The user's list starts again when it runs out."""
        turns = range(self._turn, self._turn + count)
        if self.listed:
            return [self.listed[turn % len(self.listed)] for turn in turns]
        return [_category_color(turn) for turn in turns]

    def _take(self, for_lines: bool) -> str:
        while True:
            (color,) = self.upcoming(1)
            self._turn += 1
            if self.listed or not for_lines or _lightness(color) < _PALEST_LINE:
                return color


def _plain(name: str) -> str:
    """A table's 1 may have been read as 1.0."""
    return re.sub(r"^(-?\d+)\.0$", r"\1", name)


def _naturally(name: str) -> tuple[list[str], str]:
    parts = re.split(r"(\d+)", name.casefold())
    return [part.zfill(20) if part.isdigit() else part for part in parts], name


def _category_color(number: int) -> str:
    fixed = SAFEST + _MORE
    if number < len(fixed):
        return fixed[number]
    lightness = (0.32, 0.5, 0.68)[number % 3]
    return hex_color(
        255 * p for p in colorsys.hls_to_rgb(number * _GOLDEN_TURN % 1, lightness, 0.6)
    )


def ramp_colors(ramp: Sequence[str], shares: list[float]) -> list[str]:
    """Return a colour for each share from 0 to 1."""
    stops = np.linspace(0, 1, len(ramp))
    parts = [np.interp(shares, stops, part) for part in zip(*map(channels, ramp), strict=True)]
    return [hex_color(color) for color in np.column_stack(parts[:3]).tolist()]


def legible_on(color: str) -> str:
    """Return a colour for text on this one."""
    return INK if _lightness(color) > 135 else PAPER


def _lightness(color: str) -> float:
    red, green, blue, _ = channels(color)
    return 0.3 * red + 0.59 * green + 0.11 * blue
