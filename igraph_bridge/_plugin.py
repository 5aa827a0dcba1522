"""The hooks through which ``nx_almosttree`` takes igraph graphs.

Every user of ``nx_almosttree`` loads this module, so it must not import igraph.
"""

from __future__ import annotations

import sys
from typing import Any

import numpy as np

from nx_almosttree.plugins import IndexedGraph, hookimpl

from ._igraph import graph_attributes


def _is_igraph(graph: object) -> bool:
    # Whoever holds an igraph graph has imported igraph.
    igraph = sys.modules.get("igraph")
    return igraph is not None and isinstance(graph, igraph.Graph)


@hookimpl
def almosttree_index_graph(graph: Any) -> IndexedGraph | None:
    if not _is_igraph(graph):
        return None
    ends = np.array(graph.get_edgelist(), dtype=np.int32).reshape(-1, 2)
    return IndexedGraph(
        nodes=range(graph.vcount()),
        tails=ends[:, 0],
        heads=ends[:, 1],
        edge_names=range(graph.ecount()),
        directed=graph.is_directed(),
    )


@hookimpl
def almosttree_node_attributes(graph: Any) -> dict[str, list[object]] | None:
    return _columns(graph.vs) if _is_igraph(graph) else None


@hookimpl
def almosttree_edge_attributes(graph: Any) -> dict[str, list[object]] | None:
    return _columns(graph.es) if _is_igraph(graph) else None


@hookimpl
def almosttree_graph_attributes(graph: Any) -> dict[str, object] | None:
    return graph_attributes(graph) if _is_igraph(graph) else None


def _columns(sequence: Any) -> dict[str, list[object]]:
    return {name: sequence[name] for name in sequence.attributes()}
