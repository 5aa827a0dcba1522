"""What a picture is of, and the checks that every picture starts with."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from nx_almosttree._algorithms import book_drawing
from nx_almosttree._core.drawing import BookDrawing, count, group_runs, placement
from nx_almosttree._core.graph import IndexedGraph
from nx_almosttree._registry import index_graph

from ..settings import PictureOptions
from ..styles import TWO_PAGE_STYLES
from ..styles.block_tree import split
from ..styles.placement import Book, Flags
from .attributes import Attributes
from .data_columns import DataColumns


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
        if drawing is None:
            drawing = book_drawing(G)
        return cls(open_book(graph, drawing, options.style), drawing, attributes, columns, options)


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
    return Book(graph, order, pages, group_runs(drawing))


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
