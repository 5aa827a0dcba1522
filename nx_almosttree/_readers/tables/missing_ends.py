"""Which words in the columns of the ends stand for no node. As nodes they would be false hubs."""

import itertools
import re

from ..description import Description
from ..messages import quote, use
from ..source import Source
from .cell_values import MISSING_WORDS, WRITTEN_BY_PROGRAMS, spells_missing, sure_missing_words
from .headings import plain_heading

_SAMPLE_CELLS = 100_000
_ZEROS = {"0", "0.0"}  # Among numbered nodes, programs write these and -1 for none.
_SPELLINGS = {case(word) for word in MISSING_WORDS for case in (str.lower, str.upper, str.title)}
_SPELLINGS = (_SPELLINGS | _ZEROS | {"NaN", "NaT", "-1", "-1.0"}) - {""}


def missing_ends(table: Description, source: Source) -> frozenset[str]:
    """The words that surely do. A word that may also be a name stays one, with a note."""
    ends = table.end_cells
    found = {word for names in ends for word in _SPELLINGS.intersection(names)}
    sure = sure_missing_words(source) & {"", *found, *source.options.missing}
    if not (found := found - sure) or not source.options.infers_missing:
        return sure
    child = table.child
    orphans = set() if child is None else found.difference(ends[child])  # Parents with no row.
    if child is not None and len(ends) == 2:
        sure |= orphans - _ZEROS - {"."}  # One root may well be called so.
        # But where each id has a row, as in a database's table, 0 is none of them.
        is_id = re.fullmatch(r"(?!child).*id", plain_heading(table.heading(table.ends[child])))
        if is_id and len(set(ends[child])) == len(table.rows):
            sure |= orphans & _ZEROS
    elif child is not None:  # A founder lacks all its parents.
        founders = filter((found | sure).issuperset, zip(*ends[:-1], strict=True))
        sure |= orphans & {*filter(spells_missing, found), *itertools.chain(*founders)}
    cells = (name for names in ends for name in names if name and name not in found)
    has_digit = [
        bool(re.search(r"\d", name)) for name in set(itertools.islice(cells, _SAMPLE_CELLS))
    ]
    # No name is like N/A or <NA>, and none is a word where all others are codes such as 7 or P17.
    are_codes = len(has_digit) > 2 and all(has_digit)
    words = {word for word in found if word.lower() in WRITTEN_BY_PROGRAMS}
    sure |= {word for word in words if are_codes or not word.isalpha()}
    are_words = len(has_digit) > 1 and not any(has_digit)
    for word in sorted(found - sure - (set() if are_words else _ZEROS - orphans)):
        source.note(f"took {quote(word)} for a node", use("it stands for none", missing=word))
    return sure
