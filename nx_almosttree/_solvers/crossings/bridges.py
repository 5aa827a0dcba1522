"""The crossings on one page that a given order forces outright.

A *bridge* is a short path between two listed vertices, through unlisted ones. Two bridges with no
vertex in common cross an odd number of times if their ends alternate in the order. Each such pair
gives a row, which the LP would be slow to find by itself.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, combinations, islice, pairwise, product

import numpy as np

from nx_almosttree._core.constraints import UNLISTED
from nx_almosttree._core.problem import Kernel, weighted_neighbours
from nx_almosttree._solvers.crossings.rows import NO_ROWS, Rows

_LABEL = -2
_MOST_BRIDGES = 6_000
_MOST_ROWS = 20_000


def bridge_rows(graph: Kernel) -> Rows:
    if graph.constraints is None or not len(graph.constraints.sequence) or graph.pages != 1:
        return NO_ROWS
    rows = islice(_columns(graph, graph.constraints.rank.tolist()), _MOST_ROWS)
    return Rows.from_outside(((columns, 1, _LABEL) for columns in rows), are_odd=True)


def _columns(graph: Kernel, rank: list[int]) -> Iterator[list[int]]:
    number = {frozenset(edge): e for e, edge in enumerate(graph.edges)}
    bridges = list(islice(_bridges(graph, rank), _MOST_BRIDGES))
    edges = [[number[frozenset(edge)] for edge in pairwise(path)] for path in bridges]
    spans = [sorted((rank[path[0]], rank[path[-1]])) for path in bridges]
    low, high = np.array(spans, np.int32).reshape(-1, 2).T.copy()
    # Bridges whose ends alternate can meet only at the vertices next to those.
    inner = np.array([(path[1], path[-2]) for path in bridges], np.int32).reshape(-1, 2).T
    for one in range(len(bridges)):
        others = np.flatnonzero((low[one] < low) & (low < high[one]) & (high[one] < high))
        meet = (inner[:, one, None, None] == inner[:, others]).any(axis=(0, 1))
        for other in others[~meet]:
            pairs = product(edges[one], edges[other])
            yield [min(pair) * len(number) + max(pair) for pair in pairs]


def _bridges(graph: Kernel, rank: list[int]) -> Iterator[tuple[int, ...]]:
    """Those of one, two and three edges, as their vertices."""
    listed = [[u for u in near if rank[u] != UNLISTED] for near in weighted_neighbours(graph)]
    unlisted = [v for v in range(graph.size) if rank[v] == UNLISTED]
    return chain(
        (edge for edge in graph.edges if UNLISTED not in (rank[edge[0]], rank[edge[1]])),
        ((a, v, b) for v in unlisted for a, b in combinations(listed[v], 2)),
        (
            (a, u, v, b)
            for u, v in graph.edges
            if rank[u] == rank[v] == UNLISTED
            for a, b in product(listed[u], listed[v])
        ),
    )
