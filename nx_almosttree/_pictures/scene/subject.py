"""What a picture is of, and the checks that every picture starts with."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from nx_almosttree._algorithms import book_drawing
from nx_almosttree._core.drawing import (
    BookDrawing,
    GroupRun,
    count,
    first_listed,
    group_runs,
    placement,
)
from nx_almosttree._core.graph import IndexedGraph
from nx_almosttree._core.groups import Groups
from nx_almosttree._registry import AttributedGraph, index_graph

from ..settings import PictureOptions
from ..styles import RIM_STYLES, TWO_PAGE_STYLES
from ..styles.block_tree import split
from ..styles.placement import Book, Flags, Floats
from .attributes import Attributes
from .data_columns import DataColumns, weight_column


@dataclass(frozen=True)
class Subject:
    """All that a picture is made from."""

    book: Book
    drawing: BookDrawing
    attributes: Attributes
    columns: DataColumns
    options: PictureOptions

    @classmethod
    def of(
        cls, G: Any, drawing: BookDrawing | None, options: PictureOptions, by_index: bool = False
    ) -> Subject:
        """Check the options before any search. With `by_index`, attributes are data, not looks."""
        graph = index_graph(G)
        attributes = Attributes.of(G, graph)
        if by_index:
            attributes = replace(attributes, names=graph.nodes, has_looks=False)
        columns = DataColumns.of(graph, attributes, options)
        labels = columns.label.values if columns.label else None
        attributes = replace(
            attributes, labels=labels, title=options.title, font_size=options.font_size
        )
        is_chord = options.style == "chord"
        if drawing is None and is_chord and columns.width:  # so that wide ribbons cross least
            weighted = AttributedGraph(graph, {"width": columns.width.amounts()})
            drawing = book_drawing(weighted, weight="width")
        elif drawing is None:
            drawing = drawing_for(G, options.style)
        book = open_book(graph, drawing, options.style)
        if is_chord and not columns.width:
            columns = replace(columns, width=weight_column(graph, drawing))
        return cls(book, drawing, attributes, columns, options)

    def flows(self) -> Floats | None:
        """Return what the width of each ribbon stands for, if there are ribbons that differ."""
        if self.options.style == "chord" and self.columns.width:
            return np.array(self.columns.width.amounts(), float)
        return None


def drawing_for(G: Any, style: str) -> BookDrawing:
    """Find a drawing for a caller who has given none."""
    check_groups(G, None, style)
    return book_drawing(G)


def check_groups(G: Any, groups: Groups, style: str) -> None:
    """Raise now what a picture would raise about these groups after a long search."""
    if style == "columns":
        _check_sides(group_runs(book_drawing(G, groups=groups, time_limit=0)) if groups else [])


def _check_sides(runs: Sequence[GroupRun]) -> None:
    if (count := sum(run.depth == 0 for run in runs)) != 2:
        raise ValueError(
            f"the style 'columns' needs a drawing with two outermost groups, not {count}: pass "
            "book_drawing(G, groups=...) with one for each side, or use another style. In the "
            "command, use --group-by with an attribute that has two values, or --tree twice"
        )


def check_options(G: Any, options: PictureOptions) -> None:
    """Raise now what a picture of `G` would raise about these options after a long search."""
    graph = index_graph(G)
    DataColumns.of(graph, Attributes.of(G, graph), options)


def open_book(graph: IndexedGraph, drawing: BookDrawing, style: str) -> Book:
    """Check that the style can show this drawing of this graph."""
    order, pages = placement(graph, drawing)
    if drawing.pages == 2 and style not in TWO_PAGE_STYLES:
        raise ValueError(
            f"the style {style!r} cannot show a two-page drawing; use 'circle' or 'arc', "
            "or a drawing with pages=1"
        )
    runs = group_runs(drawing)
    if style == "columns":
        _check_sides(runs)
    book = Book(graph, order, pages, runs, first_listed=first_listed(drawing))
    if not _is_tree(runs, style):
        return book
    if style in RIM_STYLES:
        return replace(book, groups=(), tree=runs)
    roots = book.outermost_groups()  # a colour for each branch would say nothing
    return replace(book, groups=roots if len(roots) > 1 else ())


def _is_tree(runs: Sequence[GroupRun], style: str) -> bool:
    """Whether the groups have no names, and are more than a plain division into two levels."""
    if not runs or any(run.label is not None for run in runs):
        return False
    roots, levels = sum(run.depth == 0 for run in runs), runs[-1].depth + 1
    return levels > 2 or (levels == 2 and (roots == 1 or style == "columns"))


def crossed_edges(book: Book, style: str) -> Flags:
    """Return which edges are crossed in the picture."""
    if style != "blocks":
        return count(book.graph, book.order, book.pages)[1]
    # Edges of different blocks never cross there, so give each block its own copy of its nodes.
    tails, heads = np.zeros_like(book.graph.tails), np.zeros_like(book.graph.heads)
    size = 1  # node 0 takes the loops
    for block in split(book):
        copy = {node: size + i for i, node in enumerate(block.nodes)}
        tails[block.edges] = [copy[node] for node in book.graph.tails[block.edges].tolist()]
        heads[block.edges] = [copy[node] for node in book.graph.heads[block.edges].tolist()]
        size += len(copy)
    apart = IndexedGraph(range(size), tails, heads)
    return count(apart, np.arange(size, dtype=np.int32), book.pages)[1]
