"""Drawings that ``solve --json`` wrote, put back on their graph. No number in them is believed."""

from __future__ import annotations

import json
import os
import re
from collections import Counter, defaultdict, deque
from collections.abc import Hashable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import networkx as nx

from nx_almosttree._algorithms import stored_drawing
from nx_almosttree._readers.messages import count, quote

if TYPE_CHECKING:
    from nx_almosttree._core.drawing import BookDrawing
    from nx_almosttree._core.problem import Minimize

    from .arrangement import Groups

_OBJECT = re.compile(r'\s*(?=\{\s*")')
_NOT_A_DRAWING = "is JSON, but no drawing as solve --json writes it"


class Record(NamedTuple):
    file: str
    pages: int
    minimize: Minimize
    weight: str | None
    order: list[Hashable]
    page_of: list[tuple[Hashable, Hashable, int]]
    groups: tuple[tuple[Hashable, int, int, int], ...]  # the fields of `GroupRun`


def parse_records(text: str) -> list[Record]:
    """Return the drawings of one file or of a batch. There are none if the text is not JSON."""
    records: list[Record] = []
    position = 0
    try:
        while start := _OBJECT.match(text, position):
            fields, position = json.JSONDecoder().raw_decode(text, start.end())
            records.append(_record(fields))
        if records and text[position:].strip():
            raise json.JSONDecodeError("", text, position)
    except json.JSONDecodeError as error:
        raise ValueError(f"its JSON is cut off or damaged, at line {error.lineno}") from None
    except KeyError as error:
        raise ValueError(f"{_NOT_A_DRAWING}: it lacks {error}") from None
    except (TypeError, ValueError, RecursionError):
        raise ValueError(_NOT_A_DRAWING) from None
    return records


def _record(fields: dict[str, Any]) -> Record:
    record = Record(
        order=[_hashable(node) for node in fields["order"]],
        page_of=[(_hashable(u), _hashable(v), page) for u, v, page in fields["page_of"]],
        file=str(fields.get("file", "")),
        pages=fields["pages"],
        minimize=fields["minimize"],
        weight=fields.get("weight"),
        groups=tuple(
            (_hashable(run["label"]), run["start"], run["stop"], run["depth"])
            for run in fields.get("groups", [])
        ),
    )
    numbers = [record.pages, *(number for run in record.groups for number in run[1:])]
    if not (
        all(type(number) is int for number in numbers)
        and record.pages in (1, 2)
        and record.minimize in ("crossings", "crossed_edges")
        and isinstance(record.weight, str | None)
        and all(page in range(record.pages) for _, _, page in record.page_of)
        and _groups_nest(record)
    ):
        raise ValueError
    return record


def _hashable(value: object) -> Hashable:
    """JSON has made lists of tuples."""
    if isinstance(value, list):
        return tuple(map(_hashable, value))
    if isinstance(value, dict):
        raise TypeError
    return value


def _groups_nest(record: Record) -> bool:
    innermost = [(-1, 0)] * len(record.order)  # at each place, the group's depth and start
    for _, start, stop, depth in record.groups:
        around = set(innermost[start:stop])
        if not 0 <= start < stop <= len(innermost) or [up for up, _ in around] != [depth - 1]:
            return False
        innermost[start:stop] = [(depth, start)] * (stop - start)
    return True


def record_for(file: str, records: list[Record]) -> Record:
    """A lone drawing may be of any file. In a batch the file's name tells."""
    for matches in (
        records,
        [record for record in records if record.file == file],
        [record for record in records if os.path.basename(record.file) == os.path.basename(file)],
    ):
        if len(matches) == 1:
            return matches[0]
    raise ValueError(
        f"holds {count(len(records), 'drawing')}, and {len(matches) or 'none'} of them are of "
        f"{file}; keep just the line that you want"
    )


def restore(G: nx.Graph, record: Record, minimize: Minimize | None, groups: Groups) -> BookDrawing:
    """Recount the drawing. It shows the groups that it was made with, unless others are named."""
    drawing = stored_drawing(
        G,
        _order(G, record),
        _page_of(G, record),
        pages=record.pages,
        minimize=minimize or record.minimize,
        weight=record.weight,
        groups=groups,
    )
    return drawing if groups else replace(drawing, _groups=record.groups)


def _another_graph(fault: str) -> ValueError:
    return ValueError(
        f"is a drawing of another graph: {fault}. Read the graph with the options that solved it, "
        "or list names one a line to keep just their order"
    )


def _order(G: nx.Graph, record: Record) -> list[Hashable]:
    for node in record.order:
        if node not in G:
            raise _another_graph(f"this one has no node {quote(node)}")
    placed = set(record.order)
    # A node table that comes only now may add nodes, but they have no edge to cross.
    others = [node for node in G if node not in placed]
    for node in others:
        if G.degree(node):
            raise _another_graph(f"it lacks the node {quote(node)}")
    return record.order + others


def _page_of(G: nx.Graph, record: Record) -> dict[Hashable, int]:
    pages: dict[frozenset[Hashable], deque[int]] = defaultdict(deque)
    for u, v, page in record.page_of:
        pages[frozenset((u, v))].append(page)
    page_of = {}
    for edge in G.edges:
        if not (left := pages[frozenset(edge[:2])]):
            raise _another_graph(f"it lacks an edge between {quote(edge[0])} and {quote(edge[1])}")
        page_of[edge] = left.popleft()
    # Earlier releases drew these, and so stored them.
    invisible = Counter(map(frozenset, G.graph.get("invisible_edges", ())))
    for u, v, _ in record.page_of:
        if len(pages[ends := frozenset((u, v))]) > invisible[ends]:
            raise _another_graph(f"it has an edge too many between {quote(u)} and {quote(v)}")
    return page_of
