"""Planarity by the left-right criterion, with embeddings and Kuratowski subdivisions.

The test is that of de Fraysseix and Rosenstiehl, in the form that Brandes gives it. networkx has it
too, but the bounds call it thousands of times a second.
"""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    edge_ends,
    fill_buckets,
    i32,
    random_below,
    random_bits,
    size,
    status,
    to_array,
    to_vector,
    u64,
)

from nx_almosttree._core.graph import Ints
from nx_almosttree._core.problem import Kernel

# The return edges that must lie on one side form an interval: a chain from `high` down to `low`.
_Interval = cython.struct(low=i32, high=i32)
_Conflict = cython.struct(left=_Interval, right=_Interval)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _insert(after: cython.p_int, before: cython.p_int, half: i32, last: i32) -> cython.void:
    """Put a half-edge into a ring behind another, or with -1 begin a ring."""
    following: i32 = half if last < 0 else after[last]
    before[half] = half if last < 0 else last
    after[before[half]], after[half] = half, following
    before[following] = half


@cython.final
@cython.cclass
class Planarity:
    """Tests the subgraphs of one simple graph.

    Only the graph stays between calls. Each test fills all other arrays anew, and an embedding is
    read from what a successful test has left in them.
    """

    vertex_count: i32
    ends: IntVec  # of edge e, at 2e and 2e + 1
    first: IntVec  # v's half-edges are halves[first[v]:first[v + 1]]
    halves: IntVec
    present: IntVec  # by edge: whether it is in the subgraph

    height: IntVec  # by vertex, its depth in the depth-first tree
    parent_edge: IntVec  # -1 at a root
    cursor: IntVec  # by vertex, the next edge to take; the searches have no other stack
    source: IntVec  # where the search left each edge; vertex_count if it is absent
    lowpoint: IntVec  # by edge, the least height that it or its subtree returns to
    second_lowpoint: IntVec  # the next least
    nesting: IntVec  # by edge, Brandes' nesting depth
    by_nesting: IntVec
    out_start: IntVec  # v's outgoing edges are out[out_start[v]:out_start[v + 1]], by nesting
    out: IntVec
    below: IntVec  # the next lower edge of an interval, or later any edge that decides the side
    is_opposite: IntVec  # to that edge; with no such edge, whether it is on the left
    lowest_return: IntVec  # by edge, a return edge that reaches its lowpoint
    stack_bottom: IntVec  # by edge, the height of the stack when the search took it
    conflicts: vector[_Conflict]  # the stack: pairs of intervals that must be on opposite sides

    def __init__(self, graph: Kernel) -> None:
        self.vertex_count = graph.size
        self.ends = edge_ends(graph)
        fill_buckets(self.vertex_count, self.ends, self.first, self.halves)

    def is_planar(self) -> bool:
        self.present.assign(size(self.ends) // 2, 1)
        return self.test()

    def is_planar_with(self, edges: Ints) -> bool:
        """Test the subgraph that has just these edges."""
        chosen = to_vector(edges)
        with cython.nogil:
            self.present.assign(size(self.ends) // 2, 0)
            for e in chosen:
                self.present[e] = 1
            is_planar: cython.bint = self.test()
        return is_planar

    def embedding(self, edges: Ints) -> Ints | None:
        """For these edges: the next half-edge round each one's vertex. The others get -1."""
        if not self.is_planar_with(edges):
            return None
        after = cython.declare(IntVec)
        with cython.nogil:
            self.settle_sides()
            after = self.embed()
        return to_array(after)

    def subdivisions(self, count: i32, seed: u64) -> list:
        """Return random subdivisions of K5 or K3,3. Needs a connected, non-planar graph."""
        found = []
        for _ in range(count):
            with cython.nogil:
                self.delete_down_to_subdivision(self.grow_from_a_vertex(random_bits(seed)))
            found.append(to_array(self.present).nonzero()[0])
        return found

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def grow_from_a_vertex(self, random: u64) -> IntVec:
        """List the edges as a random blob reaches them. Deleting from the end leaves it local."""
        edges = cython.declare(IntVec)
        frontier = cython.declare(IntVec)
        self.present.assign(size(self.ends) // 2, 0)
        self.height.assign(self.vertex_count, 0)
        frontier.push_back(random_below(random, size(self.ends)))
        while not frontier.empty():
            pick: i32 = random_below(random, size(frontier))
            half: i32 = frontier[pick]
            frontier[pick] = frontier.back()
            frontier.pop_back()
            if not self.present[half >> 1]:
                self.present[half >> 1] = 1
                edges.push_back(half >> 1)
            v: i32 = self.ends[half ^ 1]
            for i in range(self.first[v], self.first[v + 1] if not self.height[v] else 0):
                frontier.push_back(self.halves[i])
            self.height[v] = 1
        return edges

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def delete_down_to_subdivision(self, edges: IntVec) -> status:
        """Delete edges from the end of the list, for as long as the rest is not planar.

        An edge stays only if the graph is planar without it. So what is left is a minimal non-
        planar graph, which is a subdivision by Kuratowski's theorem. Edges go in batches that grow
        with success.
        """
        left: i32 = size(edges)
        batch: i32 = 1 + left // 8
        while left:
            batch = min(batch, left)
            for i in range(left - batch, left):
                self.present[edges[i]] = 0
            if not self.test():
                left -= batch
                batch += (batch + 1) // 2
                continue
            for i in range(left - batch, left):
                self.present[edges[i]] = 1
            left -= batch == 1
            batch = max(1, batch // 2)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def target(self, e: i32) -> i32:
        return self.ends[2 * e] ^ self.ends[2 * e + 1] ^ self.source[e]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def orient(self) -> status:
        """The first search: direct the edges, and find how deeply each must nest.

        An edge is finished at once if it returns to an ancestor, and otherwise when the search
        comes back along it. Its lowpoints then pass to the edge above it.
        """
        edge_count: i32 = size(self.present)
        self.height.assign(self.vertex_count, -1)
        self.parent_edge.assign(self.vertex_count, -1)
        self.source.assign(edge_count, self.vertex_count)
        self.nesting.assign(edge_count, 0)
        self.lowpoint.resize(edge_count)
        self.second_lowpoint.resize(edge_count)
        self.cursor = self.first
        for root in range(self.vertex_count):
            if self.height[root] >= 0:
                continue
            self.height[root] = 0
            v: i32 = root
            while v != root or self.cursor[v] < self.first[v + 1]:
                if self.cursor[v] == self.first[v + 1]:
                    e: i32 = self.parent_edge[v]
                    v = self.source[e]
                else:
                    e = self.halves[self.cursor[v]] >> 1
                    self.cursor[v] += 1
                    if not self.present[e] or self.source[e] != self.vertex_count:
                        continue
                    self.source[e] = v
                    self.lowpoint[e] = self.second_lowpoint[e] = self.height[v]
                    w: i32 = self.target(e)
                    if self.height[w] < 0:
                        self.height[w], self.parent_edge[w] = self.height[v] + 1, e
                        v = w
                        continue
                    self.lowpoint[e] = self.height[w]
                self.nesting[e] = 2 * self.lowpoint[e] + (self.second_lowpoint[e] < self.height[v])
                if v != root:
                    up: i32 = self.parent_edge[v]
                    second: i32 = min(self.second_lowpoint[up], self.second_lowpoint[e])
                    if self.lowpoint[up] != self.lowpoint[e]:
                        second = min(second, max(self.lowpoint[up], self.lowpoint[e]))
                    self.second_lowpoint[up] = second
                    self.lowpoint[up] = min(self.lowpoint[up], self.lowpoint[e])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def sort_by_nesting(self, depths: i32) -> status:
        """List the edges that leave each vertex in ``out``, and rewind the cursors."""
        fill_buckets(depths, self.nesting, self.out_start, self.by_nesting)
        self.cursor.resize(size(self.present))
        for i in range(size(self.present)):
            self.cursor[i] = self.source[self.by_nesting[i]]
        fill_buckets(self.vertex_count + 1, self.cursor, self.out_start, self.out)
        for i in range(size(self.present)):
            self.out[i] = self.by_nesting[self.out[i]]
        self.cursor = self.out_start

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def test(self) -> cython.bint:
        """The second search: whether the return edges can be split into left and right.

        They can just if the graph is planar. A return edge starts as an interval of its own. When
        the search comes back to a vertex, the edges that end there leave the stack. Every outgoing
        edge but the first is then constrained against the earlier ones.
        """
        self.orient()
        self.sort_by_nesting(2 * self.vertex_count)
        self.below.assign(size(self.present), -1)
        self.is_opposite.assign(size(self.present), 0)
        self.lowest_return.resize(size(self.present))
        self.stack_bottom.resize(size(self.present))
        self.conflicts.clear()
        fresh = cython.declare(_Conflict)
        fresh.left.low = fresh.left.high = -1
        for root in range(self.vertex_count):
            v: i32 = root
            while self.height[root] == 0:
                if self.cursor[v] < self.out_start[v + 1]:
                    e: i32 = self.out[self.cursor[v]]
                    self.cursor[v] += 1
                    self.stack_bottom[e] = self.conflicts.size()
                    if self.parent_edge[self.target(e)] == e:
                        v = self.target(e)
                        continue
                    fresh.right.low = fresh.right.high = self.lowest_return[e] = e
                    self.conflicts.push_back(fresh)
                elif v == root:
                    break
                else:
                    e = self.parent_edge[v]
                    v = self.source[e]
                    self.drop_edges_that_return_to(self.height[v])
                    if self.lowpoint[e] < self.height[v]:
                        self.below[e] = self.highest(self.conflicts.back())
                if self.lowpoint[e] >= self.height[v]:
                    continue
                if self.cursor[v] == self.out_start[v] + 1:
                    self.lowest_return[self.parent_edge[v]] = self.lowest_return[e]
                elif not self.constrain(e, self.parent_edge[v]):
                    return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def joined(self, upper: _Interval, lower: _Interval) -> _Interval:
        if upper.high < 0:
            return lower
        if lower.high >= 0:
            self.below[upper.low] = lower.high
            upper.low = lower.low
        return upper

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def reaches_above(self, interval: _Interval, e: i32) -> cython.bint:
        return interval.high >= 0 and self.lowpoint[interval.high] > self.lowpoint[e]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def constrain(self, e: i32, parent: i32) -> cython.bint:
        """Put e's return edges on one side, and the earlier ones that they enclose on the other.

        The first loop merges e's own, and the second takes the earlier pairs that return above e's
        lowpoint. Return False if a pair would need both its intervals on one side.
        """
        merged = cython.declare(_Conflict)
        merged.left.low = merged.left.high = merged.right.low = merged.right.high = -1
        while cython.cast(i32, self.conflicts.size()) > self.stack_bottom[e]:
            top: _Conflict = self.conflicts.back()
            self.conflicts.pop_back()
            if top.left.high >= 0 and top.right.high >= 0:
                return False
            side: _Interval = self.joined(top.left, top.right)
            if self.lowpoint[side.low] > self.lowpoint[parent]:
                merged.right = self.joined(merged.right, side)
            else:
                self.below[side.low] = self.lowest_return[parent]
        while not self.conflicts.empty():
            top = self.conflicts.back()
            if self.reaches_above(top.right, e):
                if self.reaches_above(top.left, e):
                    return False
                top.left, top.right = top.right, top.left
            elif not self.reaches_above(top.left, e):
                break
            self.conflicts.pop_back()
            merged.left = self.joined(merged.left, top.left)
            merged.right = self.joined(merged.right, top.right)
        if merged.left.high >= 0 or merged.right.high >= 0:
            self.conflicts.push_back(merged)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def highest(self, conflict: _Conflict) -> i32:
        if conflict.right.high < 0 or self.reaches_above(conflict.left, conflict.right.high):
            return conflict.left.high
        return conflict.right.high

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def trimmed(self, interval: _Interval, other: _Interval, height: i32) -> _Interval:
        while interval.high >= 0 and self.lowpoint[interval.high] >= height:
            if interval.high == interval.low:
                self.below[interval.low] = other.low
                self.is_opposite[interval.low] = other.low >= 0
                interval.low = interval.high = -1
            else:
                interval.high = self.below[interval.high]
        return interval

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def drop_edges_that_return_to(self, height: i32) -> status:
        while not self.conflicts.empty():
            top: _Conflict = self.conflicts.back()
            self.conflicts.pop_back()
            top.left = self.trimmed(top.left, top.right, height)
            top.right = self.trimmed(top.right, top.left, height)
            if top.left.high >= 0 or top.right.high >= 0:
                self.conflicts.push_back(top)
                break

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def settle_sides(self) -> status:
        """Put each edge on its side, and sort those at each vertex from left to right."""
        chain = cython.declare(IntVec)
        middle: i32 = 2 * self.vertex_count
        for e in range(size(self.present)):
            f: i32 = e
            while self.below[f] >= 0:
                chain.push_back(f)
                f = self.below[f]
            while not chain.empty():
                f = chain.back()
                chain.pop_back()
                self.is_opposite[f] ^= self.is_opposite[self.below[f]]
                self.below[f] = -1
            self.nesting[e] = middle + (1 - 2 * self.is_opposite[e]) * self.nesting[e]
        self.sort_by_nesting(2 * middle)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def leaving(self, e: i32) -> i32:
        return 2 * e + (self.ends[2 * e] != self.source[e])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def embed(self) -> IntVec:
        """The third search: return edges end beside the tree edge that they came back along.

        Each ring starts with the edge from the parent and the outgoing edges, from left to right. A
        return edge then joins its ancestor's ring, on the side that it has been given.
        """
        after = cython.declare(IntVec)
        before = cython.declare(IntVec)
        leftmost = cython.declare(IntVec)  # of that tree edge and its return edges, at each vertex
        after.assign(size(self.ends), -1)
        before.resize(size(self.ends))
        leftmost.resize(self.vertex_count)
        for v in range(self.vertex_count):
            last: i32 = -1 if self.parent_edge[v] < 0 else self.leaving(self.parent_edge[v]) ^ 1
            if last >= 0:
                _insert(after.data(), before.data(), last, -1)
            for i in range(self.out_start[v], self.out_start[v + 1]):
                _insert(after.data(), before.data(), self.leaving(self.out[i]), last)
                last = self.leaving(self.out[i])
        for root in range(self.vertex_count):
            v = root if self.height[root] == 0 else -1
            while v >= 0:
                if self.cursor[v] == self.out_start[v + 1]:
                    v = -1 if v == root else self.source[self.parent_edge[v]]
                    continue
                e: i32 = self.out[self.cursor[v]]
                self.cursor[v] += 1
                w: i32 = self.target(e)
                if self.parent_edge[w] == e:
                    leftmost[v], v = self.leaving(e), w
                elif self.is_opposite[e]:
                    _insert(after.data(), before.data(), self.leaving(e) ^ 1, before[leftmost[w]])
                    leftmost[w] = self.leaving(e) ^ 1
                else:
                    last = self.leaving(self.out[self.cursor[w] - 1])
                    _insert(after.data(), before.data(), self.leaving(e) ^ 1, last)
        return after
