"""CSV, TSV, sheets and edge lists: which kind of table it is, and most often one edge a row.

Such a file does not say how it is meant. What it leaves in no real doubt is read, what is merely
likely is read with a note, and the rest is refused with the option that settles it.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import networkx as nx

from ..bad_file import BadFile
from ..builder import Builder
from ..source import Source
from ..wording import quote
from .adjacency_lists import expanded, from_adjacency_list
from .columns import Layout
from .doubts import AS_NEIGHBOURS, other_reading
from .edge_rows import Edges, edges_of
from .grid import read_grid
from .header_row import find_layout
from .matrix import find_matrix
from .row_splitting import Row, column, quote_names

if TYPE_CHECKING:  # NumPy is slow to load, and `almosttree --help` comes through here.
    from nx_almosttree._core.graph import IndexedGraph

_BATCH = 10_000
_KONECT = re.compile(r"\s*%\s*(bip|sym|asym)(?:[ \t,;]+[\w-]+)?[ \t,;]*\n")
_KONECT_HEADER = Row(1, ("source", "target", "weight", "time"))


def read(source: Source) -> nx.Graph:
    found = _interpret(source)
    return found.build(_indexed(found, source)) if isinstance(found, Edges) else found.build()


def read_structure(source: Source) -> nx.Graph | IndexedGraph:
    found = _interpret(source)
    return _indexed(found, source) if isinstance(found, Edges) else found.build()


def _indexed(edges: Edges, source: Source) -> IndexedGraph:
    source.text = ""  # Like the rows, it makes room for the graph.
    graph = edges.indexed()
    _note_near_twins(graph.nodes, source)
    return graph


def _interpret(source: Source) -> Builder | Edges:
    grid = read_grid(source)
    is_guess = source.options.source is None
    if is_guess and (konect := _KONECT.match(source.text)):
        return _konect_edges(konect[1], grid.rows, grid.delimiter, source)
    if is_guess and (matrix := find_matrix(grid, source)):
        return matrix
    layout = find_layout(grid.rows, grid.commented_header, source)
    if not layout.data:
        raise BadFile("has a header but no edges")
    if layout.header:
        _check_against_header(layout.header, layout.data, grid.delimiter, source)
    elif is_guess:
        layout = layout._replace(data=_without_counts(layout.data, source))
    if is_guess and layout.ends == (0, 1) and (lists := expanded(layout.data)):
        source.notes.append("read the second column as lists of neighbours")
        return from_adjacency_list(lists, source)
    if layout.is_by_position and (other := other_reading(layout, grid.delimiter, source)):
        return other
    return edges_of(layout, grid.delimiter, source)


def _konect_edges(kind: str, rows: list[Row], delimiter: str, source: Source) -> Edges:
    if kind == "bip":  # Each side is numbered from 1.
        rows = [
            Row(
                line,
                (f"left {cells[0]}", f"right {cells[1]}", *cells[2:])
                if all(cells[:2]) and cells[1:]
                else cells,
            )
            for line, cells, _ in rows
        ]
    edges = edges_of(Layout(_KONECT_HEADER, (0, 1), rows), delimiter, source)
    edges.directed |= kind == "asym"
    if kind == "bip":
        for side, names in enumerate([edges.tails, edges.heads]):
            edges.node_data |= {name: {"bipartite": side} for name in dict.fromkeys(names)}
    return edges


def _check_against_header(header: Row, data: list[Row], delimiter: str, source: Source) -> None:
    width = len(header.cells)
    wide = [row for row in data if len(row.cells) > width and row.filled > width]
    if wide:
        fix = quote_names(delimiter)
        if len(wide) == len(data):
            fix = "give every column a heading"
        elif len({row.filled for row in data}) > 2:
            fix += f"; or {AS_NEIGHBOURS} and --header"
        raise BadFile(f"has {wide[0].filled} cells under a header of {width}", wide[0].line, fix)
    last = data[-1]
    if not source.text.endswith("\n") and len(last.cells) < width and len(data) > 1:
        if width == min(len(row.cells) for row in data[:-1]):
            raise BadFile("is cut off in the middle of a row", last.line)


def _without_counts(rows: list[Row], source: Source) -> list[Row]:
    """Many edge lists start with the numbers of their nodes and edges."""
    first = rows[0]
    if source.options.header is not None or first.filled < 2:
        return rows
    nodes, edges = first.cells[0], first.cells[first.filled - 1]
    if edges != str(len(rows) - 1) or not re.fullmatch(r"\d{1,9}", nodes):
        return rows
    names = {*column(rows[1:], 0), *column(rows[1:], 1)}
    if first.filled > 2 and first.cells[1:-1] != (nodes,):
        return rows
    if not all(re.fullmatch(r"\d{1,9}", name) and int(name) <= int(nodes) for name in names):
        return rows
    is_no_edge = int(edges) > int(nodes) or all(row.filled != first.filled for row in rows[1:])
    if (is_no_edge or len(rows) > 3) if first.filled > 2 else (is_no_edge and len(rows) > 3):
        source.notes.append(f"took line {first.line} for the numbers of nodes and edges")
        return rows[1:]
    if int(nodes) == len(names) and len(rows) > 4:
        cause = "this row may be an edge, or the numbers of nodes and edges"
        raise BadFile(cause, first.line, "use --no-header if it is an edge, else --header")
    if int(nodes) == len(names):
        source.notes.append(
            f"read line {first.line} as an edge; "
            "if it gives the numbers of nodes and edges, use --header"
        )
    return rows


def _note_near_twins(names: Sequence[Any], source: Source) -> None:
    """Names are taken as written, but "Bob" and "bob" are more often one person than two."""

    def plain(name: str) -> str:
        return " ".join(unicodedata.normalize("NFKC", name).casefold().split())

    batches = (",".join(names[start : start + _BATCH]) for start in range(0, len(names), _BATCH))
    if all(plain(batch) == batch for batch in batches):
        return
    import numpy as np

    hashes = np.fromiter(map(hash, map(plain, names)), np.int64)
    order = np.argsort(hashes, kind="stable")
    twins = np.flatnonzero(np.diff(hashes[order]) == 0)
    for later, earlier in sorted(zip(order[twins + 1], order[twins], strict=True)):
        first, second = names[earlier], names[later]
        if plain(first) == plain(second) and len(plain(first)) > 1:
            source.notes.append(
                f"kept {quote(first)} and {quote(second)} apart, "
                "though they differ only in case, spacing or how a letter is encoded"
            )
            return
