"""Lists of nodes and links, as networkx, D3, Cytoscape, vis.js and graphology write them.

`nx.node_link_graph` merges repeated links, and makes new nodes of the positions by which D3
links refer to its nodes.
"""

import math
import re
from collections.abc import Hashable
from typing import Any

from ..builder import Attributes, Builder
from ..clusters import keep_nested_nodes
from ..limits import check_depth
from ..messages import BadFile, quote

_END_KEYS = [("source", "target"), ("from", "to"), ("Source", "Target"), ("src", "dst")]


def from_nodes_and_links(
    nodes: list[Any] | None, links: list[Any], directed: bool, document: Attributes | None = None
) -> Builder:
    """With no list of nodes, the links name them."""
    builder = Builder(directed)
    links = [_flat_link(link) for link in links]
    ends = [_take_ends(link) for link in links]
    meant: dict[Hashable, Hashable] = {}
    parent_of: dict[Hashable, Hashable] = {}
    if nodes is None:
        builder.mention(*(end for pair in ends for end in pair))
    else:
        is_cytoscape = all(
            isinstance(node, dict) and "id" not in node and "data" in node for node in nodes
        )
        meant = _add_nodes(builder, [_flat_node(node) for node in nodes], ends)
        for node, attributes in builder.nodes.items() if is_cytoscape else []:
            if isinstance(attributes.get("parent"), str) and attributes["parent"] in builder.nodes:
                parent_of[node] = attributes["parent"]
    for (tail, head), attributes in zip(ends, links, strict=True):
        if document and document.get("multigraph"):
            attributes.pop("key", None)
        has_direction = None
        if attributes.get("undirected") is True:  # graphology
            has_direction = False
        elif attributes.get("arrows") == "to":  # vis.js
            has_direction = True
        builder.add_edge(meant.get(tail, tail), meant.get(head, head), attributes, has_direction)
    keep_nested_nodes(builder, parent_of)
    return builder


def _add_nodes(
    builder: Builder, nodes: list[Attributes], ends: list[tuple[Hashable, Hashable]]
) -> dict[Hashable, Hashable]:
    """Returns the node that is meant by each end that is not a node itself."""
    by_position = all(type(end) is int for pair in ends for end in pair)
    if any("id" in node for node in nodes):
        names = [_take(node, "id", "node") for node in nodes]
        # With numbers for ids, a link's number could be either, so it has to be an id.
        by_position &= not any(re.fullmatch(r"-?[\d.]+", str(name)) for name in names)
    elif by_position:
        names = list(range(len(nodes)))
    else:
        key = "key" if all("key" in node for node in nodes) else "name"
        if key == "key" and all("name" in node for node in nodes):
            key = "key" if ends[0][0] in [node["key"] for node in nodes] else "name"
        names = [_take(node, key, 'node with no "id"') for node in nodes]
    for name, attributes in zip(names, nodes, strict=True):
        if "label" not in attributes and isinstance(attributes.get("name"), str):
            attributes["label"] = attributes["name"]
        builder.add_node(name, attributes)
    if by_position:
        return dict(enumerate(names))
    # JavaScript takes 7 and "7" for the same id.
    by_text = {str(name): name for name in names}
    strays = {end for pair in ends for end in pair} - builder.nodes.keys()
    return {end: by_text[str(end)] for end in strays if str(end) in by_text}


def _flat_node(node: Any) -> Attributes:
    if not isinstance(node, dict):
        return {"id": node}
    if "id" not in node and isinstance(node.get("data"), dict) and "id" in node["data"]:
        return dict(node["data"])
    if "key" in node and node.keys() <= {"key", "attributes"}:
        return _unfolded(node) | {"id": node["key"]}
    return node


def _unfolded(item: Attributes) -> Attributes:
    inner = item.get("attributes")
    return dict(inner) if isinstance(inner, dict) else {}


def _flat_link(link: Any) -> Attributes:
    if isinstance(link, list) and len(link) in (2, 3):
        extra = link[2] if link[2:] else {}
        if not isinstance(extra, dict):
            extra = {"label" if isinstance(extra, str) else "weight": extra}
        return extra | {"source": link[0], "target": link[1]}
    if not isinstance(link, dict):
        cause = f"a link must be an object or a pair, not {quote(link)}"
        raise BadFile(f"is not node-link JSON: {cause}")
    if "source" not in link and isinstance(link.get("data"), dict) and "source" in link["data"]:
        return dict(link["data"])
    if isinstance(link.get("attributes"), dict):
        return _unfolded(link) | {key: link[key] for key in link if key != "attributes"}
    return link


def end_keys(link: Attributes) -> tuple[str, str] | None:
    return next(((tail, head) for tail, head in _END_KEYS if tail in link and head in link), None)


def _take_ends(link: Attributes) -> tuple[Hashable, Hashable]:
    tail, head = end_keys(link) or _END_KEYS[0]
    return _take(link, tail, "link"), _take(link, head, "link")


def _take(item: Attributes, key: str, kind: str) -> Hashable:
    if item.get(key) is None:
        raise BadFile(f'a {kind} has no "{key}": {quote(list(item))}')
    return as_node(item.pop(key))


def as_node(value: Any, depth: int = 0) -> Hashable:
    check_depth(depth)
    if isinstance(value, list):
        return tuple(as_node(part, depth + 1) for part in value)
    if isinstance(value, dict):
        # D3's simulation replaces each end of a link by the node's whole object.
        if depth or value.get("id") is None:
            raise BadFile("has an object where a node's id should be")
        return as_node(value["id"], depth + 1)
    if value is None or (isinstance(value, float) and not math.isfinite(value)):
        raise BadFile(f"has {value} for a node's id")
    return value
