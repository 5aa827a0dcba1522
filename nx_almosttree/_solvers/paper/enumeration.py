"""All cyclic orders by the Steinhaus-Johnson-Trotter algorithm, with the counts kept up to date.

Consecutive orders differ by one swap of neighbours, u and v. That toggles the crossing of each
edge at u with each edge at v that is disjoint from it, and of no other pair.
"""

import cython
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    edge_ends,
    fill_buckets,
    i32,
    i64,
    status,
    to_vector,
)

from nx_almosttree._core.graph import Ints
from nx_almosttree._core.problem import Kernel


@cython.final
@cython.cclass
class Enumeration:
    """The orders of a kernel with its pages fixed.

    ``crosses``, ``met`` and ``cost`` always belong to ``order``. The best order starts as the
    kernel's own numbering, which obeys its constraints.
    """

    vertex_count: i32
    edge_count: i32
    counts_edges: cython.bint
    ends: IntVec
    first: IntVec
    halves: IntVec  # v's half-edges are halves[first[v]:first[v + 1]]
    weight: IntVec
    page: IntVec
    order: IntVec
    steps: IntVec  # how far each vertex has come in its present sweep
    direction: IntVec  # of that sweep: 1 or -1
    crosses: IntVec  # at e * edge_count + f, for e < f
    met: IntVec  # by edge, how many cross it; kept only for crossed edges
    cost: i64
    group_masks: IntVec  # a bit for each member
    rank: IntVec  # negative if not listed
    best_cost = cython.declare(i64, visibility="readonly")
    best_order = cython.declare(IntVec, visibility="readonly")

    def __init__(self, graph: Kernel, pages: Ints) -> None:
        self.vertex_count, self.edge_count = graph.size, len(graph.tails)
        self.counts_edges = graph.minimize == "crossed_edges"
        self.ends = edge_ends(graph)
        self.weight, self.page = to_vector(graph.weights), to_vector(pages)
        fill_buckets(self.vertex_count, self.ends, self.first, self.halves)
        self.order = range(self.vertex_count)
        self.steps.assign(self.vertex_count, 0)
        self.direction.assign(self.vertex_count, 1)
        self.crosses.assign(self.edge_count * self.edge_count, 0)
        self.met.assign(self.edge_count, 0)
        for e in range(self.edge_count):
            for f in range(self.edge_count):
                if (
                    self.ends[2 * e]
                    < self.ends[2 * f]
                    < self.ends[2 * e + 1]
                    < self.ends[2 * f + 1]
                ):
                    self.toggle(e, f)
        self.best_cost, self.best_order = self.cost, self.order
        if graph.constraints is not None:
            self.rank = to_vector(graph.constraints.rank)
            self.group_masks.assign(len(graph.constraints.parent), 0)
            for v, group in enumerate(graph.constraints.group_of):
                while group > 0:
                    self.group_masks[group] |= 1 << v
                    group = graph.constraints.parent[group]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def is_allowed(self) -> cython.bint:
        """Going round, each group is entered once, and the ranks fall once or rise once."""
        for mask in self.group_masks:
            entries: i32 = 0
            previous: i32 = self.order.back()
            for v in self.order:
                entries += mask >> v & ~(mask >> previous) & 1
                previous = v
            if entries > 1:
                return False
        rises: i32 = 0
        falls: i32 = 0
        last: i32 = -1
        lap: i32
        for lap in range(0 if self.rank.empty() else 2):
            for v in self.order:
                if self.rank[v] >= 0:
                    rises += lap * (self.rank[v] > last)
                    falls += lap * (self.rank[v] < last)
                    last = self.rank[v]
        return min(rises, falls) <= 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def toggle(self, e: i32, f: i32) -> cython.void:
        if self.page[e] != self.page[f]:
            return
        pair: i32 = min(e, f) * self.edge_count + max(e, f)
        change: i32 = 1 - 2 * self.crosses[pair]
        self.crosses[pair] += change
        if not self.counts_edges:
            self.cost += cython.cast(i64, change * self.weight[e]) * self.weight[f]
            return
        self.cost -= self.weight[e] * (self.met[e] > 0) + self.weight[f] * (self.met[f] > 0)
        self.met[e] += change
        self.met[f] += change
        self.cost += self.weight[e] * (self.met[e] > 0) + self.weight[f] * (self.met[f] > 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def next_order(self) -> cython.bint:
        """Make one swap, or return False after the last order. The last vertex stays put."""
        mover: i32 = self.vertex_count - 2
        offset: i32 = 0
        while mover > 0:
            step: i32 = self.steps[mover] + self.direction[mover]
            if 0 <= step <= mover:
                place: i32 = mover - max(step, self.steps[mover]) + offset
                self.steps[mover] = step
                self.swap(place)
                return True
            offset += step > mover
            self.direction[mover] = -self.direction[mover]
            mover -= 1
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def swap(self, place: i32) -> status:
        u: i32 = self.order[place]
        v: i32 = self.order[place + 1]
        self.order[place], self.order[place + 1] = v, u
        for i in range(self.first[u], self.first[u + 1]):
            a: i32 = self.ends[self.halves[i] ^ 1]
            for j in range(self.first[v], self.first[v + 1] if a != v else 0):
                b: i32 = self.ends[self.halves[j] ^ 1]
                if b != u and b != a:
                    self.toggle(self.halves[i] >> 1, self.halves[j] >> 1)

    def advance(self, orders: i32) -> bool:
        """Try so many more orders. Return whether any are left that could be better."""
        more: cython.bint = self.best_cost > 0
        with cython.nogil:
            while more and orders:
                orders -= 1
                more = self.next_order()
                if self.cost < self.best_cost and self.is_allowed():
                    self.best_cost, self.best_order = self.cost, self.order
                    more = self.cost > 0
        return more
