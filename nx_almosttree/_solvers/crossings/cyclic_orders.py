"""The cyclic orders that a subproblem may fix, and the frames that turn them into rows.

On one page that is the order of some vertices round the circle. In the plane it is the *rotation*
of a vertex: the order of its edges round it. Each is fixed one item at a time, and only up to
mirroring. So three items fix nothing, the fourth has three places, the fifth has four, and so on.
"""

from __future__ import annotations

from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from nx_almosttree._core.graph import Ints
from nx_almosttree._core.problem import Kernel
from nx_almosttree._solvers.crossings.frames import Frame, Framed, wheel
from nx_almosttree._solvers.crossings.relaxation import Relaxation
from nx_almosttree._solvers.crossings.rows import Fixings

CIRCLE = -1
# A vertex with fewer edges has just one rotation. With more, its first decisions gain too little.
_DEGREES_TO_BRANCH_ON = 4, 5


class CyclicOrder(NamedTuple):
    centre: int  # a vertex, or `CIRCLE`
    items: tuple[int, ...]  # some of its edges, or some vertices


Orders = tuple[CyclicOrder, ...]  # all but the last are complete


def can_branch_on_orders(graph: Kernel) -> bool:
    return bool(_centres(graph))


def refinements(orders: Orders, lp: Relaxation) -> list[Orders]:
    """Every way to put in one more item, the one that the LP crosses most, if any is left."""
    graph = lp.model.graph
    edges = np.concatenate(np.divmod(lp.columns, len(graph.tails)))
    of_edge = np.bincount(
        edges, np.tile(lp.model.costs(lp.columns) * lp.values, 2), len(graph.tails)
    )
    of_vertex = np.bincount(_ends(graph).ravel(), np.tile(of_edge, 2), graph.size)

    def ranked(centre: int) -> list[int]:
        cost = of_vertex if centre == CIRCLE else of_edge
        return sorted(_items(graph, centre), key=cost.__getitem__, reverse=True)

    if not orders or _is_complete(graph, orders[-1]):
        centres = sorted(set(_centres(graph)).difference(order.centre for order in orders))
        if not centres:
            return []
        centre = max(centres, key=of_vertex.__getitem__)
        orders += (CyclicOrder(centre, tuple(ranked(centre)[:3])),)
    centre, items = orders[-1]
    new = next(item for item in ranked(centre) if item not in items)
    return [
        (*orders[:-1], CyclicOrder(centre, (*items[:gap], new, *items[gap:])))
        for gap in range(len(items))
    ]


def frames_for(graph: Kernel, orders: Orders) -> dict[int, Framed]:
    """One for all the orders. An incomplete order hides some obstructions, so one goes without it.

    A frame's number is the count of its items. So a row's obstruction is only ever read in the
    frame that it was found in, whichever ancestor found it.
    """
    choices = [orders] if _is_complete(graph, orders[-1]) else [orders[:-1], orders]
    return {sum(len(order.items) for order in some): _framed(graph, some) for some in choices}


def fixings_for(graph: Kernel, orders: Orders) -> Fixings:
    """A wheel parts the edges at its centre. In a good drawing they still do not cross."""
    around = (_items(graph, centre) for centre, _ in orders if centre != CIRCLE)
    pairs = (pair for edges in around for pair in combinations(edges, 2))
    return Fixings(apart=frozenset(e * len(graph.tails) + f for e, f in pairs))


def _framed(graph: Kernel, orders: Orders) -> Framed:
    """Give each order a wheel that nothing crosses. The graph's edges keep their numbers.

    The circle's lies outside it. That of a vertex is tiny, and its edges are cut off at the rim.
    Those that are not yet in the order end loose, just outside the rim.
    """
    ends, size, frame = _ends(graph), graph.size, []
    for centre, items in orders:
        if centre == CIRCLE:
            frame, size = wheel(size, items), size + 1
            continue
        frame += wheel(centre, range(size, size + len(items)))
        for e in (*items, *(e for e in _items(graph, centre) if e not in items)):
            ends[ends[:, e] == centre, e], size = size, size + 1
    tails, heads = np.sort(ends, axis=0)
    return replace(graph, size=size, tails=tails, heads=heads), Frame.of(size, frame)


def _centres(graph: Kernel) -> list[int]:
    if graph.pages == 1:
        return [CIRCLE] if graph.constraints is None and graph.size > 3 else []
    degrees = np.bincount(_ends(graph).ravel())
    return np.flatnonzero(np.isin(degrees, _DEGREES_TO_BRANCH_ON)).tolist()


def _items(graph: Kernel, centre: int) -> list[int]:
    if centre == CIRCLE:
        return list(range(graph.size))
    return np.flatnonzero((graph.tails == centre) | (graph.heads == centre)).tolist()


def _is_complete(graph: Kernel, order: CyclicOrder) -> bool:
    return len(order.items) == len(_items(graph, order.centre))


def _ends(graph: Kernel) -> Ints:
    return np.array([graph.tails, graph.heads])
