# prices.py explains these.

from libcpp.vector cimport vector

from nx_almosttree._cython.common cimport IntVec, f64, i32, i64, status
from nx_almosttree._solvers.crossings.lanes cimport Lanes
from nx_almosttree._solvers.crossings.patterns cimport Pattern

cdef enum:
    PRICE_OF_ONE = 1024  # x is held in these units, as lengths in the lanes are


cdef class SeparationPoint:
    cdef i32 edge_count
    # The pairs of edge e are entries[first[e]:first[e + 1]]: the other edge times 2**13, plus x.
    cdef IntVec first, entries
    # A dense x is in a table too. A row has `stride` times the lanes, and ends with a 0.
    cdef i32 stride  # 0 if it is sparse
    cdef vector[Lanes] table
    cdef IntVec starts, origins  # of a sample of the tight rows

    cdef inline short* row(self, i32 e) noexcept nogil:
        return self.table[e * self.stride].lane


cdef class Prices:
    cdef SeparationPoint point
    cdef i64 work
    cdef vector[Lanes] sums  # of some rows of the table
    cdef IntVec times  # by edge, zero between calls: how often a branch faces it

    cdef status add_to_lane(
        self, IntVec* faced, Lanes* length, i32 lane, IntVec* edges, IntVec* index
    ) except? -1 nogil
    cdef f64 row_sum(self, Pattern* pattern) noexcept nogil
    cdef i64 sum_over_entries(self, i32 e) noexcept nogil
    cdef void count_faced(self, Pattern* pattern, i32 branch, i32 sign) noexcept nogil
