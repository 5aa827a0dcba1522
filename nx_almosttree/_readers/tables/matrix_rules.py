"""The rules that find a matrix in a table, and where its labels are. `rules.RULES` orders them."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import replace

from ..description import Description, Evidence
from ..messages import BadFile, quote, use
from ..options import ReadOptions
from .cell_values import is_number
from .end_columns import NAME_THE_COLUMNS, known_ends
from .header_row import shape_of
from .headings import has_key_heading, has_stock_headings, is_parent_heading, is_weight_heading
from .matrix import Matrix, are_entries
from .matrix_labels import margins, with_one_spelling
from .row_splitting import SAMPLE_ROWS, TITLE_ROWS, TOP_ROWS, WHITE_SPACE, Row, column

_LABEL_COLUMNS = 4  # Circos and pandas put other things to the left of the labels.
# A node may be called 1.2, as a section is, but hardly 0.2, -2 or 1.2345.
_MEASURED = re.compile(r"^[-−]|^0?[.,]\d*[1-9]|[.,]\d{2,}[1-9]\d*$|[eE]-")


def asked_for(file: Evidence) -> Description:
    if found := same_labels(file) or block_of_numbers(file):
        return found
    raise BadFile("is not a matrix: rows of numbers, with labels only above and to the left")


def same_labels(file: Evidence) -> Description | None:
    """Most labels of some row near the top come again down a column, and numbers fill the rest."""
    rows = _rows(file) if file.options.header is not False else []
    if not rows or len(rows) > 2 * (max(row.filled for row in rows[:TOP_ROWS]) + TITLE_ROWS):
        return None
    tops = [
        (row, rows[top + 1 :])
        for top, row in enumerate(rows[: 2 * TITLE_ROWS])
        if not (top and rows[top - 1].filled > 1 and are_entries(row.cells + rows[top - 1].cells))
    ]
    tops += [(row, rows) for row in [file.grid.commented_header] if row]
    for (header, below), left in itertools.product(tops, range(_LABEL_COLUMNS)):
        if matrix := _labelled_alike(header, below, left, file.grid.delimiter):
            return _described(matrix, header, file)
    return None


def _labelled_alike(header: Row, below: list[Row], left: int, delimiter: str) -> Matrix | None:
    cells, names = header.cells[: header.filled], column(below, left)
    if len(set(map(_as_in_r, set(names))) & set(map(_as_in_r, set(cells)))) < len(set(cells)) // 4:
        return None  # The usual case, before any row is copied.
    body = [Row(row.line, row.cells[left:] or ("",)) for row in below] if left else below
    if body and body[0].filled < 2 and body[0].cells[0] not in cells[left and left + 1 :]:
        body = body[1:]  # pandas gives the name of its index a row.
    names, width = column(body, 0), max((row.filled - 1 for row in body), default=0)
    has_numbers = all(_is_mostly_numbers(row.cells[1:]) for row in body[-TOP_ROWS:])
    if len(body) < 2 or not width or not has_numbers:
        return None
    starts = [left + 1]
    if not left and cells and _as_in_r(cells[0]) in map(_as_in_r, filter(None, names)):
        starts.insert(0, 0)  # R writes no corner.
    elif not left and delimiter == WHITE_SPACE:
        starts.insert(0, max(len(cells) - len(body), 1))  # The corner may have several words.
    for start in starts:
        labels = _respelled(list(cells[start:]), names)
        shared = [name for name in set(labels) & set(names) if not are_entries([name])]
        are_most_shared = 2 * len(shared) > max(len(labels), len(names), 2)
        if len(labels) >= width and (are_most_shared or sorted(labels) == sorted(names)):
            are_words = not are_entries(cells[start:])
            if are_words or (not left and _are_labels(labels, cells[:start], body)):
                return Matrix(names, labels, body, len(labels), delimiter, is_one_set=True)
    return None


def _are_labels(numbers: list[str], corner: Sequence[str], body: list[Row]) -> bool:
    """Any symmetric matrix repeats its first row in its first column, and a few edges may."""
    is_full = len(body) > 3 and all(row.filled == len(body) + 1 for row in body)
    is_set_apart = not any(map(is_number, corner)) if corner else is_full
    is_hollow = corner == ("",) and not any(row.cell(i) for i, row in enumerate(body, 1))
    are_distinct = len(set(numbers) - {""}) == len(numbers)
    return is_set_apart and are_distinct and not (is_hollow and any(map(_MEASURED.search, numbers)))


def _respelled(labels: list[str], names: list[str]) -> list[str]:
    """The columns' labels as the rows spell them, where only case or punctuation differs."""
    are_alike = list(map(_as_in_r, labels)) == list(map(_as_in_r, names))
    if are_alike and sorted(labels) != sorted(names):
        return names
    spelling = {
        _as_in_r(name): name
        for name in sorted(set(names) - set(labels))
        if len(name) > 2 and not is_number(name)
    }
    own = set(names)
    return [label if label in own else spelling.get(_as_in_r(label), label) for label in labels]


def block_of_numbers(file: Evidence) -> Description | None:
    rows, header = _rows(file), file.grid.commented_header
    if not rows or file.asked == "edgelist":
        return None
    has_labels = rows[0].filled > 3 and not are_entries(rows[0].cells[:1])
    if header and has_labels and are_entries(rows[0].cells[1:]):  # Such as "#OTU ID".
        rows = [header, *rows]
    for top, row in enumerate(rows[:TITLE_ROWS]):
        below = rows[top + 1 :]
        if matrix := _cut(row, below, file.grid.delimiter, file.options):
            return _described(matrix, row, file)
        if not _may_be_title(row, below, file.options):
            break
    return None


def _rows(file: Evidence) -> list[Row]:
    """Those above any footnotes, if they end in numbers. The user's missing words become NA."""
    rows = file.grid.rows
    while len(rows) > 3 and rows[-1].filled == 1 < rows[-2].filled + rows[-3].filled - 1:
        if " " not in rows[-1].cells[0] or len(file.grid.rows) - len(rows) > TITLE_ROWS:
            break
        rows = rows[:-1]
    if words := file.options.missing and set(file.options.missing) - set(column(rows, 0)):
        rows = [Row(r.line, tuple("NA" if c in words else c for c in r.cells)) for r in rows]
    return rows if _is_mostly_numbers(rows[-1].cells[-max(len(rows[-1].cells) - 1, 1) :]) else []


def _described(matrix: Matrix, first: Row, file: Evidence) -> Description:
    for row in file.grid.rows:
        if (row.line < first.line and row.filled > 1) or row.line > matrix.body[-1].line:
            text = quote(max(row.cells, key=len))
            file.source.note(f"skipped line {row.line}, {text}, outside the matrix")
    totals = margins(matrix.without(file.options.drop))
    left_out = (*totals, *sorted(matrix.labels.intersection(file.options.drop)))
    matrix = with_one_spelling(matrix.without(left_out), file.source)
    if not matrix.is_one_set and matrix.shared_names():  # As pandas.crosstab makes of edges.
        matrix = replace(matrix, is_one_set=True)
    header = first if matrix.column_labels and first is file.grid.rows[0] else None
    evidence = "some lines hold totals" if totals else ""
    return file.table(
        "matrix", header, matrix.body, matrix=matrix, margins=left_out, evidence=evidence
    )


def _may_be_title(row: Row, below: list[Row], options: ReadOptions) -> bool:
    if not below or known_ends(row, options):
        return False
    if are_entries(row.cells):
        return row.cells[: row.filled] == (str(len(below)),)  # The size of the matrix.
    is_above_data = below[0].cells[0] and are_entries(below[0].cells[1:])
    return not (is_above_data and row.filled == below[-1].filled)


def _cut(first: Row, rest: list[Row], delimiter: str, options: ReadOptions) -> Matrix | None:
    """The matrix that starts with this row, if the rows are one."""
    sample, is_asked_for = rest[:SAMPLE_ROWS], options.format == "matrix"
    if all(row.filled < 2 for row in sample) or not _is_mostly_numbers(rest[0].cells[1:]):
        return None
    width = max(row.filled for row in [first, *sample])
    if is_asked_for and len(first.cells) == 1 and rest[0].filled > 2:  # A title, and no triangle.
        return None
    if not is_asked_for and not _may_be_entries(first, rest, width, options):
        return None
    has_labels = not _is_mostly_numbers(column(sample, 0))
    if not (_is_header(first, rest, has_labels) if options.header is None else options.header):
        body = [first, *rest]
        has_labels |= width == len(body) + 1 > 4 and _are_counting(column(body, 0))
        labels = column(body, 0) if has_labels else None
        return _without_header(Matrix(labels, None, body, width - has_labels, delimiter), options)
    if first.filled < max(width - 1, 2) or sum(map(bool, first.cells)) < 2 < width:
        return None
    lacks_corner = first.filled == width - 1 and bool(first.cells[0])  # As R writes it.
    has_corner_text = bool(first.cells[0]) and not lacks_corner
    has_labels |= not has_corner_text or _are_numbered_labels(first, rest)
    columns = list(first.cells[has_labels and not lacks_corner : first.filled])
    matrix = Matrix(column(rest, 0) if has_labels else None, columns, rest, len(columns), delimiter)
    if square := _labelled_on_one_side(matrix, is_asked_for):
        return square
    return matrix if is_asked_for or _is_two_mode(matrix, first.line, has_corner_text) else None


def _may_be_entries(first: Row, rest: list[Row], width: int, options: ReadOptions) -> bool:
    if known_ends(first, options):
        return False
    if all(are_entries(row.cells[1:]) for row in rest[:SAMPLE_ROWS]):
        return True
    if abs(len(rest) - width) <= 1 and width > 3 and all(row.filled == width for row in rest):
        if all(map(_is_mostly_numbers, zip(*(row.cells[1:] for row in rest), strict=False))):
            raise _doubt(first.line)  # Perhaps one with a slip in it.
    return False


def _is_mostly_numbers(cells: Sequence[str]) -> bool:
    return are_entries(cells) or 2 * sum(are_entries([cell]) for cell in cells) > len(cells)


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
    is_series = len(steps) == 1 and min(steps) > 0 and (len(cells) > 3 or are_years)
    return has_labels and is_new and is_series


def _are_numbered_labels(header: Row, rows: list[Row]) -> bool:
    """Whether the numbers in the first column are labels, and not entries."""
    if len(rows) == header.filled:
        return False
    steps = _steps(column(rows[:SAMPLE_ROWS], 0))
    is_rising = min(steps, default=0) > 0 and (steps == {1} or len(rows) > 8)
    return is_rising or (bool(steps) and has_key_heading(header.cells[:1]))


def _doubt(line: int) -> BadFile:
    as_edges = NAME_THE_COLUMNS._replace(words=f"if each row is an edge, {NAME_THE_COLUMNS.words}")
    return BadFile("its numbers may be a matrix", line, use("it is one", format="matrix"), as_edges)


def _labelled_on_one_side(matrix: Matrix, is_asked_for: bool) -> Matrix | None:
    """A square whose other side has no labels, or numbers, or short forms if it is symmetric."""
    rows, columns = matrix.row_labels, matrix.column_labels or []
    is_plain = rows is None or _are_counting(rows) or _are_counting(columns)
    if matrix.is_square and (is_plain or matrix.is_mirrored):
        if matrix.looks_adjacent or (is_asked_for and rows is None):
            names = rows if rows and not _are_counting(rows) else columns
            return replace(matrix, row_labels=rows and names, column_labels=names, is_one_set=True)
    return None


def _is_two_mode(matrix: Matrix, line: int, has_corner_text: bool) -> bool:
    rows, columns = matrix.row_labels or [], matrix.column_labels or []
    has_roles = any(is_weight_heading(c) or is_parent_heading(c) for c in columns)
    if matrix.width < 2 or has_roles or len(set(rows)) < len(rows):
        return False
    if not all(map(is_number, rows)):
        # Under a heading of its own, the first column may as well be one end of the edges.
        signs = (matrix.width > 2) + (len(set(map(shape_of, columns))) == 1) + matrix.is_sparse()
        if has_corner_text and signs < 2 and not matrix.is_binary and not matrix.shared_names():
            raise _doubt(line)
        return True
    if matrix.width == 2 or matrix.is_binary:
        return matrix.width > 2
    body = [Row(row.line, row.cells[bool(rows) :]) for row in matrix.body[:SAMPLE_ROWS]]
    is_sparse = matrix.is_sparse() and not has_stock_headings(columns)
    entries = replace(matrix, row_labels=None, body=body)
    if matrix.is_square or is_sparse or _cannot_be_edges(entries):
        raise _doubt(line)
    return False


def _without_header(matrix: Matrix, options: ReadOptions) -> Matrix | None:
    format, labels = options.format, matrix.row_labels
    if format == "matrix":
        return replace(matrix, is_one_set=matrix.is_square)
    if labels and len(set(labels)) < len(labels):
        return None
    is_two_mode = matrix.width > 2 and matrix.is_binary and _is_even(matrix)
    if format != "edgelist" and (matrix.looks_adjacent or is_two_mode):
        return replace(matrix, is_one_set=matrix.looks_adjacent)
    # One row for each name, with nothing but numbers after it, is hardly a list of edges.
    is_by_name = labels and len(labels) > 2 and matrix.width > 1 and _is_even(matrix)
    if matrix.looks_adjacent or is_by_name or (not labels and _cannot_be_edges(matrix)):
        raise _doubt(matrix.body[0].line)
    return None


def _is_even(matrix: Matrix) -> bool:
    return len({len(row) for row in matrix.cells(SAMPLE_ROWS)}) == 1


def _cannot_be_edges(matrix: Matrix) -> bool:
    """Whether the first two columns are less like nodes than like the other columns."""
    cells, is_wide = matrix.cells(SAMPLE_ROWS), matrix.width > 3
    if not _is_even(matrix) or not all(len(row) > 2 and all(row[:3]) for row in cells):
        return False
    ends = [cell for row in cells for cell in row[:2]]
    are_measured = any(map(_MEASURED.search, ends))
    if are_measured and (is_wide or matrix.is_square or len(set(ends)) > len(cells)):
        return True
    if all(map(str.isdecimal, ends)) and all(_MEASURED.search(row[2]) for row in cells):
        return False
    is_sparse = all(map(matrix.is_sparse, (slice(1), slice(1, 2), slice(2, None))))
    has_loop = any(row[0] == row[1] for row in cells)
    is_flat = matrix.width > max(len(cells), 4)
    return is_flat or ((matrix.is_square or is_sparse) and (is_wide or has_loop))
