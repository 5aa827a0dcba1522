"""What a legend says, and the round numbers in it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple


class Entry(NamedTuple):
    """A line of a key. It shows a disc of this radius, or a line of this width, or a swatch."""

    text: str
    color: str | None = None
    radius: float = 0.0
    width: float = 0.0


@dataclass(frozen=True)
class Key:
    title: str
    entries: list[Entry]
    ticks: Sequence[tuple[float, str]] = ()  # of a colour scale, each at its share of the way up
    ramp: Sequence[str] = ()  # that scale's colours
    is_whole: bool = False  # nothing may be left out, however long it is


def round_numbers(low: float, high: float) -> list[float]:
    """Return two to five multiples of a round step between the two."""
    rough = high / 5 - low / 5
    if rough < 1e-300:
        return []
    unit = 10.0 ** math.floor(math.log10(rough))
    step = next(unit * factor for factor in (1, 2, 5, 10, 20) if unit * factor >= rough)
    return [step * i for i in range(math.ceil(low / step), math.floor(high / step) + 1)]


def spelled(numbers: list[float]) -> list[str]:
    """Write different numbers with as few digits as keep them different."""

    def spell(number: float, digits: int) -> str:
        if abs(number) < 1e12 and (number == round(number) or abs(number) >= 10**digits):
            return f"{number:,.0f}" if abs(number) >= 10_000 else str(round(number))
        return f"{number:.{digits}g}"

    for digits in range(3, 18):
        texts = [spell(number, digits) for number in numbers]
        if len(set(texts)) == len(texts):
            break
    return texts
