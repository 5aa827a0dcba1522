"""Whether a row is a header that names the columns of the ends, and which they are."""

import re

from ..messages import Advice, BadFile, quote
from ..options import ReadOptions
from .headings import (
    LIKELY_PAIRS,
    SURE_PAIRS,
    customary_ends,
    father_and_mother,
    neo4j_ends,
    plain_heading,
)
from .row_splitting import Row

NAME_THE_COLUMNS = Advice("name the two ends with", {"source": ..., "target": ...})
_BY_NUMBER = NAME_THE_COLUMNS._replace(words="name the two ends by number, with")


def named_ends(row: Row, options: ReadOptions) -> tuple[int, ...] | None:
    """The columns of the ends, if `row` is a header that surely names them."""
    if options.header is False or numbered_ends(options):
        return None
    if not options.source:
        return neo4j_ends(row.cells) or find_pair(row, SURE_PAIRS)
    ends = [end for name in options.end_columns if (end := find_column(row, name)) is not None]
    if len(set(ends)) < len(ends):
        raise BadFile("the source and the target are the same column", row.line, NAME_THE_COLUMNS)
    return tuple(ends) if len(ends) == len(options.end_columns) else None


def known_ends(row: Row, options: ReadOptions) -> tuple[int, ...] | None:
    """The same, if its headings are merely those that the ends often have."""
    if options.header is False or options.source:
        return named_ends(row, options)
    ends = named_ends(row, options) or find_pair(row, LIKELY_PAIRS)
    return ends or customary_ends(row.cells) or father_and_mother(row.cells)


def numbered_ends(options: ReadOptions) -> tuple[int, ...]:
    """The columns from 0, if the user gave them all by number."""
    are_numbers = all(map(_is_column_number, options.end_columns))
    return tuple(int(name) - 1 for name in options.end_columns) if are_numbers else ()


def _is_column_number(name: str) -> bool:
    return re.fullmatch(r"-?\d{1,3}", name) is not None  # 2019 is a heading.


def find_pair(row: Row, pairs: list[tuple[str, str]]) -> tuple[int, int] | None:
    headings = [plain_heading(cell) for cell in row.cells]
    # The first pair counts: beside source and target, from and to are as likely to be dates.
    for tail, head in pairs:
        if tail in headings and head in headings:
            if headings.count(tail) > 1 or headings.count(head) > 1:
                cause = f"the header has more than one {tail} or {head} column"
                raise BadFile(cause, row.line, _BY_NUMBER)
            return headings.index(tail), headings.index(head)
    return None


def find_column(row: Row, name: str) -> int | None:
    for same in () if _is_column_number(name) else (str.strip, plain_heading):
        found = [i for i, cell in enumerate(row.cells) if same(cell) == same(name)]
        if len(found) > 1:
            cause = f"the header has more than one column {quote(name)}; give its number"
            raise BadFile(cause, row.line)
        if found:
            return found[0]
    is_within = _is_column_number(name) and 1 <= int(name) <= len(row.cells)
    return int(name) - 1 if is_within else None
