"""The hooks through which ``nx_almosttree`` takes igraph graphs.

Every user of ``nx_almosttree`` loads this module, so it must not import igraph.
"""

from __future__ import annotations

import sys
from typing import Any

import numpy as np

from nx_almosttree.plugins import IndexedGraph, hookimpl

from ._igraph import WithLooks, graph_attributes


@hookimpl
def almosttree_index_graph(graph: object) -> IndexedGraph | None:
    if (g := _as_igraph(graph)) is None:
        return None
    ends = np.array(g.get_edgelist(), dtype=np.int32).reshape(-1, 2)
    return IndexedGraph(
        nodes=range(g.vcount()),
        tails=ends[:, 0],
        heads=ends[:, 1],
        edge_names=range(g.ecount()),
        directed=g.is_directed(),
    )


@hookimpl
def almosttree_node_attributes(graph: object) -> dict[str, list[object]] | None:
    return None if (g := _as_igraph(graph)) is None else _columns(g.vs)


@hookimpl
def almosttree_edge_attributes(graph: object) -> dict[str, list[object]] | None:
    return None if (g := _as_igraph(graph)) is None else _columns(g.es)


@hookimpl
def almosttree_graph_attributes(graph: object) -> dict[str, object] | None:
    return None if (g := _as_igraph(graph)) is None else graph_attributes(g)


def _as_igraph(graph: object) -> Any:
    """Return the igraph graph, or None for any other kind."""
    if isinstance(graph, WithLooks):
        return graph.graph
    igraph = sys.modules.get("igraph")  # whoever holds an igraph graph has imported it
    return graph if igraph is not None and isinstance(graph, igraph.Graph) else None


def _columns(sequence: Any) -> dict[str, list[object]]:
    return {name: sequence[name] for name in sequence.attributes()}
