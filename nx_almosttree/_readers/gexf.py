"""GEXF, Gephi's format.

networkx's reader refuses graphs with both directed and undirected edges and some versions of the
format, doubles mutual edges, and merges parallel edges that share an id.
"""

import networkx as nx

from .builder import Attributes, Builder
from .source import Source
from .xml_tree import Tag, only_graph, parse, typed


def read(source: Source) -> nx.Graph:
    graph = only_graph(parse(source.text, "gexf"))
    default_type = graph.get("defaultedgetype", "undirected")
    builder = Builder(default_type == "directed")
    if name := graph.get("name"):
        builder.graph["name"] = name
    columns = _columns(graph, "node")
    for node in graph.descendants("node"):
        builder.add_node(node.required("id"), _attributes(node, columns), node.line)
    columns = _columns(graph, "edge")
    for edge in graph.descendants("edge"):
        tail, head = edge.required("source"), edge.required("target")
        directed = edge.get("type", default_type) == "directed"
        builder.add_edge(tail, head, _attributes(edge, columns), directed, edge.line)
    return builder.build()


def _columns(graph: Tag, domain: str) -> dict[str, Tag]:
    return {
        column.required("id"): column
        for group in graph.descendants("attributes")
        if group.get("class") == domain
        for column in group.descendants("attribute")
    }


def _attributes(owner: Tag, columns: dict[str, Tag]) -> Attributes:
    values = {key: column.findtext("default") for key, column in columns.items()}
    for value in owner.findall("attvalues/attvalue"):
        values[value.get("for", value.get("id", ""))] = value.get("value")
    attributes: Attributes = {}
    for key, text in values.items():
        if text is not None:
            column = columns[key].attrib if key in columns else {}
            attributes[column.get("title", key)] = typed(text, column.get("type"))
    if label := owner.get("label"):
        attributes["label"] = label
    if weight := owner.get("weight"):
        attributes["weight"] = typed(weight, "double")
    return attributes
