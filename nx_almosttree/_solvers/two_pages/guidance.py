"""From the edges that cross in the plane to a book drawing that crosses no others."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import MOST_TOTAL_WEIGHT, Kernel, KernelDrawing, recount
from nx_almosttree._core.reduction.blocks import find_components
from nx_almosttree._solvers.plane.smoothing import smooth_with_vertices
from nx_almosttree._solvers.search import runs

_PENALTY = 4
_MOST_INNER_EDGES = 1


def guided_layout(
    kernel: Kernel, crossed: list[int], work: int, seed: int, clock: Clock
) -> KernelDrawing:
    """Anneal with all edges made heavier, but those that the crossed smoothed ones stand for."""
    graph, vertices = smooth_with_vertices(kernel)
    assert graph is not None
    is_cheap = _behind(kernel, vertices, [graph.edges[e] for e in crossed])
    weights = kernel.weights * np.where(is_cheap, 1, _PENALTY).astype(np.int64)
    divisor = 1 + 2 * int(weights.sum()) // MOST_TOTAL_WEIGHT  # so that they fit, rounded up
    guide = replace(kernel, weights=(-(-weights // divisor)).astype(np.int32))
    target = int(graph.weights[crossed].sum()) // divisor
    layout = runs.anneal(guide, seed % (_MOST_INNER_EDGES + 1), target, work, seed, clock)
    return recount(kernel, layout.order, layout.pages)


def _behind(kernel: Kernel, vertices: list[int], edges: list[tuple[int, int]]) -> NDArray[np.bool_]:
    """What was smoothed away falls into pieces, each of which hangs between two of the vertices."""
    number = {v: i for i, v in enumerate(vertices)}
    is_inner = ~np.isin((kernel.tails, kernel.heads), vertices).any(axis=0)
    piece = find_components(kernel.size, kernel.tails[is_inner], kernel.heads[is_inner]).tolist()
    ends: dict[int, set[int]] = {piece[v]: set() for v in range(kernel.size)}
    for edge in kernel.edges:
        for u, v in (edge, edge[::-1]):
            if u in number:
                ends[piece[u]].add(number[u])
                if v not in number:
                    ends[piece[v]].add(number[u])
    wanted = set(map(frozenset, edges))
    return np.array([ends[piece[u]] | ends[piece[v]] in wanted for u, v in kernel.edges])
