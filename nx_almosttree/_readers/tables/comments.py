"""Telling a table's comments from its data, where a name may start with a comment sign."""

import re

from ..source import Source
from ..wording import count, quote
from .columns import TITLE_ROWS, known_ends
from .headings import has_key_heading
from .row_splitting import Row, split_rows

COMMENT_SIGNS = ("#", "%", "//")


def rows_without_comments(source: Source, delimiter: str) -> tuple[list[Row], Row | None]:
    """The rows of data, and the comment just above them if it has a cell for each column."""
    rows = list(split_rows(source.text, delimiter, COMMENT_SIGNS))
    comments = [row for row in rows if row.aside and row.comment]
    if not comments:
        return rows, None
    # "#python,#java" is an edge between hashtags, but "#a,b" is most likely commented out.
    doubtful = {row.line for row in comments if row.filled > 1 and _is_tag(row.cells[0])}
    signs_in_names = {
        row.cells[1][0]
        for row in rows
        if row.filled > 1 and _is_tag(row.cells[1]) and (not row.comment or row.line in doubtful)
    }
    kept = {
        row.line for row in comments if row.line in doubtful and row.comment[0] in signs_in_names
    }
    data = [row for row in rows if not row.comment or row.line in kept]
    if not data:
        return [], None
    data = _below_title(data, comments, source)
    header = _commented_header([row for row in comments if row.line < data[0].line], data[0])
    has_header = any(known_ends(row, source.options) for row in (header, data[0]) if row)
    has_header |= header is not None and has_key_heading(header.cells)
    skipped = [
        row
        for row in comments
        if row.line not in kept
        and len(row.cells) == len(data[0].cells)
        and row.cells[0].strip("#%/")
        if row.line > data[0].line or (row.line in doubtful and not has_header)
    ]
    if skipped:
        source.notes.append(
            f"skipped {count(len(skipped), 'comment')} that could be an edge, first on line "
            f"{skipped[0].line}: {quote(skipped[0].comment)}; put such a name in quotes"
        )
    return data, header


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


def _is_tag(cell: str) -> bool:
    return re.match(r"[#%]\w", cell) is not None
