"""The options that keep only part of a graph, whatever its format."""

import math
from collections.abc import Collection
from typing import Any

import networkx as nx

from .messages import BadFile, count, listed, quote, use
from .source import Source


def selected(G: nx.Graph, source: Source, left_out: Collection[str]) -> nx.Graph:
    """It changes `G`. `left_out` has the names that the parser has dropped already."""
    options = source.options
    if options.drop or options.missing:
        _drop_nodes(G, source, left_out)
    if options.is_thinned:
        _drop_weak_edges(G, source)
    return _simplified(G) if options.simple else G


def _drop_nodes(G: nx.Graph, source: Source, left_out: Collection[str]) -> None:
    """A name means the node with that id, or else all nodes with that label."""
    drop, missing = set(source.options.drop), set(source.options.missing)
    ids = {str(node) for node in G}
    labels = {node: str(label) for node, label in G.nodes(data="label") if label}
    if unknown := sorted(drop.difference(ids, labels.values(), left_out)):
        source.note(f"has no node {listed(unknown)} to drop")
    by_label = drop - ids
    G.remove_nodes_from(
        [n for n in G if str(n) in drop or n in missing or labels.get(n) in by_label]
    )
    for data in (*G.nodes.values(), *G.edges.values()) if missing else ():
        for name in [name for name in data if name != "bipartite" and str(data[name]) in missing]:
            del data[name]


def _drop_weak_edges(G: nx.Graph, source: Source) -> None:
    options, edges = source.options, dict(G.edges.items())
    names = list(dict.fromkeys(name for data in edges.values() for name in data))
    weight = options.weight or min((n for n in names if str(n).lower() == "weight"), default=None)
    if edges and weight not in names:
        cause = f"no edge has the attribute {quote(weight or 'weight')} to choose the edges by"
        advice = [use(f"it is one of {listed(names)}", weight=...)] if names else []
        if options.weight or options.strongest is not None:
            raise BadFile(cause, None, *advice)
        return source.note(f"{cause}, so the threshold was not applied", *advice)
    size = {edge: _magnitude(data.get(weight, 1), edge) for edge, data in edges.items()}
    strong = [edge for edge in edges if size[edge] >= (options.threshold or 0)]
    strong.sort(key=size.__getitem__, reverse=True)
    kept = strong[: options.strongest]
    if kept and (tied := sum(size[edge] == size[kept[-1]] for edge in strong[len(kept) :])):
        source.note(f"left out {count(tied, 'edge')} as heavy as the lightest that was kept")
    G.remove_edges_from(edges.keys() - kept)


def _magnitude(weight: Any, edge: tuple[Any, ...]) -> float:
    try:
        if not math.isnan(magnitude := abs(float(weight))):
            return magnitude
    except (TypeError, ValueError, OverflowError):
        pass
    raise BadFile(f"the edge {listed(edge[:2])} has the weight {quote(weight)}, which is no number")


def _simplified(G: nx.Graph) -> nx.Graph:
    """Without loops, and with only the first of the edges between two nodes."""
    simple = nx.DiGraph() if G.is_directed() else nx.Graph()
    simple.graph.update(G.graph)
    simple.add_nodes_from(G.nodes(data=True))
    for tail, head, attributes in G.edges(data=True):
        if tail == head or simple.has_edge(tail, head):
            continue
        if simple.has_edge(head, tail):
            simple[head][tail].setdefault("dir", "both")
        else:
            simple.add_edges_from([(tail, head, attributes)])
    return simple
