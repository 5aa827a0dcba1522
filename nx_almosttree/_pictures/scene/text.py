"""Labels as plain text, and how much room they take."""

from __future__ import annotations

import re
import textwrap
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

FONT_FAMILY = "Helvetica,Arial,sans-serif"
FONT_SIZE, EDGE_FONT_SIZE = 10.0, 9.0  # of labels
LINE_HEIGHT = 1.2  # in font sizes

# Takes one line and a font's name (None for the default) to the line's width, in font sizes.
Measure = Callable[[str, "str | None"], float]

_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_WIDTHS = {
    **dict.fromkeys("ijl'|", 0.24),
    **dict.fromkeys(" !,./:;I[\\]ft", 0.29),
    **dict.fromkeys('"()*-`r{}', 0.35),
    **dict.fromkeys("Jcksvxyz", 0.51),
    **dict.fromkeys("Mm%W@", 0.92),
    "w": 0.73,
}


@dataclass(frozen=True)
class Typeface:
    """How a picture's texts are measured, and how its own are written, such as the legend."""

    color: str
    measure: Measure
    can_turn: bool
    scale: float = 1.0  # of all text, against the usual sizes

    def size(self, text: str, fontsize: float) -> complex:
        return text_size(text, fontsize, None, self.measure)


def as_text(value: object) -> str:
    """Return a value's text. What SVG cannot hold, such as NUL, is spelled as Python would."""
    text = str(value).replace("\r\n", "\n")
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def shortened(text: str, most: int) -> str:
    """Return the text on one line, of at most so many characters."""
    text = text.replace("\n", " ")
    return text if len(text) <= most else text[: most - 1] + "…"


def wrapped(text: str, most_lines: int) -> str:
    """Break a line between words, as evenly as may be."""
    for width in range(-(-len(text) // most_lines), len(text)):
        lines = textwrap.wrap(text, width, break_long_words=False)
        if 0 < len(lines) <= most_lines:
            return "\n".join(lines)
    return text


def can_curve(text: str) -> bool:
    """Whether the letters can be set one by one. In many scripts they join, or change places."""
    return all(
        ord(character) < 0x10000
        and unicodedata.category(character)[0] not in "MC"
        and unicodedata.bidirectional(character) not in ("R", "AL")
        for character in text.replace("\n", "")
    )


def estimate_width(line: str, font: str | None) -> float:
    """Estimate a line's width in Helvetica. No font is there to ask when SVG or DOT is written."""
    if font is not None and re.search("mono|courier|consol", font, re.IGNORECASE):
        return sum(max(0.61, _character_width(character)) for character in line)
    return sum(map(_character_width, line)) * (1.03 if font is None else 1.15)


def text_size(text: str, fontsize: float, font: str | None, measure: Measure) -> complex:
    """Return width + height * 1j in points."""
    if not text:
        return 0j
    lines = text.split("\n")
    return fontsize * complex(max(measure(line, font) for line in lines), LINE_HEIGHT * len(lines))


@cache
def _character_width(character: str) -> float:
    if character in _WIDTHS:
        return _WIDTHS[character]
    if unicodedata.combining(character):
        return 0.0
    if unicodedata.east_asian_width(character) in "WF":
        return 1.0
    return 0.72 if character.isupper() else 0.56 if character.isascii() else 0.6
