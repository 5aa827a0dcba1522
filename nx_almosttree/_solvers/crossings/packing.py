"""The LP's dual bound in exact arithmetic: a packing of rows, checked in integers."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from nx_almosttree._solvers.crossings.columns import Columns
from nx_almosttree._solvers.crossings.proximal import fits
from nx_almosttree._solvers.crossings.rows import NO_FIXINGS, NO_ROWS, Fixings, Longs, Reals, Rows


class Packing(NamedTuple):
    """Rows with positive weights, in units of ``1 / scale`` crossings, that overload no pair.

    ``total`` includes the forced cost, and that of the columns that are fixed to cross. Under
    fixings, the rows are what `Rows.under` leaves of them.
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

    def reduced_costs(self, model: Columns) -> Longs:
        """What is left of each column's cost. The table is quadratic in the number of edges."""
        reduced = model.all_costs() * self.scale
        np.subtract.at(reduced, self.rows.columns, np.repeat(self.duals, np.diff(self.rows.start)))
        return reduced


def pack(model: Columns, rows: Rows, duals: Reals, fixings: Fixings = NO_FIXINGS) -> Packing:
    """Round duals down, and check in integers that no pair carries more than it costs."""
    _, _, scale, known = empty_packing(model, fixings)
    whole = (np.fmin(np.fmax(duals, 0), 2**58 / scale) * (scale * (1 - 1e-9))).astype(np.int64)
    while True:
        if not whole.all():
            rows, whole = rows.select(whole > 0), whole[whole > 0]
        if fits(model, rows, whole, scale):
            total = sum(map(int.__mul__, whole.tolist(), rows.demands.tolist()))
            return Packing(rows, whole, scale, total + known)
        whole //= 2


def empty_packing(model: Columns, fixings: Fixings = NO_FIXINGS) -> Packing:
    # Every sum in a search is below twice the cost of all pairs, which this keeps within 63 bits.
    scale = min(2**24, max(1, 2**58 // int(model.graph.weights.sum(dtype=np.int64)) ** 2))
    known = model.forced
    if fixings.crossing:
        known += sum(model.costs(list(fixings.crossing)).tolist())
    return Packing(NO_ROWS, np.zeros(0, np.int64), scale, known * scale)
