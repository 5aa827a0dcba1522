"""The names in the columns of the ends, and the edges that each row makes of them."""

import itertools
import re
from collections.abc import Sequence
from typing import NamedTuple

from ..description import Description
from ..messages import BadFile, count, quote, use
from ..source import Source
from .adjacency_lists import names_in
from .cell_values import ERROR_VALUE
from .headings import neo4j_ends
from .row_splitting import Row, column

Ends = list[list[str]]  # The names in each column of the ends. A missing one is empty.


class Link(NamedTuple):
    """One of the edges of a row, or no edge if an end is empty."""

    tail: str
    head: str
    row: int
    source: int  # Which of the sources it is from.


def end_names(rows: Sequence[Row], table: Description, source: Source) -> Ends:
    ends = list(table.end_cells) if rows is table.rows else [column(rows, i) for i in table.ends]
    if words := table.missing - {""}:
        ends = [["" if name in words else name for name in names] for names in ends]
    for names in ends if ERROR_VALUE.search(source.text) else ():
        if error := next(filter(ERROR_VALUE.fullmatch, names), None):
            cause = f"has the spreadsheet's error {quote(error)} in place of a node"
            advice = use("such a row is to make no edge", missing=error)
            raise BadFile(cause, rows[names.index(error)].line, advice)
    if ".0" in source.text and _has_whole_floats(ends):
        ends = [[name.removesuffix(".0") for name in names] for names in ends]
    return _in_name_spaces(ends, rows, table)


def _has_whole_floats(ends: Ends) -> bool:
    """Whether 7 is also written as 7.0, as pandas does throughout a column that has a gap."""
    columns = ["\n".join(names) + "\n" for names in ends]  # Far quicker to search.
    if not any(".0\n" in text for text in columns):
        return False
    are_floats = [re.fullmatch(r"(?:\n|-?\d++\.0\n)*+", text) for text in columns]
    are_whole = re.fullmatch(r"(?:\n|-?\d++(?:\.0)?\n)*+", "".join(columns))
    return bool(any(are_floats) or are_whole) and not all(are_floats)


def _in_name_spaces(ends: Ends, rows: Sequence[Row], table: Description) -> Ends:
    """Where one id may stand for several nodes, each gets the name of its kind or its family."""
    spaces: Sequence[Sequence[str]] = ()
    if table.konect.startswith("bip"):
        spaces = ["left"] * len(rows), ["right"] * len(rows)
    elif neo4j_ends(table.headings) == table.ends and not set(ends[0]).isdisjoint(ends[1]):
        kinds = [table.headings[end].partition("(")[2].rstrip(")") for end in table.ends]
        spaces = [[kind] * len(rows) for kind in kinds if kinds[0] != kinds[1]]  # :END_ID(Movie)
    elif len(ends) > 2 and table.ends[-1] and len(set(ends[-1])) < len(rows):
        families = column(rows, table.ends[-1] - 1)
        members, *parents = (set(zip(families, names, strict=True)) for names in reversed(ends))
        if len(members) == len(rows) and not any(p[1] for some in parents for p in some - members):
            spaces = [families] * len(ends)
    named = [
        [name and f"{space} {name}".strip() for space, name in zip(*pair, strict=True)]
        for pair in zip(spaces, ends, strict=False)
    ]
    return named or ends


def check_lone_ends(ends: Ends, rows: Sequence[Row], table: Description, source: Source) -> None:
    """An empty end makes no edge. But a title or a footnote also stands alone in its row."""
    if all(map(all, ends)) or len(ends) > 2:
        return
    lone = [(row, "".join(pair)) for row, *pair in zip(rows, *ends, strict=True) if not all(pair)]
    most_words = max(
        (n.count(" ") for pair in zip(*ends, strict=True) if all(pair) for n in pair), default=0
    )
    for row, name in (lone[0], lone[-1]) if source.options.infers_missing else ():
        is_prose = name.count(" ") > most_words + 1 or ": " in name
        if is_prose or (row is rows[-1] and not source.text.endswith("\n")):
            cause = f"{quote(name)} has no other end, and may be a remark or a row that is cut off"
            raise BadFile(cause, row.line, use("it is a node", missing=sorted(table.missing)))
    row, name = lone[0]
    if not source.options.missing:
        source.note(
            f"made no edge of {count(len(lone), 'row')} with a missing end, "
            f"first of {quote(name)} on line {row.line}"
        )


def links_of(ends: Ends, table: Description, source: Source) -> list[Link]:
    """Row by row, one from each source."""
    *sources, heads = ends
    by_source = (
        zip(tails, heads, itertools.count(), itertools.repeat(place))
        for place, tails in enumerate(sources)
    )
    in_order = itertools.chain.from_iterable(zip(*by_source, strict=True))
    links = list(map(tuple.__new__, itertools.repeat(Link), in_order))
    if not (lists := _lists_of_parents(ends, table.child)):
        return links
    source.note(f"read a cell such as {quote(min(lists))} as a list of several parents")
    return [
        link._replace(tail=tail, head=head)
        for link in links
        for tail, head in itertools.product(*(lists.get(end, [end]) for end in link[:2]))
    ]


def _lists_of_parents(ends: Ends, child: int | None) -> dict[str, list[str]]:
    """A parent with no row of its own may be several, as contact tracers write them."""
    if child is None:
        return {}
    children = set(ends[child])
    lists = {cell: names_in(cell) for cell in set().union(*ends) - children}
    return {
        cell: names
        for cell, names in lists.items()
        if len(set(names)) > 1 and 2 * sum(name in children for name in names) >= len(names)
    }
