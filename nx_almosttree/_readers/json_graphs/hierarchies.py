"""D3's two forms of a tree: objects nested under "children", and objects that name a parent."""

from typing import Any

from ..builder import Attributes, Builder, tree_builder
from ..messages import BadFile, quote, use
from ..source import Source
from ..tables.cell_values import spells_missing
from .node_link import as_node, from_nodes_and_links


def from_children(roots: list[Any]) -> Builder:
    nodes: list[tuple[str, Attributes]] = []
    edges: dict[int, tuple[int, Attributes]] = {}
    stack = [(root, -1) for root in reversed(roots)]
    while stack:
        item, parent = stack.pop()
        data = dict(item) if isinstance(item, dict) else {"name": item}
        children = data.pop("children", None) or []
        if not isinstance(children, list):
            raise BadFile(f'"children" must be a list, not {quote(children)}')
        names = [str(data[key]) for key in ("id", "name", "label") if data.get(key) is not None]
        if parent >= 0:
            edges[len(nodes)] = parent, {}
        stack += [(child, len(nodes)) for child in reversed(children)]
        nodes.append(("".join(names[:1]), data | {"label": names[-1]} if names[1:] else data))
    return tree_builder(nodes, edges)


def from_parents(items: list[Attributes], key: str, source: Source) -> Builder:
    parents = [item.get(key) for item in items]
    nodes = [{"id": item.get("id", item.get("name"))} | item for item in items]
    ids = {str(node["id"]) for node in nodes}
    links = [
        {"source": as_node(parent), "target": node["id"]}
        for parent, node in zip(parents, nodes, strict=True)
        if str(parent) in ids or not spells_missing(str(parent))
    ]
    for absent in dict.fromkeys(n for link in links if str(n := link["source"]) not in ids):
        nodes.append({"id": str(absent)})
        advice = use("it stands for none", missing=str(absent)[:40])
        source.note(f"took the parent {quote(absent)}, which it does not list, for a node", advice)
    return from_nodes_and_links(nodes, links, directed=True)
