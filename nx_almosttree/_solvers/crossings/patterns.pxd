# A complete or complete bipartite graph, and where its nodes and branches lie in a larger graph.
# In that graph, half-edge h leaves ends[h], on the edge h // 2.

from libcpp.algorithm cimport reverse

from nx_almosttree._cython.common cimport IntVec, IntVecs, size


# Branches are numbered by their higher node, and then by their lower, as in `Rows.origins`. A path
# may run in either direction, and is empty until it is first drawn.
cdef struct Pattern:
    int hub_count  # the nodes on the first side; 0 if it is complete
    IntVec node  # the vertex of each node: hubs first, then middles
    IntVec branch_from  # the lower node of each branch
    IntVec branch_to  # the higher
    IntVecs path  # the edges of each branch; any further entries are stale


cdef inline void reset_pattern(Pattern* pattern, int hub_count) noexcept nogil:
    pattern.hub_count = hub_count
    pattern.node.clear()
    pattern.branch_from.clear()
    pattern.branch_to.clear()


cdef inline int add_node(Pattern* pattern, int vertex) except -1 nogil:
    """Add a node with its branches, which have no paths yet."""
    cdef int count = size(pattern.node), other
    cdef int hubs = pattern.hub_count
    cdef int joined = hubs * (count >= hubs) if hubs else count
    for other in range(joined):
        pattern.branch_from.push_back(other)
        pattern.branch_to.push_back(count)
        if pattern.path.size() < pattern.branch_to.size():
            pattern.path.resize(pattern.branch_to.size())
        pattern.path[size(pattern.branch_to) - 1].clear()
    pattern.node.push_back(vertex)
    return 0


cdef inline int keep_middles(Pattern* pattern, int count) except -1 nogil:
    """Of a bipartite pattern, the first ones."""
    pattern.node.resize(pattern.hub_count + count)
    pattern.branch_from.resize(pattern.hub_count * count)
    pattern.branch_to.resize(pattern.hub_count * count)
    return 0


cdef inline int count_middles(const Pattern* pattern) noexcept nogil:
    """A complete pattern demands what one with three middles does."""
    return size(pattern.node) - pattern.hub_count if pattern.hub_count else 3


cdef inline bint touches(const Pattern* pattern, int branch, int node) noexcept nogil:
    return pattern.branch_from[branch] == node or pattern.branch_to[branch] == node


cdef inline bint are_independent(const Pattern* pattern, int a, int b) noexcept nogil:
    return not (
        touches(pattern, a, pattern.branch_from[b]) or touches(pattern, a, pattern.branch_to[b])
    )


cdef inline void orient_path(Pattern* pattern, int branch, int v, const int* ends) noexcept nogil:
    """Turn a path so that it starts at this end."""
    cdef IntVec* path = &pattern.path[branch]
    if not path.empty() and v != ends[2 * path.front()] and v != ends[2 * path.front() + 1]:
        reverse(path.begin(), path.end())


cdef inline int read_origin(Pattern* pattern, const int* origin) except -1 nogil:
    """Become the obstruction of a row, from its entry in `Rows.origins`."""
    cdef int i, at = 3 + origin[2]
    reset_pattern(pattern, origin[1])
    for i in range(origin[2]):
        add_node(pattern, origin[3 + i])
    for i in range(size(pattern.branch_to)):
        pattern.path[i].assign(<int*>origin + at + 1, <int*>origin + at + 1 + origin[at])
        at += 1 + origin[at]
    return 0


cdef inline int write_origin(Pattern* pattern, const int* ends, IntVec& origin) except -1 nogil:
    """Append that entry, but for its frame."""
    cdef int branch
    origin.push_back(pattern.hub_count)
    origin.push_back(size(pattern.node))
    origin.insert(origin.end(), pattern.node.begin(), pattern.node.end())
    for branch in range(size(pattern.branch_to)):
        orient_path(pattern, branch, pattern.node[pattern.branch_from[branch]], ends)
        origin.push_back(size(pattern.path[branch]))
        origin.insert(origin.end(), pattern.path[branch].begin(), pattern.path[branch].end())
    return 0


cdef inline int read_subdivision(
    Pattern* pattern, const IntVec& edges, const int* ends, int vertex_count, int pick
) except -1 nogil:
    """Become the K5 or K3,3 that these edges subdivide. Any `pick` below 18 chooses the hubs.

    Its nodes are the vertices of degree above 2. Each path is followed from both ends: `incident`
    is the exclusive or of a vertex's edges, which at degree 2 turns one edge into the other.
    """
    cdef IntVec degree = IntVec(vertex_count), incident = IntVec(vertex_count)
    cdef IntVec starts, stops, number = IntVec(vertex_count, -1)
    cdef IntVecs paths
    cdef int half, side, branch, i, e, v
    for half in range(2 * size(edges)):
        v = ends[2 * edges[half >> 1] + (half & 1)]
        degree[v] += 1
        incident[v] ^= edges[half >> 1]
    for half in range(2 * size(edges)):
        e = edges[half >> 1]
        v = ends[2 * e + (half & 1)]
        if degree[v] > 2:
            starts.push_back(v)
            paths.resize(starts.size())
            while paths.back().empty() or degree[v] == 2:
                paths.back().push_back(e)
                v ^= ends[2 * e] ^ ends[2 * e + 1]
                e ^= incident[v]
            stops.push_back(v)
    reset_pattern(pattern, 0 if degree[starts[0]] == 4 else 3)
    # The neighbours of one node, then those of one of them: in K3,3 these are the two sides.
    for side in range(2):
        v = stops[pick] if side else starts[pick]
        for i in range(size(starts)):
            if starts[i] == v and number[stops[i]] < 0:
                number[stops[i]] = size(pattern.node)
                add_node(pattern, stops[i])
    for branch in range(size(pattern.branch_to)):
        for i in range(size(starts)):
            if number[starts[i]] == pattern.branch_from[branch]:
                if number[stops[i]] == pattern.branch_to[branch]:
                    pattern.path[branch] = paths[i]
    return 0
