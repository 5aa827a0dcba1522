"""The one parser of colours. A scene holds them as Graphviz spells them; painters convert them."""

from __future__ import annotations

import colorsys
import re
from collections.abc import Iterable
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from .ink import INK, NONE

_ONE_COLOR = r"(#([0-9a-fA-F]{2}){3,4}|(/\w*/)?[A-Za-z0-9]+|[\d.]+([, ]+[\d.]+){2})(;[\d.]+)?"
_COLOR_LIST = re.compile(f"{_ONE_COLOR}(:{_ONE_COLOR})*")
_GREY = re.compile(r"gr[ae]y(\d\d?|100)")
_HSV = re.compile(r"(\d*\.?\d+[, ]+){2}\d*\.?\d+")
_NOT_IN_CSS = {"lightgoldenrod", "lightslateblue", "navyblue", "violetred"}


def parse_color(value: object) -> str | None:
    """Return a user's colour as Graphviz spells it, or None if it has not the form of one."""
    if isinstance(value, tuple | list) and len(value) in (3, 4):  # as matplotlib and igraph do
        return _from_shares(value)
    if not isinstance(value, str):
        return None
    if re.fullmatch("#[0-9a-fA-F]{3}", value):
        return "#" + "".join(2 * digit for digit in value[1:])
    return value if _COLOR_LIST.fullmatch(value) else None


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


def channels(color: str) -> bytes:
    """Return red, green, blue and opacity, each from 0 to 255."""
    css = css_color(color)
    return bytes(4) if css == NONE else bytes.fromhex(_named().get(css, css)[1:] + "ff")[:4]


def hex_color(parts: Iterable[float]) -> str:
    """Spell three or four channels from 0 to 255."""
    return "#" + bytes(map(round, parts)).hex()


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
