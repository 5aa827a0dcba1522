"""Splitting an edge table into rows and cells.

The `csv` module cannot skip comments, split at runs of white space or allow a space after a
closing quote, and it lets a quote that is never closed swallow the rest of the file.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from .errors import BadFile

WHITE_SPACE = " "
_PADDING = " \t\f\v\xa0\u2009\u202f\u3000\u200b\ufeff\n"
_NEXT_LINE = re.compile(r"^[^\S\n]*+\S.*", re.M)
# networkx ends each line of an edge list with the edge's attributes, as a dict.
_TAIL = re.compile(r"[ \t](?:#(?:[ \t].*)?$|\{(?:['\"].*)?\}[ \t]*$)")


class Row(NamedTuple):
    line: int
    cells: list[str]
    comment: str = ""  # The whole line, if it starts with a comment sign.

    @property
    def filled(self) -> int:
        """The number of cells, not counting the empty ones that spreadsheets pad a row with."""
        width = len(self.cells)
        while width and not self.cells[width - 1]:
            width -= 1
        return width


def split_rows(text: str, delimiter: str, comment_signs: tuple[str, ...]) -> Iterator[Row]:
    """The rows that are not blank, with the padding round their cells removed."""
    cell_pattern = _cell_pattern(delimiter)
    number, counted, position = 1, 0, 0
    while found := _NEXT_LINE.search(text, position):
        number += text.count("\n", counted, found.start())
        counted, position = found.span()
        line = found[0]
        comment = line.strip() if line.lstrip().startswith(comment_signs) else ""
        if delimiter == WHITE_SPACE and not comment and ("#" in line or "{" in line):
            line = _without_tail(line)
        if comment or '"' not in line:
            cells = _split_plainly(line, delimiter)
        elif delimiter == WHITE_SPACE:
            cells, _ = _split_quoted(line.strip(), 0, cell_pattern, number)
        else:
            cells, position = _split_quoted(text, found.start(), cell_pattern, number)
        cells = [cell.strip(_PADDING) for cell in cells]
        if any(cells):
            yield Row(number, cells, comment)


def _split_plainly(line: str, delimiter: str) -> list[str]:
    if delimiter == WHITE_SPACE:
        return [cell for cell in line.replace("\t", " ").split(" ") if cell]
    return line.split(delimiter)


def _without_tail(line: str) -> str:
    for tail in _TAIL.finditer(line):
        if line.count('"', 0, tail.start()) % 2 == 0:
            return line[: tail.start()]
    return line


def _cell_pattern(delimiter: str) -> re.Pattern[str]:
    quoted = r'"(?P<quoted>(?:[^"]++|"")*+)"'
    if delimiter == WHITE_SPACE:
        return re.compile(rf'(?:{quoted}|(?P<bare>[^ \t"][^ \t]*+))(?:(?P<more>[ \t]++)|\Z)')
    sign = re.escape(delimiter)
    pad = rf"[^\S\n{sign}]*+"
    bare = rf'(?!")(?P<bare>[^{sign}\n]*+)'
    return re.compile(rf"{pad}(?:{quoted}{pad}|{bare})(?:(?P<more>{sign})|(?=\n)|\Z)")


def _split_quoted(
    text: str, position: int, cell_pattern: re.Pattern[str], line: int
) -> tuple[list[str], int]:
    cells = []
    while cell := cell_pattern.match(text, position):
        cells.append(cell["bare"] or (cell["quoted"] or "").replace('""', '"'))
        position = cell.end()
        if not cell["more"]:
            return cells, position
    raise BadFile("a quote is never closed, or text follows it in the same cell", line)
