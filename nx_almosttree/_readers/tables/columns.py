"""Which two columns of an edge table hold the ends."""

import re
from typing import NamedTuple

from ..bad_file import BadFile
from ..source import ReadOptions, Source
from ..wording import count, listed, quote
from .cell_values import could_be_numbers, is_missing
from .headings import (
    LIKELY_PAIRS,
    SURE_PAIRS,
    customary_ends,
    has_stock_headings,
    is_parent_heading,
    is_weight_heading,
    neo4j_ends,
    plain_heading,
    twin_columns,
)
from .row_splitting import Row, check_area, column

# No more rows than this are looked at for a title and a header.
TOP_ROWS = 30
TITLE_ROWS = 5  # Likewise, where the header is less sure.
NAME_THE_COLUMNS = "name the two ends with --source and --target"
_INDEX_HEADINGS = ("", "id", "edge", "edgeid", "index", "no", "row", "unnamed0")


class Layout(NamedTuple):
    header: Row | None
    ends: tuple[int, int]
    data: list[Row]
    is_by_position: bool = False  # Nothing says that the first two columns are the ends.
    labels: tuple[int, int] | None = None  # The columns with the names to show for the ends.


def attribute_names(header: Row | None, width: int) -> list[str]:
    """The headings, with the column's number for one that is missing or repeated."""
    names: dict[str, None] = {}
    for number, heading in enumerate([*(header.cells if header else ()), *[""] * width][:width], 1):
        name = " ".join(heading.split()) or f"column_{number}"
        while name in names:
            name += f"_{number}"
        names[name] = None
    return list(names)


def are_numbered(rows: list[Row], from_any: bool = False) -> bool:
    """Whether the first column counts the rows, from 0 or 1 unless any start will do."""
    first = rows[0].cells[0] if rows else "0"
    if not re.fullmatch(r"\d{1,18}" if from_any else "[01]", first):
        return False
    return all(row.cells[0] == str(number) for number, row in enumerate(rows, int(first)))


def named_ends(row: Row, options: ReadOptions) -> tuple[int, int] | None:
    """The columns of the ends, if `row` is a header that surely names them."""
    if options.header is False:
        return None
    if options.source is None or options.target is None:
        return neo4j_ends(row.cells) or find_pair(row, SURE_PAIRS)
    tail, head = _find_column(row, options.source), _find_column(row, options.target)
    if tail is None or head is None or asked_columns(options):
        return None
    if tail == head:
        raise BadFile("the source and the target are the same column", row.line, NAME_THE_COLUMNS)
    return tail, head


def known_ends(row: Row, options: ReadOptions) -> tuple[int, int] | None:
    """The same, if its headings are merely those that the ends often have."""
    if options.header is False or options.source is not None:
        return named_ends(row, options)
    return named_ends(row, options) or find_pair(row, LIKELY_PAIRS) or customary_ends(row.cells)


def find_pair(row: Row, pairs: list[tuple[str, str]]) -> tuple[int, int] | None:
    headings = [plain_heading(cell) for cell in row.cells]
    found = [(a, b) for a, b in pairs if a in headings and b in headings]
    if not found:
        return None
    # Beside source and target, from and to are as likely to be dates.
    tail, head = found[0]
    if headings.count(tail) > 1 or headings.count(head) > 1:
        cause = f"the header has more than one {tail} or {head} column"
        raise BadFile(cause, row.line, f"{NAME_THE_COLUMNS}, by number")
    return headings.index(tail), headings.index(head)


def _find_column(row: Row, wanted: str | int) -> int | None:
    if (number := _column_number(wanted)) is not None:
        return number - 1 if 1 <= number <= len(row.cells) else None
    for same in str.strip, plain_heading:
        found = [i for i, cell in enumerate(row.cells) if same(cell) == same(str(wanted))]
        if len(found) > 1:
            cause = f"the header has more than one column {quote(wanted)}"
            raise BadFile(cause, row.line, f"{NAME_THE_COLUMNS}, by number")
        if found:
            return found[0]
    return None


def _column_number(wanted: str | int | None) -> int | None:
    return int(str(wanted)) if re.fullmatch(r"-?\d{1,9}", str(wanted)) else None


def asked_columns(options: ReadOptions) -> tuple[int, int] | None:
    tail, head = _column_number(options.source), _column_number(options.target)
    return None if tail is None or head is None else (tail - 1, head - 1)


def under_header(header: Row, rows: list[Row], source: Source) -> Layout:
    if numbers := asked_columns(source.options):
        return within_width(Layout(header, numbers, rows))
    if has_stock_headings(header.cells):
        skip = not header.cells[0]
        data = [Row(row.line, row.cells[1:] or ("",)) for row in rows] if skip else rows
        return Layout(None, (0, 1), data, is_by_position=True)
    check_area(rows, len(header.cells))
    ends = find_pair(header, LIKELY_PAIRS) or _only_two_columns(header, rows)
    if ends is None and (ends := customary_ends(header.cells)):
        return _by_ids_if_names_clash(Layout(header, ends, rows), header, source)
    ends = ends or _parent_and_key(header, rows) or _first_two_if_alike(header, rows, source)
    if ends is None:
        cause = (
            f"cannot tell which of the columns {listed_cells(header)} hold the ends of the edges"
        )
        fix = NAME_THE_COLUMNS
        if len(rows) > 1 and could_be_numbers(c for row in rows[:TOP_ROWS] for c in row.cells[1:]):
            fix += "; or if each number is an edge, use --format matrix"
        raise BadFile(cause, header.line, fix)
    return within_width(Layout(header, ends, rows))


def _only_two_columns(header: Row, rows: list[Row]) -> tuple[int, int] | None:
    """The two columns that are left without the weights and the numbers of the rows."""
    headings = {i: plain_heading(cell) for i, cell in enumerate(header.cells) if cell}
    # A lone "target" has lost its partner, and whatever stands beside it is something else.
    if len(headings) > 2 and set(headings.values()).isdisjoint(sum(SURE_PAIRS, ())):
        is_weight = is_weight_heading if "weight" not in headings.values() else "weight".__eq__
        headings = {i: heading for i, heading in headings.items() if not is_weight(heading)}
        if len(headings) == 3 and headings.get(0) in _INDEX_HEADINGS and are_numbered(rows):
            _, tails, heads = (set(column(rows, index)) for index in headings)
            if not tails.isdisjoint(heads) and not any(map(is_parent_heading, header.cells)):
                del headings[0]
    columns = list(headings)
    return (columns[0], columns[1]) if len(columns) == 2 else None


def _by_ids_if_names_clash(layout: Layout, header: Row, source: Source) -> Layout:
    """In BioGRID, genes of two species may have one symbol."""
    twins = twin_columns(header.cells)
    ids = twins.get("biogrididinteractor") or twins.get("entrezgeneinteractor")
    if ids:
        genes, names = (
            {cell for end in ends for cell in column(layout.data, end)}
            for ends in (ids, layout.ends)
        )
        if len(genes) > len(names):
            return layout._replace(ends=ids, labels=layout.ends)
    elif any(header.cells[: min(layout.ends)]):
        _note_columns(header, layout.ends, source)
    return layout


def _note_columns(header: Row, ends: tuple[int, int], source: Source) -> None:
    tail, head = (quote(header.cells[end]) for end in ends)
    source.notes.append(f"took the columns {tail} and {head} for the ends of the edges")


def _parent_and_key(header: Row, rows: list[Row]) -> tuple[int, int] | None:
    """A column such as parent_id, and the one whose cells it refers to."""
    parents = [index for index, cell in enumerate(header.cells) if is_parent_heading(cell)]
    if len(parents) != 1:
        return None
    wanted = {c.removesuffix(".0") for c in column(rows, parents[0]) if not is_missing(c)}
    found = {
        index: len(wanted.intersection(cells))
        for index, heading in enumerate(header.cells)
        if heading and index != parents[0] and len(set(cells := column(rows, index))) == len(rows)
    }
    key = max(found, key=found.__getitem__, default=None)
    return (key, parents[0]) if key is not None and 2 * found[key] >= len(wanted) > 0 else None


def _first_two_if_alike(header: Row, rows: list[Row], source: Source) -> tuple[int, int] | None:
    """The first two columns, if they have names in common with each other and with no third."""
    indices = [index for index, cell in enumerate(header.cells) if cell]
    if len(indices) < 3:
        return None
    tails, heads, *others = (set(column(rows, index)) - {""} for index in indices)
    if could_be_numbers(tails & heads) or not all(map((tails | heads).isdisjoint, others)):
        return None
    _note_columns(header, (indices[0], indices[1]), source)
    return indices[0], indices[1]


def within_width(layout: Layout) -> Layout:
    row = layout.header or layout.data[0]
    if layout.ends != (0, 1) and not all(0 <= end < len(row.cells) for end in layout.ends):
        cause = f"has {count(len(row.cells), 'column')}, numbered from 1"
        raise BadFile(cause, row.line, NAME_THE_COLUMNS)
    return layout


def listed_cells(row: Row) -> str:
    return listed(row.cells[: row.filled])
