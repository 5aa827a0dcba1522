"""A table cut into a matrix's labels and entries: what its entries are like, and its graph."""

import re
from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import networkx as nx

from ..description import Description
from ..limits import check_size
from ..matrix_graphs import Entries, has_unit_diagonal, is_symmetric, numbered, one_set, two_sets
from ..messages import BadFile, count, listed, quote
from ..source import Source
from .cell_values import as_numbers, could_be_numbers, is_number, note_thousands, spells_missing
from .row_splitting import SAMPLE_ROWS, Row

_MARKS = {"x": 1, "true": 1, "yes": 1, "false": 0, "no": 0}
_ZERO = re.compile(r"(?i)[-+]?0*+[.,]?0*+(?:e[-+]?0+)?|false|no|na")
_ONE = re.compile(r"(?i)1(?:[.,]0*+)?(?:e\+?0+)?|x|true|yes")
# An edge table has hardly any zeros, and most matrices have this share or more.
_SPARSE = 0.2


def are_entries(cells: Sequence[str]) -> bool:
    return could_be_numbers(cell for cell in set(cells) if cell.lower() not in _MARKS)


@dataclass(frozen=True)
class Matrix:
    row_labels: list[str] | None
    column_labels: list[str] | None
    body: list[Row]
    width: int
    delimiter: str
    is_one_set: bool = False  # Whether its rows and its columns are the same nodes.

    @property
    def is_square(self) -> bool:
        return len(self.body) == self.width

    @property
    def labels(self) -> set[str]:
        return {*(self.row_labels or ()), *(self.column_labels or ())}

    def cells(self, most: int | None = None) -> list[tuple[str, ...]]:
        skip = self.row_labels is not None
        return [row.cells[skip : skip + self.width] for row in self.body[:most]]

    def is_sparse(self, columns: slice = slice(None)) -> bool:
        cells = [cell for row in self.cells(SAMPLE_ROWS) for cell in row[columns]]
        zeros = set(filter(_ZERO.fullmatch, set(cells)))
        return sum(map(zeros.__contains__, cells)) >= _SPARSE * len(cells)

    @cached_property
    def is_binary(self) -> bool:
        distinct = {cell for row in self.cells(SAMPLE_ROWS) for cell in row}
        others = [cell for cell in distinct if not _ONE.fullmatch(cell)]
        return bool(others) and all(map(_ZERO.fullmatch, others))

    @cached_property
    def is_half(self) -> bool:
        """Whether one triangle was left blank, as the mirror image of the other."""
        cells = self.cells()
        upper = {cell for i, row in enumerate(cells) for cell in row[i + 1 :]}
        lower = {cell for i, row in enumerate(cells) for cell in row[:i]}
        # With blanks in both triangles, a blank is just a zero.
        return any(
            all(map(spells_missing, blank))
            and "" not in full
            and not all(map(spells_missing, full))
            for blank, full in ((upper, lower), (lower, upper))
        )

    @cached_property
    def looks_adjacent(self) -> bool:
        """Whether it is a square that only a matrix between the same nodes would be."""
        size, lengths = self.width, [len(cells) for cells in self.cells(SAMPLE_ROWS)]
        if not self.is_square or not all(map(are_entries, self.cells())):
            return False
        if min(lengths) < size and lengths != list(range(1, len(lengths) + 1)):
            return False
        entries = self.entries
        has_fractions = any(abs(value) < 1 for (_, j), value in entries.items() if j < 2)
        if size < 3:
            return has_fractions and is_symmetric(entries) and has_unit_diagonal(entries, size)
        if self.is_binary or not any((i, i) in entries for i in range(size)):
            return True
        if is_symmetric(entries) or self.is_half:
            return size > 3 or has_unit_diagonal(entries, size)
        return has_fractions and self.row_labels is None and size > 3

    @property
    def is_mirrored(self) -> bool:
        """Whether it is symmetric with a plain diagonal, and too varied to be so by chance."""
        if not self.looks_adjacent or self.width < 3 + 2 * self.is_binary:
            return False
        diagonal = {self.entries.get((i, i), 0) for i in range(self.width)}
        is_varied = 2 * sum(i != j for i, j in self.entries) >= self.width**2
        return diagonal in ({0}, {1}) and is_varied and is_symmetric(self.entries)

    @cached_property
    def values(self) -> dict[str, float]:
        """The number in each cell that is not missing."""
        distinct = {cell for row in self.cells() for cell in row}
        marks = {cell: _MARKS[cell.lower()] for cell in distinct if cell.lower() in _MARKS}
        if (values := as_numbers(distinct - set(marks), self.delimiter)) is not None:
            return values | marks
        for row, own in zip(self.body, self.cells(), strict=True):
            if bad := [cell for cell in own if not are_entries([cell])]:
                raise BadFile(f"expected a number in the matrix, found {quote(bad[0])}", row.line)
        raise BadFile("the matrix has both decimal points and decimal commas")

    @cached_property
    def entries(self) -> Entries:
        cells, values = self.cells(), {cell: x for cell, x in self.values.items() if x}
        check_size(edges=sum(sum(map(values.__contains__, row)) for row in cells) // 2)
        places = ((i, j, cell) for i, row in enumerate(cells) for j, cell in enumerate(row))
        return {(i, j): values[cell] for i, j, cell in places if cell in values}

    def shared_names(self) -> list[str]:
        shared = set(self.row_labels or []) & set(self.column_labels or [])
        return [name for name in shared if not is_number(name)]

    def without(self, labels: Collection[str]) -> "Matrix":
        """Without the rows and columns of these labels."""
        rows, columns = self.row_labels, self.column_labels
        is_by_position = self.is_one_set and not (rows and columns)
        if is_by_position or self.labels.isdisjoint(labels):
            return self
        gone = {j + bool(rows) for j, label in enumerate(columns or ()) if label in labels}
        body = [
            Row(row.line, tuple(cell for j, cell in enumerate(row.cells) if j not in gone))
            for i, row in enumerate(self.body)
            if not rows or rows[i] not in labels
        ]
        rows, columns = (side and [n for n in side if n not in labels] for side in (rows, columns))
        width = self.width - len(gone)
        return replace(self, row_labels=rows, column_labels=columns, body=body, width=width)


def read(source: Source, table: Description) -> nx.Graph:
    matrix = table.matrix
    assert matrix
    _check_shape(matrix)
    note_thousands(matrix.values, source)
    rows, columns, entries = matrix.row_labels or [], matrix.column_labels or [], matrix.entries
    if matrix.is_one_set:
        names: Sequence[Hashable] = [*dict.fromkeys(rows + columns)] or range(1, matrix.width + 1)
        if not rows or not columns or rows == columns:
            return one_set(names, entries, source, matrix.is_half).build()
        if odd := sorted(set(rows) ^ set(columns)):
            source.note(f"has a row or a column, but not both, for {listed(odd)}")
        place = {name: index for index, name in enumerate(names)}
        entries = {(i, place[columns[j]]): x for (i, j), x in entries.items()}
        return one_set(names, entries, source).build()
    if not rows and not columns:
        return numbered(len(matrix.body), matrix.width, entries, source).build()
    rows = rows or [f"row {i}" for i in range(1, len(matrix.body) + 1)]
    columns = columns or [f"column {j}" for j in range(1, matrix.width + 1)]
    return two_sets(rows, columns, entries, source).build()


def _check_shape(matrix: Matrix) -> None:
    skip, width = matrix.row_labels is not None, matrix.width
    lengths = [max(min(len(row.cells), width + skip), row.filled) - skip for row in matrix.body]
    is_triangle = lengths in [list(range(first, first + width)) for first in (0, 1)]
    for row, length in zip(matrix.body, lengths, strict=True):
        if length != width and not is_triangle:
            cause = f"this row of the matrix has {count(length, 'number')}, not {width:,}"
            raise BadFile(cause, row.line)
    for kind, labels in ("row", matrix.row_labels), ("column", matrix.column_labels):
        seen = set()
        for label in labels or ():
            if label in seen or not label:
                fault = f"two {kind}s called {quote(label)}" if label else f"a {kind} with no label"
                raise BadFile(f"the matrix has {fault}")
            seen.add(label)
