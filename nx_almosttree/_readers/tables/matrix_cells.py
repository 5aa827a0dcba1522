"""A table cut into a matrix's labels and entries: what its entries are like, and its graph."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ..bad_file import BadFile
from ..builder import Builder
from ..limits import check_size
from ..matrix_graphs import Entries, has_unit_diagonal, is_symmetric, numbered, one_set, two_sets
from ..source import Source
from ..wording import count, quote
from .cell_values import as_numbers, could_be_numbers, is_missing, is_number
from .row_splitting import Row

SAMPLE_ROWS = 1000
_MARKS = {"x": 1, "true": 1, "yes": 1, "false": 0, "no": 0}
_TOTALS = ("total", "all", "sum", "grand total")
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

    @property
    def is_square(self) -> bool:
        return len(self.body) == self.width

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
            all(map(is_missing, blank)) and "" not in full and not all(map(is_missing, full))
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
        entries = self._entries[0]
        has_fractions = any(abs(value) < 1 for (_, j), value in entries.items() if j < 2)
        if size < 3:
            return has_fractions and is_symmetric(entries) and has_unit_diagonal(entries, size)
        if self.is_binary or not any((i, i) in entries for i in range(size)):
            return True
        if is_symmetric(entries) or self.is_half:
            return size > 3 or has_unit_diagonal(entries, size)
        return has_fractions and self.row_labels is None and size > 3

    @cached_property
    def _entries(self) -> tuple[Entries, list[str]]:
        """The entries, and the notes for when they are used."""
        cells = self.cells()
        notes: list[str] = []
        distinct = {cell for row in cells for cell in row}
        marks = {cell: _MARKS[cell.lower()] for cell in distinct if cell.lower() in _MARKS}
        values = as_numbers(distinct - set(marks), self.delimiter, notes)
        if values is None:
            for row, own in zip(self.body, cells, strict=True):
                if bad := [cell for cell in own if not are_entries([cell])]:
                    cause = f"expected a number in the matrix, found {quote(bad[0])}"
                    raise BadFile(cause, row.line)
            raise BadFile("the matrix has both decimal points and decimal commas")
        values = {cell: value for cell, value in (values | marks).items() if value}
        check_size(edges=sum(sum(map(values.__contains__, row)) for row in cells) // 2)
        places = ((i, j, cell) for i, row in enumerate(cells) for j, cell in enumerate(row))
        return {(i, j): values[cell] for i, j, cell in places if cell in values}, notes

    def _whole_entries(self, source: Source) -> Entries:
        skip = self.row_labels is not None
        lengths = [max(min(len(r.cells), self.width + skip), r.filled) - skip for r in self.body]
        triangles = [list(range(first, first + self.width)) for first in (0, 1)]
        for row, length in zip(self.body, lengths, strict=True):
            if length != self.width and lengths not in triangles:
                cause = f"this row of the matrix has {count(length, 'number')}, not {self.width:,}"
                raise BadFile(cause, row.line)
        _check_labels(self.row_labels or [], "row")
        _check_labels(self.column_labels or [], "column")
        entries, notes = self._entries
        source.notes += notes
        return entries

    def as_one_set(self, source: Source) -> Builder:
        entries = self._whole_entries(source)
        rows, columns = self.row_labels or [], self.column_labels or []
        names: Sequence[Hashable] = list(dict.fromkeys(rows + columns)) or range(1, self.width + 1)
        if not rows or not columns or rows == columns:
            return one_set(names, entries, source, self.is_half)
        place = {name: index for index, name in enumerate(names)}
        return one_set(names, {(i, place[columns[j]]): x for (i, j), x in entries.items()}, source)

    def as_rectangle(self, source: Source) -> Builder:
        rows, columns, height = self.row_labels, self.column_labels, len(self.body)
        if shared := self.shared_names():  # As pandas.crosstab makes of an edge list.
            example = quote(min(shared))
            source.notes.append(f"took a row and a column of one name, as {example}, for one node")
            return self.as_one_set(source)
        entries = self._whole_entries(source)
        source.notes.append(
            f"read it as a matrix between two sets of nodes: {count(height, 'row')} "
            f"and {count(self.width, 'column')}"
        )
        if not rows and not columns:
            return numbered(height, self.width, entries, source)
        rows = rows or [f"row {i}" for i in range(1, height + 1)]
        columns = columns or [f"column {j}" for j in range(1, self.width + 1)]
        return two_sets(rows, columns, entries, source)

    def shared_names(self) -> list[str]:
        shared = set(self.row_labels or []) & set(self.column_labels or [])
        return [name for name in shared if not is_number(name)]

    def without_totals(self, source: Source) -> "Matrix":
        matrix, rows, columns = self, self.row_labels, self.column_labels
        if columns and columns[1:] and columns[-1].lower() in _TOTALS:
            source.notes.append(f"left out the column {quote(columns[-1])}")
            body = [Row(row.line, row.cells[: self.width - (rows is None)]) for row in self.body]
            matrix = replace(matrix, column_labels=columns[:-1], body=body, width=self.width - 1)
        if rows and rows[1:] and rows[-1].lower() in _TOTALS:
            source.notes.append(f"left out the row {quote(rows[-1])}")
            matrix = replace(matrix, row_labels=rows[:-1], body=matrix.body[:-1])
        return matrix


def _check_labels(labels: list[str], kind: str) -> None:
    seen = set()
    for label in labels:
        if label in seen or not label:
            fault = f"two {kind}s called {quote(label)}" if label else f"a {kind} with no label"
            raise BadFile(f"the matrix has {fault}")
        seen.add(label)
