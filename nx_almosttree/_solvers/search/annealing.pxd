# What the annealers inherit. annealing.py explains it.

from nx_almosttree._cython.common cimport IntVec, RealVec, f64, i32, i64, status, u64


cdef class Annealer:
    # The graph. Vertex v has the entries first[v] .. first[v + 1] - 1 of neighbour and edge_to.
    cdef i32 vertex_count
    cdef IntVec first, neighbour, edge_to
    cdef IntVec weight  # by edge

    cdef i32 most_strands  # that a segment may have when it is grown
    cdef u64 random  # the generator's state
    cdef RealVec noise  # quantiles of the negated Gumbel distribution, falling
    cdef public i32 far_rarity  # one move in so many may go anywhere in its group
    cdef i64 work  # in this run, counted in about nanoseconds

    # The current drawing, and the best that has been remembered.
    cdef IntVec order, best_order  # the vertex at each place
    cdef IntVec place  # of each vertex
    cdef IntVec page, best_page  # of each edge
    cdef i64 crossings, best_crossings
    cdef i64 crossed, best_crossed  # the weight of the crossed edges; 0 if they have no price
    cdef f64 crossed_edge_price

    # The constraints. Group 0 is the root, and a parent has a lower number than its child.
    cdef bint has_groups, has_listed
    cdef IntVec group_of, is_listed  # by vertex
    cdef IntVec parent, depth, group_size  # by group
    cdef IntVec group_begin  # the place of each group's first vertex
    # By place: the depth of the innermost group that holds both it and the place before it.
    cdef IntVec shared_depth

    # The segment of the move at hand: `length` places from `begin`, whole children of `group`.
    cdef i32 begin, length, group
    cdef i32 most_left, most_right  # how far the segment may shift
    cdef bint can_reverse, goes_far, holds_listed
    cdef IntVec rearranged  # scratch space for put_segment

    cdef status move(self, f64 temperature) except? -1 nogil
    cdef f64 energy(self) noexcept nogil
    cdef i64 objective(self) noexcept nogil
    cdef status remember_if_best(self) except? -1 nogil
    cdef status choose_segment(self) except? -1 nogil
    cdef status choose_siblings(self) except? -1 nogil
    cdef void grow_segment(self) noexcept nogil
    cdef i32 length_with_fewest_strands(self, i32 origin, i32 step, i32 longest) noexcept nogil
    cdef i32 draw_margin(self, i32 span) noexcept nogil
    cdef void limit_shifts(self, i32 left, i32 right) noexcept nogil
    cdef bint may_shift_by(self, i32 shift) noexcept nogil
    cdef f64 draw_noise(self) noexcept nogil
    cdef status put_segment(self, i32 shift, bint reverse) except? -1 nogil
    cdef void update_group_boundaries(self, i32 start, i32 stop) noexcept nogil

    cdef inline i32 wrap(self, i32 place) noexcept nogil:
        """Bring a place onto the circle. It must be less than one turn off."""
        place += self.vertex_count if place < 0 else 0
        return place - (self.vertex_count if place >= self.vertex_count else 0)
