"""The nodes, edges and attributes of a table whose columns are known. It works by columns."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import networkx as nx

from ..bad_file import BadFile
from ..builder import Attributes, indexed_graph, plainest_graph
from ..source import ReadOptions, Source
from ..wording import count, quote
from .cell_values import Value, is_missing, is_number, typed_column
from .columns import Layout, attribute_names, known_ends
from .headings import is_parent_heading, is_weight_heading, neo4j_ends, plain_heading
from .row_splitting import Row, check_area, column

if TYPE_CHECKING:  # NumPy is slow to load, and `almosttree --help` comes through here.
    from nx_almosttree._core.graph import IndexedGraph

_Columns = dict[str, list[Value | None]]

_SAMPLE_ROWS = 1000
# One plain item of the dict that networkx writes after an edge.
_ITEM = re.compile(r"""'([^']++)': (?:np\.\w+\()?('[^'\\]*+'|[-+.\de]{1,30}+)\)?(?=, |\}$)""")
_MOST_DICT_KEYS = 20
_GEPHI_TYPES = {"directed": None, "undirected": "none", "mutual": "both"}


@dataclass
class Edges:
    tails: list[str]
    heads: list[str]
    node_data: dict[str, Attributes]
    columns: _Columns
    directed: bool

    def indexed(self) -> IndexedGraph:
        """Uses up the names of the ends, whose memory the graph needs."""
        pairs = zip(self.tails, self.heads, strict=True)
        self.tails, self.heads = [], []
        return indexed_graph(self.node_data, pairs, self.directed)

    def build(self, graph: IndexedGraph) -> nx.Graph:
        known = self.node_data
        node_data = (known.get(str(node), {}) for node in graph.nodes) if known else _records({})
        return plainest_graph(graph, node_data, _records(self.columns))


def _records(columns: _Columns) -> Iterator[Attributes]:
    """A new dict for each row, and endlessly so if there is no column."""
    if not columns:
        return map(dict, itertools.repeat(()))
    names = list(columns)
    rows = zip(*columns.values(), strict=True)
    if any(None in values for values in columns.values()):
        return ({k: v for k, v in zip(names, row, strict=True) if v is not None} for row in rows)
    return map(dict, map(zip, itertools.repeat(names), rows))


def edges_of(layout: Layout, delimiter: str, source: Source) -> Edges:
    table = _Table(layout, delimiter, source)
    is_neo4j = neo4j_ends(table.headings) == layout.ends
    parent = table.parent_side()
    if parent is not None:
        table.take_hierarchy(parent)
    if is_neo4j:
        table.take_neo4j_nodes()
    if layout.labels:
        table.take_labels(layout.labels)
    if not all(map(all, table.ends)):
        table.take_roots(parent)
    columns = table.columns(table.rows)
    if not layout.header:
        columns = _unheaded(columns, table.rows)
    if source.options.source is not None:
        table.note_unused_names(columns)
    if table.headings and parent is None:
        table.note_suspect_names()
    _note_zero_weights(columns, source)
    directed = source.options.directed or is_neo4j or _follow_gephi_types(columns)
    tails, heads = table.ends
    return Edges(tails, heads, table.node_data, columns, directed)


class _Table:
    """The rows that are edges. Its methods take out of them what is about nodes."""

    def __init__(self, layout: Layout, delimiter: str, source: Source) -> None:
        self.layout, self.delimiter, self.source = layout, delimiter, source
        self.headings = layout.header.cells if layout.header else ()
        self.rows = layout.data
        self.ends = [column(self.rows, end) for end in layout.ends]
        self.node_data: dict[str, Attributes] = {}
        width = len(self.headings) or max(len(row.cells) for row in self.rows)
        check_area(self.rows, width)
        names = enumerate(attribute_names(layout.header, width))
        has_row_numbers = self.headings[:1] == ("",)  # From pandas or R.
        self.others = {
            name: i for i, name in names if i not in layout.ends and i >= has_row_numbers
        }
        if self.headings and self.headings[layout.ends[0]] in self.ends[0]:
            self._skip_repeated_header()

    def _keep(self, wanted: list[bool]) -> None:
        self.rows = list(itertools.compress(self.rows, wanted))
        self.ends = [list(itertools.compress(names, wanted)) for names in self.ends]

    def _skip_repeated_header(self) -> None:
        if repeat := next((row for row in self.rows if row.cells == self.headings), None):
            self.source.notes.append(f"skipped line {repeat.line}, which repeats the header")
            self._keep([row.cells != self.headings for row in self.rows])
        if not self.rows:
            raise BadFile("has a header but no edges")

    def columns(self, rows: list[Row]) -> _Columns:
        found = (
            (name, typed_column(column(rows, index), self.delimiter, self.source.notes))
            for name, index in self.others.items()
        )
        return {name: values for name, values in found if values.count(None) < len(values)}

    def _describe_nodes(self, nodes: list[str], rows: list[Row]) -> None:
        for node, attributes in zip(nodes, _records(self.columns(rows)), strict=False):
            shown = [
                attributes[key] for key in attributes if plain_heading(key) in ("label", "name")
            ]
            self.node_data[node] = attributes | {"label": str(shown[0])} if shown else attributes

    def parent_side(self) -> int | None:
        sides = [
            bool(self.headings) and is_parent_heading(self.headings[i]) for i in self.layout.ends
        ]
        return sides.index(True) if sum(sides) == 1 else None

    def take_hierarchy(self, parent: int) -> None:
        """R and SQL write a word for the root's parent, and pandas then writes 7 as 7.0."""
        children = set(self.ends[1 - parent])

        def name(cell: str) -> str:
            if cell in children:
                return cell
            if is_missing(cell) or cell == "-1":
                return ""
            return cell[:-2] if cell.endswith(".0") and cell[:-2] in children else cell

        self.ends[parent] = list(map(name, self.ends[parent]))
        if len(children - {""}) == len(self.rows):  # Each row is about one node.
            in_order = filter(None, itertools.chain.from_iterable(zip(*self.ends, strict=True)))
            self.node_data = {node: {} for node in in_order}
            self._describe_nodes(self.ends[1 - parent], self.rows)
            self.others.pop("label", None)

    def take_neo4j_nodes(self) -> None:
        spaces = [self.headings[end].partition("(")[2].rstrip(")") for end in self.layout.ends]
        # Under :START_ID(Person) and :END_ID(Movie), one id may be two nodes.
        if spaces[0] != spaces[1] and not set(self.ends[0]).isdisjoint(self.ends[1]):
            for space, names in zip(spaces, self.ends, strict=True):
                names[:] = [name and f"{space} {name}".strip() for name in names]
        if "_id" in self.others:  # APOC lists the nodes in the same table.
            ids = column(self.rows, self.others.pop("_id"))
            is_node = [
                bool(node) and not any(ends) for node, *ends in zip(ids, *self.ends, strict=True)
            ]
            own = list(itertools.compress(self.rows, is_node))
            self._describe_nodes(list(itertools.compress(ids, is_node)), own)
            self._keep([not flag for flag in is_node])

    def take_labels(self, columns: tuple[int, int]) -> None:
        for names, index in zip(self.ends, columns, strict=True):
            for name, label in zip(names, column(self.rows, index), strict=True):
                self.node_data[name] = {} if is_missing(label) else {"label": label}

    def take_roots(self, parent: int | None) -> None:
        """A row may lack an end only if it is the root of a tree, whose parent is left empty."""
        known = [set(names) for names in self.ends]
        for row, *pair in zip(self.rows, *self.ends, strict=True):
            if all(pair):
                continue
            empty = pair.index("")
            name = pair[1 - empty]
            if not name or empty != parent:
                is_root = name and name in known[empty] and len(known[1 - empty]) == len(self.rows)
                is_whole = len(self.rows) > 2 and self.source.text.endswith("\n")
                if not is_root or (row is self.rows[-1] and not is_whole):  # It may be cut off.
                    raise self._lacks_an_end(row, empty)
                self.source.notes.append(f"took {quote(name)} on line {row.line} for a root")
            self.node_data.setdefault(name, {})
        self._keep(list(map(all, zip(*self.ends, strict=True))))

    def _lacks_an_end(self, row: Row, empty: int) -> BadFile:
        fix = ""
        if empty and self.layout.ends == (0, 1) and all(row.filled <= 2 for row in self.rows):
            fix = "if that is a node with no edge, use --format adjlist"
            fix += " and --header" if self.headings else ""
        if len(row.cells) <= max(self.layout.ends):
            cause = f"expected the two ends of an edge, found only {quote(' '.join(row.cells))}"
            return BadFile(cause, row.line, fix)
        return BadFile(f"the {'target' if empty else 'source'} cell is empty", row.line, fix)

    def note_suspect_names(self) -> None:
        headings = [self.headings[end] for end in self.layout.ends]
        if known_ends(Row(0, tuple(headings)), ReadOptions()):
            return
        tails, heads = map(set, self.ends)
        are_ids = all(plain_heading(heading).endswith("id") for heading in headings)
        if are_ids and (shared := tails & heads):
            self.source.notes.append(
                f"took {quote(min(shared))} under {' and under '.join(map(quote, headings))} for "
                "one node; if they are two kinds of node, give one kind a prefix"
            )
        elif len(tails) == len(self.rows) and (blank := list(filter(is_missing, heads - tails))):
            self.source.notes.append(
                f"took {quote(min(blank))} for a node; if it stands for none, leave the cell empty"
            )

    def note_unused_names(self, columns: _Columns) -> None:
        """Say so if a column that became an attribute looks like more ends."""
        nodes = {name for names in self.ends for name in names[:_SAMPLE_ROWS]}
        is_uneven = not self.headings and len({row.filled for row in self.rows}) > 1
        for name, values in columns.items():
            own = set(values[:_SAMPLE_ROWS]) - {None}
            if is_uneven or 2 * len(own & nodes) > len(own):
                self.source.notes.append(
                    f"made no edges of the column {quote(name)}, only an attribute"
                )
                return


def _unheaded(columns: _Columns, rows: list[Row]) -> _Columns:
    """With no header, numbers in the third column are weights, and networkx's dicts are read."""
    if not any(isinstance(value, str) for value in columns.get("column_3", [""])):
        columns = {"weight": columns.pop("column_3"), **columns}
    for index, row in enumerate(rows):
        if row.aside.startswith("{") and row.aside.count("{") == 1:
            for name, text in _ITEM.findall(row.aside):
                if name not in columns and len(columns) < _MOST_DICT_KEYS:
                    columns[name] = [None] * len(rows)
                if name in columns:
                    columns[name][index] = _python_value(text)
    return columns


def _note_zero_weights(columns: _Columns, source: Source) -> None:
    """A matrix that was melted into a table has a row for every pair of nodes."""
    for name, values in columns.items():
        if is_weight_heading(name) and (zeros := values.count(0)):
            source.notes.append(f"kept {count(zeros, 'edge')} whose {quote(name)} is 0")


def _python_value(text: str) -> Value:
    if not is_number(text):
        return text.strip("'")
    return int(text) if text.lstrip("+-").isdecimal() else float(text)


def _follow_gephi_types(columns: _Columns) -> bool:
    """Whether a Type column says that edges are directed. Those that are not get a mark."""
    types = next((values for name, values in columns.items() if name.lower() == "type"), [])
    kinds = {value: str(value or "directed").lower() for value in set(types)}
    if not set(kinds.values()) <= _GEPHI_TYPES.keys() or "directed" not in kinds.values():
        return False
    if len(set(kinds.values())) > 1:
        columns.setdefault("dir", [_GEPHI_TYPES[kinds[value]] for value in types])
    return True
