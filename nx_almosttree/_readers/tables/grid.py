"""From text to a table's rows, before anything is known of what they mean."""

import re
from typing import NamedTuple

from .. import limits
from ..bad_file import BadFile
from ..source import Source
from .comments import COMMENT_SIGNS, rows_without_comments
from .delimiter import find_delimiter
from .row_splitting import Row


class Grid(NamedTuple):
    rows: list[Row]
    commented_header: Row | None
    delimiter: str


def read_grid(source: Source, may_be_one_column: bool = False) -> Grid:
    if source.text.count("\n") > limits.MAX_EDGES:
        raise BadFile(f"has more lines than the limit of {limits.MAX_EDGES:,}")
    delimiter = source.options.delimiter
    if hint := re.match(r'"?sep=([^"\n])"?[,;\t]*(?=\n)', source.text):  # As Excel reads it.
        source.text, delimiter = source.text[hint.end() :], delimiter or hint[1]
    delimiter = delimiter or find_delimiter(source, COMMENT_SIGNS, may_be_one_column)
    rows, commented_header = rows_without_comments(source, delimiter)
    if not rows:
        raise BadFile("has no edges or nodes, only comments or empty rows")
    if source.options.source is None and not rows[-1].cells[0]:
        # A sheet's table need not start in its first column.
        margin = min(next(i for i, cell in enumerate(row.cells) if cell) for row in rows)
        if margin:
            rows = [Row(row.line, row.cells[margin:]) for row in rows]
    return Grid(rows, commented_header, delimiter)
