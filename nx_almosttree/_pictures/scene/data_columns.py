"""The values that `color_by`, `width_by` and the like point to."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from nx_almosttree._core.drawing import BookDrawing, edge_weights
from nx_almosttree._core.graph import IndexedGraph
from nx_almosttree._missing import is_missing

from ..settings import Data, PictureOptions
from .attributes import Attributes
from .text import as_text

_MOST_NAMES_LISTED = 30


@dataclass(frozen=True)
class DataColumn:
    """A value for each node or edge, None where it is missing."""

    title: str
    values: list[object]
    numbers: list[float | None] | None  # the same, if all are numbers

    def amounts(self) -> list[float]:
        """Return the numbers, with 0 for a missing one."""
        return [number or 0.0 for number in self.numbers or ()]


@dataclass(frozen=True)
class DataColumns:
    color: DataColumn | None
    size: DataColumn | None
    width: DataColumn | None  # magnitudes
    label: DataColumn | None
    edge_color: DataColumn | None
    colored_end: str | None  # "source" or "target", if the edges take that node's colour

    @classmethod
    def of(
        cls, graph: IndexedGraph, attributes: Attributes, options: PictureOptions
    ) -> DataColumns:
        by = options.edge_color_by
        is_end = isinstance(by, str) and by in ("source", "target")
        end = str(by) if is_end and all(is_blank(row.get(by)) for row in attributes.edges) else None
        return cls(
            color=_column(graph, attributes.nodes, "color_by", options.color_by),
            size=_column(graph, attributes.nodes, "size_by", options.size_by),
            width=_magnitudes(_column(graph, attributes.edges, "width_by", options.width_by)),
            label=_column(graph, attributes.nodes, "label_by", options.label_by),
            edge_color=_column(graph, attributes.edges, "edge_color_by", None if end else by),
            colored_end=end,
        )


def weight_column(graph: IndexedGraph, drawing: BookDrawing) -> DataColumn | None:
    """Return the drawing's weights. It may have been made of a copy with its edges reordered."""
    weights = edge_weights(drawing)
    if not weights:
        return None
    values = _looked_up(graph, "edge", dict(zip(drawing.page_of, weights, strict=True)))
    return DataColumn("weight", values, list(map(_number, values)))


def is_blank(value: object) -> bool:
    """Whether there is nothing to show. In a picture, empty text is no value either."""
    return is_missing(value) or (isinstance(value, str) and not value)


def _column(
    graph: IndexedGraph, rows: Sequence[Mapping[Hashable, object]], keyword: str, data: Data
) -> DataColumn | None:
    if data is None or not graph.nodes:
        return None
    kind = "edge" if keyword in ("width_by", "edge_color_by") else "node"
    is_name = isinstance(data, str | bytes | tuple) or not isinstance(data, Iterable)
    if isinstance(data, Hashable) and is_name:
        title, values = as_text(data), [row.get(data) for row in rows]
    elif isinstance(data, list | np.ndarray):
        if len(data) != len(rows):
            raise ValueError(f"{keyword} has {len(data)} values for {len(rows)} {kind}s")
        title, values = "", list(data)
    else:
        title, values = "", _looked_up(graph, kind, _as_dict(keyword, data))
    values = [None if is_blank(value) else value for value in values]

    if all(value is None for value in values):
        if not rows:
            return None
        if not is_name:
            raise ValueError(f"{keyword} has no value for any {kind} of the graph")
        raise ValueError(f"no {kind} has the attribute {data!r}; {_what_exists(rows, kind)}")
    numbers = [None if value is None else _number(value) for value in values]
    odd = next((i for i, v in enumerate(values) if v is not None and numbers[i] is None), None)
    if odd is not None and keyword in ("size_by", "width_by"):
        owner = graph.nodes[odd] if kind == "node" else graph.edge_name(odd)
        raise ValueError(
            f"a {keyword.removesuffix('_by')} must be a number, but the {kind} {owner!r} has "
            f"{values[odd]!r}" + f" for {data!r}" * is_name
        )
    # A truth value is a number to Python, but its colour is that of a category.
    is_truth = keyword.endswith("color_by") and any(isinstance(v, bool | np.bool_) for v in values)
    if odd is not None or is_truth:
        return DataColumn(title, values, None)
    return DataColumn(
        title, values, [n if n is not None and math.isfinite(n) else None for n in numbers]
    )


def _magnitudes(column: DataColumn | None) -> DataColumn | None:
    """A correlation of -0.9 is a strong one."""
    if column is None or not any(number and number < 0 for number in column.numbers or ()):
        return column
    numbers = [number and abs(number) for number in column.numbers or ()]
    return DataColumn(column.title and f"|{column.title}|", column.values, numbers)


def _as_dict(keyword: str, data: object) -> dict[Hashable, object]:
    """Take a mapping, a pandas Series, or pairs such as ``G.degree``."""
    try:
        return dict(data.items() if hasattr(data, "items") else data)  # type: ignore[arg-type]
    except (TypeError, ValueError):
        kind = type(data).__name__
        raise TypeError(f"{keyword} must be an attribute's name or a mapping, got {kind}") from None


def _looked_up(graph: IndexedGraph, kind: str, given: dict[Hashable, object]) -> list[object]:
    if kind == "node":
        return [given.get(node) for node in graph.nodes]

    def spellings(edge: Hashable) -> list[Hashable]:
        if not isinstance(edge, tuple):
            return [edge]
        ways = [edge] if graph.directed else [edge, (edge[1], edge[0], *edge[2:])]
        return [*ways, *(way[:2] for way in ways)]

    return [next((given[way] for way in spellings(e) if way in given), None) for e in graph.edges()]


def _number(value: object) -> float | None:
    """Files such as DOT hold their numbers as text."""
    try:
        return None if isinstance(value, str) and "_" in value else float(value)  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        return None


def _what_exists(rows: Sequence[Mapping[Hashable, object]], kind: str) -> str:
    keys = ([key for key, value in row.items() if not is_blank(value)] for row in rows)
    names = sorted(map(repr, set(chain.from_iterable(keys))))
    if not names:
        return f"the {kind}s have no attributes"
    rest = len(names) - _MOST_NAMES_LISTED
    return f"the {kind}s have {', '.join(names[:_MOST_NAMES_LISTED])}" + f" and {rest} more" * (
        rest > 0
    )
