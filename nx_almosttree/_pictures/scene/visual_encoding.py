"""From groups and data to colours, sizes and widths, each with the key that explains it."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..styles.placement import Book
from .data_columns import DataColumn, DataColumns
from .palette import MISSING, SAFEST, category_color, ramp_colors
from .text import as_text

_RADII = (2.2, 11.0)
_WIDTHS = (0.5, 4.5)
_FEW_VALUES = 8  # so many different numbers are listed, and more get a scale
_COLORS_IN_TURN = 6
_NO_VALUE = "no value"
MISSING_RADIUS = 3.2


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


@dataclass
class VisualEncoding:
    """By index. A size or width whose value is missing is None."""

    fills: list[str | None]
    fills_are_data: bool = False  # nothing else shows it, so it overrides the nodes' own colours
    radii: list[float | None] | None = None
    widths: list[float | None] | None = None
    bands: list[str] = field(default_factory=list)  # a colour for each group
    keys: list[Key] = field(default_factory=list)


def encode(book: Book, columns: DataColumns, has_bands: bool) -> VisualEncoding:
    encoding = VisualEncoding([None] * len(book.order))
    taken: dict[str, str] = {}
    if column := columns.color:
        if column.numbers is None:
            texts = [None if value is None else as_text(value) for value in column.values]
            taken = _deal_colors(Counter(text for text in texts if text is not None))
            fills = [None if text is None else taken[text] for text in texts]
            key = Key(column.title, [Entry(*pair) for pair in taken.items()])
        else:
            fills, key = _shades(column.title, column.numbers)
        _show(encoding, fills, key, _NO_VALUE)
    if book.groups and has_bands:
        encoding.bands = _band_colors(book, taken)
        if not columns.color:
            encoding.fills = _innermost(book, encoding.bands)
    elif book.groups and not columns.color:
        _color_groups(book, encoding)

    if columns.size:
        encoding.radii = _scaled(columns.size, encoding.keys, of_nodes=True)
    if columns.width:
        encoding.widths = _scaled(columns.width, encoding.keys, of_nodes=False)
    return encoding


def _show(encoding: VisualEncoding, fills: list[str | None], key: Key, for_the_rest: str) -> None:
    if None in fills:
        key.entries.append(Entry(for_the_rest, MISSING))
    encoding.fills, encoding.fills_are_data = [fill or MISSING for fill in fills], True
    encoding.keys.append(key)


def _deal_colors(sizes: Mapping[str, int]) -> dict[str, str]:
    """List the names in order. The commonest get the best colours, whatever the drawing."""

    def naturally(name: str) -> tuple[list[str], str]:
        parts = re.split(r"(\d+)", name.casefold())
        return [part.zfill(20) if part.isdigit() else part for part in parts], name

    names = sorted(sizes, key=naturally)
    rank = {name: i for i, name in enumerate(sorted(names, key=lambda name: -sizes[name]))}
    return {name: category_color(rank[name]) for name in names}


def _innermost(book: Book, values: list[str]) -> list[str | None]:
    """Give each node the value of its innermost group."""
    found: list[str | None] = [None] * len(book.order)
    for run, value in zip(book.groups, values, strict=True):
        for node in book.order[run.start : run.stop].tolist():
            found[node] = value
    return found


def _group_names(book: Book) -> list[str]:
    """Name each group after those round it too, as two of them may have the same label."""
    names: list[str] = []
    around = [""] * len(book.order)
    for number, run in enumerate(book.groups, 1):
        if run.label is None:
            names.append(f"Group {number}")
        else:
            names.append(around[run.start] + as_text(run.label))
            around[run.start : run.stop] = [names[-1] + " / "] * (run.stop - run.start)
    return names


def _color_groups(book: Book, encoding: VisualEncoding) -> None:
    names = _innermost(book, _group_names(book))
    colors = _deal_colors(Counter(name for name in names if name is not None))
    fills = [None if name is None else colors[name] for name in names]
    _show(encoding, fills, Key("", [Entry(*pair) for pair in colors.items()]), "no group")


def _band_colors(book: Book, taken: dict[str, str]) -> list[str]:
    """Colour the groups, without suggesting a link to the categories that have `taken` colours."""
    names = _group_names(book)
    labels = [as_text(run.label) for run in book.groups]
    if any(label in taken for label in labels):
        return [taken.get(label, MISSING) for label in labels]
    if len(set(names)) == len(names) <= len(SAFEST) and not taken:
        sizes = (run.stop - run.start for run in book.groups)
        colors = _deal_colors(dict(zip(names, sizes, strict=True)))
        return [colors[name] for name in names]
    # Each band has its name, so a few clear colours in turn do better than many dubious ones.
    cycle = [category_color(len(taken) + i) for i in range(_COLORS_IN_TURN)]
    found: list[str] = []
    painted: dict[tuple[int, int], str] = {}  # by depth and position
    firsts: dict[int, str] = {}
    lasts: dict[int, str] = {}
    for run in book.groups:
        near = {painted.get((run.depth - 1, run.start)), lasts.get(run.depth)}
        if run.stop == len(book.order):
            near.add(firsts.get(run.depth))
        turn = cycle.index(found[-1]) + 1 if found else 0
        color = next(color for color in cycle[turn:] + cycle if color not in near)
        found.append(color)
        firsts.setdefault(run.depth, color)
        lasts[run.depth] = color
        painted.update({(run.depth, i): color for i in range(run.start, run.stop)})
    return found


def _shades(title: str, numbers: list[float | None]) -> tuple[list[str | None], Key]:
    distinct = sorted({number for number in numbers if number is not None})
    low, high = (distinct[0], distinct[-1]) if distinct else (0.0, 0.0)
    shares = [_share(number, low, high) for number in distinct]
    colors = dict(zip(distinct, ramp_colors(shares), strict=True))
    fills = [None if number is None else colors[number] for number in numbers]
    if len(distinct) <= _FEW_VALUES:
        texts = _spelled(distinct)
        return fills, Key(title, list(map(Entry, texts, colors.values())))
    inner = [tick for tick in _round_numbers(low, high) if 0.12 < _share(tick, low, high) < 0.88]
    ticks = [low, *inner, high]
    shares = [_share(tick, low, high) for tick in ticks]
    return fills, Key(title, [], list(zip(shares, _spelled(ticks), strict=True)))


def _scaled(column: DataColumn, keys: list[Key], of_nodes: bool) -> list[float | None]:
    """Measure each number from zero, or from the least if that is negative."""
    numbers = column.numbers or []
    distinct = sorted({number for number in numbers if number is not None})
    low, high = min([0.0, *distinct]), max(distinct, default=0.0)
    samples = distinct
    if len(distinct) > 4:
        inner = [n for n in _round_numbers(distinct[0], high) if distinct[0] < n < high]
        samples = [distinct[0], *inner[(len(inner) - 1) // 2 :][:1], high]

    def entry(text: str, color: str | None, amount: float) -> Entry:
        return Entry(text, color, radius=amount) if of_nodes else Entry(text, color, width=amount)

    measure = _radius if of_nodes else _width
    entries = [
        entry(text, None, measure(_share(number, low, high)))
        for text, number in zip(_spelled(samples), samples, strict=True)
    ]
    if None in numbers:
        entries.append(entry(_NO_VALUE, MISSING, MISSING_RADIUS if of_nodes else 1))
    keys.append(Key(column.title, entries))
    return [None if number is None else measure(_share(number, low, high)) for number in numbers]


def _radius(share: float) -> float:
    """The area grows evenly with the value."""
    return math.sqrt(_RADII[0] ** 2 + share * (_RADII[1] ** 2 - _RADII[0] ** 2))


def _width(share: float) -> float:
    return _WIDTHS[0] + share * (_WIDTHS[1] - _WIDTHS[0])


def _share(number: float, low: float, high: float) -> float:
    # Halved, as the difference of two large numbers could overflow.
    return (number / 2 - low / 2) / (high / 2 - low / 2) if high / 2 > low / 2 else 0.5


def _round_numbers(low: float, high: float) -> list[float]:
    """Return two to five multiples of a round step between the two."""
    rough = high / 5 - low / 5
    if rough < 1e-300:
        return []
    unit = 10.0 ** math.floor(math.log10(rough))
    step = next(unit * factor for factor in (1, 2, 5, 10, 20) if unit * factor >= rough)
    return [step * i for i in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _spelled(numbers: list[float]) -> list[str]:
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
