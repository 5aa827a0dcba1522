"""Which character separates the cells of a table."""

import itertools
import re

from ..bad_file import BadFile
from ..source import Source
from .cell_values import is_number
from .columns import TITLE_ROWS, TOP_ROWS, known_ends, named_ends
from .row_splitting import WHITE_SPACE, Row, ends_in_dict, split_rows

_NAMES = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", WHITE_SPACE: "spaces"}
_SAMPLE_ROWS = 200
_LONGEST_PREAMBLE = 100_000
_DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d+(?:[eE][-+]?\d+)?")


def find_delimiter(source: Source, comment_signs: tuple[str, ...], may_be_one_column: bool) -> str:
    samples = {sign: _sample(source.text, sign, comment_signs) for sign in _NAMES}
    if not any(samples.values()):  # Every name may be a #hashtag.
        samples = {sign: _sample(source.text, sign, ()) for sign in _NAMES}
    for sign, rows in samples.items():
        # Split at spaces, a title such as "Calls from May to June" would pass for a header.
        top = rows[: TOP_ROWS if sign != WHITE_SPACE else 0]
        if any(named_ends(row, source.options) for row in top):
            return sign
    for sign, rows in samples.items():
        if sign != WHITE_SPACE and _has_known_header(source, sign, rows):
            return sign
    if source.options.format in ("adjlist", "sif"):
        # Most rows may be a lone name, and that may have spaces.
        for sign in "\t;,":
            tails = {row.cells[0] for row in samples[sign]}
            if any(not tails.isdisjoint(row.cells[1:]) for row in samples[sign]):
                return sign
    if source.options.format in ("csv", "tsv"):
        del samples[WHITE_SPACE]  # "New York" alone in a row is not an edge.
    elif _is_from_networkx(source, comment_signs):
        return WHITE_SPACE
    split = {sign: [row for row in rows if len(row.cells) > 1] for sign, rows in samples.items()}
    most = max(map(len, split.values()))
    if most == 0:
        if may_be_one_column or not samples[","] or source.text.lstrip().startswith('"'):
            return ","  # Nothing but empty rows, or a bad quote: reading it will say which.
        cause = "no row has two cells with a comma, semicolon or tab between them"
        raise BadFile(cause, fix="name the delimiter with --delimiter")
    # A title or a bad row may lack the delimiter, so most rows are enough.
    fitting = [sign for sign, rows in split.items() if 2 * len(rows) > most]
    if len(fitting) > 1:
        fitting = _most_plausible(fitting, split, source.options.format)
    if len(fitting) > 1 and WHITE_SPACE not in fitting:
        # Commas in names or numbers give rows of any width, and none in the header.
        even = [sign for sign in fitting if len(split[sign]) == most and _same_width(split[sign])]
        fitting = even or fitting
    if len(fitting) > 1:
        cause = (
            f"its cells could be separated by {' or by '.join(map(_NAMES.__getitem__, fitting))}"
        )
        raise BadFile(cause, split[fitting[0]][0].line, "say which with --delimiter")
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


def _is_from_networkx(source: Source, comment_signs: tuple[str, ...]) -> bool:
    first = next((line for _, line in source.lines() if not line.startswith(comment_signs)), "")
    return "\t" not in first and ends_in_dict(first) and not re.search(r"[,;|] *\{", first)


def _sample(text: str, delimiter: str, comment_signs: tuple[str, ...]) -> list[Row]:
    rows: list[Row] = []
    try:
        found = (row for row in split_rows(text, delimiter, comment_signs) if not row.comment)
        rows.extend(itertools.islice(found, _SAMPLE_ROWS))
    except BadFile:
        pass  # Quotes make sense with the right delimiter only. The rows so far still count.
    return rows


def _most_plausible(
    fitting: list[str], split: dict[str, list[Row]], format: str | None
) -> list[str]:
    """Of several delimiters, those that leave none of the others inside the first two cells."""

    def is_clean(sign: str) -> bool:
        others = "".join(other for other in fitting if other not in (sign, WHITE_SPACE))
        stray = re.compile(f"[{re.escape(others)}]" if others else "(?!)")
        return not any(
            stray.search(cell) and not (_DECIMAL_COMMA.fullmatch(cell) and may_be_number(sign, row))
            for row in split[sign]
            for cell in row.cells[:2]
        )

    def may_be_number(sign: str, row: Row) -> bool:
        return len(row.cells) > 2 or (sign != WHITE_SPACE and "," not in row.cells[0])

    def ends(sign: str) -> list[tuple[str, ...]]:
        return [row.cells[:2] for row in split[sign]]

    clean = [sign for sign in fitting if is_clean(sign)]
    if not clean:
        # Names have commas and spaces in them, but hardly ever tabs.
        return ["\t"] if "\t" in fitting else fitting
    if WHITE_SPACE not in clean or len(clean) == 1:
        return clean
    if "\t" not in clean:
        return [WHITE_SPACE] if format == "edgelist" else clean
    # Tabs are white space too. "a b<tab>0.5" is one edge and a weight, or two names.
    if len(split[WHITE_SPACE]) > len(split["\t"]) and _same_width(split[WHITE_SPACE]):
        return [WHITE_SPACE]
    if all(" " in tail and is_number(head) for tail, head in ends("\t")):
        return ["\t", WHITE_SPACE]
    # Only tabs keep an empty cell, or one of several words, in its column.
    has_gaps = any(
        not cell or (" " in cell and cell[0] not in "{#")
        for row in split["\t"]
        for cell in row.cells[: row.filled]
    )
    return [WHITE_SPACE] if ends("\t") == ends(WHITE_SPACE) and not has_gaps else ["\t"]


def _same_width(rows: list[Row]) -> bool:
    return len({len(row.cells) for row in rows}) == 1
