"""Cut a set of edges into *patches*: dense, biconnected, and small enough for the hitting set."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterator

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_almosttree._core.graph import Ints
from nx_almosttree._core.problem import Kernel
from nx_almosttree._core.reduction.blocks import find_components, merge_parallel_edges

_EDGES_OF_A_THETA = 6

_Neighbours = dict[int, set[int]]


def cut(graph: Kernel, edges: Ints, size: int) -> Iterator[Ints]:
    """Grow subgraphs from vertices of high degree, and take their blocks. A theta lies in one."""
    left: dict[int, dict[int, int]] = defaultdict(dict)
    for e, u, v in np.column_stack((edges, graph.tails[edges], graph.heads[edges])).tolist():
        left[u][v] = left[v][u] = e
    degree = np.bincount(np.append(graph.tails, graph.heads)).astype(np.int32)
    was_tried: set[int] = set()
    for origin in sorted(left, key=lambda v: -len(left[v])):
        if origin not in was_tried:
            inside = _grown(left, degree, origin, size)
            was_tried.update(inside)
            for block in nx.biconnected_component_edges(nx.Graph(inside)):
                if len(block) >= _EDGES_OF_A_THETA:
                    yield np.array([left[u][v] for u, v in block], np.int32)
                    for u, v in block:
                        del left[u][v], left[v][u]


def _grown(left: dict[int, dict[int, int]], degree: Ints, origin: int, size: int) -> _Neighbours:
    """Take the vertex with the most edges into the patch, and of those one that has waited long.

    ``size`` limits the edges, counting one more for each vertex that has others.
    """
    inside: _Neighbours = {}
    links: dict[int, int] = defaultdict(int)
    waiting = [(0.0, origin)]
    used = 0
    while waiting:
        _, v = heapq.heappop(waiting)
        if v in inside:
            continue
        neighbours = {w for w in left[v] if w in inside}
        used += len(neighbours) + int(len(neighbours) < degree[v])
        used -= sum(int(len(inside[w]) + 1 == degree[w]) for w in neighbours)
        if used > size:
            break
        inside[v] = neighbours
        for w in left[v]:
            if w in inside:
                inside[w].add(v)
            else:
                links[w] += 1
                priority = len(inside) / size - links[w]
                heapq.heappush(waiting, (priority, w))
    return inside


def ends_of(graph: Kernel, edges: Ints) -> NDArray[np.bool_]:
    is_end = np.zeros(graph.size, bool)
    is_end[graph.tails[edges]] = is_end[graph.heads[edges]] = True
    return is_end


def surrounded(graph: Kernel, patch: Ints) -> Kernel:
    """The patch, with each outside component as one vertex, and all other edges of weight 0."""
    is_inside = ends_of(graph, patch)
    is_near = is_inside[graph.tails] | is_inside[graph.heads]
    component = find_components(graph.size, graph.tails[~is_near], graph.heads[~is_near])
    weights = np.zeros_like(graph.weights)
    weights[patch] = graph.weights[patch]
    count = int(component.max()) + 1
    tails, heads, weights, _ = merge_parallel_edges(
        count, component[graph.tails[is_near]], component[graph.heads[is_near]], weights[is_near]
    )
    return Kernel(count, tails, heads, weights, graph.pages, graph.minimize)
