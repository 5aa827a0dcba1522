"""Which sheet of a workbook is meant."""

import itertools

from ..messages import Advice, BadFile, listed, quote
from ..source import Source
from .end_columns import named_ends
from .headings import plain_heading
from .row_splitting import TOP_ROWS, split_rows

# As Gephi, NodeXL and Kumu call them.
_EDGE_SHEETS = ("edges", "edgelist", "links", "connections", "relationships", "ties")


def edge_sheet(sheets: list[Source]) -> Source:
    if len(sheets) == 1:
        return sheets[0]
    fitting = list(filter(names_the_ends, sheets))
    fitting = fitting or [one for one in sheets if plain_heading(str(one.sheet)) in _EDGE_SHEETS]
    fitting = fitting or [one for one in sheets if "\t" in one.text]  # Not mere notes.
    if len(fitting) != 1:
        cause = f"has the sheets {listed([one.sheet for one in sheets])}"
        raise BadFile(cause, None, Advice("choose one with", {"sheet": ...}))
    advice = Advice("choose another with", {"sheet": ...})
    fitting[0].note(f"read the sheet {quote(fitting[0].sheet)}", advice)
    return fitting[0]


def names_the_ends(sheet: Source) -> bool:
    rows = itertools.islice(split_rows(sheet.text, "\t", ()), TOP_ROWS)
    try:
        return any(named_ends(row, sheet.options) for row in rows)
    except BadFile:
        return False
