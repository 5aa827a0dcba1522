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
            if size(self.entries) > _DENSE * edge_count * edge_count:
                self.stride = edge_count // LANES + 1
                self.table.resize(self.stride * edge_count)
                for e in range(edge_count):
                    for i in range(self.first[e], self.first[e + 1]):
                        self.row(e)[self.entries[i] >> _VALUE_BITS] = self.entries[i] & _MOST_VALUE


@cython.cclass
class Prices:
    """Sums of x, with the scratch space of one separator. The edges of a frame have no x."""

    def read(self, point: SeparationPoint) -> None:
        self.point, self.work = point, 0
        self.sums.resize(point.stride)
        self.times.assign(point.edge_count, 0)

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
        stride: i32 = self.point.stride
        if stride:
            memset(self.sums.data(), 0, stride * cython.sizeof(Lanes))
            for k in range(size(faced[0])):
                add_lengths(
                    self.sums.data(), self.point.table.data() + faced[0][k] * stride, stride
                )
            sums: cython.p_short = self.sums[0].lane
            edge: cython.p_int = edges.data()
            last: i32 = self.point.edge_count
            for i in range(size(edges[0])):
                length[i].lane[lane] = min(length[i].lane[lane] + sums[min(edge[i], last)], most)
            self.work += 2 * stride * size(faced[0]) + size(edges[0])
            return 0
        index_of: cython.p_int = index.data()
        entries: cython.p_int = self.point.entries.data()
        for k in range(size(faced[0])):
            f: i32 = faced[0][k]
            for i in range(self.point.first[f], self.point.first[f + 1]):
                own: cython.p_short = length[index_of[entries[i] >> _VALUE_BITS]].lane + lane
                own[0] = min(own[0] + (entries[i] & _MOST_VALUE), most)
            self.work += 2 * (self.point.first[f + 1] - self.point.first[f])

    def row_sum(self, pattern: cython.pointer[Pattern]) -> f64:
        """The sum of x over the pattern's row, from each branch against those before it."""
        total: i64 = 0
        for branch in range(1, size(pattern.branch_to)):
            self.count_faced(pattern, branch, 1)
            for i in range(size(pattern.path[branch])):
                e: i32 = pattern.path[branch][i]
                if e < self.point.edge_count and not self.point.stride:
                    total += self.sum_over_entries(e)
                elif e < self.point.edge_count:
                    for other in range(branch):
                        if are_independent(pattern, branch, other):
                            for j in range(size(pattern.path[other])):
                                f: i32 = min(pattern.path[other][j], self.point.edge_count)
                                total += self.point.row(e)[f]
                    self.work += 40
            self.count_faced(pattern, branch, -1)
        return cython.cast(f64, total) / PRICE_OF_ONE

    def sum_over_entries(self, e: i32) -> i64:
        times: cython.p_int = self.times.data()
        entries: cython.p_int = self.point.entries.data()
        total: i64 = 0
        for i in range(self.point.first[e], self.point.first[e + 1]):
            total += times[entries[i] >> _VALUE_BITS] * (entries[i] & _MOST_VALUE)
        self.work += 20 + self.point.first[e + 1] - self.point.first[e]
        return total

    def count_faced(self, pattern: cython.pointer[Pattern], branch: i32, sign: i32) -> cython.void:
        for other in range(0 if self.point.stride else branch):
            if are_independent(pattern, branch, other):
                for i in range(size(pattern.path[other])):
                    if pattern.path[other][i] < self.point.edge_count:
                        self.times[pattern.path[other][i]] += sign
                self.work += 10
