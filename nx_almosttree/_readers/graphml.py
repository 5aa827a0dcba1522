"""GraphML.

networkx's reader drops nested graphs, merges parallel edges that share an id, and refuses graphs
with both directed and undirected edges.
"""

from collections.abc import Hashable, Iterator
from xml.etree.ElementTree import Element

import networkx as nx

from .builder import Attributes, Builder
from .clusters import keep_nested_nodes
from .messages import BadFile
from .source import Source
from .xml_tree import Tag, defaults_to_copy, hex_color, only_graph, parse, typed


def read(source: Source) -> nx.Graph:
    root = parse(source.text, "graphml")
    top = only_graph(root)
    for name in "hyperedge", "locator":
        if found := top.descendants(name):
            raise BadFile(f"has a <{name}>, which cannot be drawn as an edge", found[0].line)
    keys = {key.required("id"): key for key in root.descendants("key")}
    builder = Builder(top.get("edgedefault") == "directed")
    builder.graph = _defaults(keys, "graph") | _data(top, keys)
    parent_of: dict[Hashable, Hashable] = {}
    nodes = list(_members(top, "node", builder.directed, None))
    defaults = defaults_to_copy(_defaults(keys, "node"), len(nodes), "node", source)
    for node, _, parent in nodes:
        attributes = defaults | _data(node, keys)
        # igraph, Cytoscape and Gephi number the nodes and keep the name apart.
        shown = next((attributes[key] for key in ("Label", "name") if key in attributes), None)
        if shown is not None:
            attributes.setdefault("label", shown)
        builder.add_node(node.required("id"), attributes, node.line)
        if parent is not None:
            parent_of[node.required("id")] = parent
    edges = list(_members(top, "edge", builder.directed, None))
    defaults = defaults_to_copy(_defaults(keys, "edge"), len(edges), "edge", source)
    for edge, by_default, _ in edges:
        directed = typed(edge.get("directed", str(by_default)), "boolean") is True
        tail, head = edge.required("source"), edge.required("target")
        builder.add_edge(tail, head, defaults | _data(edge, keys), directed, edge.line)
    keep_nested_nodes(builder, parent_of)
    return builder.build()


def _members(
    tag: Tag, name: str, directed: bool, holder: str | None
) -> Iterator[tuple[Tag, bool, str | None]]:
    """The nodes or edges at any depth, with whether their graph is directed, and its node."""
    if "edgedefault" in tag.attrib:
        directed = tag.get("edgedefault") == "directed"
    if tag.tag == "node":
        holder = tag.get("id")
    for child in tag:
        # Not inside <data>, where an editor's own markup may use the same names.
        if isinstance(child, Tag) and child.tag != "data":
            if child.tag == name:
                yield child, directed, holder
            if len(child):
                yield from _members(child, name, directed, holder)


def _defaults(keys: dict[str, Tag], domain: str) -> Attributes:
    return {
        key.get("attr.name", key_id): typed(default, key.get("attr.type"))
        for key_id, key in keys.items()
        if key.get("for", "all") in (domain, "all") and (default := key.findtext("default"))
    }


def _data(owner: Tag, keys: dict[str, Tag]) -> Attributes:
    attributes: Attributes = {}
    for data in owner.findall("data"):
        if len(data):
            _add_yed_look(data, attributes)
            continue
        key_id = data.get("key", "")
        key = keys[key_id].attrib if key_id in keys else {}  # Neo4j does not declare them all.
        attributes[key.get("attr.name", key_id)] = typed(data.text or "", key.get("attr.type"))
    if color := hex_color([attributes.get(channel) for channel in "rgb"]):  # From Gephi.
        attributes.setdefault("color", color)
    return attributes


def _add_yed_look(data: Element, attributes: Attributes) -> None:
    """yEd keeps the label and the colour inside its drawing instructions."""
    if label := data.findtext(".//NodeLabel") or data.findtext(".//EdgeLabel"):
        attributes["label"] = label.strip()
    for paint in data.find(".//Fill"), data.find(".//LineStyle"):
        if paint is not None and paint.get("color") and paint.get("transparent") != "true":
            attributes.setdefault("color", paint.get("color"))
