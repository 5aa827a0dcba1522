# Types and one-line helpers that every compiled module shares.

from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from cpython.bytearray cimport PyByteArray_FromStringAndSize
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

ctypedef int i32
ctypedef int64_t i64
ctypedef uint64_t u64
ctypedef double f64
ctypedef vector[int] IntVec
ctypedef vector[IntVec] IntVecs
ctypedef vector[int64_t] LongVec
ctypedef vector[uint64_t] WordVec
ctypedef vector[double] RealVec

# The return type of a procedure. Unlike void, it can pass on a MemoryError without taking the GIL.
ctypedef int status


cdef inline int _copy_bytes(object array, void* target) except -1:
    cdef Py_buffer view
    PyObject_GetBuffer(array, &view, PyBUF_SIMPLE)
    if view.len:
        memcpy(target, view.buf, view.len)
    PyBuffer_Release(&view)
    return 0


cdef inline object _contiguous(object numbers, str dtype):
    import numpy
    return numpy.ascontiguousarray(numbers, dtype)


cdef inline object _array(const void* source, size_t byte_count, str dtype):
    import numpy
    return numpy.frombuffer(PyByteArray_FromStringAndSize(<const char*>source, byte_count), dtype)


cdef inline IntVec to_vector(object numbers):
    array = _contiguous(numbers, "int32")
    cdef IntVec result = IntVec(<size_t>array.size)
    _copy_bytes(array, result.data())
    return result


cdef inline LongVec to_long_vector(object numbers):
    array = _contiguous(numbers, "int64")
    cdef LongVec result = LongVec(<size_t>array.size)
    _copy_bytes(array, result.data())
    return result


cdef inline RealVec to_real_vector(object numbers):
    array = _contiguous(numbers, "float64")
    cdef RealVec result = RealVec(<size_t>array.size)
    _copy_bytes(array, result.data())
    return result


cdef inline object to_array(const IntVec& numbers):
    return _array(numbers.data(), numbers.size() * sizeof(int), "int32")


cdef inline object to_long_array(const LongVec& numbers):
    return _array(numbers.data(), numbers.size() * sizeof(int64_t), "int64")


cdef inline object to_real_array(const RealVec& numbers):
    return _array(numbers.data(), numbers.size() * sizeof(double), "float64")


cdef inline int size(const IntVec& numbers) noexcept nogil:
    return <int>numbers.size()


cdef inline int fill_buckets(
    int count, const IntVec& keys, IntVec& start, IntVec& items
) except -1 nogil:
    """Counting sort: items[start[k]:start[k + 1]] lists, rising, each i with keys[i] == k."""
    cdef int i
    start.assign(count + 1, 0)
    items.resize(keys.size())
    for i in range(size(keys)):
        start[keys[i]] += 1
    for i in range(count):
        start[i + 1] += start[i]
    for i in range(size(keys) - 1, -1, -1):
        start[keys[i]] -= 1
        items[start[keys[i]]] = i
    return 0


cdef inline IntVec edge_ends(object graph):
    """Half-edge 2e is edge e at its tail and 2e + 1 at its head, so h ^ 1 is the far end."""
    cdef IntVec tails = to_vector(graph.tails), heads = to_vector(graph.heads)
    cdef IntVec ends = IntVec(2 * tails.size())
    cdef int e
    for e in range(size(tails)):
        ends[2 * e], ends[2 * e + 1] = tails[e], heads[e]
    return ends


cdef inline void fenwick_add(LongVec& tree, int place, i64 amount) noexcept nogil:
    """A Fenwick tree has one entry more than there are places."""
    place += 1
    while place < <int>tree.size():
        tree[place] += amount
        place += place & -place


cdef inline i64 fenwick_sum(const LongVec& tree, int stop) noexcept nogil:
    cdef i64 total = 0
    while stop > 0:
        total += tree[stop]
        stop -= stop & -stop
    return total


cdef inline int find_root(IntVec& leader, int item) noexcept nogil:
    while leader[item] != item:
        leader[item] = leader[leader[item]]
        item = leader[item]
    return item


cdef inline u64 mix(u64 bits) noexcept nogil:
    """The SplitMix64 finaliser."""
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9ULL
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBULL
    return bits ^ (bits >> 31)


cdef inline u64 random_bits(u64& state) noexcept nogil:
    (&state)[0] += 0x9E3779B97F4A7C15ULL
    return mix(state)


cdef inline int random_below(u64& state, int count) noexcept nogil:
    return <int>(((random_bits(state) >> 32) * <u64>count) >> 32)


cdef inline double random_unit(u64& state) noexcept nogil:
    """Uniform in the open interval from 0 to 1."""
    return (<double><i64>(random_bits(state) >> 12) + 0.5) / 4503599627370496.0


cdef inline void shuffle(u64& state, IntVec& items) noexcept nogil:
    cdef int i, j
    for i in range(size(items) - 1, 0, -1):
        j = random_below(state, i + 1)
        items[i], items[j] = items[j], items[i]


cdef inline int bit_count(u64 bits) noexcept nogil:
    bits -= (bits >> 1) & 0x5555555555555555ULL
    bits = (bits & 0x3333333333333333ULL) + ((bits >> 2) & 0x3333333333333333ULL)
    return <int>((((bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL) >> 56)


cdef inline int lowest_bit(u64 bits) noexcept nogil:
    return bit_count(~bits & (bits - 1))
