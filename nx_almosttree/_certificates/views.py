"""Groups on two pages, where no frame fits: the views of closed groups have no constraints."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from nx_almosttree._certificates.routes import Copy, Route
from nx_almosttree._core.constraints import ROOT, Constraints, places
from nx_almosttree._core.graph import Ints
from nx_almosttree._core.problem import Kernel, KernelDrawing
from nx_almosttree._solvers.constrained.view_bound import hides_no_crossing, view_edges


class Views(NamedTuple):
    """All views side by side in one graph. Its vertex v is ``name[v]`` in view ``view[v]``."""

    closed: list[int]  # as the certificate numbers the groups
    graph: Kernel
    view: list[int]
    name: list[int]

    def renamed(self, copy: Copy) -> Copy:
        name = self.name.__getitem__
        return Copy(
            list(map(name, copy.nodes)),
            {
                link: [Route(list(map(name, nodes)), width) for nodes, width in own]
                for link, own in copy.routes.items()
            },
        )


def views_of(graph: Kernel, constraints: Constraints, order: Ints, pages: Ints) -> Views:
    """Close the groups that hide no crossing of this drawing, so that the bound can meet it."""
    place = places(order)
    # Numbered along the drawing, the graph obeys its constraints as a kernel does.
    own = Constraints(constraints.group_of[order], constraints.parent, constraints.rank[order])
    objective = graph.pages, graph.minimize
    line = Kernel(
        graph.size, place[graph.tails], place[graph.heads], graph.weights, *objective, own
    )
    is_closed = hides_no_crossing(
        line, own, KernelDrawing(0, np.arange(graph.size, dtype=np.int32), pages)
    )
    is_closed &= graph.minimize == "crossings"
    is_closed[ROOT] = True
    number = (np.cumsum(is_closed) - 1).tolist()
    parent, nodes = own.parent.tolist(), order.tolist()
    viewer = [ROOT] * len(parent)  # the innermost closed group round each group
    for group in range(1, len(parent)):
        viewer[group] = parent[group] if is_closed[parent[group]] else viewer[parent[group]]

    vertex: dict[tuple[int, int], int] = {}

    def vertex_of(group: int, end: int) -> int:
        # The checker names a point of a view by the neighbour in the tree that lies towards it.
        name = (
            nodes[end]
            if end >= 0
            else graph.size + number[viewer[group] if ~end == group else ~end]
        )
        return vertex.setdefault((number[group], name), len(vertex))

    rows = [
        (vertex_of(group, u), vertex_of(group, v), weight)
        for group, edges in view_edges(line, is_closed).items()
        for u, v, weight in edges
    ]
    tails, heads, weights = np.array(rows, np.int32).reshape(-1, 3).T
    return Views(
        np.flatnonzero(is_closed[1:]).tolist(),
        Kernel(len(vertex), tails, heads, weights, *objective),
        [view for view, _ in vertex],
        [name for _, name in vertex],
    )
