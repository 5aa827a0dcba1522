# Shortest paths in 32 lanes at once: one graph, with other lengths and another source in each lane.
#
# GCC and Clang compile the loops for the 128-bit registers that every processor has. On x86-64 they
# also compile them for AVX2, which is chosen at run time unless ALMOSTTREE_NO_AVX2 is set. Other
# compilers get plain integers. As all of it is exact, every version gives the same result.
#
# A length or distance lies between 0 and NO_PATH, so the sum of two fits in 16 bits. A distance of
# CLOSED marks a vertex that no path may enter: no minimum changes it, and it is read as NO_PATH.

cdef extern from * nogil:
    """
    #include <cstdint>
    #include <cstdlib>

    enum { LANES = 32, NO_PATH = 0x3FFF, CLOSED = -1 };
    struct alignas(64) Lanes { int16_t lane[LANES]; };
    struct RegionArc { int32_t vertex, edge; };

    // A loop is written for any type V of register, and takes the lanes in as many parts as needed.
    #define PARTS (int)(sizeof(Lanes) / sizeof(V))
    #define EACH_PART for (int i = 0; i < PARTS; i++)
    #define PART(lanes) (((V*)(lanes).lane)[i])
    #define LESSER(a, b) ((a) < (b) ? (a) : (b))
    #ifdef __GNUC__
    #define LOOP(name) template <class V> static inline __attribute__((always_inline)) void name##_loop
    typedef int16_t Narrow __attribute__((vector_size(16)));
    #else
    #define LOOP(name) template <class V> static inline void name##_loop
    typedef int16_t Narrow;
    #endif

    LOOP(fill_lanes)(Lanes* values, const Lanes* value, int count) {
        for (int v = 0; v < count; v++) EACH_PART PART(values[v]) = PART(*value);
    }

    LOOP(add_lengths)(Lanes* sum, const Lanes* more, int count) {
        const V zero = {}, most = zero + (int16_t)NO_PATH;
        for (int k = 0; k < count; k++)
            EACH_PART {
                V both = PART(sum[k]) + PART(more[k]);
                PART(sum[k]) = LESSER(both, most);
            }
    }

    LOOP(relax)(Lanes* distance, const Lanes* length, const int32_t* first,
                const RegionArc* arcs, int count, int passes) {
        for (int pass = 0; pass < passes; pass++)
            for (int k = 0; k < count; k++) {
                int v = pass % 2 ? k : count - 1 - k;
                V best[PARTS];
                EACH_PART best[i] = PART(distance[v]);
                for (int j = first[v], stop = first[v + 1]; j < stop; j++)
                    EACH_PART {
                        V through = PART(distance[arcs[j].vertex]) & (int16_t)NO_PATH;
                        through += PART(length[arcs[j].edge]);
                        best[i] = LESSER(best[i], through);
                    }
                EACH_PART PART(distance[v]) = best[i];
            }
    }

    LOOP(meet)(const Lanes* distance, int slots, int count, Lanes* least, Lanes* where) {
        const V zero = {}, most = zero + (int16_t)NO_PATH;
        for (int v = 0; v < count; v++)
            EACH_PART {
                V sum = zero;
                for (int slot = 0; slot < slots; slot++) {
                    sum += PART(distance[slot * count + v]) & most;
                    sum = LESSER(sum, most);
                }
                PART(*where) = sum < PART(*least) ? zero + (int16_t)v : PART(*where);
                PART(*least) = LESSER(sum, PART(*least));
            }
    }

    #if defined(__GNUC__) && defined(__x86_64__) && !defined(_WIN32)
    typedef int16_t Wide __attribute__((vector_size(32)));
    static const bool uses_avx2 = (__builtin_cpu_init(), __builtin_cpu_supports("avx2"))
        && !std::getenv("ALMOSTTREE_NO_AVX2");
    #define VERSIONS(name) \
        template <class... A> __attribute__((target("avx2"))) \
        static void name##_avx2(A... a) { name##_loop<Wide>(a...); } \
        template <class... A> static void name(A... a) { \
            uses_avx2 ? name##_avx2(a...) : name##_loop<Narrow>(a...); \
        }
    #else
    #define VERSIONS(name) \
        template <class... A> static void name(A... a) { name##_loop<Narrow>(a...); }
    #endif
    VERSIONS(fill_lanes) VERSIONS(add_lengths) VERSIONS(relax) VERSIONS(meet)
    """
    enum:
        LANES
        NO_PATH
        CLOSED

    ctypedef struct Lanes:
        short lane[32]

    ctypedef struct RegionArc:
        int vertex
        int edge

    void fill_lanes(Lanes* values, const Lanes* value, int count)
    void add_lengths(Lanes* sum, const Lanes* more, int count)  # up to NO_PATH
    # So many passes of Bellman and Ford, the first from the last vertex down, the next up again.
    # The arcs into v are arcs[first[v]:first[v + 1]]. Each distance is that of a real path.
    void relax(
        Lanes* distance, const Lanes* length, const int* first, const RegionArc* arcs,
        int count, int passes
    )
    # Add up the distances of several searches, distance[slot * count + v]. In each lane where some
    # vertex has less than `least`, put the least sum there, and its vertex in `where`.
    void meet(const Lanes* distance, int slots, int count, Lanes* least, Lanes* where)
