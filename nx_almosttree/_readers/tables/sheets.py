"""Which sheet of a workbook is meant."""

import itertools

from ..bad_file import BadFile
from ..source import Source
from ..wording import listed, quote
from .columns import TOP_ROWS, named_ends
from .headings import plain_heading
from .row_splitting import split_rows

# As Gephi, NodeXL and Kumu call them.
_EDGE_SHEETS = ("edges", "edgelist", "links", "connections", "relationships", "ties")


def only_sheet(sheets: dict[str, Source]) -> Source:
    if len(sheets) > 1:
        cause = f"has the sheets {listed(list(sheets))}"
        raise BadFile(cause, fix="save the one that is meant in a file of its own")
    return next(iter(sheets.values()))


def edge_sheet(sheets: dict[str, Source]) -> Source:
    if len(sheets) == 1:
        return only_sheet(sheets)
    headed = [name for name, source in sheets.items() if _names_the_ends(source)]
    fitting = headed or [name for name in sheets if plain_heading(name) in _EDGE_SHEETS]
    fitting = fitting or [name for name in sheets if "\t" in sheets[name].text]  # Not mere notes.
    if len(fitting) != 1:
        raise BadFile(f"has the sheets {listed(list(sheets))}", fix="choose one with --sheet")
    sheets[fitting[0]].notes.append(
        f"read the sheet {quote(fitting[0])}; choose another with --sheet"
    )
    return sheets[fitting[0]]


def _names_the_ends(source: Source) -> bool:
    rows = itertools.islice(split_rows(source.text, "\t", ()), TOP_ROWS)
    try:
        return any(named_ends(row, source.options) for row in rows)
    except BadFile:
        return False
