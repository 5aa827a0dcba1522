"""GEXF, Gephi's format.

networkx's reader refuses graphs with both directed and undirected edges and some versions of the
format, doubles mutual edges, and merges parallel edges that share an id.
"""

from collections.abc import Hashable

import networkx as nx

from .builder import Attributes, Builder
from .clusters import keep_nested_nodes
from .source import Source
from .xml_tree import Tag, defaults_to_copy, hex_color, only_graph, parse, typed


def read(source: Source) -> nx.Graph:
    graph = only_graph(parse(source.text, "gexf"))
    default_type = graph.get("defaultedgetype", "undirected")
    builder = Builder(default_type == "directed")
    if name := graph.get("name"):
        builder.graph["name"] = name
    parent_of: dict[Hashable, Hashable] = {}
    for node, attributes in _members(graph, "node", source):
        builder.add_node(node.required("id"), attributes, node.line)
        if parent := node.get("pid"):
            parent_of[node.required("id")] = parent
        for child in node.findall("nodes/node"):
            parent_of[child.get("id")] = node.get("id")
    for edge, attributes in _members(graph, "edge", source):
        tail, head = edge.required("source"), edge.required("target")
        directed = edge.get("type", default_type) == "directed"
        builder.add_edge(tail, head, attributes, directed, edge.line)
    keep_nested_nodes(builder, {n: p for n, p in parent_of.items() if p in builder.nodes})
    return builder.build()


def _members(graph: Tag, domain: str, source: Source) -> list[tuple[Tag, Attributes]]:
    columns = {
        column.required("id"): column
        for group in graph.descendants("attributes")
        if group.get("class") == domain
        for column in group.descendants("attribute")
    }
    defaults = {
        column.get("title", key): typed(default, column.get("type"))
        for key, column in columns.items()
        if (default := column.findtext("default")) is not None
    }
    members = graph.descendants(domain)
    defaults = defaults_to_copy(defaults, len(members), domain, source)
    return [(member, defaults | _attributes(member, columns)) for member in members]


def _attributes(owner: Tag, columns: dict[str, Tag]) -> Attributes:
    attributes = _look(owner)
    for value in owner.findall("attvalues/attvalue"):
        key, text = value.get("for", value.get("id", "")), value.get("value")
        if text is not None:
            column = columns[key].attrib if key in columns else {}
            attributes[column.get("title", key)] = typed(text, column.get("type"))
    if label := owner.get("label"):
        attributes["label"] = label
    if weight := owner.get("weight"):
        attributes["weight"] = typed(weight, "double")
    return attributes


def _look(owner: Tag) -> Attributes:
    look: Attributes = {}
    if (color := owner.find("color")) is not None:
        channels = [typed(color.get(channel, ""), "int") for channel in "rgb"]
        if value := hex_color(channels) or color.get("hex"):
            look["color"] = value
    for name in "size", "thickness":
        if (tag := owner.find(name)) is not None and (value := tag.get("value")):
            look[name] = typed(value, "double")
    return look
