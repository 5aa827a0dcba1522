"""The nodes, edges and attributes of a table whose columns are known. It works by columns."""

import itertools
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from numbers import Real
from operator import itemgetter
from typing import NamedTuple

import networkx as nx

from nx_almosttree._core.graph import IndexedGraph

from ..builder import Attributes, indexed_graph, plainest_graph
from ..description import Description
from ..messages import BadFile, count, quote, use
from ..options import ReadOptions
from ..source import Source
from .adjacency_lists import names_in
from .cell_values import Value, is_number, near_twins, spells_missing, typed_column
from .end_columns import known_ends
from .end_names import Ends, Link, check_lone_ends, end_names, links_of
from .headings import attribute_names, is_weight_heading, neo4j_ends, plain_heading, twin_columns
from .row_splitting import SAMPLE_ROWS, Row, check_area, column, lengths, quote_names

_Columns = dict[str, list[Value | None]]

# One plain item of the dict that networkx writes after an edge.
_ITEM = re.compile(r"""'([^']++)': (?:np\.\w+\()?('[^'\\]*+'|[-+.\de]{1,30}+)\)?(?=, |\}$)""")
_MOST_DICT_KEYS = 20
_GEPHI_TYPES = {"directed": None, "undirected": "none", "mutual": "both"}
_KONECT_WITH_REMOVALS = re.compile("dynamic|unweighted|positive")  # No edge can weigh -1 there.
_KONECT_HEADINGS = ("source", "target", "weight", "time")


class EdgeTable(NamedTuple):
    """To measure the graph its structure is enough, which spares a large one networkx's dicts."""

    structure: IndexedGraph
    node_data: dict[str, Attributes]
    columns: _Columns

    def build(self) -> nx.Graph:
        known, nodes = self.node_data, self.structure.nodes
        node_data = (known.get(str(node), {}) for node in nodes) if known else _records({})
        return plainest_graph(self.structure, node_data, _records(self.columns))


def _records(columns: _Columns) -> Iterator[Attributes]:
    """A new dict for each row, and endlessly so if there is no column."""
    if not columns:
        return map(dict, itertools.repeat(()))
    names, rows = list(columns), zip(*columns.values(), strict=True)
    if any(None in values for values in columns.values()):
        return ({k: v for k, v in zip(names, row, strict=True) if v is not None} for row in rows)
    return map(dict, map(zip, itertools.repeat(names), rows))


def read(source: Source, table: Description) -> EdgeTable:
    rows = _checked_rows(table, source)
    ends = end_names(rows, table, source)
    columns = _attribute_columns(rows, table, source)
    nodes = _described_nodes(ends, rows, table, columns)
    is_hierarchy = table.child is not None
    is_neo4j = neo4j_ends(table.headings) == table.ends
    if is_neo4j or (is_hierarchy and nodes):
        columns.pop("_id" if is_neo4j else "label", None)
    if not is_hierarchy and not is_neo4j:
        check_lone_ends(ends, rows, table, source)
    _note_suspects(ends, columns, table, source)
    pairs: Iterable[Sequence[str]] = zip(*ends, strict=True)
    has_removals = _KONECT_WITH_REMOVALS.search(table.konect) and -1 in columns.get("weight", ())
    if is_hierarchy or has_removals or not all(map(all, ends)):
        links = links_of(ends, table, source)
        names = dict.fromkeys(itertools.chain.from_iterable(map(itemgetter(0, 1), links)))
        in_order = {name: nodes.get(name, {}) for name in names if name}
        nodes = in_order if is_hierarchy else nodes | in_order
        links = [link for link in links if link.tail and link.head]
        if has_removals:
            links = _after_removals(links, columns, table, source)
        pairs, columns = map(itemgetter(0, 1), links), _columns_of(links, columns, table)
    directed = source.options.directed or is_neo4j or table.konect.startswith("asym")
    structure = indexed_graph(nodes, pairs, directed or _follow_gephi_types(columns))
    _note_slips(structure.nodes, columns, source)
    return EdgeTable(structure, nodes, columns)


def _checked_rows(table: Description, source: Source) -> Sequence[Row]:
    rows, headings, width = table.rows, table.headings, len(table.headings)
    sizes = set(lengths(rows))
    check_area(rows, width or max(sizes))
    # A short first line with the numbers of nodes and edges may have been called the header.
    if headings and max(sizes) > width and not all(map(str.isdecimal, headings)):
        if wide := [row for row in rows if row.filled > width]:
            fix = "give each column a heading" if wide == rows else quote_names(table.delimiter)
            cause = f"has {wide[0].filled} cells under a header of {width}"
            raise BadFile(cause, wide[0].line, fix)
    if not source.text.endswith("\n") and len(rows[-1].cells) < width and len(rows) > 1:
        if width == min(lengths(rows[:-1])):
            raise BadFile("is cut off in the middle of a row", rows[-1].line)
    if min(sizes) <= max(table.ends) and table.child is None:
        short = next(row for row in rows if len(row.cells) <= max(table.ends))
        advice = use("that is a node with no edge", format="adjlist", header=bool(headings))
        cause = f"expected the two ends of an edge, found only {quote(' '.join(short.cells))}"
        raise BadFile(cause, short.line, *[advice] * (max(sizes) == 2))
    if headings and headings[table.ends[0]] in table.end_cells[0]:
        if repeat := next((row for row in rows if row.cells == headings), None):
            source.note(f"skipped line {repeat.line}, which repeats the header")
        if not (rows := [row for row in rows if row.cells != headings]):
            raise BadFile("has a header but no edges")
    return rows


def _attribute_columns(rows: Sequence[Row], table: Description, source: Source) -> _Columns:
    headings = _KONECT_HEADINGS if table.konect else table.headings
    width = len(table.headings) or max(lengths(rows))
    has_row_numbers = headings[:1] == ("",)  # From pandas or R.
    typed = (
        (name, typed_column(column(rows, index), table.delimiter, source))
        for index, name in enumerate(attribute_names(headings, width))
        if index not in table.ends and index >= has_row_numbers
    )
    columns = {name: values for name, values in typed if values.count(None) < len(values)}
    if headings:
        return columns
    if not any(isinstance(value, str) for value in columns.get("column_3", [""])):
        columns = {"weight": columns.pop("column_3"), **columns}
    for index, row in enumerate(rows if "{" in source.text else ()):  # networkx's dicts
        if row.aside.startswith("{") and row.aside.count("{") == 1:
            for name, text in _ITEM.findall(row.aside):
                if name not in columns and len(columns) < _MOST_DICT_KEYS:
                    columns[name] = [None] * len(rows)
                if name in columns:
                    columns[name][index] = _python_value(text)
    return columns


def _python_value(text: str) -> Value:
    if not is_number(text):
        return text.strip("'")
    return int(text) if text.lstrip("+-").isdecimal() else float(text)


def _described_nodes(
    ends: Ends, rows: Sequence[Row], table: Description, columns: _Columns
) -> dict[str, Attributes]:
    """The nodes that the table says more about than their edges."""
    child, twins = table.child, twin_columns(table.headings)
    if table.konect.startswith("bip"):
        return {name: {"bipartite": side} for side, names in enumerate(ends) for name in names}
    if (symbols := twins.get("officialsymbolinteractor", table.ends)) != table.ends:  # BioGRID
        labels = [label for index in symbols for label in column(rows, index)]
        pairs = zip(itertools.chain(*ends), labels, strict=False)
        return {name: {} if spells_missing(label) else {"label": label} for name, label in pairs}
    if "_id" in columns and neo4j_ends(table.headings):  # APOC lists the nodes in the same table.
        ids = column(rows, table.headings.index("_id"))
        subjects = ["" if any(pair) else node for node, *pair in zip(ids, *ends, strict=True)]
    elif child is not None and len(set(ends[child]) - {""}) == len(rows):  # One row for each node.
        subjects = ends[child]
    else:
        return {}
    shown = [name for name in columns if plain_heading(name) in ("label", "name")]
    own = {name: values for name, values in columns.items() if name != "_id"}
    nodes = dict(zip(subjects, _records(own), strict=False))
    nodes.pop("", None)
    for data in nodes.values() if shown else ():
        if label := next((str(data[name]) for name in shown if name in data), None):
            data["label"] = label
    return nodes


def _after_removals(
    links: list[Link], columns: _Columns, table: Description, source: Source
) -> list[Link]:
    """In a dynamic network of KONECT, a row of weight -1 removes an edge at its time."""
    times, weights = (columns.get(name) or [0] * len(table.rows) for name in ("time", "weight"))
    present: dict[object, list[Link]] = defaultdict(list)
    for link in sorted(links, key=lambda link: t if isinstance(t := times[link.row], Real) else 0):
        parallel = present[link[:2] if table.konect.startswith("asym") else frozenset(link[:2])]
        if weights[link.row] == -1:
            del parallel[-1:]
        else:
            parallel.append(link)
    source.note("has only the edges that are left once its rows of weight -1 have removed theirs")
    return sorted(itertools.chain(*present.values()), key=lambda link: link.row)


def _columns_of(links: list[Link], columns: _Columns, table: Description) -> _Columns:
    """With several sources, the attribute `role` says which one an edge is from."""
    picked = {name: [values[link.row] for link in links] for name, values in columns.items()}
    if len(table.ends) > 2:
        names = attribute_names(table.headings, max(table.ends) + 1)
        picked.setdefault("role", [names[table.ends[link.source]] for link in links])
    return picked


def _follow_gephi_types(columns: _Columns) -> bool:
    """Whether a Type column says that edges are directed. Those that are not get a mark."""
    types = next((values for name, values in columns.items() if name.lower() == "type"), [])
    kinds = {value: str(value or "directed").lower() for value in set(types)}
    if not set(kinds.values()) <= _GEPHI_TYPES.keys() or "directed" not in kinds.values():
        return False
    if len(set(kinds.values())) > 1:
        columns.setdefault("dir", [_GEPHI_TYPES[kinds[value]] for value in types])
    return True


def _note_slips(names: Sequence, columns: _Columns, source: Source) -> None:
    if twins := near_twins(names):
        source.note(f"kept {' and '.join(map(quote, twins))} apart, though they are spelled alike")
    if re.search("[,;]", "".join(names)):
        known = set(names)
        lists = (n for n in names if len(parts := set(names_in(n))) > 1 and parts <= known)
        if found := next(lists, None):
            source.note(f"took {quote(found)} for one node; if it lists several, give each a row")
    # A matrix that was melted into a table has a row for every pair of nodes.
    for name, values in () if source.options.threshold else columns.items():
        if is_weight_heading(name) and (zeros := values.count(0)):
            source.note(f"kept {count(zeros, 'edge')} whose {quote(name)} is 0")


def _note_suspects(ends: Ends, columns: _Columns, table: Description, source: Source) -> None:
    """Two kinds of id that were taken for one, and an attribute that looks like more ends."""
    headings = tuple(map(table.heading, table.ends))
    are_ids = table.child is None and all(plain_heading(h).endswith("id") for h in headings)
    if are_ids and not known_ends(Row(0, headings), ReadOptions()):
        if shared := set(ends[0]) & set(ends[1]) - {""}:
            place = " and under ".join(map(quote, headings))
            fix = "if they are two kinds of node, give one kind a prefix"
            source.note(f"took {quote(min(shared))} under {place} for one node", fix)
    nodes = {name for names in ends for name in names[:SAMPLE_ROWS]}
    for name, values in columns.items() if source.options.source else ():
        own = set(values[:SAMPLE_ROWS]) - {None}
        if (not table.header and None in values) or 2 * len(own & nodes) > len(own):
            return source.note(f"made no edges of the column {quote(name)}, only an attribute")
