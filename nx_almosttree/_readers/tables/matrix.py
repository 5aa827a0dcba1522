"""Whether a table is an adjacency, correlation or two-mode matrix, and where its labels are."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import replace

import networkx as nx

from ..bad_file import BadFile
from ..builder import Builder
from ..source import Source
from ..wording import count, quote
from .cell_values import is_number
from .columns import TITLE_ROWS, TOP_ROWS, known_ends
from .grid import Grid, read_grid
from .header_row import shape_of
from .headings import has_key_heading, has_stock_headings, is_parent_heading, is_weight_heading
from .matrix_cells import SAMPLE_ROWS, Matrix, are_entries
from .row_splitting import WHITE_SPACE, Row, column

# A node may be called 1.2, as a section is, but hardly 0.2, -2 or 1.2345.
_MEASURED = re.compile(r"^[-−]|^0?[.,]\d*[1-9]|[.,]\d{2,}[1-9]\d*$|[eE]-")


def read(source: Source) -> nx.Graph:
    builder = find_matrix(read_grid(source), source)
    if builder is None:
        raise BadFile("is not a matrix: rows of numbers, with labels only above and to the left")
    return builder.build()


def find_matrix(grid: Grid, source: Source) -> Builder | None:
    """The graph of the table as a matrix, or None if it is no matrix. A doubt is an error."""
    rows, delimiter = grid.rows, grid.delimiter
    last = rows[-1]
    if len(rows) > 3 and last.filled == 1 < rows[-2].filled and " " in last.cells[0]:
        rows = rows[:-1]  # A footnote.
    if not _is_mostly_numbers(rows[-1].cells[1:]):
        return None
    if header := grid.commented_header:  # As NumPy writes it, or "#OTU ID".
        has_row_labels = rows[0].filled > 3 and not are_entries(rows[0].cells[:1])
        if _with_same_labels(header, rows, delimiter) or (
            has_row_labels and are_entries(rows[0].cells[1:])
        ):
            rows = [header, *rows]
    for top, row in enumerate(rows[:TITLE_ROWS]):
        if builder := _read(row, rows[top + 1 :], delimiter, source):
            if any(above.filled > 1 for above in rows[:top]):
                source.notes.append(f"skipped what is above the matrix on line {row.line}")
            if rows[-1] is not last:
                source.notes.append(
                    f"took line {last.line}, {quote(last.cells[0])}, for a footnote"
                )
            return builder
        if not _may_be_title(row, rows[top + 1 :], source):
            break
    return None


def _may_be_title(row: Row, below: list[Row], source: Source) -> bool:
    if not below or known_ends(row, source.options):
        return False
    if are_entries(row.cells):
        return row.cells[: row.filled] == (str(len(below)),)  # The size of the matrix.
    is_above_data = below[0].cells[0] and are_entries(below[0].cells[1:])
    return not (is_above_data and row.filled == below[-1].filled)


def _read(first: Row, rest: list[Row], delimiter: str, source: Source) -> Builder | None:
    sample, options = rest[:SAMPLE_ROWS], source.options
    if all(row.filled < 2 for row in sample) or not _is_mostly_numbers(rest[0].cells[1:]):
        return None
    if options.header is not False and (matrix := _with_same_labels(first, rest, delimiter)):
        return matrix.without_totals(source).as_one_set(source)
    if options.format != "matrix" and known_ends(first, options):
        return None
    width = max(row.filled for row in [first, *sample])
    if options.format != "matrix" and not all(are_entries(row.cells[1:]) for row in sample):
        is_square = abs(len(rest) - width) <= 1 and all(row.filled == width for row in rest)
        if (
            is_square
            and width > 3
            and all(map(_is_mostly_numbers, zip(*(r.cells[1:] for r in rest), strict=False)))
        ):
            raise _doubt(first.line)  # Perhaps one with a slip in it.
        return None
    has_labels = not _is_mostly_numbers(column(sample, 0))
    has_header = options.header
    if has_header is None:
        has_header = _is_header(first, rest, has_labels)
    if not has_header:
        body = [first, *rest]
        has_labels |= width == len(body) + 1 > 4 and _are_counting(column(body, 0))
        labels = column(body, 0) if has_labels else None
        return _without_header(Matrix(labels, None, body, width - has_labels, delimiter), source)
    if first.filled < max(width - 1, 2):
        return None
    lacks_corner = first.filled == width - 1 and bool(first.cells[0])  # As R writes it.
    has_corner_text = bool(first.cells[0]) and not lacks_corner
    has_labels |= not has_corner_text or _are_numbered_labels(first, rest)
    columns = list(first.cells[has_labels and not lacks_corner : first.filled])
    matrix = Matrix(column(rest, 0) if has_labels else None, columns, rest, len(columns), delimiter)
    return _with_header(matrix, first, has_corner_text, source)


def _is_mostly_numbers(cells: Sequence[str]) -> bool:
    return are_entries(cells) or 2 * sum(are_entries([cell]) for cell in cells) > len(cells)


def _with_same_labels(header: Row, body: list[Row], delimiter: str) -> Matrix | None:
    """The same labels on the rows as on the columns leave no doubt."""
    size = len(body)
    labels = list(header.cells[: header.filled][-size:])
    corner = header.cells[: max(header.filled - size, 0)]
    if size < 2 or len(labels) != size or (len(corner) > 1 and delimiter != WHITE_SPACE):
        return None
    # Any symmetric matrix repeats its first row in its first column, and a few edges may.
    is_full = size > 3 and all(row.filled == size + 1 for row in body)
    if any(map(is_number, corner)) or (are_entries(labels) and not (corner or is_full)):
        return None
    if not all(_is_mostly_numbers(row.cells[1:]) for row in body[-TOP_ROWS:]):
        return None
    if any(row.filled > size + 1 for row in body):
        return None
    if all(row.filled == 1 for row in body):
        return None  # A star, as an adjacency list.
    names = column(body, 0)
    if sorted(labels) != sorted(names):
        if list(map(_as_in_r, labels)) != list(map(_as_in_r, names)):
            return None
        labels = names
    return Matrix(names, labels, body, size, delimiter)


def _as_in_r(label: str) -> str:
    """What is left of a label when R has made a column's name of it."""
    return re.sub(r"^X(?=[\W\d])|[\W_]", "", label).casefold()


def _are_counting(labels: Sequence[str]) -> bool:
    numbers = [re.sub(r"^[VX](?=\d)", "", label) for label in labels[:SAMPLE_ROWS]]
    return any(numbers == list(map(str, range(i, i + len(numbers)))) for i in (0, 1))


def _steps(labels: Sequence[str]) -> set[int]:
    """The differences between neighbours, if all are whole numbers."""
    if not all(label.isdecimal() and len(label) < 10 for label in labels):
        return set()
    return {int(after) - int(before) for before, after in itertools.pairwise(labels)}


def _is_header(first: Row, rest: list[Row], has_labels: bool) -> bool:
    cells = first.cells[: first.filled]
    if not cells[0] or not are_entries(cells[has_labels:]):
        return True
    if _are_counting(cells) and len(rest) == len(cells) > 2:
        return True
    steps = _steps(cells[1:])
    are_years = steps == {1} and len(cells[1]) == 4
    is_new = not any(row.cells[1:2] == cells[1:2] for row in rest[:SAMPLE_ROWS])
    return (
        has_labels
        and is_new
        and len(steps) == 1
        and min(steps) > 0
        and (len(cells) > 3 or are_years)
    )


def _are_numbered_labels(header: Row, rows: list[Row]) -> bool:
    """Whether the numbers in the first column are labels, and not entries."""
    if len(rows) == header.filled:
        return False
    steps = _steps(column(rows[:SAMPLE_ROWS], 0))
    is_rising = min(steps, default=0) > 0 and (steps == {1} or len(rows) > 8)
    return is_rising or (bool(steps) and has_key_heading(header.cells[:1]))


def _doubt(line: int) -> BadFile:
    fix = (
        "if it is one, use --format matrix; "
        "if each row is one edge, name the two ends with --source and --target"
    )
    return BadFile("its numbers may be a matrix", line, fix)


def _with_header(
    matrix: Matrix, header: Row, has_corner_text: bool, source: Source
) -> Builder | None:
    rows, columns = matrix.row_labels, matrix.column_labels or []
    is_asked_for = source.options.format == "matrix"
    if matrix.is_square and (rows is None or _are_counting(rows) or _are_counting(columns)):
        if matrix.looks_adjacent or (is_asked_for and rows is None):
            names = rows if rows and not _are_counting(rows) else columns
            return replace(matrix, row_labels=rows and names, column_labels=names).as_one_set(
                source
            )
    if is_asked_for:
        return matrix.without_totals(source).as_rectangle(source)
    if matrix.width < 2 or any(is_weight_heading(c) or is_parent_heading(c) for c in columns):
        return None
    if rows and len(set(rows)) < len(rows):
        return None
    is_wide = matrix.width > 2
    if rows and not all(map(is_number, rows)):
        # Under a heading of its own, the first column may as well be one end of the edges.
        are_alike = len(set(map(shape_of, columns))) == 1
        signs = is_wide + are_alike + matrix.is_sparse()
        if has_corner_text and signs < 2 and not matrix.is_binary and not matrix.shared_names():
            raise _doubt(header.line)
    elif not is_wide:
        return None
    elif not matrix.is_binary:
        unlabelled = replace(
            matrix,
            row_labels=None,
            body=[Row(r.line, r.cells[rows is not None :]) for r in matrix.body[:SAMPLE_ROWS]],
        )
        if matrix.is_square or _cannot_be_edges(unlabelled):
            raise _doubt(header.line)
        if matrix.is_sparse() and not has_stock_headings(columns):
            raise _doubt(header.line)
        return None
    return matrix.without_totals(source).as_rectangle(source)


def _without_header(matrix: Matrix, source: Source) -> Builder | None:
    format, labels = source.options.format, matrix.row_labels
    if format == "matrix":
        return matrix.as_one_set(source) if matrix.is_square else matrix.as_rectangle(source)
    if labels and len(set(labels)) < len(labels):
        return None
    if matrix.looks_adjacent and format != "edgelist":
        source.notes.append(f"read it as a matrix of {count(matrix.width, 'node')}")
        return matrix.as_one_set(source)
    if matrix.width > 2 and matrix.is_binary and format != "edgelist" and _is_even(matrix):
        return matrix.as_rectangle(source)
    # One row for each name, with nothing but numbers after it, is hardly a list of edges.
    is_by_name = labels and len(labels) > 2 and matrix.width > 1 and _is_even(matrix)
    if matrix.looks_adjacent or is_by_name or (not labels and _cannot_be_edges(matrix)):
        raise _doubt(matrix.body[0].line)
    return None


def _is_even(matrix: Matrix) -> bool:
    return len({len(row) for row in matrix.cells(SAMPLE_ROWS)}) == 1


def _cannot_be_edges(matrix: Matrix) -> bool:
    """Whether the first two columns are less like nodes than like the other columns."""
    if matrix.width < 3 or not _is_even(matrix):
        return False
    cells = matrix.cells(SAMPLE_ROWS)
    if not all(len(row) > 2 and all(row[:3]) for row in cells):
        return False
    ends = [cell for row in cells for cell in row[:2]]
    is_wide = matrix.width > 3
    if any(map(_MEASURED.search, ends)) and (
        is_wide or matrix.is_square or len(set(ends)) > len(cells)
    ):
        return True
    if all(map(str.isdecimal, ends)) and all(_MEASURED.search(row[2]) for row in cells):
        return False
    is_sparse = all(map(matrix.is_sparse, (slice(1), slice(1, 2), slice(2, None))))
    has_loop = any(row[0] == row[1] for row in cells)
    return ((matrix.is_square or is_sparse) and (is_wide or has_loop)) or matrix.width > max(
        len(cells), 4
    )
