"""Tables with one node a row, and lists with one name a line, matched to a graph's nodes."""

from collections.abc import Hashable
from dataclasses import replace
from typing import NamedTuple

import networkx as nx

from ..bad_file import BadFile
from ..clusters import cluster_attributes, forget_clusters
from ..limits import check_size
from ..node_names import NodeNames
from ..source import Source
from ..wording import count, listed, quote
from .cell_values import typed_column
from .columns import TOP_ROWS, attribute_names, named_ends
from .grid import Grid, read_grid
from .header_row import with_row_names
from .headings import KEY_HEADINGS, has_key_heading, plain_heading
from .row_splitting import Row, check_area, column, quote_names
from .sheets import only_sheet

_MOST_KEY_COLUMNS = 50  # The names are looked for no further to the right.
_ORDER_HEADINGS = (*KEY_HEADINGS, "ids", "nodes", "names", "order")


class _NodeTable(NamedTuple):
    grid: Grid
    header: Row | None
    rows: list[Row]
    key: int


def add_attributes(G: nx.Graph, sheets: dict[str, Source]) -> list[str]:
    names = NodeNames(G)
    source = _node_sheet(sheets, names)
    table = _find_table(source, names)
    nodes = _nodes_of_rows(G, table, names, source)
    width = table.header.filled if table.header else max(row.filled for row in table.rows)
    headings = attribute_names(table.header, width)
    if set(headings) & set(cluster_attributes(G)):
        forget_clusters(G)
        source.notes.append("has clusters of its own, which replace those of the graph")
    values: list[dict[str, object]] = [{} for _ in nodes]
    for index, heading in enumerate(headings):
        cells = column(table.rows, index)
        if index == table.key:  # Worth keeping for --sort-by, but never in place of a label.
            if plain_heading(heading) == "label":
                continue
        elif index == 0 and table.header and not table.header.cells[0]:
            continue  # The row numbers of pandas and R.
        is_label = plain_heading(heading) == "label"
        typed = typed_column(cells, table.grid.delimiter, source.notes)
        for attributes, cell, value in zip(values, cells, typed, strict=True):
            if value is not None:
                attributes[heading] = value
                if is_label:
                    attributes["label"] = cell
    G.add_nodes_from(zip(nodes, values, strict=True))
    return source.notes


def _node_sheet(sheets: dict[str, Source], names: NodeNames) -> Source:
    """In a workbook, the sheet that names the most nodes, each once."""
    if len(sheets) == 1:
        return only_sheet(sheets)
    named = {}
    for name, source in sheets.items():
        try:
            table = _find_table(replace(source, notes=[]), names)
        except BadFile:
            continue
        found = names.find_all(column(table.rows, table.key))
        if not (table.header and named_ends(table.header, source.options)):
            is_called_so = plain_heading(name) in ("nodes", "vertices", "elements")
            named[name] = is_called_so, 2 * len(set(found) - {None}) - len(found)
    best = [name for name in named if named[name] == max(named.values())]
    if len(best) != 1:
        cause = f"cannot tell which of the sheets {listed(best or list(sheets))} lists the nodes"
        raise BadFile(cause, fix="save that sheet in a file of its own")
    sheets[best[0]].notes.append(f"read the nodes from the sheet {quote(best[0])}")
    return sheets[best[0]]


def _find_table(source: Source, names: NodeNames) -> _NodeTable:
    grid = read_grid(source, may_be_one_column=True)
    rows = grid.rows
    width = max(row.filled for row in rows)
    check_area(rows, width)
    found = [names.find_all(column(rows, index)) for index in range(min(width, _MOST_KEY_COLUMNS))]
    matches = [len(set(nodes) - {None}) for nodes in found]
    if not any(matches):
        raise BadFile(f"names none of the graph's nodes, such as {names.examples()}")
    most = matches.index(max(matches))
    first_match = next(i for i, node in enumerate(found[most]) if node is not None)
    header, start = _find_header(grid, first_match, source)
    rows = rows[start:]
    header = header and with_row_names(header, rows, source)
    for row in rows if header else []:
        if header and row.filled > header.filled:
            cause = f"has {row.filled} cells under a header of {header.filled}"
            raise BadFile(cause, row.line, quote_names(grid.delimiter))

    def fitness(index: int) -> tuple[bool, bool, bool, int]:
        heading = plain_heading(header.cells[index]) if header else ""
        cells = [cell for cell in column(rows, index) if cell]
        is_key = heading in KEY_HEADINGS
        return len(set(cells)) == len(cells) or is_key, is_key, bool(heading), matches[index]

    # A column of ranks or row numbers may match numbered nodes as well as the ids do.
    candidates = [index for index, number in enumerate(matches) if 2 * number > max(matches)]
    return _NodeTable(grid, header, rows, max(candidates, key=fitness))


def _find_header(grid: Grid, first_match: int, source: Source) -> tuple[Row | None, int]:
    """The header and where the data starts. It is above the first row that names a node."""
    above = grid.rows[: min(first_match, TOP_ROWS)]
    width = max(row.filled for row in grid.rows[first_match:])

    def fitness(index: int) -> tuple[bool, bool, bool]:
        row = above[index]
        has_key = has_key_heading(row.cells)
        is_wide = row.filled >= width - (grid.delimiter != ",") and row.filled >= min(width, 2)
        is_set_apart = grid.rows[index + 1].line > row.line + 1
        return is_wide, has_key, not is_set_apart

    if grid.commented_header and not any(all(fitness(i)[:2]) for i in range(len(above))):
        if has_key_heading(grid.commented_header.cells):
            return grid.commented_header, 0
    if not above:
        if grid.commented_header:
            return grid.commented_header, 0
        source.notes.append("has no header, so its columns are called column_1, column_2, ...")
        return None, 0
    index = max(range(len(above)), key=fitness)
    if any(row.filled > 1 for row in above[:index]):
        source.notes.append(f"skipped what is above the header on line {above[index].line}")
    return above[index], index + 1


def _nodes_of_rows(
    G: nx.Graph, table: _NodeTable, names: NodeNames, source: Source
) -> list[Hashable]:
    if table.header:
        table.rows[:] = [row for row in table.rows if row.cells != table.header.cells]
    cells = column(table.rows, table.key)
    lines: dict[Hashable, int] = {}
    for row, name, node in zip(table.rows, cells, names.find_all(cells), strict=True):
        if not name:
            raise BadFile("the cell for the node's name is empty", row.line)
        if node is None:
            node = names.new_node(name, row.line)
        _add_once(node, name, row.line, lines)
    added = [str(node) for node in lines if node not in G]
    check_size(nodes=len(G) + len(added))
    if added:
        source.notes.append(f"adds {count(len(added), 'node')} with no edge: {listed(added)}")
    if left := [str(label or node) for node, label in G.nodes(data="label") if node not in lines]:
        source.notes.append(f"has no row for {count(len(left), 'node')}: {listed(left)}")
    return list(lines)


def _add_once(node: Hashable, name: str, line: int, lines: dict[Hashable, int]) -> None:
    if node in lines:
        raise BadFile(f"repeats the node {quote(name)} of line {lines[node]}", line)
    lines[node] = line


def listed_nodes(G: nx.Graph, source: Source) -> list[Hashable]:
    names = NodeNames(G)
    lines = list(source.lines())
    spellings = [_spellings(line) for _, line in lines]
    # Of the ways to read a line, the most literal one that names a node.
    texts = [
        next((s for s in ways if names.find_all([s]) != [None]), ways[-1]) for ways in spellings
    ]
    order: dict[Hashable, int] = {}
    for index, node in enumerate(names.find_all(texts)):
        (number, line), text = lines[index], texts[index]
        if node is not None:
            _add_once(node, text, number, order)
        elif not text or line.startswith(("#", "//")):
            continue
        elif order or not _is_above_the_list(index, lines, texts):
            names.new_node(text, number)
            cause = f"{quote(text)} is not a node; the graph has names such as {names.examples()}"
            raise BadFile(cause, number)
        elif plain_heading(text) not in _ORDER_HEADINGS:
            source.notes.append(f"took line {number}, {quote(text)}, for a title")
    if not order:
        raise BadFile(f"names none of the graph's nodes, such as {names.examples()}")
    return list(order)


def _spellings(line: str) -> list[str]:
    """As it stands, without the empty cells that a spreadsheet adds, and without quotes."""
    bare = line.strip(",;\t \xa0\u200b\ufeff")
    is_quoted = len(bare) > 1 and bare[0] == bare[-1] == '"'
    return [line, bare, bare[1:-1].replace('""', '"').strip() if is_quoted else bare]


def _is_above_the_list(index: int, lines: list[tuple[int, str]], texts: list[str]) -> bool:
    """A heading, or a title that a heading or a blank line follows. Else it may be a slip."""
    if any(plain_heading(text) in _ORDER_HEADINGS for text in texts[index : index + 3]):
        return True
    if index > 0 or len(lines) < 2:
        return False
    return lines[1][0] > lines[0][0] + 1 or not texts[1]
