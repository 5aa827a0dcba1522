"""From text to a table's rows, without its comments, before anything is known of their meaning."""

import re
from operator import attrgetter
from typing import NamedTuple

from .. import limits
from ..messages import BadFile, count, quote
from ..source import Source
from .delimiter import find_delimiter
from .end_columns import known_ends
from .headings import has_key_heading
from .row_splitting import COMMENT_SIGNS, TITLE_ROWS, Row, split_rows


class Grid(NamedTuple):
    rows: list[Row]
    commented_header: Row | None  # The comment just above them, if it has a cell for each column.
    delimiter: str
    margin: int  # How many empty columns were left of them.


def read_grid(source: Source, may_be_one_column: bool = False) -> Grid:
    limits.check_count("lines", source.text.count("\n"), limits.MAX_EDGES)
    text, delimiter = source.text, source.options.delimiter
    if hint := re.match(r'"?sep=([^"\n])"?[,;\t]*(?=\n)', text):  # As Excel reads it.
        text, delimiter = text[hint.end() :], delimiter or hint[1]
    delimiter = delimiter or find_delimiter(source, may_be_one_column)
    rows, header = _without_comments(list(split_rows(text, delimiter, COMMENT_SIGNS)), source)
    if delimiter == "|":  # Markdown has a rule under the header.
        worded = [row for row in rows[:TITLE_ROWS] if "".join(row.cells).strip("-:")]
        rows[:TITLE_ROWS] = worded or rows[:1]
    margin = 0
    if not source.options.source and not rows[-1].cells[0]:  # A sheet's table may start anywhere.
        if margin := min(next(i for i, cell in enumerate(row.cells) if cell) for row in rows):
            rows = [Row(row.line, row.cells[margin:]) for row in rows]
    return Grid(rows, header, delimiter, margin)


def _without_comments(rows: list[Row], source: Source) -> tuple[list[Row], Row | None]:
    comments = [row for row in filter(attrgetter("aside"), rows) if row.comment]
    kept = _edges_between_tags(rows) if comments else set()
    data = [row for row in rows if not row.comment or row.line in kept] if comments else rows
    if not data:
        raise BadFile("has no edges or nodes, only comments or empty rows")
    comments = [row for row in comments if row.line not in kept]
    data = _below_title(data, comments, source)
    header = _commented_header([row for row in comments if row.line < data[0].line], data[0])
    has_header = any(known_ends(row, source.options) for row in (header, data[0]) if row)
    has_header |= header is not None and has_key_heading(header.cells)
    skipped = [
        row
        for row in comments
        if len(row.cells) == len(data[0].cells) and row.cells[0].strip("#%/")
        if row.line > data[0].line or (_is_tag(row, 0) and not has_header)
    ]
    if skipped:
        source.note(
            f"skipped {count(len(skipped), 'comment')} that could be an edge, first on line "
            f"{skipped[0].line}: {quote(skipped[0].comment)}; put such a name in quotes"
        )
    return data, header


def _edges_between_tags(rows: list[Row]) -> set[int]:
    """The lines such as ``#python,#java``. But ``#a,b`` is most likely commented out."""
    signs = {r.cells[1][0] for r in rows if _is_tag(r, 1) and (not r.comment or _is_tag(r, 0))}
    return {row.line for row in rows if row.aside[:1] in signs and _is_tag(row, 0)}


def _is_tag(row: Row, index: int) -> bool:
    return row.filled > 1 and re.match(r"[#%]\w", row.cells[index]) is not None


def _below_title(data: list[Row], comments: list[Row], source: Source) -> list[Row]:
    """A title may stand above a header that is a comment."""
    for start, first in enumerate(data[1:TITLE_ROWS], 1):
        above = [row for row in comments if data[start - 1].line < row.line < first.line]
        header = _commented_header(above, first)
        if header and known_ends(header, source.options):
            title = {cell for row in data[:start] for cell in row.cells if cell}
            is_narrower = all(sum(map(bool, row.cells)) < first.filled for row in data[:start])
            if is_narrower and all(title.isdisjoint(row.cells) for row in data[start:]):
                return data[start:]
    return data


def _commented_header(above: list[Row], first: Row) -> Row | None:
    for row in above[-1:]:
        # The sign stands before the headings, or is the heading of a column of numbers.
        for cells in [cell for cell in row.cells if cell not in COMMENT_SIGNS], row.cells:
            if first.filled <= len(cells) <= len(first.cells):
                padding = [""] * (len(first.cells) - len(cells))
                return Row(row.line, (cells[0].lstrip("#%/ "), *cells[1:], *padding))
    return None
