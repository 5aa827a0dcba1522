"""The LP's dual bound in exact arithmetic: a packing of rows, checked in integers."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nx_almosttree._core.problem import Kernel
from nx_almosttree._solvers.crossings.proximal import fits
from nx_almosttree._solvers.crossings.rows import NO_FIXINGS, NO_ROWS, Fixings, Longs, Reals, Rows


class Packing(NamedTuple):
    """Rows with positive weights, in units of ``1 / scale`` crossings, that overload no pair.

    Under fixings, the rows are what `Rows.under` leaves of them, and ``total`` includes the pairs
    that are known to cross.
    """

    rows: Rows
    duals: Longs
    scale: int
    total: int

    @property
    def bound(self) -> int:
        return -(-self.total // self.scale)

    def slack(self, cost: int) -> int:
        return cost * self.scale - self.total

    def reduced_costs(self, graph: Kernel) -> Longs:
        """What is left of each column's cost. The table is quadratic in the number of edges."""
        weights = graph.weights.astype(np.int64)
        reduced = np.outer(weights, weights * self.scale).ravel()
        np.subtract.at(reduced, self.rows.columns, np.repeat(self.duals, np.diff(self.rows.start)))
        return reduced


def pack(graph: Kernel, rows: Rows, duals: Reals, fixings: Fixings = NO_FIXINGS) -> Packing:
    """Round duals down, and check in integers that no pair carries more than it costs."""
    _, _, scale, known = empty_packing(graph, fixings)
    whole = (np.fmin(np.fmax(duals, 0), 2**58 / scale) * (scale * (1 - 1e-9))).astype(np.int64)
    while True:
        if not whole.all():
            rows, whole = rows.select(whole > 0), whole[whole > 0]
        if fits(graph, rows, whole, scale):
            total = sum(map(int.__mul__, whole.tolist(), rows.demands.tolist()))
            return Packing(rows, whole, scale, total + known)
        whole //= 2


def empty_packing(graph: Kernel, fixings: Fixings = NO_FIXINGS) -> Packing:
    # Every sum in a search is below twice the cost of all pairs, which this keeps within 63 bits.
    scale = min(2**24, max(1, 2**58 // int(graph.weights.sum(dtype=np.int64)) ** 2))
    known = sum(pair_costs(graph, list(fixings.crossing)).tolist()) if fixings.crossing else 0
    return Packing(NO_ROWS, np.zeros(0, np.int64), scale, known * scale)


def pair_costs(graph: Kernel, columns: ArrayLike) -> Longs:
    first, second = np.divmod(np.asarray(columns, np.int32), len(graph.tails))
    return graph.weights[first].astype(np.int64) * graph.weights[second]
