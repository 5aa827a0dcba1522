"""Node-link JSON, as networkx and D3 write it.

`nx.node_link_graph` merges repeated links, and makes new nodes of the positions by which D3
links refer to its nodes.
"""

import json
import math
import re
from collections.abc import Hashable
from typing import Any

import networkx as nx

from . import errors
from .builder import Attributes, Builder
from .errors import BadFile, check_depth, quote
from .source import Source


def read(source: Source) -> nx.Graph:
    document = _parse(source.text)
    keys = [key for key in ("edges", "links") if isinstance(document, dict) and key in document]
    if len(keys) != 1 or "nodes" not in document:
        raise BadFile('is not node-link JSON: an object with "nodes" and either "edges" or "links"')
    nodes, links = _objects(document, "nodes"), _objects(document, keys[0])
    directed = document.get("directed") or False
    if directed not in (True, False):
        raise BadFile(f'"directed" must be true or false, not {quote(directed)}')
    builder = Builder(bool(directed))
    if isinstance(document.get("graph"), dict):
        builder.graph = document["graph"]
    ends = [(_take(link, "source", "link"), _take(link, "target", "link")) for link in links]
    by_position = all(type(end) is int for pair in ends for end in pair)

    if any("id" in node for node in nodes):
        names = [_take(node, "id", "node") for node in nodes]
        # With numbers for ids, a link's number could be either, so it has to be an id.
        by_position &= not any(re.fullmatch(r"-?[\d.]+", str(name)) for name in names)
    elif by_position:
        names = list(range(len(nodes)))
    else:
        names = [_take(node, "name", 'node with no "id"') for node in nodes]
    for name, attributes in zip(names, nodes, strict=True):
        if "label" not in attributes and isinstance(attributes.get("name"), str):
            attributes["label"] = attributes["name"]
        builder.add_node(name, attributes)
    at_position: dict[Hashable, Hashable] = dict(enumerate(names)) if by_position else {}
    for (tail, head), attributes in zip(ends, links, strict=True):
        if document.get("multigraph"):
            attributes.pop("key", None)
        builder.add_edge(at_position.get(tail, tail), at_position.get(head, head), attributes)
    return builder.build()


def _parse(text: str) -> Any:
    limit = errors.MAX_NODES + errors.MAX_EDGES
    if text.count("{") + text.count("[") > limit:
        raise BadFile(f"has more objects and lists than the limit of {limit:,}")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        is_cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "is cut off" if is_cut else f"is not valid JSON: {error.msg.removesuffix(' at')}"
        raise BadFile(cause, error.lineno) from None
    except RecursionError:
        raise BadFile("is nested too deeply") from None
    except BadFile:
        raise
    except ValueError:
        raise BadFile("has a number with thousands of digits") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> Attributes:
    members: Attributes = {}
    for key, value in pairs:
        if key in members:
            raise BadFile(f"has the key {quote(key)} twice in one object")
        members[key] = value
    return members


def _objects(document: Attributes, key: str) -> list[Attributes]:
    items = document[key]
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise BadFile(f'is not node-link JSON: "{key}" must be a list of objects')
    return items


def _take(item: Attributes, key: str, kind: str) -> Hashable:
    if item.get(key) is None:
        raise BadFile(f'a {kind} has no "{key}": {quote(list(item))}')
    return _as_node(item.pop(key))


def _as_node(value: Any, depth: int = 0) -> Hashable:
    check_depth(depth)
    if isinstance(value, list):
        return tuple(_as_node(part, depth + 1) for part in value)
    if isinstance(value, dict):
        # D3's simulation replaces each end of a link by the node's whole object.
        if depth or value.get("id") is None:
            raise BadFile("has an object where a node's id should be")
        return _as_node(value["id"], depth + 1)
    if isinstance(value, float) and not math.isfinite(value):
        raise BadFile(f"has {value} for a node's id")
    return value
