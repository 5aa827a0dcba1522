"""The fractional solution x in fixed point, as the search for obstructions reads it.

The *price* of an edge for a branch is the sum of x over its pairs with the edges that the branch
*faces*: those of the branches with no node in common with it.
"""
# mypy cannot read prices.pxd, where the fields are. Cython checks them.
# mypy: disable-error-code="attr-defined, has-type, name-defined"
# ruff: noqa: F821

import cython
from cython.cimports.libc.string import memset
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    f64,
    fill_buckets,
    i32,
    i64,
    size,
    status,
    to_real_vector,
    to_vector,
)
from cython.cimports.nx_almosttree._solvers.crossings.lanes import (
    LANES,
    NO_PATH,
    Lanes,
    add_lengths,
)
from cython.cimports.nx_almosttree._solvers.crossings.patterns import Pattern, are_independent

from nx_almosttree._core.graph import Ints
from nx_almosttree._solvers.crossings.rows import Point

_VALUE_BITS = cython.declare(i32, 13)
_MOST_VALUE = cython.declare(i32, (1 << 13) - 1)
# With this share of all pairs in x, adding whole rows of a table is quicker than adding entries.
_DENSE = cython.declare(f64, 0.0625)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _fixed_point(x: f64) -> i32:
    return cython.cast(i32, min(x * PRICE_OF_ONE + 0.5, _MOST_VALUE))


@cython.cclass
class SeparationPoint:
    """x and the origins of some tight rows. It never changes, so threads can share it."""

    def __init__(self, edge_count: i32, point: Point, origins: tuple[Ints, Ints]) -> None:
        self.edge_count = edge_count
        self.starts, self.origins = to_vector(origins[0]), to_vector(origins[1])
        columns, values = to_vector(point.columns), to_real_vector(point.values)
        edges = cython.declare(IntVec)
        with cython.nogil:
            for column in columns:
                edges.push_back(column // edge_count)
                edges.push_back(column % edge_count)
            fill_buckets(edge_count, edges, self.first, self.entries)
            for i in range(size(self.entries)):
                half: i32 = self.entries[i]
                self.entries[i] = edges[half ^ 1] << _VALUE_BITS | _fixed_point(values[half >> 1])


@cython.cclass
class Prices:
    """One separator's own x: that of a point, raised on the rows that it has found since."""

    def __init__(self, all_edges: i32) -> None:
        self.all_edges = all_edges

    def load(self) -> status:
        """Start again from ``point``."""
        count: i32 = self.point.edge_count
        entries: cython.p_int = self.point.entries.data()
        is_dense: cython.bint = size(self.point.entries) > _DENSE * count * count
        self.stride = (self.all_edges + LANES - 1) // LANES if is_dense else 0
        self.table.resize(self.stride * count)
        self.sums.resize(self.stride)
        if is_dense:
            memset(self.table.data(), 0, self.table.size() * cython.sizeof(Lanes))
        self.raised.resize(count)
        self.times.assign(count, 0)
        for e in range(count):
            self.raised[e].clear()
            for i in range(self.point.first[e], self.point.first[e + 1] if is_dense else 0):
                self.row(e)[entries[i] >> _VALUE_BITS] = entries[i] & _MOST_VALUE
        self.work += 2 * size(self.point.entries) * is_dense + 5 * self.table.size() + 3 * count

    def raise_x(self, column: i32, amount: f64) -> status:
        e: i32 = column // self.point.edge_count
        f: i32 = column % self.point.edge_count
        if self.stride:
            value: i32 = min(self.row(e)[f] + _fixed_point(amount), _MOST_VALUE)
            self.row(e)[f] = self.row(f)[e] = value
        else:
            self.raised[e].push_back(f << _VALUE_BITS | _fixed_point(amount))
            self.raised[f].push_back(e << _VALUE_BITS | _fixed_point(amount))

    def add_to_lane(
        self,
        faced: cython.pointer[IntVec],
        length: cython.pointer[Lanes],
        lane: i32,
        edges: cython.pointer[IntVec],
        index: cython.pointer[IntVec],
    ) -> status:
        """Add the price of ``edges[i]`` to ``length[i]``, in one lane.

        ``index`` is the inverse of ``edges``, and 0 for any other edge. So length[0] is scrap.
        """
        most: i32 = NO_PATH
        if self.stride:
            memset(self.sums.data(), 0, self.stride * cython.sizeof(Lanes))
            for k in range(size(faced[0])):
                add_lengths(
                    self.sums.data(),
                    cython.address(self.table[faced[0][k] * self.stride]),
                    self.stride,
                )
            sums: cython.p_short = self.sums[0].lane
            edge: cython.p_int = edges.data()
            for i in range(size(edges[0])):
                length[i].lane[lane] = min(length[i].lane[lane] + sums[edge[i]], most)
            self.work += 2 * self.stride * size(faced[0]) + size(edges[0])
            return 0
        index_of: cython.p_int = index.data()
        for k in range(2 * size(faced[0])):
            f: i32 = faced[0][k >> 1]
            entries: cython.p_int = self.raised[f].data()
            count: i32 = size(self.raised[f])
            if k & 1:
                entries = self.point.entries.data() + self.point.first[f]
                count = self.point.first[f + 1] - self.point.first[f]
            for i in range(count):
                own: cython.p_short = length[index_of[entries[i] >> _VALUE_BITS]].lane + lane
                own[0] = min(own[0] + (entries[i] & _MOST_VALUE), most)
            self.work += 2 * count

    def row_sum(self, pattern: cython.pointer[Pattern]) -> f64:
        """The sum of x over the pattern's row, from each branch against those before it."""
        total: i64 = 0
        for branch in range(1, size(pattern.branch_to)):
            self.count_faced(pattern, branch, 1)
            for i in range(size(pattern.path[branch])):
                e: i32 = pattern.path[branch][i]
                if e < self.point.edge_count and not self.stride:
                    total += self.sum_over_entries(e)
                elif e < self.point.edge_count:
                    for other in range(branch):
                        if are_independent(pattern, branch, other):
                            for j in range(size(pattern.path[other])):
                                total += self.row(e)[pattern.path[other][j]]
                    self.work += 40
            self.count_faced(pattern, branch, -1)
        return cython.cast(f64, total) / PRICE_OF_ONE

    def sum_over_entries(self, e: i32) -> i64:
        times: cython.p_int = self.times.data()
        entries: cython.p_int = self.point.entries.data()
        total: i64 = 0
        for i in range(self.point.first[e], self.point.first[e + 1]):
            total += times[entries[i] >> _VALUE_BITS] * (entries[i] & _MOST_VALUE)
        entries = self.raised[e].data()
        for i in range(size(self.raised[e])):
            total += times[entries[i] >> _VALUE_BITS] * (entries[i] & _MOST_VALUE)
        self.work += 20 + self.point.first[e + 1] - self.point.first[e] + size(self.raised[e])
        return total

    def count_faced(self, pattern: cython.pointer[Pattern], branch: i32, sign: i32) -> cython.void:
        for other in range(0 if self.stride else branch):
            if are_independent(pattern, branch, other):
                for i in range(size(pattern.path[other])):
                    if pattern.path[other][i] < self.point.edge_count:
                        self.times[pattern.path[other][i]] += sign
                self.work += 10
