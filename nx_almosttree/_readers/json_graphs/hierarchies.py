"""D3's two forms of a tree: objects nested under "children", and objects that name a parent."""

from typing import Any

from ..builder import Attributes, Builder, tree_builder
from ..messages import Advice, BadFile, quote, use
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
    nodes = [{"id": item.get("id", item.get("name"))} | item for item in items]
    ids = {str(node["id"]) for node in nodes}
    parents = [item.get(key) for item in items]
    parents = [p if str(p) in ids else _as_whole(p) for p in parents]
    unlisted = {str(parent) for parent in parents if parent not in (None, "")} - ids
    none = set(filter(_means_none, unlisted)) if source.options.infers_missing else set()
    if inferred := sorted(none.difference(source.options.missing)):
        source.note("some parents stand for no node", Advice("read with", {"missing": inferred}))
    links = [
        {"source": as_node(parent), "target": node["id"]}
        for parent, node in zip(parents, nodes, strict=True)
        if parent not in (None, "") and str(parent) not in none
    ]
    for absent in dict.fromkeys(n for link in links if str(n := link["source"]) not in ids):
        nodes.append({"id": str(absent)})
        advice = use("it stands for none", missing=str(absent)[:40])
        source.note(f"took the parent {quote(absent)}, which it does not list, for a node", advice)
    return from_nodes_and_links(nodes, links, directed=True)


def _means_none(parent: str) -> bool:
    return spells_missing(parent) or parent in ("0", "-1")


def _as_whole(value: Any) -> Any:
    """pandas writes 7 as 7.0 throughout a column that has a gap."""
    return int(value) if isinstance(value, float) and value.is_integer() else value
