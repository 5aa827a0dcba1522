"""Tables with one node a row, matched to a graph's nodes by a key column or by position."""

import contextlib
import re
from collections.abc import Hashable
from dataclasses import replace
from typing import NamedTuple

import networkx as nx

from ..clusters import cluster_attributes, forget_clusters
from ..limits import check_size
from ..messages import Advice, BadFile, Message, count, listed, quote, use
from ..node_names import NodeNames, add_once
from ..source import Source
from .cell_values import typed_column
from .end_columns import find_column
from .grid import Grid, read_grid
from .header_row import with_row_names
from .headings import KEY_HEADINGS, attribute_names, has_key_heading, plain_heading
from .row_splitting import TOP_ROWS, Row, are_numbered, check_area, column, quote_names
from .sheets import names_the_ends

_MOST_KEY_COLUMNS = 50  # The names are looked for no further to the right.
_BY_ROW = use("the rows are the nodes in order", key="row")


class _NodeTable(NamedTuple):
    delimiter: str
    header: Row | None
    rows: list[Row]
    key: int | None  # None matches the rows by position.


def add_attributes(G: nx.Graph, sheets: list[Source]) -> list[Message]:
    """Returns the notes."""
    names = NodeNames(G)
    source = sheets[0] if len(sheets) == 1 else _node_sheet(G, sheets, names)
    table = _describe(G, source, names)
    nodes = _nodes_of_rows(G, table, names, source)
    width = table.header.filled if table.header else max(row.filled for row in table.rows)
    headings = attribute_names(table.header.cells if table.header else (), width)
    if set(headings) & set(cluster_attributes(G)):
        forget_clusters(G)
        source.note("has clusters of its own, which replace those of the graph")
    # Nodes that have only numbers take their names from the table.
    is_numbered = table.key is None and _numbering(G) is not None
    labels = ["label"]
    if is_numbered:
        labels += ["name", plain_heading(headings[0]) if width == 1 else ""]
    values: list[dict[str, object]] = [{} for _ in nodes]
    for index, heading in enumerate(headings):
        is_label, cells = plain_heading(heading) in labels, column(table.rows, index)
        is_row_number = index == 0 != table.key and table.header and not table.header.cells[0]
        if is_row_number or (is_label and index == table.key):  # Else a key is kept, to sort by.
            continue
        typed = typed_column(cells, table.delimiter, source)
        for data, cell, value in zip(values, cells, typed, strict=True):
            if value is not None:
                data.update({heading: value, "label": cell} if is_label else {heading: value})
    G.add_nodes_from(zip(nodes, values, strict=True))
    return source.notes


def _node_sheet(G: nx.Graph, sheets: list[Source], names: NodeNames) -> Source:
    """In a workbook, the sheet that names the most nodes, each once."""
    merit = {}
    for sheet in sheets:
        with contextlib.suppress(BadFile):
            table = _describe(G, replace(sheet, notes=[]), names)
            found = [] if table.key is None else names.find_all(column(table.rows, table.key))
            if not names_the_ends(sheet):
                is_called_so = plain_heading(str(sheet.sheet)) in ("nodes", "vertices", "elements")
                merit[sheet.sheet] = is_called_so, 2 * len(set(found) - {None}) - len(found)
    best = [sheet for sheet in sheets if merit.get(sheet.sheet) == max(merit.values(), default=0)]
    if len(best) != 1:
        cause = f"cannot tell which of the sheets {listed([s.sheet for s in best or sheets])}"
        raise BadFile(f"{cause} lists the nodes", None, "save that sheet in a file of its own")
    best[0].note(f"read the nodes from the sheet {quote(best[0].sheet)}")
    return best[0]


def _describe(G: nx.Graph, source: Source, names: NodeNames) -> _NodeTable:
    grid, key = read_grid(source, may_be_one_column=True), source.options.key
    check_area(grid.rows, max(row.filled for row in grid.rows))
    if key is None:
        return _with_inferred_key(G, grid, source, names)
    for header in filter(None, [*grid.rows[:TOP_ROWS], grid.commented_header]):
        if not key.isdecimal() and find_column(header, key) is not None:
            table = _below(header, grid, source)
            return table._replace(key=find_column(table.header or header, key))
    if key == "row":
        return _by_position(G, grid, source)
    if not key.isdecimal() or find_column(grid.rows[-1], key) is None:
        raise BadFile(f"has no column {quote(key)}; its first row has {grid.rows[0]}")
    found = names.find_all(column(grid.rows, int(key) - 1))
    return _below(_header_above(found, grid, names), grid, source)._replace(key=int(key) - 1)


def _with_inferred_key(G: nx.Graph, grid: Grid, source: Source, names: NodeNames) -> _NodeTable:
    """The key is the column that names the most nodes, or one of its like with a key's heading."""
    width = min(max(row.filled for row in grid.rows), _MOST_KEY_COLUMNS)
    found = [names.find_all(column(grid.rows, index)) for index in range(width)]
    matches = [len(set(nodes) - {None}) for nodes in found]
    table = _below(_header_above(found[matches.index(max(matches))], grid, names), grid, source)
    headings = [*(table.header.cells if table.header else ()), *[""] * width]

    def fitness(index: int) -> tuple[bool, bool, bool, int]:
        cells = [cell for cell in column(table.rows, index) if cell]
        is_key = plain_heading(headings[index]) in KEY_HEADINGS
        is_distinct = len(set(cells)) == len(cells)
        return is_distinct or is_key, is_key, bool(headings[index]), matches[index]

    candidates = [index for index, number in enumerate(matches) if 2 * number > max(matches)]
    key = max(candidates, key=fitness)
    heading, numbers = headings[key], _numbering(G)
    shown = quote(heading or key + 1)
    if numbers and len(table.rows) == len(G):  # Other numbers match them by chance.
        is_count = key == 0 and are_numbered(table.rows)
        is_shifted = is_count and table.rows[0].cells[0] != str(numbers[0])
        is_rank = re.search("order|rank|sort|position", heading.lower()) or not fitness(key)[0]
        if is_shifted and table.header and not heading:
            advice = Advice("they were matched as by", {"key": "row"})
            source.note("numbers its rows unlike the nodes", advice)
            return table
        if is_shifted or is_rank:
            advice = use("the numbers are theirs", key=heading[:40] or key + 1)
            cause = f"the numbers in its column {shown} may not be the nodes'"
            raise BadFile(cause, None, _BY_ROW, advice)
    if table.header and (len(candidates) > 1 or not fitness(key)[1]):
        advice = Advice("name another with", {"key": ...})
        source.note(f"matched its rows to the nodes by the column {shown}", advice)
    return table._replace(key=key)


def _header_above(found: list[Hashable | None], grid: Grid, names: NodeNames) -> Row | None:
    """The header is above the first row that names a node."""
    start = next((index for index, node in enumerate(found) if node is not None), None)
    if start is None:
        raise BadFile(f"names none of the graph's nodes, such as {names.examples()}", None, _BY_ROW)
    above, commented = grid.rows[: min(start, TOP_ROWS)], grid.commented_header
    width = max(row.filled for row in grid.rows[start:])

    def fitness(index: int) -> tuple[bool, bool, bool]:
        row = above[index]
        is_wide = row.filled >= max(width - (grid.delimiter != ","), min(width, 2))
        return is_wide, has_key_heading(row.cells), grid.rows[index + 1].line == row.line + 1

    best = max(range(len(above)), key=fitness, default=None)
    has_commented_key = commented and has_key_heading(commented.cells)
    if best is None or (has_commented_key and not all(fitness(best)[:2])):
        return commented
    return above[best]


def _below(header: Row | None, grid: Grid, source: Source) -> _NodeTable:
    if header is None:
        source.note("has no header, so its columns are called column_1, column_2, ...")
        return _NodeTable(grid.delimiter, None, grid.rows, None)
    if any(row.filled > 1 for row in grid.rows[:TOP_ROWS] if row.line < header.line):
        source.note(f"skipped what is above the header on line {header.line}")
    rows = [row for row in grid.rows if row.line > header.line and row.cells != header.cells]
    header = with_row_names(header, rows, source)
    if wide := next((row for row in rows if row.filled > header.filled), None):
        cause = f"has {wide.filled} cells under a header of {header.filled}"
        raise BadFile(cause, wide.line, quote_names(grid.delimiter))
    return _NodeTable(grid.delimiter, header, rows, None)


def _numbering(G: nx.Graph) -> range | None:
    """The nodes' numbers, if they count from 0 or 1. Those with no edge may be left out."""
    if not len(G) or not all(re.fullmatch(r"0|[1-9]\d{0,6}", str(node)) for node in G):
        return None
    numbers = [int(str(node)) for node in G]
    first, last = min(numbers), max(numbers)
    return range(first, last + 1) if first < 2 and last < 2 * len(G) else None


def _by_position(G: nx.Graph, grid: Grid, source: Source) -> _NodeTable:
    size, rows = len(_numbering(G) or G), grid.rows
    if len(rows) == 1 and rows[0].filled == size:  # The names stand side by side.
        grid = grid._replace(rows=[Row(rows[0].line, (cell,)) for cell in rows[0].cells[:size]])
    above = grid.rows[: len(grid.rows) - size]
    header = above[-1] if above else grid.commented_header
    table = _below(header, grid, source)
    is_short = len(table.rows) != size or (not header and has_key_heading(rows[0].cells))
    if is_short or any(row.filled >= rows[-1].filled for row in above[:-1]):
        cause = f"has {count(len(rows), 'row')} with any header, for {count(size, 'node')}"
        raise BadFile(f"{cause}, so they cannot be matched by position")
    return table


def _nodes_of_rows(
    G: nx.Graph, table: _NodeTable, names: NodeNames, source: Source
) -> list[Hashable]:
    key = table.key
    cells = list(map(str, _numbering(G) or G)) if key is None else column(table.rows, key)
    lines: dict[Hashable, int] = {}
    for row, name, node in zip(table.rows, cells, names.find_all(cells), strict=True):
        if not name:
            raise BadFile("the cell for the node's name is empty", row.line)
        add_once(names.new_node(name, row.line) if node is None else node, row.line, lines)
    added = [str(node) for node in lines if node not in G]
    check_size(nodes=len(G) + len(added))
    if added:
        source.note(f"adds {count(len(added), 'node')} with no edge: {listed(added)}")
    if left := [str(label or node) for node, label in G.nodes(data="label") if node not in lines]:
        source.note(f"has no row for {count(len(left), 'node')}: {listed(left)}")
    return list(lines)
