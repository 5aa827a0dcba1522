"""Count the crossings of a book drawing in O(m log m).

Sweep along the spine with a Fenwick tree of the edges that are open, indexed by where they began.
When an edge closes, it crosses just those open edges that began strictly inside it.
"""

import cython
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    LongVec,
    fenwick_add,
    fenwick_sum,
    fill_buckets,
    i32,
    i64,
    size,
    status,
    to_array,
    to_vector,
)

from nx_almosttree._core.graph import Ints


@cython.final
@cython.cclass
class _Page:
    """One page's edges that span a vertex: their two places, weight, and index in the graph."""

    left: IntVec
    right: IntVec
    weight: IntVec
    edge: IntVec

    @cython.cfunc
    def sweep(self, length: i32, crossed: cython.p_int) -> i64:
        """Count the crossings, and charge each to the edge that closes first."""
        opening_start = cython.declare(IntVec)
        opening = cython.declare(IntVec)
        closing_start = cython.declare(IntVec)
        closing = cython.declare(IntVec)
        tree = cython.declare(LongVec)
        fill_buckets(length, self.left, opening_start, opening)
        fill_buckets(length, self.right, closing_start, closing)
        tree.assign(length + 1, 0)
        total: i64 = 0
        open_weight: i64 = 0
        for place in range(length):
            for i in range(closing_start[place], closing_start[place + 1]):
                e = closing[i]
                fenwick_add(tree, self.left[e], -self.weight[e])
                open_weight -= self.weight[e]
            for i in range(closing_start[place], closing_start[place + 1]):
                e = closing[i]
                inside: i64 = open_weight - fenwick_sum(tree, self.left[e] + 1)
                if inside:
                    total += inside * self.weight[e]
                    crossed[self.edge[e]] += cython.cast(i32, inside)
            for i in range(opening_start[place], opening_start[place + 1]):
                fenwick_add(tree, place, self.weight[opening[i]])
                open_weight += self.weight[opening[i]]
        return total

    @cython.cfunc
    def mirror(self, length: i32) -> status:
        for e in range(size(self.edge)):
            self.left[e], self.right[e] = length - 1 - self.right[e], length - 1 - self.left[e]


def count_crossings(
    tails: Ints, heads: Ints, weights: Ints, order: Ints, pages: Ints
) -> tuple[int, Ints]:
    """Return the cost of the crossings, and for each edge the weight of the edges that cross it.

    A sweep charges each crossing to the edge that closes first, and its mirror image to the other.
    The weight that crosses any one edge must fit in 31 bits.
    """
    tail = to_vector(tails)
    head = to_vector(heads)
    weight = to_vector(weights)
    page = to_vector(pages)
    vertex_at = to_vector(order)
    length = size(vertex_at)
    place = cython.declare(IntVec)
    crossed = cython.declare(IntVec)
    place.resize(length)
    crossed.assign(size(tail), 0)
    for i in range(length):
        place[vertex_at[i]] = i
    total: i64 = 0
    has_a_zero: cython.bint = False
    side: i32
    for side in range(2):
        sheet: _Page = _Page()
        for e in range(size(tail)):
            left: i32 = min(place[tail[e]], place[head[e]])
            right: i32 = max(place[tail[e]], place[head[e]])
            if page[e] == side and right - left > 1:
                sheet.left.push_back(left)
                sheet.right.push_back(right)
                sheet.weight.push_back(weight[e])
                sheet.edge.push_back(e)
                has_a_zero |= weight[e] == 0
        if size(sheet.edge) > 1:
            found: i64 = sheet.sweep(length, crossed.data())
            if found or has_a_zero:  # or no edge is crossed
                sheet.mirror(length)
                sheet.sweep(length, crossed.data())
            total += found
    return total, to_array(crossed)
