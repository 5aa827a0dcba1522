"""Which kind of JSON graph a document is. Most are node-link JSON in other words."""

import sys
from collections.abc import Sequence
from typing import Any

import networkx as nx

from ..builder import Attributes, Builder
from ..matrix_graphs import Entries, numbered, one_set
from ..messages import BadFile, holds_several, quote
from ..source import Source
from ..tables.headings import is_parent_heading
from .hierarchies import from_children, from_parents
from .json_text import parse
from .node_link import as_node, end_keys, from_nodes_and_links

_UNKNOWN = (
    'is not node-link JSON, an object with "nodes" and either "edges" or "links", '
    "nor a list of links, nor a hierarchy, nor an object that lists each node's neighbours"
)
# A document with one of these is some program's own format, whatever else it looks like.
_STRUCTURAL = {"nodes", "edges", "links", "vertices", "elements", "graph", "graphs", "children"}


def read(source: Source) -> nx.Graph:
    document = parse(source.text)
    if document and isinstance(document, list):
        return _from_list(document, source).build()
    if document and isinstance(document, dict):
        return _from_object(document, source).build()
    raise BadFile(_UNKNOWN)


def _all_are(kind: Any, values: Any) -> bool:
    return all(isinstance(value, kind) for value in values)


def _from_object(document: Attributes, source: Source) -> Builder:
    lists = document.values()
    if all(isinstance(heads, list) and _all_are(str, heads) for heads in lists):
        if any(head in document for heads in lists for head in heads):
            return _from_neighbours(document, source)  # Even if a node is called "links".
    document = _unwrapped(document)
    if keys := [key for key in ("edges", "links") if key in document]:
        return _from_node_link(document, keys, source)
    if isinstance(document.get("adjacency"), list) and "nodes" in document:
        return _from_networkx_adjacency(document, source)
    if isinstance(document.get("children"), list):
        return from_children([document])
    if links := _rows_of_columns(document):
        return from_nodes_and_links(None, links, source.options.directed)
    if _STRUCTURAL.isdisjoint(document):
        return _from_neighbours(document, source)
    raise BadFile(_UNKNOWN)


def _from_node_link(document: Attributes, keys: Sequence[str], source: Source) -> Builder:
    if len(keys) > 1:
        raise BadFile(_UNKNOWN)
    nodes, links = document.get("nodes"), document[keys[0]]
    if isinstance(nodes, dict) and _all_are(dict, nodes.values()):  # By id.
        nodes = [node | {"id": key} for key, node in nodes.items()]
    if isinstance(links, dict) and _all_are(dict, links.values()):
        links = list(links.values())
    for key, items in ("nodes", nodes or []), (keys[0], links):
        if not isinstance(items, list):
            raise BadFile(f'is not node-link JSON: "{key}" must be a list of objects')
    builder = from_nodes_and_links(nodes, links, _is_directed(document, source), document)
    for key in "attributes", "data", "graph":
        if isinstance(document.get(key), dict):
            builder.graph = document[key]
    return builder


def _unwrapped(document: Attributes) -> Attributes:
    """Cytoscape and the JSON Graph Format keep the nodes and edges one level down."""
    if "edges" in document or "links" in document:
        return document
    graphs = document.get("graphs")
    if isinstance(graphs, list) and len(graphs) > 1:
        raise holds_several("graph")
    inner = graphs[0] if isinstance(graphs, list) and graphs else document.get("graph")
    if isinstance(inner, dict) and "nodes" in inner and "nodes" not in document:
        defaults = {"directed": bool(graphs) or "edges" in inner, "edges": []}
        return inner if "links" in inner else defaults | inner
    elements = document.get("elements")
    if isinstance(elements, list) and elements:
        elements = _sorted_elements(elements)
    if isinstance(elements, dict) and "nodes" in elements:
        return document | {"edges": []} | elements
    return document


def _sorted_elements(elements: list[Any]) -> Attributes:
    """Cytoscape.js also takes nodes and edges in one list."""
    if not all(isinstance(item, dict) and isinstance(item.get("data"), dict) for item in elements):
        raise BadFile(_UNKNOWN)
    groups: Attributes = {"nodes": [], "edges": []}
    for item in elements:
        groups["edges" if item["data"].keys() >= {"source", "target"} else "nodes"].append(item)
    return groups


def _is_directed(document: Attributes, source: Source) -> bool:
    options = document.get("options")
    if "directed" not in document and isinstance(options, dict) and "type" in options:
        return bool(options["type"] != "undirected")  # graphology
    directed = document.get("directed", source.options.directed) or False
    if directed not in (True, False):
        raise BadFile(f'"directed" must be true or false, not {quote(directed)}')
    return bool(directed)


def _rows_of_columns(document: Attributes) -> list[Attributes] | None:
    """A data frame of edges, as pandas and R write it by columns."""
    if document.keys() >= {"columns", "data"} and _all_are(list, document.values()):
        if _all_are(str, document["columns"]) and _all_are(list, document["data"]):
            return [dict(zip(document["columns"], row, strict=False)) for row in document["data"]]
    if not end_keys(document):
        return None
    columns = [list(c.values()) if isinstance(c, dict) else c for c in document.values()]
    if not _all_are(list, columns) or len(set(map(len, columns))) != 1:
        return None
    return [dict(zip(document, row, strict=True)) for row in zip(*columns, strict=True)]


def _from_networkx_adjacency(document: Attributes, source: Source) -> Builder:
    nodes, lists = document["nodes"], document["adjacency"]
    if not (isinstance(nodes, list) and len(nodes) == len(lists) and _all_are(list, lists)):
        raise BadFile(_UNKNOWN)
    if not _all_are(dict, nodes) or not all(_all_are(dict, heads) for heads in lists):
        raise BadFile(_UNKNOWN)
    links = [
        {"source": node.get("id"), "target": head.pop("id", None)} | head
        for node, heads in zip(nodes, lists, strict=True)
        for head in heads
    ]
    builder = from_nodes_and_links(nodes, links, _is_directed(document, source), document)
    if not builder.directed:
        builder.join_both_sides()
    return builder


def _from_neighbours(document: Attributes, source: Source) -> Builder:
    """A dict of lists, or of dicts. It is undirected if every edge is listed from both ends."""
    lists = [heads for heads in document.values() if heads is not None]
    if not lists or not (_all_are(list, lists) or _all_are(dict, lists)):
        raise BadFile(_UNKNOWN)
    if all(isinstance(row, dict) and row.keys() == document.keys() for row in document.values()):
        rows = [[row[name] or 0 for name in document] for row in document.values()]
        if all(_all_are(int | float, row) for row in rows):
            return one_set(list(document), _entries(rows), source)
    builder = Builder(directed=True)
    builder.mention(*document)
    for tail, heads in document.items():
        for head, data in heads.items() if isinstance(heads, dict) else map(_weighted, heads or []):
            if not isinstance(head, str | int | float) or not isinstance(data, dict | int | float):
                raise BadFile(_UNKNOWN)
            builder.mention(str(head))  # A key is always text, even where it was a number.
            builder.add_edge(tail, str(head), data if isinstance(data, dict) else {"weight": data})
    if builder.edges and not any(edge[1] in document for edge in builder.edges):
        if _all_are(dict, lists):
            raise BadFile(_UNKNOWN)
        source.note("read each key as a node, and its list as that node's neighbours")
    if not source.options.directed:
        builder.join_both_sides()
    return builder


def _entries(rows: list[list[float]]) -> Entries:
    if any(isinstance(x, int) and abs(x) > sys.float_info.max for row in rows for x in row):
        raise BadFile("has a number with hundreds of digits")
    return {(i, j): x for i, row in enumerate(rows) for j, x in enumerate(row) if x}


def _weighted(head: Any) -> tuple[Any, Any]:
    return (head[0], head[1]) if isinstance(head, list) and len(head) == 2 else (head, {})


def _is_matrix(rows: list[Any]) -> bool:
    """Whether lists of numbers are a matrix. Two or three a list may as well be edges."""
    if not all(isinstance(row, list) and _all_are(int | float, row) for row in rows):
        return False
    width = len(rows[0])
    is_square = len(rows) == width > 2
    is_hollow = is_square and all(row[i : i + 1] == [0] for i, row in enumerate(rows))
    is_binary = width > 2 and all(value in (0, 1) for row in rows for value in row)
    has_fractions = any(isinstance(x, float) and x % 1 for row in rows for x in row[:2])
    if (width > 3 or is_hollow or is_binary or has_fractions) and {*map(len, rows)} == {width}:
        return True
    if is_square:
        fix = 'write edges as objects with "source" and "target", or a matrix as CSV'
        raise BadFile("may be a matrix or three weighted edges", None, fix)
    return False


def _from_list(items: list[Any], source: Source) -> Builder:
    if _is_matrix(items):
        source.note(f"read it as a matrix of {len(items):,} by {len(items[0]):,}")
        return numbered(len(items), len(items[0]), _entries(items), source)
    if _all_are(dict, items):
        if all(isinstance(item.get("data"), dict) and "source" not in item for item in items):
            return _from_object({"elements": items}, source)
        if all(isinstance(item.get("imports"), list) and "name" in item for item in items):
            return _from_imports(items)
        if not end_keys(items[0]):
            if any(isinstance(item.get("children"), list) for item in items):
                return from_children(items)
            if key := next((key for item in items for key in item if is_parent_heading(key)), ""):
                return from_parents(items, key, source)
    return from_nodes_and_links(None, items, source.options.directed)


def _from_imports(items: list[Attributes]) -> Builder:
    """The form that D3's examples of edge bundling read."""
    builder = Builder(directed=True)
    lists = [(as_node(item.pop("name")), item.pop("imports")) for item in items]
    for (name, _), attributes in zip(lists, items, strict=True):
        builder.add_node(name, attributes)
    for tail, heads in lists:
        for head in map(as_node, heads):
            builder.mention(head)
            builder.add_edge(tail, head, {})
    return builder
