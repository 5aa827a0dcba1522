"""From groups and data to colours, sizes and widths, each with the key that explains it."""

from __future__ import annotations

import math
import warnings
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from nx_almosttree._core.drawing import GroupRun

from ..styles import RIM_STYLES
from ..styles.placement import Book
from .data_columns import DataColumn
from .keys import Entry, Key, round_numbers, spelled
from .palette import DIVERGING, MISSING, SAFEST, VIRIDIS, VIRIDIS_FOR_LINES, Palette, ramp_colors
from .subject import Subject
from .text import as_text

_RADII = (2.2, 11.0)
_WIDTHS = (0.5, 4.5)
_SAMPLE_WIDTH = 2.5  # of a line in a key of colours
_WIDEST_SAMPLE = 22.0  # of a ribbon in a key
_FEW_VALUES = 8  # so many different numbers are listed, and more get a scale
_COLORS_IN_TURN = 6
_MOST_NODE_COLORS = 12  # with more nodes than this, colours go round
_NO_VALUE = "no value"
MISSING_RADIUS = 3.2


@dataclass
class VisualEncoding:
    """By index. A size, width or edge colour whose value is missing is None."""

    fills: list[str | None]
    fills_are_data: bool = False  # nothing else shows it, so it overrides the nodes' own colours
    radii: list[float | None] | None = None
    widths: list[float | None] | None = None
    edge_colors: list[str | None] | None = None
    bands: list[str] = field(default_factory=list)  # a colour for each group
    keys: list[Key] = field(default_factory=list)


def encode(subject: Subject) -> VisualEncoding:
    book, columns, style = subject.book, subject.columns, subject.options.style
    encoding, palette = VisualEncoding([None] * len(book.order)), Palette(subject.options.palette)
    by_end = columns.colored_end is not None or (style == "chord" and not columns.edge_color)
    if book.tree and (palette.listed or by_end) and len(book.outermost_groups()) > 1:
        book = replace(book, groups=book.outermost_groups())  # a colour for each tree
    # A list of colours that no group or category takes is the scale for numbers.
    data = [column for column in (columns.color, columns.edge_color) if column]
    is_taken = book.groups or any(c.numbers is None for c in data) or (by_end and not columns.color)
    scale = [] if is_taken else palette.listed

    if columns.color:
        _fill_nodes(encoding, *_colors(columns.color, palette, scale, of_nodes=True), _NO_VALUE)
    if book.groups and style in RIM_STYLES:
        bands = _band_colors(book, palette)
        encoding.bands = [] if book.tree else bands
        if not columns.color:
            encoding.fills = _innermost(book, bands)
    elif book.groups and not columns.color:
        _color_groups(book, encoding, palette)
    elif by_end and not columns.color:
        encoding.fills = _color_each_node(subject, palette)

    if columns.size:
        encoding.radii = _scaled(columns.size, encoding.keys, of_nodes=True)
    if columns.edge_color:
        encoding.edge_colors, key = _colors(columns.edge_color, palette, scale, of_nodes=False)
        if None in encoding.edge_colors:
            key.entries.append(Entry(_NO_VALUE, MISSING))
        lines = [entry._replace(width=_SAMPLE_WIDTH) for entry in key.entries]
        encoding.keys.append(replace(key, entries=lines))
    elif columns.colored_end:
        encoding.keys.append(
            Key("edges", [Entry(f"{columns.colored_end}'s colour", None, width=_SAMPLE_WIDTH)])
        )
    if columns.width and style != "chord":
        encoding.widths = _scaled(columns.width, encoding.keys, of_nodes=False)
    if palette.is_unused:
        warnings.warn("the palette names no group or category of this picture", stacklevel=2)
    return encoding


def ribbon_key(title: str, flow: float, width: float) -> Key:
    """Return the scale of a chord diagram in which this flow has this width."""
    most = max(flow * min(1, _WIDEST_SAMPLE / width), 1e-300)
    unit = 10.0 ** math.floor(math.log10(most))
    sample = min(flow, unit * max(factor for factor in (1, 2, 5) if factor <= most / unit + 1e-9))
    return Key(title, [Entry(spelled([sample])[0], width=width * (sample / flow))])


def _fill_nodes(
    encoding: VisualEncoding, fills: list[str | None], key: Key, for_the_rest: str
) -> None:
    if None in fills:
        key.entries.append(Entry(for_the_rest, MISSING))
    encoding.fills, encoding.fills_are_data = [fill or MISSING for fill in fills], True
    encoding.keys.append(key)


def _colors(
    column: DataColumn, palette: Palette, scale: list[str], of_nodes: bool
) -> tuple[list[str | None], Key]:
    texts = [None if value is None else as_text(value) for value in column.values]
    if column.numbers is None or any(map(palette.chosen_for, filter(None, set(texts)))):
        return _categories(column.title, texts, palette, for_lines=not of_nodes)
    numbers = column.numbers
    distinct = sorted({number for number in numbers if number is not None})
    low, high = (distinct[0], distinct[-1]) if distinct else (0.0, 0.0)
    ramp: Sequence[str] = VIRIDIS if of_nodes else VIRIDIS_FOR_LINES
    if low < 0 < high and not of_nodes:
        ramp, high = DIVERGING, max(-low, high)
        low = -high
    ramp = scale or ramp
    is_one_each = len(distinct) <= len(scale)
    shades = scale if is_one_each else ramp_colors(ramp, [_share(n, low, high) for n in distinct])
    color_of = dict(zip(distinct, shades, strict=False))
    colors = [None if number is None else color_of[number] for number in numbers]
    if is_one_each or len(distinct) <= _FEW_VALUES:
        return colors, Key(column.title, list(map(Entry, spelled(distinct), shades)))
    inner = [tick for tick in round_numbers(low, high) if 0.12 < _share(tick, low, high) < 0.88]
    ticks = [low, *inner, high]
    shares = [_share(tick, low, high) for tick in ticks]
    return colors, Key(column.title, [], list(zip(shares, spelled(ticks), strict=True)), ramp)


def _categories(
    title: str, names: list[str | None], palette: Palette, for_lines: bool = False
) -> tuple[list[str | None], Key]:
    color_of = palette.deal(Counter(name for name in names if name is not None), for_lines)
    colors = [None if name is None else color_of[name] for name in names]
    return colors, Key(title, [Entry(*pair) for pair in color_of.items()])


def _color_each_node(subject: Subject, palette: Palette) -> list[str | None]:
    """The labels say which node is which, so there is no key."""
    attributes, count = subject.attributes, len(subject.book.order)
    if count <= _MOST_NODE_COLORS or palette.listed:
        colors = palette.upcoming(count)
    else:
        cycle = palette.upcoming(len(SAFEST))
        turns = np.arange(count) % len(cycle)
        turns[-1] = turns[-1] or len(cycle) // 2  # the last must differ from the first
        colors = [cycle[turn] for turn in turns[np.argsort(subject.book.order)]]
    return [
        palette.chosen_for(as_text(name)) or palette.chosen_for(label) or color
        for name, label, color in zip(
            attributes.names, attributes.node_labels(), colors, strict=True
        )
    ]


def _innermost(book: Book, values: list[str]) -> list[str | None]:
    """Give each node the value of its innermost group."""
    found: list[str | None] = [None] * len(book.order)
    for run, value in zip(book.groups, values, strict=True):
        for node in book.order[run.start : run.stop].tolist():
            found[node] = value
    return found


def group_labels(runs: Sequence[GroupRun]) -> list[str]:
    """Number the groups that have no label."""
    return [
        f"Group {number}" if run.label is None else as_text(run.label)
        for number, run in enumerate(runs, 1)
    ]


def _group_names(book: Book) -> list[str]:
    """Name each group after those round it too, as two of them may have the same label."""
    names = group_labels(book.groups)
    around = [""] * len(book.order)
    for i, run in enumerate(book.groups):
        if run.label is not None:
            names[i] = around[run.start] + names[i]
            around[run.start : run.stop] = [names[i] + " / "] * (run.stop - run.start)
    return names


def _color_groups(book: Book, encoding: VisualEncoding, palette: Palette) -> None:
    names = _group_names(book)
    for name, run in zip(names, book.groups, strict=True):
        if color := palette.chosen_for(as_text(run.label)):
            palette.dealt[name] = color
    _fill_nodes(encoding, *_categories("", _innermost(book, names), palette), "no group")


def _band_colors(book: Book, palette: Palette) -> list[str]:
    """Colour the groups, without suggesting a link to the categories that have colours."""
    names, taken = _group_names(book), palette.dealt
    labels = [as_text(run.label) for run in book.groups]
    if any(label in taken for label in labels):
        colors = [taken.get(label, MISSING) for label in labels]
    elif palette.listed or (len(set(names)) == len(names) <= len(SAFEST) and not taken):
        sizes = (run.stop - run.start for run in book.groups)
        colors = list(map(palette.deal(dict(zip(names, sizes, strict=True))).__getitem__, names))
    else:
        # Each band has its name, so a few clear colours in turn do better than many dubious ones.
        colors = _in_turn(book, palette.upcoming(_COLORS_IN_TURN))
    return [palette.chosen_for(label) or color for label, color in zip(labels, colors, strict=True)]


def _in_turn(book: Book, cycle: list[str]) -> list[str]:
    """Give no band the colour of one beside it or round it."""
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


def _scaled(column: DataColumn, keys: list[Key], of_nodes: bool) -> list[float | None]:
    """Measure each number from zero, or from the least if that is negative."""
    numbers = column.numbers or []
    distinct = sorted({number for number in numbers if number is not None})
    low, high = min([0.0, *distinct]), max(distinct, default=0.0)
    samples = distinct
    if len(distinct) > 4:
        inner = [n for n in round_numbers(distinct[0], high) if distinct[0] < n < high]
        samples = [distinct[0], *inner[(len(inner) - 1) // 2 :][:1], high]

    def entry(text: str, color: str | None, amount: float) -> Entry:
        return Entry(text, color, radius=amount) if of_nodes else Entry(text, color, width=amount)

    measure = _radius if of_nodes else _width
    entries = [
        entry(text, None, measure(_share(number, low, high)))
        for text, number in zip(spelled(samples), samples, strict=True)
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
