"""What is decided about a file before it is parsed, and the evidence that it is decided on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from .formats import format_by_name
from .source import Source
from .tables.grid import Grid, read_grid
from .tables.header_row import find_header
from .tables.headings import is_parent_heading
from .tables.row_splitting import WHITE_SPACE, Row, column

if TYPE_CHECKING:
    from .tables.matrix import Matrix


@dataclass(frozen=True)
class Description:
    """How a file is to be read. All but the first two fields are about tables."""

    format: str
    encoding: str | None = None  # Only if it is a guess.
    delimiter: str = ""
    header: Row | None = None
    rows: Sequence[Row] = ()
    ends: tuple[int, ...] = ()  # The columns of the sources, and last that of the target.
    end_cells: Sequence[list[str]] = ()  # The cells of those columns.
    missing: frozenset[str] = frozenset()  # The words that are no node in those columns.
    matrix: Matrix | None = None
    margins: tuple[str, ...] = ()  # The labels of a matrix's totals.
    konect: str = ""  # The words of its first line, if it is from KONECT.
    skipped_columns: int = 0  # Left of the rows' first cells, the file has this many more.
    starts_with_data: bool = False
    evidence: str = ""  # Empty if nothing had to be inferred.

    @property
    def headings(self) -> tuple[str, ...]:
        return self.header.cells if self.header else ()

    @property
    def child(self) -> int | None:
        """In a hierarchy or a pedigree, its place among the ends. The others name its parents."""
        if len(self.ends) > 2:
            return len(self.ends) - 1
        is_parent = [is_parent_heading(self.heading(end)) for end in self.ends]
        return is_parent.index(False) if sum(is_parent) == 1 else None

    def heading(self, index: int) -> str:
        return self.header.cell(index) if self.header else ""

    def as_options(self, source: Source) -> dict[str, Any]:
        """The options that repeat this reading."""
        columns = [] if self.konect else list(map(self._column_name, self.ends))
        options = {
            "format": self.format,
            "sheet": source.sheet,
            "encoding": self.encoding,
            "delimiter": None if source.sheet else self.delimiter,
            "header": True if self.header else False if self.starts_with_data else None,
            "source": columns[0] if len(columns) == 2 else columns[:-1],
            "target": columns[-1] if columns else None,
            "missing": sorted((self.missing - {""}).union(source.options.missing)),
            "drop": list(self.margins),
        }
        return {name: value for name, value in options.items() if value or value is False}

    def _column_name(self, index: int) -> str | int:
        name = self.heading(index)
        is_plain = name[:1].isalpha() and name.isprintable() and len(name) <= 40
        is_clear = is_plain and self.headings.count(name) == 1
        return name if is_clear else self.skipped_columns + index + 1


class Evidence:
    """What the rules look at. Each view of the file is made when a rule first needs it."""

    def __init__(self, source: Source, name: str) -> None:
        self.asked = source.options.format
        # A workbook's name says nothing of what is in the sheet.
        self.stated = self.asked or (None if source.sheet else format_by_name(name))
        self.options = replace(source.options, format=self.stated)
        self.source, self.text = replace(source, options=self.options), source.text

    @cached_property
    def grid(self) -> Grid:
        return read_grid(self.source)

    @property
    def has_grid(self) -> bool:
        """Whether a rule has split it into rows already."""
        return "grid" in vars(self)

    @cached_property
    def _header_and_rows(self) -> tuple[Row | None, list[Row]]:
        return find_header(self.grid, self.source)

    @property
    def header(self) -> Row | None:
        return self._header_and_rows[0]

    @property
    def rows(self) -> list[Row]:
        """Those of the data."""
        return self._header_and_rows[1]

    def table(self, format: str, header: Row | None, rows: list[Row], **more: Any) -> Description:
        grid = self.grid
        more.setdefault("skipped_columns", grid.margin)
        more["starts_with_data"] = bool(rows) and rows[0] is grid.rows[0]
        return Description(format, None, grid.delimiter, header, rows, **more)

    def edges(self, header: Row | None, rows: list[Row], *ends: int, **more: Any) -> Description:
        format = {WHITE_SPACE: "edgelist", "\t": "tsv"}.get(self.grid.delimiter, "csv")
        more |= {"ends": ends, "end_cells": [column(rows, end) for end in ends]}
        return self.table("xlsx" if self.source.sheet else format, header, rows, **more)
