"""Which character separates the cells of a table."""

import itertools
import re
from collections.abc import Iterator

from ..messages import BadFile, use
from ..source import Source
from .cell_values import is_number
from .end_columns import known_ends, named_ends
from .row_splitting import (
    COMMENT_SIGNS,
    TITLE_ROWS,
    TOP_ROWS,
    WHITE_SPACE,
    Row,
    ends_in_dict,
    split_rows,
)

_NAMES = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", WHITE_SPACE: "spaces"}
_SAMPLE_ROWS = 200
_LONGEST_PREAMBLE = 100_000
_DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d+(?:[eE][-+]?\d+)?")


class NoDelimiter(BadFile):
    """No row has two cells."""


def find_delimiter(source: Source, may_be_one_column: bool) -> str:
    samples = {sign: _sample(source.text, sign, COMMENT_SIGNS) for sign in _NAMES}
    if not any(samples.values()):  # Every name may be a #hashtag.
        samples = {sign: _sample(source.text, sign, ()) for sign in _NAMES}
    if sign := next(_proved_delimiters(samples, source), None):
        return sign
    if source.options.format in ("csv", "tsv"):
        del samples[WHITE_SPACE]  # "New York" alone in a row is not an edge.
    split = {sign: [row for row in rows if len(row.cells) > 1] for sign, rows in samples.items()}
    if any(split.values()):
        return _best_fitting(split, source.options.format)
    if may_be_one_column or not samples[","] or source.text.lstrip().startswith('"'):
        return ","  # Nothing but empty rows, or a bad quote: reading it will say which.
    cause = "no row has two cells with a comma, semicolon or tab between them"
    raise NoDelimiter(cause, None, use("something else parts them", delimiter=...))


def _proved_delimiters(samples: dict[str, list[Row]], source: Source) -> Iterator[str]:
    """Those that the headings, or the program that wrote the file, leave in no doubt."""
    # Split at spaces, a title such as "Calls from May to June" would pass for a header.
    signs = {sign: rows for sign, rows in samples.items() if sign != WHITE_SPACE}
    for sign, rows in signs.items():
        if any(named_ends(row, source.options) for row in rows[:TOP_ROWS]):
            yield sign
    yield from (sign for sign, rows in signs.items() if _has_known_header(source, sign, rows))
    if source.options.format in ("adjlist", "sif"):  # Most rows may be a lone name with spaces.
        yield from (sign for sign in "\t;," if _linked_names(samples[sign]))
    first = next((line for _, line in source.lines() if not line.startswith(COMMENT_SIGNS)), "")
    is_from_networkx = "\t" not in first and ends_in_dict(first)
    is_from_r = re.fullmatch(r'"[^"]*+"(?: (?:"[^"]*+"|[-+.\w]++))++', first)
    if is_from_r or (is_from_networkx and not re.search(r"[,;|] *\{", first)):
        yield WHITE_SPACE
    if any("|" in name for name in _linked_names(samples[WHITE_SPACE])):  # Such as gi|1234.
        yield from (sign for sign in "\t;, " if _linked_names(samples[sign]))


def _linked_names(rows: list[Row]) -> set[str]:
    """Those that start one row, and come later in another."""
    return {row.cells[0] for row in rows} & {cell for row in rows for cell in row.cells[1:]}


def _best_fitting(split: dict[str, list[Row]], format: str | None) -> str:
    most = max(map(len, split.values()))
    # A title or a bad row may lack the delimiter, so most rows are enough.
    fitting = [sign for sign, rows in split.items() if 2 * len(rows) > most]
    # Names have commas and spaces in them, but hardly ever tabs.
    clean = [sign for sign in fitting if _is_clean(sign, split[sign], fitting)]
    fitting = clean or (["\t"] if "\t" in fitting else fitting)
    if WHITE_SPACE in clean and "\t" in clean:
        fitting = _tabs_or_spaces(split["\t"], split[WHITE_SPACE])
    elif WHITE_SPACE in clean and format == "edgelist":
        fitting = [WHITE_SPACE]
    elif WHITE_SPACE not in fitting:
        # Commas in names or numbers give rows of any width, and none in the header.
        fitting = [s for s in fitting if len(split[s]) == most and _same_width(split[s])] or fitting
    if len(fitting) > 1:
        cause = f"its cells could be separated by {' or by '.join(_NAMES[s] for s in fitting)}"
        advice = (use(f"by {_NAMES[sign]}", delimiter=sign) for sign in fitting)
        raise BadFile(cause, split[fitting[0]][0].line, *advice)
    return fitting[0]


def _has_known_header(source: Source, sign: str, rows: list[Row]) -> bool:
    """Whether a line near the top, perhaps a comment, heads the columns that this sign makes."""
    if not rows or not _same_width(rows[TITLE_ROWS:] or rows[-1:]):
        return False
    top = source.text[:_LONGEST_PREAMBLE].split("\n")[: rows[:TITLE_ROWS][-1].line]
    headers = (
        Row(0, tuple(cell.strip('" ') for cell in line.split(sign))) for line in top if sign in line
    )
    width = len(rows[-1].cells)
    return any(len(row.cells) == width and known_ends(row, source.options) for row in headers)


def _sample(text: str, delimiter: str, comment_signs: tuple[str, ...]) -> list[Row]:
    rows: list[Row] = []
    try:
        found = (row for row in split_rows(text, delimiter, comment_signs) if not row.comment)
        rows.extend(itertools.islice(found, _SAMPLE_ROWS))
    except BadFile:
        pass  # Quotes make sense with the right delimiter only. The rows so far still count.
    return rows


def _is_clean(sign: str, rows: list[Row], fitting: list[str]) -> bool:
    """Whether it leaves none of the other delimiters in the first two cells, but in numbers."""
    others = set(fitting) - {sign, WHITE_SPACE}

    def may_be_number(cell: str, row: Row) -> bool:
        is_beside_name = sign != WHITE_SPACE and "," not in row.cells[0]
        return bool(_DECIMAL_COMMA.fullmatch(cell)) and (len(row.cells) > 2 or is_beside_name)

    return all(others.isdisjoint(c) or may_be_number(c, row) for row in rows for c in row.cells[:2])


def _tabs_or_spaces(by_tabs: list[Row], by_spaces: list[Row]) -> list[str]:
    """Tabs are white space too. ``a b<tab>0.5`` is one edge and a weight, or two names."""
    if len(by_spaces) > len(by_tabs) and _same_width(by_spaces):
        return [WHITE_SPACE]
    if all(" " in row.cells[0] and is_number(row.cells[1]) for row in by_tabs):
        return ["\t", WHITE_SPACE]
    # Only tabs keep an empty cell, or one of several words, in its column.
    cells = (cell for row in by_tabs for cell in row.cells[: row.filled])
    has_gaps = any(not cell or (" " in cell and cell[0] not in "{#") for cell in cells)
    has_same_ends = [row.cells[:2] for row in by_tabs] == [row.cells[:2] for row in by_spaces]
    return [WHITE_SPACE] if has_same_ends and not has_gaps else ["\t"]


def _same_width(rows: list[Row]) -> bool:
    return len({len(row.cells) for row in rows}) == 1
