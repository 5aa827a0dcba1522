"""GraphML.

networkx's reader drops nested graphs, merges parallel edges that share an id, and refuses graphs
with both directed and undirected edges.
"""

from collections.abc import Iterator

import networkx as nx

from .builder import Attributes, Builder
from .errors import BadFile, quote
from .source import Source
from .xml_tree import Tag, only_graph, parse, typed


def read(source: Source) -> nx.Graph:
    root = parse(source.text, "graphml")
    top = only_graph(root)
    for name in "hyperedge", "locator":
        if found := top.descendants(name):
            raise BadFile(f"has a <{name}>, which cannot be drawn as an edge", found[0].line)
    keys = {key.required("id"): key for key in root.descendants("key")}
    node_defaults, edge_defaults = _defaults(keys, "node"), _defaults(keys, "edge")
    builder = Builder(top.get("edgedefault") == "directed")
    builder.graph = _defaults(keys, "graph") | _data(top, keys)
    for node, _ in _members(top, "node", builder.directed):
        attributes = node_defaults | _data(node, keys)
        # igraph, Cytoscape and Gephi number the nodes and keep the name apart.
        shown = next((attributes[key] for key in ("Label", "name") if key in attributes), None)
        if shown is not None:
            attributes.setdefault("label", shown)
        builder.add_node(node.required("id"), attributes, node.line)
    for edge, by_default in _members(top, "edge", builder.directed):
        attributes = edge_defaults | _data(edge, keys)
        directed = typed(edge.get("directed", str(by_default)), "boolean") is True
        tail, head = edge.required("source"), edge.required("target")
        builder.add_edge(tail, head, attributes, directed, edge.line)
    return builder.build()


def _members(parent: Tag, name: str, directed: bool) -> Iterator[tuple[Tag, bool]]:
    """The nodes or edges at any depth, each with whether its own graph is directed."""
    if "edgedefault" in parent.attrib:
        directed = parent.get("edgedefault") == "directed"
    for child in parent:
        # Not inside <data>, where an editor's own markup may use the same names.
        if isinstance(child, Tag) and child.tag != "data":
            if child.tag == name:
                yield child, directed
            yield from _members(child, name, directed)


def _defaults(keys: dict[str, Tag], domain: str) -> Attributes:
    return {
        key.get("attr.name", key_id): typed(default, key.get("attr.type"))
        for key_id, key in keys.items()
        if key.get("for", "all") in (domain, "all") and (default := key.findtext("default"))
    }


def _data(owner: Tag, keys: dict[str, Tag]) -> Attributes:
    attributes: Attributes = {}
    for data in owner.findall("data"):
        key_id = data.get("key", "")
        if key_id not in keys:
            raise BadFile(f"uses the undeclared key {quote(key_id)}", owner.line)
        if len(data) == 0:
            key = keys[key_id]
            attributes[key.get("attr.name", key_id)] = typed(data.text or "", key.get("attr.type"))
        # yEd keeps the label inside its drawing instructions.
        elif label := data.findtext(".//NodeLabel") or data.findtext(".//EdgeLabel"):
            attributes["label"] = label.strip()
    return attributes
