"""The hook through which ``nx_almosttree`` takes igraph graphs.

Every user of ``nx_almosttree`` loads this module, so it must not import igraph.
"""

from __future__ import annotations

import sys

import numpy as np

from nx_almosttree.plugins import IndexedGraph, hookimpl


@hookimpl
def almosttree_index_graph(graph: object) -> IndexedGraph | None:
    # Whoever holds an igraph graph has imported igraph.
    igraph = sys.modules.get("igraph")
    if igraph is None or not isinstance(graph, igraph.Graph):
        return None
    ends = np.array(graph.get_edgelist(), dtype=np.int32).reshape(-1, 2)
    return IndexedGraph(
        nodes=range(graph.vcount()),
        tails=ends[:, 0],
        heads=ends[:, 1],
        edge_names=range(graph.ecount()),
        directed=graph.is_directed(),
    )
