"""Labels of a matrix that are no nodes, and nodes that have two labels."""

import difflib
import math
import re
from collections.abc import Sequence
from dataclasses import replace

from ..matrix_graphs import is_symmetric
from ..messages import quote
from ..source import Source
from .matrix import Matrix

_TOTALS = ("total", "all", "sum", "grand total")
_SAMPLE_LINES = 200
_LAST_MARGINS = 3  # A total may be followed by a balance or a share.
_ROUNDING = 0.005  # Published figures do not quite add up.


def margins(matrix: Matrix) -> tuple[str, ...]:
    """The labels of the rows and columns that hold the sums of the others."""
    rows, columns, cells = matrix.row_labels or [], matrix.column_labels or [], matrix.cells()
    across = zip(*(row[:_SAMPLE_LINES] for row in cells), strict=False)
    found = _margins(columns, rows, cells[:_SAMPLE_LINES], matrix)
    return tuple(dict.fromkeys(found + _margins(rows, columns, list(across), matrix)))


def _margins(
    labels: list[str], others: list[str], cells: Sequence[Sequence[str]], matrix: Matrix
) -> list[str]:
    """`labels` has a label for each place in a line, and `others` for each line."""
    if len(labels) < 3 or any(len(line) < len(labels) for line in cells):
        return [label for label in labels[1:][-1:] if label.lower() in _TOTALS]
    lines = [dict(zip(labels, map(matrix.values.get, line), strict=True)) for line in cells]
    for place in *range(max(len(labels) - _LAST_MARGINS, 2), len(labels)), 0:
        if _holds_sums(labels[place], labels[:place] or labels[1:], lines, others):
            balances = [name for name in labels[place + 1 :] if name not in others[:place]]
            return [labels[place], *balances] if place else labels[:1]
    return [label for label in labels[-1:] if label.lower() in _TOTALS]


def _holds_sums(
    label: str, parts: list[str], lines: list[dict[str, float | None]], others: list[str]
) -> bool:
    """A line's own node may be left out of its sum, as those who stay are of those who move."""
    totals: list[float] = []
    misses, corner = 0, None
    for line, own in zip(lines, [*others, *[""] * len(lines)], strict=False):
        terms, total = [value for name in parts if (value := line[name])], line[label]
        if total is None and (own not in parts or not terms):
            continue  # The corner may be blank.
        sums = sum(terms), sum(terms) - (line.get(own) or 0) * (own in parts)
        if any(math.isclose(total or 0, value, rel_tol=_ROUNDING) for value in sums):
            totals += [total or 0] * (len(terms) > 1)
            corner = total if own == label else corner
        else:
            misses += 1
    # Small numbers add up by chance. Large ones do not, so they outweigh a slip or a withheld cell.
    large = {total for total in totals if total >= 10}
    if misses > (len(lines) // 4 if len(large) > 1 else 0):
        return False
    is_chance = label in others and not corner and len(set(totals)) < 3
    return len(totals) > 1 and 3 * len(totals) > len(lines) and not is_chance


def with_one_spelling(matrix: Matrix, source: Source) -> Matrix:
    """In a square, a few rows and columns may spell their node's name in two ways."""
    rows, columns = matrix.row_labels or [], matrix.column_labels or []
    alone = set(rows) ^ set(columns)
    odd_rows, odd_columns = ([name for name in side if name in alone] for side in (rows, columns))
    is_square = len(rows) == len(columns) and len(odd_rows) == len(odd_columns)
    if not (matrix.is_one_set and is_square and 0 < len(alone) <= len(rows)):
        return matrix
    row_of = dict(zip(odd_columns, odd_rows, strict=True))
    renamed = [row_of.get(name, name) for name in columns]
    is_mirrored = renamed == rows and is_symmetric(matrix.entries)
    if not (is_mirrored or all(_are_similar(*pair) for pair in row_of.items())):
        return matrix
    for name, row in row_of.items():
        source.note(f"took the row {quote(row)} and the column {quote(name)} for one node")
    return replace(matrix, column_labels=renamed)


def _are_similar(first: str, second: str) -> bool:
    short, long = sorted((name[:100].casefold() for name in (first, second)), key=len)
    is_close = short in long or difflib.SequenceMatcher(None, short, long).ratio() >= 0.8
    return is_close and re.findall(r"\d+", short) == re.findall(r"\d+", long)
