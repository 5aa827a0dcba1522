"""Among equally good drawings: the caller's own order, or else the one that looks best."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from nx_almosttree._core.along_the_line import (
    count_odd_cycles,
    list_conflicts,
    shortest_cuts,
    spare_second_page,
)
from nx_almosttree._core.constraints import Constraints, places
from nx_almosttree._core.counting import count_crossings
from nx_almosttree._core.graph import IndexedGraph, Ints
from nx_almosttree._core.problem import Kernel, KernelDrawing, complete_pages
from nx_almosttree._core.reduction import reduce
from nx_almosttree._core.weights import Weights

# A short search for the pages of a kernel whose order is given. It may stop at the cost named.
FitPages = Callable[[Kernel, int], KernelDrawing]

# A few edges of a large graph nearly always show that its own order is no good.
_EDGES_OF_A_FIRST_LOOK = 2000
_MOST_CONFLICTS = 1_000_000
_CONFLICTS_OF_A_FIRST_LOOK = 20_000


@dataclass(frozen=True)
class Ties:
    """``whole`` is the graph as `whole_graph` gives it. Costs are in its weights."""

    graph: IndexedGraph
    whole: Kernel
    constraints: Constraints | None
    fit_pages: FitPages | None  # None if there is no time for it

    def best_by_weight(
        self, weights: Weights, lifted: tuple[Ints, Ints], is_left_out: NDArray[np.bool_]
    ) -> tuple[Ints, Ints]:
        """Choose by the true cost, since ``whole`` may have the weights only roughly.

        ``is_left_out`` marks the edges that were in no kernel. They get their better page.
        """
        tidied = self.tidied(*lifted)
        own = self.own_order_within(self._cost(len(self.graph.tails), *tidied))
        choices = [tidied] if own is None else [own, tidied]
        if self.whole.pages == 2:
            drawn = replace(self.whole, heads=self.graph.heads, weights=self.whole.weights.clip(1))
            choices = [
                (order, complete_pages(drawn, order, np.where(is_left_out, -1, pages)))
                for order, pages in choices
            ]
        return min(
            [*choices, lifted],
            key=lambda choice: weights.cost(self.graph, choice[0], choice[1], self.whole.minimize),
        )

    def own_order_within(self, cost: int) -> tuple[Ints, Ints] | None:
        """The graph's own order, sorted as the constraints demand, if it costs no more."""
        order = np.arange(len(self.graph.nodes), dtype=np.int32)
        if self.constraints is not None:
            order = self.constraints.arranged(order)
        pages = (self._one_page if self.whole.pages == 1 else self._two_pages)(order, cost)
        return None if pages is None else (order, self._on_first_page(order, pages))

    def _looks(self) -> list[int]:
        edge_count = len(self.graph.tails)
        return sorted({min(edge_count, _EDGES_OF_A_FIRST_LOOK), edge_count})

    def _one_page(self, order: Ints, cost: int) -> Ints | None:
        pages = np.zeros_like(self.whole.tails)
        is_within = all(self._cost(count, order, pages) <= cost for count in self._looks())
        return pages if is_within else None

    def _cost(self, edge_count: int, order: Ints, pages: Ints) -> int:
        """Of the first so many edges."""
        columns = self.whole.tails, self.whole.heads, self.whole.weights, pages
        tails, heads, weights, pages = (column[:edge_count] for column in columns)
        crossings, met = count_crossings(tails, heads, weights, order, pages)
        return crossings if self.whole.minimize == "crossings" else int(weights[met > 0].sum())

    def _two_pages(self, order: Ints, cost: int) -> Ints | None:
        most_crossings = cost if self.whole.minimize == "crossings" else cost * (cost - 1) // 2
        for most in (_CONFLICTS_OF_A_FIRST_LOOK, _MOST_CONFLICTS):
            conflicts = self._conflicts(order, most)
            cycles, pages = count_odd_cycles(len(self.graph.tails), conflicts)
            if cycles > most_crossings:
                return None
            if cycles:
                break
            if len(conflicts) < most:
                return pages
        return self._search_pages(order, cost)

    def _search_pages(self, order: Ints, cost: int) -> Ints | None:
        if self.fit_pages is None:
            return None
        given = Constraints(0 * order, np.array([-1], np.int32), places(order))
        reduction = reduce(self.whole, given)
        [kernel] = reduction.kernels
        layout = self.fit_pages(kernel, cost)
        return reduction.lift([layout])[1] if layout.cost <= cost else None

    def _conflicts(self, order: Ints, most: int) -> Ints:
        place = places(order)
        return list_conflicts(len(order), place[self.whole.tails], place[self.whole.heads], most)

    def tidied(self, order: Ints, pages: Ints) -> tuple[Ints, Ints]:
        """Cut the circle where the arcs are shortest, and use the second page only if need be."""
        may_cut = np.ones_like(order)
        if self.constraints is not None:
            outermost = self.constraints.outermost[order]
            may_cut = (outermost != np.roll(outermost, 1)).astype(np.int32)
            if len(self.constraints.sequence):
                first, last = places(order)[self.constraints.sequence[[0, -1]]]
                may_cut[first + 1 : last + 1] = 0
        order = shortest_cuts(order, self.graph.tails, self.graph.heads, may_cut)
        return order, self._on_first_page(order, pages)

    def _on_first_page(self, order: Ints, pages: Ints) -> Ints:
        if not pages.any():
            return pages
        conflicts = self._conflicts(order, _MOST_CONFLICTS)
        if len(conflicts) == _MOST_CONFLICTS:
            return pages
        counts_edges = self.whole.minimize == "crossed_edges"
        return spare_second_page(conflicts, self.whole.weights, pages, counts_edges)
