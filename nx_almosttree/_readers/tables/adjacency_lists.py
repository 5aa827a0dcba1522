"""Tables with a node and its neighbours in each row: adjacency lists, and Cytoscape's SIF."""

import re
from collections.abc import Sequence
from dataclasses import replace

import networkx as nx

from ..builder import Builder
from ..description import Description, Evidence
from ..messages import BadFile
from ..source import Source
from .end_columns import named_ends
from .grid import read_grid
from .headings import is_parent_heading
from .row_splitting import COMMENT_SIGNS, SAMPLE_ROWS, WHITE_SPACE, Row, without_title

_HEAD_AND_COLON = re.compile(r'("[^"]*+"|[^:,;\t"]++):(?:\s++(.*)|\Z)')
# SIF is split at tabs if it has any, and else at spaces. Spreadsheets save it with commas.
_SIF_CELLS = re.compile(r"\t|(?m:^\S++ ++[^\s,;]++ ++\S)")


def describe(source: Source) -> Description:
    """For a file that is known to be SIF, or else an adjacency list."""
    options, is_sif = source.options, source.options.format == "sif"
    if not is_sif and (rows := _rows_with_colons(source)):
        return Description("adjlist", rows=rows)
    if is_sif and not options.delimiter and _SIF_CELLS.search(source.text):
        options = replace(options, delimiter="\t" if "\t" in source.text else WHITE_SPACE)
    grid = read_grid(replace(source, options=options), may_be_one_column=True)
    rows, sign = without_title(grid.rows, source), grid.delimiter
    if is_sif and all(row.filled == 2 for row in rows):  # An edge list under the wrong extension.
        return Description("adjlist", delimiter=sign, rows=rows, evidence="it has no relations")
    has_header = options.header or (is_sif and named_ends(rows[0], options) == (0, 2))
    header, rows = (rows[0], rows[1:]) if has_header else (None, rows)
    return Description("sif" if is_sif else "adjlist", delimiter=sign, header=header, rows=rows)


def with_colons(file: Evidence) -> Description | None:
    rows = [] if file.asked else _rows_with_colons(file.source)
    return Description("adjlist", rows=rows) if rows else None


def has_lists_in_cells(table: Description) -> bool:
    is_hierarchy = any(map(is_parent_heading, table.headings))
    return table.ends == (0, 1) and not is_hierarchy and bool(_expanded(table.rows))


def read(source: Source, table: Description) -> nx.Graph:
    builder = Builder(source.options.directed)
    for line, (tail, *heads), aside in _expanded(table.rows) or table.rows:
        if aside[:1] == "{":
            cause = "is a multiline adjacency list, which is not read"
            raise BadFile(cause, line, "save it with networkx's write_graphml")
        if not tail:
            raise BadFile("the first cell is empty", line)
        builder.mention(tail, *filter(None, heads))
        for head in filter(None, heads):
            builder.add_edge(tail, head, {}, line=line)
    if not builder.directed:
        builder.join_both_sides()
    return builder.build()


def read_sif(source: Source, table: Description) -> nx.Graph:
    builder = Builder(source.options.directed)
    seen = set()  # The format ignores an entry that is repeated.
    for row in table.rows:
        tail, relation, *heads = *row.cells, ""
        if row.filled == 2 or not tail:
            raise BadFile("a line of SIF is a node, or a node, a relation and more nodes", row.line)
        builder.mention(tail, *filter(None, heads))
        for head in heads:
            if head and (tail, relation, head) not in seen:
                seen.add((tail, relation, head))
                builder.add_edge(tail, head, {"interaction": relation}, line=row.line)
    return builder.build()


def _expanded(rows: Sequence[Row]) -> list[Row] | None:
    """The rows with a cell for each neighbour, if the second cell lists other rows' nodes."""
    if not any(re.search("[,;|]", row.cell(1)) for row in rows[:SAMPLE_ROWS]):
        return None
    if any(row.filled > 2 or re.search("[,;|]", row.cells[0]) for row in rows):
        return None
    lists = [names_in(row.cell(1)) for row in rows]
    tails = {row.cells[0] for row in rows}
    listed = [name for names in lists if len(names) > 1 for name in names]
    if len(tails) < max(len(rows), 3) or any(len(set(names)) < len(names) for names in lists):
        return None
    if 2 * sum(name in tails for name in listed) < max(len(listed), 1):
        return None
    return [Row(row.line, (row.cells[0], *names)) for row, names in zip(rows, lists, strict=True)]


def names_in(text: str, separator: str = "[,;|]") -> list[str]:
    inside = text[1:-1] if text[:1] + text[-1:] in ("[]", "{}") else text
    names = re.findall(rf"""\s*+("[^"]*+"|'[^']*+'|(?:(?!{separator}).)++)""", inside)
    return [name[1:-1] if name[0] == name[-1] in "\"'" else name.strip() for name in names]


def _rows_with_colons(source: Source) -> list[Row]:
    found: list[tuple[int, str, str]] = []
    has_title = False
    for number, line in source.lines():
        if match := _HEAD_AND_COLON.fullmatch(line):
            found.append((number, match[1].strip('" '), match[2] or ""))
        elif not line.startswith(COMMENT_SIGNS):
            if found or has_title:
                return []
            has_title = True
    tails = {tail for _, tail, _ in found}
    has_commas = any(re.search("[,;]", rest) for _, _, rest in found)
    is_spaced = not has_commas and not any(" " in tail for tail in tails)
    rows = [
        Row(number, (tail, *names_in(rest, r"\s" if is_spaced else r"[,;\t]")))
        for number, tail, rest in found
    ]
    # Else the colon may be part of a name, as in "Re: lunch,Bob", or of a setting.
    heads = [name for row in rows for name in row.cells[1:]]
    is_linked = not tails.isdisjoint(heads) or source.options.format == "adjlist"
    is_flat = is_spaced and not re.search(r"\t|\n +\S", source.text)
    if rows and has_title and is_linked:
        source.note(f"skipped what is above line {rows[0].line}")
    return rows if is_linked or (is_flat and len(set(heads)) < len(heads)) else []
