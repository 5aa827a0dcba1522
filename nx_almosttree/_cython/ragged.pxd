# Lists of lists in one vector: list r is items[start[r]:start[r + 1]].

from libc.string cimport memmove

from nx_almosttree._cython.common cimport IntVec, size


cdef inline int append_list(IntVec& target, IntVec& items, const IntVec& start, int r) except -1 nogil:
    target.insert(target.end(), items.begin() + start[r], items.begin() + start[r + 1])
    return 0


cdef inline int keep_lists(IntVec& items, IntVec& start, const IntVec& kept) except -1 nogil:
    """Keep the lists with these numbers, which must rise."""
    cdef int i, first, length, filled = 0
    for i in range(size(kept)):
        first, length = start[kept[i]], start[kept[i] + 1] - start[kept[i]]
        memmove(items.data() + filled, items.data() + first, length * sizeof(int))
        start[i] = filled
        filled += length
    start.resize(kept.size() + 1)
    start[kept.size()] = filled
    items.resize(filled)
    return 0


cdef inline int append_sorted(IntVec& items, const IntVec& start, int item, bint cancels) except -1 nogil:
    """Add to the open last list, which rises. With ``cancels``, two equal items leave none."""
    if cancels and size(items) > start[size(start) - 1] and items.back() == item:
        items.pop_back()
    else:
        items.push_back(item)
    return 0
