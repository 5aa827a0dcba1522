"""Splitting a table into rows and cells.

The `csv` module cannot skip comments, split at runs of white space or allow a space after a
closing quote, and it lets a quote that is never closed swallow the rest of the file.
"""

import itertools
import re
from collections.abc import Iterator, Sequence
from operator import itemgetter
from typing import NamedTuple

from .. import limits
from ..messages import BadFile, listed, quote
from ..source import Source
from .cell_values import ERROR_VALUE

WHITE_SPACE = " "
COMMENT_SIGNS = ("#", "%", "//")
TOP_ROWS = 30  # No more rows than this are looked at for a title and a header.
TITLE_ROWS = 5  # Likewise, where the header is less sure.
SAMPLE_ROWS = 1000  # So many are enough to tell what the cells of a column are like.
_PADDING = " \t\f\v\xa0\u2009\u202f\u3000\u200b\ufeff\n"
_NEXT_LINE = re.compile(r"^[^\S\n]*+\S.*", re.M)
_LONGEST_LINE = 10_000_000
# After this many rows of one width, more are expected, and are split this many letters at a time.
_ROWS_BEFORE_BULK = 20
_BULK_LETTERS = 2**16
# A line of an edge list may end in a comment or, from networkx, in a dict of attributes.
_BEFORE_COMMENT = re.compile(r'(?:"[^"]*+"|(?![ \t]#(?!\S)).)*+')
_BEFORE_DICT = re.compile(r"""(?:"[^"]*+"|(?![ \t]\{['"}]).)*+""")


class Row(NamedTuple):
    line: int
    cells: tuple[str, ...]
    aside: str = ""  # The whole line if it is a comment, or the {attributes} that it ends in.

    @property
    def comment(self) -> str:
        return "" if self.aside.startswith("{") else self.aside

    @property
    def filled(self) -> int:
        """The number of cells, not counting the empty ones that spreadsheets pad a row with."""
        width = len(self.cells)
        while width and not self.cells[width - 1]:
            width -= 1
        return width

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    def __str__(self) -> str:
        return listed(self.cells[: self.filled])


def column(rows: Sequence[Row], index: int) -> list[str]:
    try:
        return list(map(itemgetter(index), map(itemgetter(1), rows)))
    except IndexError:
        return [row.cell(index) for row in rows]


def are_numbered(rows: Sequence[Row], from_any: bool = False) -> bool:
    """Whether the first column counts the rows, from 0 or 1 unless any start will do."""
    first = rows[0].cells[0] if rows else "0"
    if not re.fullmatch(r"\d{1,18}" if from_any else "[01]", first):
        return False
    return all(row.cells[0] == str(number) for number, row in enumerate(rows, int(first)))


def lengths(rows: Sequence[Row]) -> Iterator[int]:
    return map(len, map(itemgetter(1), rows))


def check_area(rows: Sequence[Row], width: int) -> None:
    """Working by columns, one very long row would make every short one cost as much."""
    beyond_limit = len(rows) * width - limits.MAX_COPIES
    if beyond_limit > 0 and beyond_limit > 2 * sum(lengths(rows)):
        raise BadFile(f"has {width:,} columns, but most of its {len(rows):,} rows are far shorter")


def without_title(rows: list[Row], source: Source) -> list[Row]:
    """Without a header, a title shows only by standing apart and naming no node."""
    apart = [i for i in range(1, min(len(rows), 200)) if rows[i].line > rows[i - 1].line + 1]
    end = apart[0] if len(apart) == 1 and apart[0] <= 2 else 0
    if end:
        between = source.text.split("\n", rows[end].line)[rows[end - 1].line]
        end *= not between.strip(_PADDING + ",;|")
    is_prose = bool(rows) and rows[0].filled == 1 and " " in rows[0].cells[0]
    title, rest = rows[: end or is_prose], rows[end or is_prose :]
    if not title or not rest:
        return rows
    words = {cell for row in title for cell in row.cells if cell}
    widths = {row.filled for row in rest}
    if not any(map(str.isalpha, "".join(words))) or any(words.intersection(r.cells) for r in rest):
        return rows
    if not end and 1 in widths and any(" " in row.cells[0] for row in rest):
        return rows  # One more node with no edge.
    is_like_the_rest = title[0].filled == 2 or any(map(str.isdigit, title[0].cells[-1]))
    if widths == {title[0].filled} and is_like_the_rest:
        return rows  # One more edge.
    text = " ".join(title[0].cells).strip()
    source.note(f"took line {title[0].line}, {quote(text)}, for a title")
    return rest


def split_rows(text: str, delimiter: str, comment_signs: tuple[str, ...]) -> Iterator[Row]:
    """The rows that are not blank, with the padding round their cells removed."""
    cell_pattern = _cell_pattern(delimiter)
    number, counted, position = 1, 0, 0
    width = alike = 0
    while found := _NEXT_LINE.search(text, position):
        number += text.count("\n", counted, found.start())
        counted, position = found.span()
        line = found[0]
        if len(line) > _LONGEST_LINE:
            raise BadFile(f"this line is over the limit of {_LONGEST_LINE:,} characters", number)
        aside = ""
        if line.lstrip().startswith(comment_signs) and not ERROR_VALUE.match(line):
            cells, aside = _split_comment(line.strip(), cell_pattern), line.strip()
        elif delimiter == WHITE_SPACE:
            cells, aside = _split_at_spaces(line.strip(), cell_pattern, number)
        elif '"' in line:
            cells, position = _split_quoted(text, found.start(), cell_pattern, number)
        else:
            cells = line.split(delimiter)
        row = Row(number, tuple([cell.strip(_PADDING) for cell in cells]), aside)
        if any(row.cells):
            yield row
        alike, width = alike + 1 if len(cells) == width else 0, len(cells)
        if alike >= _ROWS_BEFORE_BULK and width > 1:
            pattern = _plain_lines(delimiter, width)
            while run := pattern.match(text, position, position + _BULK_LETTERS):
                number += text.count("\n", counted, position)
                counted, position = run.span()
                yield from _split_in_bulk(run[0], delimiter, width, number + 1)
            alike = 0


def _split_comment(comment: str, cell_pattern: re.Pattern[str]) -> list[str]:
    try:
        return _split_quoted(comment, 0, cell_pattern, 0)[0]
    except BadFile:  # In prose, quotes need not pair up.
        return [comment]


def _plain_lines(delimiter: str, width: int) -> re.Pattern[str]:
    """Lines of `width` cells, with no comment, and with quotes only where they can just go."""
    if delimiter == WHITE_SPACE:
        sign, cell, pad = r"[ \t]++", r'(?:[^\s"#{]++|"[^\s"#{]++")', r"[ \t]*+"
    else:
        sign, pad = re.escape(delimiter), ""
        cell = rf'(?:"[^"\n{sign}]*+"|[^"\n{sign}]*+)'
    line = rf"\n(?![^\S\n]*+(?:[#%]|//)){pad}{cell}(?:{sign}{cell}){{{width - 1}}}{pad}(?=\n)"
    return re.compile(f"(?:{line})+")


def _split_in_bulk(lines: str, delimiter: str, width: int, first_line: int) -> Iterator[Row]:
    """The same rows as line by line, with no Python step for each, and equal cells shared."""
    lines = lines[1:].replace('"', "")
    is_spaced = delimiter == WHITE_SPACE
    cells = lines.split() if is_spaced else lines.replace("\n", delimiter).split(delimiter)
    cells = list(map(str.strip, cells, itertools.repeat(_PADDING)))
    shared: dict[str, str] = {}
    rows = list(zip(*[map(shared.setdefault, cells, cells)] * width, strict=True))
    fields = zip(itertools.count(first_line), rows, itertools.repeat(""))
    return itertools.compress(map(tuple.__new__, itertools.repeat(Row), fields), map(any, rows))


def ends_in_dict(line: str) -> bool:
    return line.endswith("}") and _cut(line, _BEFORE_DICT) != line


def _cut(line: str, before: re.Pattern[str]) -> str:
    kept = before.match(line)
    return kept[0].rstrip() if kept else line


def _split_at_spaces(
    line: str, cell_pattern: re.Pattern[str], number: int
) -> tuple[list[str], str]:
    whole, has_dict = line, ends_in_dict(line)
    if has_dict or "#" in line:
        line = _cut(line, _BEFORE_DICT if has_dict else _BEFORE_COMMENT)
    if '"' in line:
        cells, _ = _split_quoted(line, 0, cell_pattern, number)
    else:
        cells = [cell for cell in line.replace("\t", " ").split(" ") if cell]
    if has_dict and len(cells) > 2:
        cause = "has more than two names before its attributes"
        raise BadFile(cause, number, quote_names(WHITE_SPACE))
    return cells, whole[len(line) :].lstrip() if has_dict else ""


def quote_names(delimiter: str) -> str:
    inside = "a space" if delimiter == WHITE_SPACE else "the delimiter"
    return f'put "quotes" round a name that has {inside} in it'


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
