"""Tables with a node and its neighbours in each row: adjacency lists, and Cytoscape's SIF."""

import re
from dataclasses import replace

import networkx as nx

from ..bad_file import BadFile
from ..builder import Builder
from ..source import Source
from .columns import named_ends
from .comments import COMMENT_SIGNS
from .grid import read_grid
from .row_splitting import Row, without_title

_HEAD_AND_COLON = re.compile(r'("[^"]*+"|[^:,;\t"]++):(?:\s++(.*)|\Z)')


def read_adjacency_list(source: Source) -> nx.Graph:
    rows = _rows_with_colons(source) or _rows(source)
    if multiline := next((row for row in rows if row.aside[:1] == "{"), None):
        cause = "is a multiline adjacency list, which is not read"
        raise BadFile(cause, multiline.line, "save it with networkx's write_graphml")
    return from_adjacency_list(expanded(rows) or rows, source).build()


def read_sif(source: Source) -> nx.Graph:
    if "\t" in source.text and not source.options.delimiter:  # Then names may have spaces.
        source.options = replace(source.options, delimiter="\t")
    rows = _rows(source)
    if all(row.filled == 2 for row in rows):  # A plain edge list, under the wrong extension.
        return from_adjacency_list(rows, source).build()
    if rows and named_ends(rows[0], source.options) == (0, 2):
        del rows[0]
    return from_sif(rows, source).build()


def _rows(source: Source) -> list[Row]:
    rows = without_title(read_grid(source, may_be_one_column=True).rows, source)
    return rows[1:] if source.options.header else rows


def from_adjacency_list(rows: list[Row], source: Source) -> Builder:
    builder = Builder(source.options.directed)
    for line, (tail, *heads), _ in rows:
        if not tail:
            raise BadFile("the first cell is empty", line)
        builder.mention(tail)
        for head in filter(None, heads):
            builder.mention(head)
            builder.add_edge(tail, head, {}, line=line)
    if not builder.directed:
        builder.join_both_sides()
    return builder


def from_sif(rows: list[Row], source: Source) -> Builder:
    builder = Builder(source.options.directed)
    for row in rows:
        if row.filled == 2 or not row.cells[0]:
            raise BadFile(
                "a line of SIF is one node, or a node, a relation and more nodes", row.line
            )
        builder.mention(row.cells[0])
        for head in filter(None, row.cells[2:]):
            builder.mention(head)
            builder.add_edge(row.cells[0], head, {"interaction": row.cells[1]}, line=row.line)
    return builder


def expanded(rows: list[Row]) -> list[Row] | None:
    """The rows with a cell for each neighbour, if the second cell lists other rows' nodes."""
    if not any(re.search("[,;|]", "".join(row.cells[1:2])) for row in rows[:1000]):
        return None
    if any(row.filled > 2 or re.search("[,;|]", row.cells[0]) for row in rows):
        return None
    lists = [_names_in("".join(row.cells[1:2])) for row in rows]
    tails = {row.cells[0] for row in rows}
    listed = [name for names in lists if len(names) > 1 for name in names]
    if len(tails) < max(len(rows), 3) or any(len(set(names)) < len(names) for names in lists):
        return None
    if 2 * sum(name in tails for name in listed) < max(len(listed), 1):
        return None
    return [Row(row.line, (row.cells[0], *names)) for row, names in zip(rows, lists, strict=True)]


def _names_in(text: str, separator: str = "[,;|]") -> list[str]:
    inside = text[1:-1] if text[:1] + text[-1:] in ("[]", "{}") else text
    names = re.findall(rf"""\s*+("[^"]*+"|'[^']*+'|(?:(?!{separator}).)++)""", inside)
    return [name[1:-1] if name[0] == name[-1] in "\"'" else name.strip() for name in names]


def has_colons(source: Source) -> bool:
    """Whether the lines are like ``A: B, C``."""
    return bool(_rows_with_colons(source))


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
        Row(number, (tail, *_names_in(rest, r"\s" if is_spaced else r"[,;\t]")))
        for number, tail, rest in found
    ]
    # Else the colon may be part of a name, as in "Re: lunch,Bob".
    is_asked_for = source.options.format == "adjlist"
    names_a_tail = any(not tails.isdisjoint(row.cells[1:]) for row in rows)
    if rows and has_title and (is_asked_for or names_a_tail):
        source.notes.append(f"skipped what is above line {rows[0].line}")
    return rows if is_asked_for or names_a_tail or (is_spaced and "\t" not in source.text) else []
