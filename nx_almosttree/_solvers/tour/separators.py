"""Find the edges whose two ends separate a block, and the tree of pieces that they cut it into."""

import cython
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    edge_ends,
    fill_buckets,
    i32,
    i64,
    size,
    status,
)

from nx_almosttree._core.problem import Kernel


@cython.final
@cython.cclass
class Separators:
    """Breadth-first searches in a block without the two ends of one edge.

    Vertex v's neighbours are ``neighbour[first[v]:first[v + 1]]``. Marks hold the number of a
    search, so that a new one need not clear them.
    """

    vertex_count: i32
    ends: IntVec
    first: IntVec
    neighbour: IntVec
    reached_in: IntVec  # by vertex, the last search that reached it
    wanted_in: IntVec  # likewise, the last that was looking for it
    search_number: i32
    queue: IntVec
    work: i64

    def __init__(self, graph: Kernel) -> None:
        self.vertex_count = graph.size
        self.ends = edge_ends(graph)
        fill_buckets(self.vertex_count, self.ends, self.first, self.neighbour)
        for i in range(size(self.ends)):
            self.neighbour[i] = self.ends[self.neighbour[i] ^ 1]
        self.reached_in.assign(self.vertex_count, 0)
        self.wanted_in.assign(self.vertex_count, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def start_search_without(self, edge: i32) -> status:
        """Mark the edge's ends as reached, so that the new search passes through neither."""
        self.search_number += 1
        self.reached_in[self.ends[2 * edge]] = self.reached_in[self.ends[2 * edge + 1]] = (
            self.search_number
        )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def breadth_first(self, origin: i32, missing: i32) -> cython.bint:
        """List a component in ``queue``. Stop, with True, once it has so many wanted vertices."""
        self.queue.assign(1, origin)
        self.reached_in[origin] = self.search_number
        missing -= self.wanted_in[origin] == self.search_number
        done: i32 = 0
        while done < size(self.queue):
            v: i32 = self.queue[done]
            done += 1
            for i in range(self.first[v], self.first[v + 1]):
                w: i32 = self.neighbour[i]
                self.work -= 8
                if self.reached_in[w] != self.search_number:
                    self.reached_in[w] = self.search_number
                    self.queue.push_back(w)
                    missing -= self.wanted_in[w] == self.search_number
            if missing <= 0:
                return True
        return False

    def separating_edges(self, work: i64) -> list | None:
        """List them, or return None if that takes more than this much work."""
        found = cython.declare(IntVec)
        self.work = work
        with cython.nogil:
            for e in range(size(self.ends) // 2):
                # Every component touches both ends, so it is enough to join one end's neighbours.
                u: i32 = self.ends[2 * e]
                v: i32 = self.ends[2 * e + 1]
                if self.first[u + 1] - self.first[u] > self.first[v + 1] - self.first[v]:
                    u, v = v, u
                self.start_search_without(e)
                for i in range(self.first[u], self.first[u + 1]):
                    self.wanted_in[self.neighbour[i]] = self.search_number
                origin: i32 = self.neighbour[self.first[u] + (self.neighbour[self.first[u]] == v)]
                if not self.breadth_first(origin, self.first[u + 1] - self.first[u] - 1):
                    found.push_back(e)
                if self.work < 0:
                    break
        return None if self.work < 0 else found

    def regions(self, separating: list, anchors: list) -> tuple:
        """Describe the components that the separating edges cut off from the anchors' piece.

        Returns each region's edge and size, and for each vertex the smallest region that it is
        in. Region 0 is the whole graph. The anchors must not all be ends of one such edge.
        """
        edges: IntVec = separating
        roots: IntVec = anchors
        region_edge = cython.declare(IntVec)
        region_size = cython.declare(IntVec)
        owner = cython.declare(IntVec)
        with cython.nogil:
            region_edge.push_back(-1)
            region_size.push_back(self.vertex_count)
            owner.assign(self.vertex_count, 0)
            for e in edges:
                self.start_search_without(e)
                for root in roots:
                    if self.reached_in[root] != self.search_number:
                        self.breadth_first(root, 1)
                for i in range(self.first[self.ends[2 * e]], self.first[self.ends[2 * e] + 1]):
                    if self.reached_in[self.neighbour[i]] != self.search_number:
                        self.breadth_first(self.neighbour[i], 1)
                        region_edge.push_back(e)
                        region_size.push_back(size(self.queue))
                        for v in self.queue:
                            if size(self.queue) < region_size[owner[v]]:
                                owner[v] = size(region_size) - 1
        return region_edge, region_size, owner
