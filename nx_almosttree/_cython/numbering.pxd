# A hash table that numbers keys of two words 0, 1, 2, ... in the order in which they first come.

from nx_almosttree._cython.common cimport IntVec, WordVec, mix, u64


cdef inline size_t _slot_of(const IntVec& slots, const WordVec& keys, u64 a, u64 b) noexcept nogil:
    """The slot that holds the key's number, or else the empty one where it would go."""
    cdef size_t mask = slots.size() - 1
    cdef size_t slot = mix(a + 0x9E3779B97F4A7C15ULL * b) & mask
    while slots[slot] >= 0 and (keys[2 * slots[slot]] != a or keys[2 * slots[slot] + 1] != b):
        slot = (slot + 1) & mask
    return slot


cdef inline int number_key(IntVec& slots, WordVec& keys, u64 a, u64 b) except -1 nogil:
    """Key i is keys[2i], keys[2i + 1]. Both vectors start empty; slots stays under half full."""
    cdef int count = <int>(keys.size() // 2)
    cdef int i
    if slots.size() <= keys.size():
        slots.assign(max(64, 4 * slots.size()), -1)
        for i in range(count):
            slots[_slot_of(slots, keys, keys[2 * i], keys[2 * i + 1])] = i
    cdef size_t slot = _slot_of(slots, keys, a, b)
    if slots[slot] < 0:
        slots[slot] = count
        keys.push_back(a)
        keys.push_back(b)
    return slots[slot]
