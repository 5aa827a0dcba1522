"""Merge vertices of a kernel into one: neighbours for the search, and twin leaves for free."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from nx_almosttree._core.constraints import UNLISTED, places
from nx_almosttree._core.graph import Ints
from nx_almosttree._core.problem import Kernel, KernelDrawing
from nx_almosttree._core.reduction.blocks import merge_parallel_edges


class Contracted:
    """``kernel`` has one vertex for those with the same leader, which is the lowest of them.

    They must have the same innermost group, and be unlisted. The numbering then still obeys.
    """

    def __init__(self, fine: Kernel, leaders: Ints) -> None:
        self.kernel = fine
        self.kept, vertex_of = np.unique(leaders, return_inverse=True)
        self.vertex_of = vertex_of.astype(np.int32)
        if len(self.kept) == fine.size:
            self.edge_of = np.arange(len(fine.tails))
            return
        ends = self.vertex_of[fine.tails], self.vertex_of[fine.heads]
        tails, heads, weights, self.edge_of = merge_parallel_edges(
            len(self.kept), *ends, fine.weights
        )
        self.kernel = replace(
            fine,
            size=len(self.kept),
            tails=np.minimum(tails, heads),
            heads=np.maximum(tails, heads),
            weights=weights,
            constraints=fine.constraints and fine.constraints.among(self.kept),
        )

    def restrict(self, drawing: KernelDrawing) -> tuple[Ints, Ints]:
        """The order of the leaders, and for each merged edge the page of one of its parts."""
        pages = np.zeros(len(self.kernel.tails) + 1, np.int32)  # the last is for edges that vanish
        pages[self.edge_of] = drawing.pages
        return np.argsort(places(drawing.order)[self.kept]).astype(np.int32), pages[:-1]

    def expand(self, drawing: KernelDrawing) -> tuple[Ints, Ints]:
        """The order and pages in which the merged vertices stand side by side."""
        order = np.argsort(places(drawing.order)[self.vertex_of], kind="stable")
        return order.astype(np.int32), np.append(drawing.pages, np.int32(0))[self.edge_of]


def without_twin_leaves(kernel: Kernel) -> Contracted:
    """Merge the leaves that hang from one vertex and lie in one group. That loses nothing.

    Their edges share an end, and so never cross each other. In any drawing, move them all beside
    the one whose edge pays least for its weight, and to its page. That breaks no group and costs no
    more, in crossings or in crossed edges. Only under constraints has a kernel any leaves.
    """
    leaders = np.arange(kernel.size, dtype=np.int32)
    if (constraints := kernel.constraints) is not None:
        ends = np.append(kernel.tails, kernel.heads)
        is_leaf = (np.bincount(ends, None, kernel.size) == 1) & (constraints.rank == UNLISTED)
        neighbour = np.zeros(kernel.size, np.int64)
        neighbour[ends] = np.append(kernel.heads, kernel.tails)
        leaves = leaders[is_leaf]
        kinds = neighbour[leaves] * len(constraints.parent) + constraints.group_of[leaves]
        _, first, kind = np.unique(kinds, return_index=True, return_inverse=True)
        leaders[leaves] = leaves[first[kind]]
    return Contracted(kernel, leaders)
