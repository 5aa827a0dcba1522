"""Whether an edge table has a header, and where its data starts."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ..messages import BadFile, listed, use
from ..options import ReadOptions
from ..source import Source
from .cell_values import could_be_numbers, is_number
from .end_columns import NAME_THE_COLUMNS, find_pair, known_ends, named_ends, numbered_ends
from .grid import Grid
from .headings import (
    LIKELY_PAIRS,
    SURE_PAIRS,
    customary_ends,
    has_key_heading,
    has_stock_headings,
    is_parent_heading,
    plain_heading,
)
from .row_splitting import TOP_ROWS, Row, are_numbered, column, without_title

_HEADER_OR_NOT = use("it is no edge", header=True), use("it is one", header=False)


def find_header(grid: Grid, source: Source) -> tuple[Row | None, list[Row]]:
    """The header, and the rows of data."""
    rows, commented, options = grid.rows, grid.commented_header, source.options
    index = _named_header(rows, options)
    if index is None:
        if commented and _is_commented_header(commented, rows, options):
            return commented, rows
        index = _first_wide_row(rows, options)
        if options.source and not numbered_ends(options):
            cause = f"no header has the columns {listed(options.end_columns)}; this row has "
            raise BadFile(f"{cause}{rows[index]}", rows[index].line, NAME_THE_COLUMNS)
        if options.header is False:
            return None, rows
        if options.header is None:
            is_known = known_ends(rows[index], options)
            if not is_known and len(data := without_title(rows, source)) < len(rows):
                return find_header(grid._replace(rows=data, commented_header=None), source)
            if not _is_header(rows[index], rows[index + 1 :], source):
                return None, _without_counts(rows, source)
    rest = rows[index + 1 :]
    _check_preamble(rows[:index], rows[index], rest, source)
    if not rest:
        raise BadFile("has a header but no edges")
    return with_row_names(rows[index], rest, source), rest


def _named_header(rows: list[Row], options: ReadOptions) -> int | None:
    """The index of a header that is known by its headings."""
    numbers = () if options.header is False else numbered_ends(options)
    found = [
        (index, ends)
        for index, row in enumerate(rows[:TOP_ROWS])
        if (ends := numbers if numbers and _has_headings(row) else named_ends(row, options))
    ]
    # Split at spaces, the title "Calls from May to June" has headings too, but fits no row below.
    fitting = [i for i, ends in found if i + 1 < len(rows) and max(ends) < len(rows[i + 1].cells)]
    return fitting[0] if fitting else found[0][0] if found else None


def _has_headings(row: Row) -> bool:
    return any(map({plain_heading(cell) for cell in row.cells}.issuperset, SURE_PAIRS))


def _is_commented_header(header: Row, rows: list[Row], options: ReadOptions) -> bool:
    if named_ends(header, options):
        return True
    ends = known_ends(header, replace(options, source=(), target=None))
    # Prose such as "# node1 -> node2" has its headings further apart.
    if not ends or abs(ends[0] - ends[1]) != 1 or known_ends(rows[0], options):
        return False
    is_by_name = options.source and not numbered_ends(options)
    return not is_by_name and all(len(row.cells) == len(header.cells) for row in rows)


def _first_wide_row(rows: list[Row], options: ReadOptions) -> int:
    """What is above it is a title. So is a row of other width above well-known headings."""
    indices = [i for i, row in enumerate(rows[:TOP_ROWS]) if sum(map(bool, row.cells)) > 1]
    top, *wide = indices or [0]
    for index in [] if known_ends(rows[top], options) else wide[:2]:
        if rows[top].filled != rows[index].filled and known_ends(rows[index], options):
            headings, below = set(rows[index].cells) - {""}, rows[index + 1 :]
            is_unlike = not _is_like(rows[index].cells[:2], below, (0, 1))
            if is_unlike and all(headings.isdisjoint(row.cells) for row in below):
                return index
    return top


def with_row_names(header: Row, rows: list[Row], source: Source) -> Row:
    """R's write.table has no heading over the names of the rows. This gives them an empty one."""
    width = header.filled + 1
    if not rows or not header.cells[0] or any(row.filled != width for row in rows):
        return header
    padded, names = Row(header.line, ("", *header.cells)), column(rows, 0)
    is_indented = source.text.split("\n", header.line)[header.line - 1].startswith(" ")
    if width - 1 in numbered_ends(source.options) or (is_indented and are_numbered(rows)):
        return padded
    is_quoted = all(f'"{cell}"' in source.text for cell in (names[0], header.cells[0]))
    if all(map(str.isdecimal, names)):
        is_sure = is_quoted or not could_be_numbers(column(rows, 1) + column(rows, 2))
    else:
        is_sure = is_quoted and not named_ends(header, source.options)
    is_data = not is_indented and any(set(header.cells[:2]) & set(row.cells[:2]) for row in rows)
    return padded if is_sure and len(set(names)) == len(names) and not is_data else header


def _check_preamble(above: list[Row], header: Row, below: list[Row], source: Source) -> None:
    """Rows above the header are a title, unless they name nodes: then they may be edges."""
    if not (above := [row for row in above if row.filled > 1]):
        return
    names = {cell for row in [header, *below] for cell in row.cells if cell}
    for row in [] if source.options.header else above:
        if row.filled == header.filled and names.intersection(row.cells):
            cause = f"this row looks like a header, but line {row.line} above it like an edge"
            raise BadFile(cause, header.line, *_HEADER_OR_NOT)
    source.note(f"skipped what is above the header on line {header.line}")


def _is_header(first: Row, rest: list[Row], source: Source) -> bool:
    ends = [end for end in numbered_ends(source.options) or (0, 1) if 0 <= end < len(first.cells)]
    own = [first.cells[end] for end in ends]
    if rest and (_heads_row_numbers(first, rest) or with_row_names(first, rest, source) != first):
        return True
    if not rest or len(own) < 2:
        return len(own) > 1 and any(map(is_parent_heading, first.cells))
    if any(name in column(rest, end) for name in filter(None, own) for end in ends):
        return False
    names = {name for end in ends for name in column(rest, end)} - {""}
    if all(map(is_number, own)) and any(map(is_number, names)):
        return False
    known = known_ends(first, source.options) or ends
    is_like_the_rest = _is_like([first.cells[end] for end in known], rest, known)
    is_likely = find_pair(first, LIKELY_PAIRS) is not None
    is_likely |= not is_like_the_rest and _has_usual_headings(first, own, rest)
    if is_likely != is_like_the_rest:
        return is_likely
    if not is_likely and _heads_a_column_of_numbers(first, rest):
        return True
    if not is_likely and source.options.format == "edgelist":  # It has none, but people add one.
        source.note(f"took line {first.line}, {first}, for an edge", _HEADER_OR_NOT[0])
        return False
    if not is_likely and not could_be_numbers(names.intersection(first.cells)):
        return False  # Further along, the row names a node.
    raise _header_in_doubt(first, rest, source.options)


def _header_in_doubt(first: Row, rest: list[Row], options: ReadOptions) -> BadFile:
    is_keyed = has_key_heading(first.cells[:1]) and len(set(column(rest, 0))) == len(rest) > 2
    if is_keyed and not options.source:
        advice = use("its first two columns are the ends", header=True, source=1, target=2)
        return BadFile(f"may be a node table, with the columns {first}", first.line, advice)
    more = [NAME_THE_COLUMNS] if first.filled > 2 and not options.source else []
    cause = f"cannot tell whether {first} is a header or an edge"
    return BadFile(cause, first.line, *_HEADER_OR_NOT, *more)


def _heads_row_numbers(first: Row, rest: list[Row]) -> bool:
    """As pandas and R write their index, also once it is sorted or filtered."""
    if first.cells[0] or first.filled < 3:
        return not first.cells[0] and are_numbered(rest)
    return all(row.cells[0].isdecimal() for row in rest)


def _has_usual_headings(first: Row, own: list[str], rest: list[Row]) -> bool:
    cells = first.cells
    if customary_ends(cells) or has_stock_headings(cells) or any(map(is_parent_heading, cells)):
        return True
    # Under "name", the second column links the rows. In a table of nodes it says something else.
    seconds = (name for cell in column(rest, 1) for name in re.split(r"[,;|'\[\]]+ ?", cell))
    return has_key_heading(own) and not set(column(rest, 0)).isdisjoint(seconds)


def _is_like(own: Sequence[str], rest: list[Row], ends: Sequence[int]) -> bool:
    cells = (row.cells[end] for row in rest for end in ends if end < len(row.cells))
    return not set(map(shape_of, own)).isdisjoint(map(shape_of, cells))


def shape_of(name: str) -> str:
    """What P017 and P23 have in common, or two single letters."""
    return "a" if len(name) == 1 and name.isalpha() else re.sub(r"\d+", "0", name)


def _heads_a_column_of_numbers(first: Row, rest: list[Row]) -> bool:
    return any(
        any(map(str.isalpha, cell))
        and not could_be_numbers([cell])
        and all(is_number(row.cell(index)) for row in rest)
        for index, cell in enumerate(first.cells)
    )


def _without_counts(rows: list[Row], source: Source) -> list[Row]:
    """Many edge lists start with the numbers of their nodes and edges."""
    first = rows[0]
    counts = re.fullmatch(r"(\d{1,9})(?: \1)? (\d{1,9})", " ".join(first.cells[: first.filled]))
    if not counts or int(counts[2]) != len(rows) - 1:
        return rows
    nodes, names = int(counts[1]), {*column(rows[1:], 0), *column(rows[1:], 1)}
    if not all(re.fullmatch(r"\d{1,9}", name) and int(name) <= nodes for name in names):
        return rows
    is_no_edge = len(rows) - 1 > nodes or all(row.filled != first.filled for row in rows[1:])
    if is_no_edge + (len(rows) > 3) + (first.filled > 2) > 1:
        source.note(f"took line {first.line} for the numbers of nodes and edges")
        return rows[1:]
    doubt = "may be an edge, or the numbers of nodes and edges"
    if nodes == len(names) and len(rows) > 4:
        raise BadFile(f"this row {doubt}", first.line, *_HEADER_OR_NOT)
    if nodes == len(names):
        source.note(f"line {first.line} {doubt}, and was read as an edge", _HEADER_OR_NOT[0])
    return rows
