"""From a graph to the kernels that a solver sees, and from their drawings back."""

from __future__ import annotations

from weakref import WeakKeyDictionary

import numpy as np

from nx_almosttree._core.constraints import Constraints
from nx_almosttree._core.graph import IndexedGraph, Ints
from nx_almosttree._core.problem import Kernel, KernelDrawing, Minimize, cheapest_crossing
from nx_almosttree._core.reduction.constrained import AnyReduction, ConstrainedReduction, Core
from nx_almosttree._core.reduction.kernels import LONGEST_PATH, Reduction, inner_edges_needed

# Every search and every prover starts by asking for these.
_SHORTEST_PATHS: WeakKeyDictionary[Kernel, Reduction] = WeakKeyDictionary()
_MOST_REMEMBERED = 32


def whole_graph(
    graph: IndexedGraph, pages: int, minimize: Minimize, weights: Ints | None = None
) -> Kernel:
    """The graph in the form of a kernel, with all its edges in their order.

    An edge of weight 0 becomes a loop. A loop crosses nothing, and every reduction drops it.
    """
    if weights is None:
        weights = np.ones_like(graph.tails)
    heads = np.where(weights > 0, graph.heads, graph.tails)
    return Kernel(len(graph.nodes), graph.tails, heads, weights, pages, minimize)


def reduce(whole: Kernel, constraints: Constraints | None) -> AnyReduction:
    if constraints is None:
        return Reduction(whole, whole.pages, whole.minimize)
    return ConstrainedReduction(whole, constraints)


class Shortened:
    """A kernel with at most so many inner edges in its paths. Its drawings lift at equal cost."""

    def __init__(self, kernel: Kernel, inner_edges: int) -> None:
        self.kernel = kernel
        self._reduction: Reduction | Core | None = None
        if kernel.constraints is None:
            known = None if inner_edges else _SHORTEST_PATHS.get(kernel)
            self._reduction = known or Reduction(kernel, kernel.pages, kernel.minimize, inner_edges)
            if len(_SHORTEST_PATHS) > _MOST_REMEMBERED:
                _SHORTEST_PATHS.clear()
            if not inner_edges:
                _SHORTEST_PATHS[kernel] = self._reduction
            [self.kernel] = self._reduction.kernels
        elif kernel.pages == 2:
            # With every branch pinned, nothing but paths can go.
            branches = np.bincount(np.append(kernel.tails, kernel.heads), None, kernel.size) != 2
            core = Core(kernel, kernel.constraints, inner_edges, branches)
            if core.kernel is not None and len(core.kernel.tails):
                self._reduction, self.kernel = core, core.kernel

    @classmethod
    def keeping(cls, kernel: Kernel, cost: int) -> Shortened:
        """Shorten so that a drawing within this cost is left, if there is one."""
        if kernel.pages == 1:
            return cls(kernel, 0)
        if kernel.constraints is not None and len(kernel.constraints.sequence):
            return cls(kernel, LONGEST_PATH)  # the argument moves stretches of the spine about
        # The argument goes by the number of crossings or crossed edges that the cost allows.
        if kernel.minimize == "crossings":
            count = cost // cheapest_crossing(kernel)
        else:
            lightest_sums = np.cumsum(np.sort(kernel.weights), dtype=np.int64)
            count = int(np.searchsorted(lightest_sums, cost, "right"))
        return cls(kernel, int(inner_edges_needed(count, kernel.minimize)))

    def lift(self, layout: KernelDrawing) -> KernelDrawing:
        if self._reduction is None:
            return layout
        if isinstance(self._reduction, Reduction):
            return KernelDrawing(layout.cost, *self._reduction.lift([layout]))
        return KernelDrawing(layout.cost, *self._reduction.lift(layout, []))
