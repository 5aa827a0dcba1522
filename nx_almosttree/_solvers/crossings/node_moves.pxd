# node_moves.py explains these.

from libcpp.vector cimport vector

from nx_almosttree._cython.common cimport IntVec, f64, i32, i64, status, u64
from nx_almosttree._solvers.crossings.lanes cimport Lanes, RegionArc
from nx_almosttree._solvers.crossings.patterns cimport Pattern
from nx_almosttree._solvers.crossings.prices cimport Prices


cdef struct Move:
    # What the caller sets.
    Pattern pattern
    i32 node  # the one to move; -1 leaves the lane idle

    # What `NodeMoves.run` reports.
    bint has_moved
    f64 change  # in the sum of x over the pattern's row
    i64 work

    # Each branch at the node has a *slot*, and a search of its own.
    i32 slots
    i32 branch[4]
    i32 kept[4]  # so many edges of the old path stay
    i32 source[4]  # where those end, as a vertex of the region
    i32 old_price  # of the edges that do not stay


cdef class NodeMoves:
    # Half-edge h leaves ends[h], on the edge h // 2. Those of v are halves[first[v]:first[v + 1]].
    cdef IntVec ends, first, halves
    cdef Prices prices
    cdef u64 random
    cdef i64 work
    cdef vector[Move] moves  # one for each lane

    # The region, in breadth-first order. Its edge 0 stands for all that lie outside.
    cdef IntVec vertices, edges
    cdef IntVec local_vertex, local_edge  # their inverses; -1 and 0 outside
    cdef IntVec first_arc  # its vertex v has the arcs first_arc[v] .. first_arc[v + 1] - 1
    cdef vector[RegionArc] arcs

    # The searches, by slot and then by the region's edges or vertices.
    cdef vector[Lanes] length, distance
    cdef vector[Lanes] noise  # added to the prices; a slot reads them from its offset on
    cdef i32 noise_offset[4]
    cdef IntVec scratch

    cdef status choose_region(self, i32 centre, i32 most_vertices) except? -1 nogil
    cdef status run(self) except? -1 nogil
    cdef void assign_slots(self, Move* move) noexcept nogil
    cdef void reset_searches(self, i32 slot) noexcept nogil
    cdef status set_lengths(self, i32 lane, i32 slot) except? -1 nogil
    cdef i32 set_source(self, i32 lane, i32 slot) noexcept nogil
    cdef status take_paths(self, i32 lane, i32 meeting) except? -1 nogil
    cdef void close(self, i32 v, i32 lane, i32 slot) noexcept nogil
    cdef i32 price(self, i32 lane, i32 slot, i32 edge) noexcept nogil

    cdef inline Lanes* lengths(self, i32 slot) noexcept nogil:
        return self.length.data() + slot * self.edges.size()

    cdef inline Lanes* distances(self, i32 slot) noexcept nogil:
        return self.distance.data() + slot * self.vertices.size()
