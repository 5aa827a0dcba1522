"""Matrix Market. SciPy reads it too, but is too large a dependency for these few lines."""

import re
from collections.abc import Iterator

import networkx as nx

from ..limits import check_size
from ..matrix_graphs import Entries, numbered, one_set
from ..messages import BadFile, count, quote, use
from ..source import Source
from .words import Line, statements, whole_numbers

_Listed = Iterator[tuple[tuple[int, int], float]]  # Each value, after its row and column from 0.


def read(source: Source) -> nx.Graph:
    banner = re.match(r"(?i)\s*%+\s*matrixmarket(.*)", source.text)
    kind = banner[1].lower().split() if banner else []
    is_half = not {"symmetric", "skew-symmetric", "hermitian"}.isdisjoint(kind)
    lines = statements(source, "%")
    number, words = next(lines, (1, []))
    sizes = whole_numbers(words, number)
    if len(sizes) != (2 if "array" in kind else 3) or (is_half and sizes[0] != sizes[1]):
        cause = f"expected the size of a Matrix Market matrix, found {quote(' '.join(words))}"
        advice = [] if banner else [use("it lists edges", format="edgelist")]
        raise BadFile(cause, number, *advice)
    rows, columns = sizes[:2]
    check_size(nodes=rows if rows == columns else rows + columns, line=number)
    listed: _Listed
    if "array" in kind:
        has_diagonal = "skew-symmetric" not in kind
        expected = rows * (rows - 1) // 2 + has_diagonal * rows if is_half else rows * columns
        places = (
            (i, j)
            for j in range(columns if rows else 0)
            for i in range(j + (not has_diagonal) if is_half else 0, rows)
        )
        listed = ((next(places, (0, 0)), _value(words, number)) for number, words in lines)
    else:
        expected = sizes[2]
        check_size(edges=expected, line=number)
        listed = _coordinates(lines, rows, columns)
    entries, found = _collected(listed, is_half)
    if found != expected:
        cause = f"declares {count(expected, 'value')} but has {found:,}"
        raise BadFile(cause + ("; is it cut off?" if found < expected else ""), number)
    if "skew-symmetric" in kind and source.options.directed:
        entries = {(j, i): x for (i, j), x in entries.items()} | {p: -x for p, x in entries.items()}
    if is_half:
        return one_set(range(1, rows + 1), entries, source, is_half=True).build()
    return numbered(rows, columns, entries, source).build()


def _collected(listed: _Listed, is_half: bool) -> tuple[Entries, int]:
    entries: Entries = {}
    found = 0
    for (i, j), value in listed:
        found += 1
        if value and is_half:
            entries[min(i, j), max(i, j)] = value
        elif value:
            entries[i, j] = entries.get((i, j), 0) + value
        check_size(edges=len(entries))
    return entries, found


def _coordinates(lines: Iterator[Line], rows: int, columns: int) -> _Listed:
    for number, words in lines:
        place = whole_numbers(words[:2], number)
        if len(place) < 2 or not (1 <= place[0] <= rows and 1 <= place[1] <= columns):
            cause = f"{quote(' '.join(words))} is no entry of a matrix of {rows:,} by {columns:,}"
            raise BadFile(cause, number)
        yield (place[0] - 1, place[1] - 1), _value(words[2:], number) if words[2:] else 1


def _value(words: list[str], line: int) -> float:
    """A complex number counts by its magnitude."""
    try:
        parts = [float(word.upper().replace("D", "E")) for word in words]  # D is Fortran's.
        return parts[0] if len(parts) == 1 else abs(complex(*parts))
    except (ValueError, TypeError, OverflowError):
        raise BadFile(f"expected a number, found {quote(' '.join(words))}", line) from None
