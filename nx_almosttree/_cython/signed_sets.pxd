# Union-find in which each item also knows whether it differs from its set's leader.
# link[item] is twice its parent, plus 1 if they differ. A leader is its own parent.

from nx_almosttree._cython.common cimport IntVec


cdef inline int make_signed_sets(IntVec& link, int count) except -1 nogil:
    cdef int item
    link.resize(count)
    for item in range(count):
        link[item] = 2 * item
    return 0


cdef inline int signed_leader(IntVec& link, int item) noexcept nogil:
    """Twice the leader, plus 1 if the item differs from it."""
    cdef int differs = 0
    while link[item] >> 1 != item:
        link[item] = link[link[item] >> 1] ^ (link[item] & 1)
        differs ^= link[item] & 1
        item = link[item] >> 1
    return 2 * item + differs


cdef inline bint join_signed(IntVec& link, int one, int other, int differ) noexcept nogil:
    """Join two sets, and return whether they were two. The lower leader stays one."""
    cdef int a = signed_leader(link, one), b = signed_leader(link, other)
    if a >> 1 == b >> 1:
        return False
    link[max(a, b) >> 1] = min(a, b) ^ (max(a, b) & 1) ^ differ
    return True
