"""Whether an edge table has a header, and where its data starts."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ..bad_file import BadFile
from ..source import ReadOptions, Source
from ..wording import quote
from .cell_values import could_be_numbers, is_number
from .columns import (
    NAME_THE_COLUMNS,
    TOP_ROWS,
    Layout,
    are_numbered,
    asked_columns,
    find_pair,
    known_ends,
    listed_cells,
    named_ends,
    under_header,
    within_width,
)
from .headings import (
    LIKELY_PAIRS,
    SURE_PAIRS,
    customary_ends,
    has_key_heading,
    has_stock_headings,
    is_parent_heading,
    plain_heading,
)
from .row_splitting import Row, column, without_title

_SAY_IF_HEADER = "say which with --header or --no-header"


def find_layout(rows: list[Row], commented_header: Row | None, source: Source) -> Layout:
    options = source.options
    numbers = asked_columns(options)
    if found := _sure_header(rows, options):
        index, rest = found[0], rows[found[0] + 1 :]
        _check_preamble(rows[:index], rows[index], rest, source)
        header = with_row_names(rows[index], rest, source)
        return within_width(
            Layout(header, numbers or named_ends(header, options) or found[1], rest)
        )
    if commented_header and (named := named_ends(commented_header, options)):
        return Layout(commented_header, named, rows)
    if commented_header and _is_commented_header(commented_header, rows, options):
        return under_header(commented_header, rows, source)
    start = _first_wide_row(rows, options)
    first, rest = rows[start], rows[start + 1 :]
    if options.source is not None and not numbers:
        wanted = f"{quote(options.source)} and {quote(options.target)}"
        cause = f"no header has the columns {wanted}; this row has {listed_cells(first)}"
        raise BadFile(cause, first.line, f"{NAME_THE_COLUMNS}, by name or number")
    has_header = options.header
    if has_header is None:
        if not known_ends(first, options) and len(data := without_title(rows, source)) < len(rows):
            return find_layout(data, None, source)
        has_header = _is_header(first, rest, numbers or (0, 1), source)
    if not has_header:
        return within_width(Layout(None, numbers or (0, 1), rows, is_by_position=not numbers))
    _check_preamble(rows[:start], first, rest, source)
    return under_header(with_row_names(first, rest, source), rest, source)


def _first_wide_row(rows: list[Row], options: ReadOptions) -> int:
    """What is above it is a title. So is a row of other width above well-known headings."""
    wide = [i for i, row in enumerate(rows[:TOP_ROWS]) if sum(map(bool, row.cells)) > 1]
    for index in wide[1:3]:
        is_title = rows[wide[0]].filled != rows[index].filled
        if is_title and not known_ends(rows[wide[0]], options) and known_ends(rows[index], options):
            if not any(set(rows[index].cells) & set(row.cells) - {""} for row in rows[index + 1 :]):
                if not _is_like(rows[index].cells[:2], rows[index + 1 :], (0, 1)):
                    return index
    return wide[0] if wide else 0


def _is_commented_header(header: Row, rows: list[Row], options: ReadOptions) -> bool:
    ends = known_ends(header, replace(options, source=None, target=None))
    # Prose such as "# node1 -> node2" has its headings further apart.
    if not ends or abs(ends[0] - ends[1]) != 1 or known_ends(rows[0], options):
        return False
    is_by_name = options.source is not None and not asked_columns(options)
    return not is_by_name and all(len(row.cells) == len(header.cells) for row in rows)


def with_row_names(header: Row, rows: list[Row], source: Source) -> Row:
    """R's write.table has no heading over the names of the rows. This gives them an empty one."""
    width = header.filled + 1
    if not rows or not header.cells[0] or any(row.filled != width for row in rows):
        return header
    names = column(rows, 0)
    is_quoted = all(f'"{cell}"' in source.text for cell in (names[0], header.cells[0]))
    is_indented = source.text.split("\n", header.line)[header.line - 1].startswith(" ")
    are_numbers = all(map(str.isdecimal, names))
    is_asked_for = width - 1 in (asked_columns(source.options) or ())
    is_sure = is_quoted and (are_numbers or not named_ends(header, source.options))
    is_sure |= are_numbers and not could_be_numbers(column(rows, 1) + column(rows, 2))
    is_sure |= is_indented and are_numbered(rows)
    if is_asked_for or (is_sure and len(set(names)) == len(names)):
        if (
            is_asked_for
            or is_indented
            or not any(set(header.cells[:2]) & set(row.cells[:2]) for row in rows)
        ):
            return Row(header.line, ("", *header.cells))
    return header


def _sure_header(rows: list[Row], options: ReadOptions) -> tuple[int, tuple[int, int]] | None:
    """The index of a header that is known by its headings, and the columns of the ends."""
    numbers = None if options.header is False else asked_columns(options)
    found = [
        (index, ends)
        for index, row in enumerate(rows[:TOP_ROWS])
        if (ends := numbers if numbers and _has_headings(row) else named_ends(row, options))
    ]
    # Split at spaces, the title "Calls from May to June" has headings too, but fits no row below.
    for index, ends in found:
        if index + 1 < len(rows) and max(ends) < len(rows[index + 1].cells):
            return index, ends
    return found[0] if found else None


def _has_headings(row: Row) -> bool:
    headings = {plain_heading(cell) for cell in row.cells}
    return any(headings.issuperset(pair) for pair in SURE_PAIRS)


def _check_preamble(above: list[Row], header: Row, below: list[Row], source: Source) -> None:
    """Rows above the header are a title, unless they name nodes: then they may be edges."""
    above = [row for row in above if row.filled > 1]
    if not above:
        return
    names = {cell for row in [header, *below] for cell in row.cells if cell}
    for row in above:
        if source.options.header:
            break
        if row.filled == header.filled and names.intersection(row.cells):
            cause = f"this row looks like a header, but line {row.line} above it like an edge"
            raise BadFile(cause, header.line, _SAY_IF_HEADER)
    source.notes.append(f"skipped what is above the header on line {header.line}")


def _is_header(first: Row, rest: list[Row], ends: tuple[int, int], source: Source) -> bool:
    own = [first.cells[end] for end in ends if 0 <= end < len(first.cells)]
    if rest and (_heads_row_numbers(first, rest) or with_row_names(first, rest, source) != first):
        return True
    if not rest or len(own) < 2:
        return False
    names = {name for end in ends if end >= 0 for name in column(rest, end)} - {""}
    if names.intersection(own):
        return False
    if all(map(is_number, own)):
        # pandas numbers the columns that have no name.
        is_stock = first.cells[0] == "0" and has_stock_headings(first.cells)
        return is_stock and not any(map(is_number, names))
    is_likely = find_pair(first, LIKELY_PAIRS) is not None
    is_like_the_rest = _is_like(own, rest, ends)
    if not is_like_the_rest:
        is_likely |= bool(customary_ends(first.cells)) or has_stock_headings(first.cells)
        is_likely |= any(map(is_parent_heading, first.cells))
        is_likely |= has_key_heading(own) and _links_its_own_names(rest)
    if is_likely != is_like_the_rest:
        return is_likely
    if not is_likely:
        if _heads_a_column_of_numbers(first, rest):
            source.notes.append(f"took line {first.line}, {listed_cells(first)}, for a header")
            return True
        if source.options.format == "edgelist":
            # The format has no header, but people add one.
            source.notes.append(f"took line {first.line}, {listed_cells(first)}, for an edge")
            return False
        if not could_be_numbers(names.intersection(first.cells)):
            return False  # Further along, the row names a node.
    cause = f"cannot tell whether {listed_cells(first)} is a header or an edge"
    is_wide = first.filled > 2 and source.options.source is None
    raise BadFile(
        cause, first.line, _SAY_IF_HEADER + (f", or {NAME_THE_COLUMNS}" if is_wide else "")
    )


def _heads_row_numbers(first: Row, rest: list[Row]) -> bool:
    """As pandas and R write their index, also once it is sorted or filtered."""
    if first.cells[0] or first.filled < 3:
        return not first.cells[0] and are_numbered(rest)
    return all(row.cells[0].isdecimal() for row in rest)


def _links_its_own_names(rows: list[Row]) -> bool:
    """Unlike a table of nodes, whose second column says something else about each."""
    seconds = {name for cell in column(rows, 1) for name in re.split(r"[,;|'\[\]]+ ?", cell)}
    return not seconds.isdisjoint(column(rows, 0))


def _is_like(own: Sequence[str], rest: list[Row], ends: tuple[int, int]) -> bool:
    shapes = set(map(shape_of, own))
    cells = (row.cells[end] for row in rest for end in ends if 0 <= end < len(row.cells))
    return not shapes.isdisjoint(map(shape_of, cells))


def shape_of(name: str) -> str:
    """What P017 and P23 have in common, or two single letters."""
    return "a" if len(name) == 1 and name.isalpha() else re.sub(r"\d+", "0", name)


def _heads_a_column_of_numbers(first: Row, rest: list[Row]) -> bool:
    return any(
        cell.casefold() not in ("", "na", "n/a", "nan", "null", "none", "inf")
        and any(map(str.isalpha, cell))
        and not is_number(cell)
        and all(is_number("".join(row.cells[column : column + 1])) for row in rest)
        for column, cell in enumerate(first.cells)
    )
