"""The one parser of colours. A scene holds them as Graphviz spells them; painters convert them."""

from __future__ import annotations

import colorsys
import re
from collections.abc import Iterable
from collections.abc import Set as AbstractSet
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

import numpy as np

NONE = "none"
INK, PAPER = "#27313f", "#ffffff"

_ONE_COLOR = r"(#([0-9a-fA-F]{2}){3,4}|(/\w*/)?[A-Za-z0-9]+|[\d.]+([, ]+[\d.]+){2})(;[\d.]+)?"
_COLOR_LIST = re.compile(f"{_ONE_COLOR}(:{_ONE_COLOR})*")
_GREY = re.compile(r"gr[ae]y(\d\d?|100)")
_HSV = re.compile(r"(\d*\.?\d+[, ]+){2}\d*\.?\d+")
_NOT_IN_CSS = {"lightgoldenrod", "lightslateblue", "navyblue", "violetred"}
# matplotlib's names, which work whether or not it is installed. C0, C1, ... are the tab: colours.
_TABLEAU = {
    **{"tab:blue": "#1f77b4", "tab:orange": "#ff7f0e", "tab:green": "#2ca02c"},
    **{"tab:red": "#d62728", "tab:purple": "#9467bd", "tab:brown": "#8c564b"},
    **{"tab:pink": "#e377c2", "tab:gray": "#7f7f7f", "tab:olive": "#bcbd22", "tab:cyan": "#17becf"},
}
_LETTERS = {
    **{"b": "#0000ff", "g": "#008000", "r": "#ff0000", "c": "#00bfbf"},
    **{"m": "#bf00bf", "y": "#bfbf00", "k": "#000000", "w": "#ffffff"},
}


def parse_color(value: object) -> str | None:
    """Return a user's colour as Graphviz spells it, or None if it has not the form of one."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, tuple | list) and len(value) in (3, 4):  # as matplotlib and igraph do
        return _from_shares(value)
    if not isinstance(value, str):
        return None
    if re.fullmatch("#[0-9a-fA-F]{3,4}", value):
        return "#" + "".join(2 * digit for digit in value[1:])
    if re.fullmatch(r"(?i:tab|xkcd):.*|C\d{1,9}|\d?\.\d+|[a-z]", value):
        return _from_matplotlib(value)
    return value if _COLOR_LIST.fullmatch(value) else None


def parse_palette(palette: Any) -> list[str] | dict[str, str]:
    """Return the colours of ``palette=`` in hexadecimal, a mapping's under the text of its keys."""

    def checked(value: object) -> str:
        color = parse_color(value)
        if color is None or not css_color(color, unknown=""):
            raise ValueError(f"the palette has {value!r}, which is not a colour")
        return hex_color(channels(color)).removesuffix("ff" * (channels(color)[3] == 255))

    if palette is None:
        return []
    if isinstance(palette, str | bytes | AbstractSet) or not isinstance(palette, Iterable):
        raise TypeError(
            f"palette must be a list of colours, or a mapping from value to colour, got {palette!r}"
        )
    colors: list[str] | dict[str, str]
    if hasattr(palette, "items"):  # a pandas Series is no Mapping
        colors = {str(key): checked(value) for key, value in palette.items()}
    else:
        colors = [checked(value) for value in palette]
    if not colors:
        raise ValueError("the palette has no colours")
    return colors


@lru_cache(maxsize=4096)
def css_color(color: str, unknown: str = INK) -> str:
    """Return a name, ``#rrggbb`` or ``#rrggbbaa``. Of a list of colours, the first."""
    name = re.split("[:;]", color)[0].rpartition("/")[2].lower()
    if name in (NONE, "transparent", "invis"):
        return NONE
    if name.startswith("#"):
        return name
    if match := _GREY.fullmatch(name):
        return "#" + f"{round(2.55 * int(match[1])):02x}" * 3
    if _HSV.fullmatch(name):
        parts = colorsys.hsv_to_rgb(*(min(float(part), 1) for part in re.split("[, ]+", name)))
        return hex_color(255 * part for part in parts)
    if name in _named() and name.isalpha() and name not in _NOT_IN_CSS:
        return name
    return _named().get(name, unknown)


@lru_cache(maxsize=4096)
def channels(color: str) -> bytes:
    """Return red, green, blue and opacity, each from 0 to 255."""
    css = css_color(color)
    return bytes(4) if css == NONE else bytes.fromhex(_named().get(css, css)[1:] + "ff")[:4]


def hex_color(parts: Iterable[float]) -> str:
    """Spell three or four channels from 0 to 255."""
    return "#" + bytes(map(round, parts)).hex()


@lru_cache(maxsize=4096)
def faded(color: str, opacity: float) -> str:
    *rgb, alpha = channels(color)
    return hex_color([*rgb, alpha * opacity])


def _from_matplotlib(name: str) -> str | None:
    if name[0] == "C":
        return list(_TABLEAU.values())[int(name[1:]) % len(_TABLEAU)]
    if name[0] in "0123456789.":  # a level of grey
        return _from_shares([name] * 3)
    name = name.lower()
    if not name.startswith("xkcd:"):
        return _LETTERS.get(name) or _TABLEAU.get(name.replace("grey", "gray"))
    try:  # There are nearly a thousand of these, so we keep no copy.
        from matplotlib.colors import XKCD_COLORS
    except ImportError:
        return None
    return parse_color(XKCD_COLORS.get(name))


def _from_shares(parts: Iterable[Any]) -> str | None:
    try:
        shares = [float(part) for part in parts]
    except (TypeError, ValueError, OverflowError):
        return None
    return hex_color(255 * s for s in shares) if all(0 <= s <= 1 for s in shares) else None


@cache
def _named() -> dict[str, str]:
    """Each line of the table has a name, its colour, and maybe X11's shades of it, 1 to 4."""
    table: dict[str, str] = {}
    for line in files(__package__).joinpath("color_names.txt").read_text("ascii").splitlines():
        name, *shades = line.split()
        table |= {f"{name}{number or ''}": shade for number, shade in enumerate(shades)}
    return table
