"""Telling a table from text in a format that is not read, so that no advice leads to nonsense."""

import contextlib
import itertools
import re
from collections import Counter

from ..description import Evidence
from ..messages import BadFile, use
from .cell_values import is_number
from .end_columns import known_ends
from .row_splitting import SAMPLE_ROWS, TITLE_ROWS, WHITE_SPACE, Row, column

_UNKNOWN = (
    "is in an unknown format. These are read: tables of edges, matrices, adjacency lists and "
    "workbooks; DOT, GraphML, GEXF, GML, Pajek, JSON, graph6, Matrix Market, SIF, DIMACS, METIS, "
    "TGF, LGL, Newick, GEDCOM, and lines such as A -> B"
)
# A [section], a setting, a line that opens or closes a block, or a branch of a drawn tree.
_SYNTAX = re.compile(
    r"(?m)^[ \t]*+(?:\[[A-Za-z][\w .-]*+\][ \t]*+$|(?:\w++ )?[\w.]++ ?= |[\w.-]++: "
    r"|[^#%\n].*[{\[:]$|[\]}][;,]?$|[│├└]|[| ]*+[|`+\\]--? |- \w)"
)


def refuse_program_text(file: Evidence) -> None:
    """Unless its rows are even and link their names, or a header names the ends."""
    if _is_claimed(file):
        return
    start = re.sub(r'"[^"]*+"', "", file.text[:100_000])
    if re.fullmatch(r"\s*+\[\(.*\]\s*+", start):  # A list, as code has it.
        raise BadFile(_UNKNOWN)
    if len(_SYNTAX.findall(start)) < 2:
        return
    with contextlib.suppress(BadFile):
        rows = file.grid.rows[:SAMPLE_ROWS]
        is_spaced = file.grid.delimiter == WHITE_SPACE
        is_even = _share_of_usual_width(rows[min(TITLE_ROWS, len(rows) // 4) :]) == 1
        if (is_even and (_is_linked(rows) or not is_spaced)) or _has_header(file, rows):
            return
    raise BadFile(_UNKNOWN)


def unknown_format(file: Evidence) -> BadFile | None:
    """The error for a file that failed as a table, if nothing at all says that it is one."""
    rows = file.grid.rows[:SAMPLE_ROWS] if file.has_grid else []
    if _is_claimed(file) or (rows and _may_be_table(file, rows)):
        return None
    lines = [line for _, line in itertools.islice(file.source.lines(), SAMPLE_ROWS)]
    signs = [sign for sign in ":~^" if all(sign in line and " " not in line for line in lines)]
    return BadFile(_UNKNOWN, None, *(use("it is a table", delimiter=sign) for sign in signs))


def _is_claimed(file: Evidence) -> bool:
    """Whether the user or the file's name says that it is a table."""
    options = file.options
    return bool(file.stated or options.source or options.delimiter) or options.header is not None


def _may_be_table(file: Evidence, rows: list[Row]) -> bool:
    cells = [cell for row in rows for cell in row.cells[:10]]
    are_numbers = sum(map(is_number, cells)) >= 0.8 * len(cells)
    # Any text has spaces, so rows of words must be more even than rows of cells.
    is_even = _share_of_usual_width(rows) >= (0.9 if file.grid.delimiter == WHITE_SPACE else 0.6)
    return are_numbers or is_even or _is_linked(rows) or _has_header(file, rows)


def _has_header(file: Evidence, rows: list[Row]) -> bool:
    top = rows[: 1 if file.grid.delimiter == WHITE_SPACE else TITLE_ROWS]
    try:
        return any(known_ends(row, file.options) for row in top)
    except BadFile:  # It has a heading twice.
        return True


def _share_of_usual_width(rows: list[Row]) -> float:
    widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
    return max(widths.values(), default=0) / len(rows)


def _is_linked(rows: list[Row]) -> bool:
    """Whether a third of the names in the second or the third column start a row too."""
    tails, *others = (set(column(rows, index)) - {""} for index in range(3))
    return any(3 * len(tails & names) >= len(names) > 0 for names in others)
