"""A first drawing in near-linear time, with no crossing if the block is outerplanar.

Vertices of degree 2 are taken out one by one, each leaving an edge between its neighbours. What
remains is ordered by a depth-first walk, and they are put back between those neighbours. Edges then
take their pages greedily, shortest first.
"""

import cython
from cython.cimports.libcpp.unordered_set import unordered_set
from cython.cimports.libcpp.vector import vector
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    IntVecs,
    LongVec,
    edge_ends,
    fenwick_add,
    fenwick_sum,
    fill_buckets,
    i32,
    i64,
    size,
    status,
    to_array,
    to_vector,
)

from nx_almosttree._core.graph import Ints
from nx_almosttree._core.problem import Kernel


@cython.final
@cython.cclass
class _Remainder:
    neighbours: IntVecs  # with stale entries for the vertices that are gone
    degree: IntVec
    gone: IntVec
    edges: unordered_set[i64]

    @cython.cfunc
    def join(self, u: i32, v: i32) -> status:
        if self.edges.insert(cython.cast(i64, min(u, v)) << 32 | max(u, v)).second:
            self.neighbours[u].push_back(v)
            self.neighbours[v].push_back(u)
            self.degree[u] += 1
            self.degree[v] += 1

    @cython.cfunc
    def take_out(self, v: i32) -> status:
        """Leave in ``neighbours[v]`` just those that are still there."""
        left = cython.declare(IntVec)
        self.gone[v] = 1
        for w in self.neighbours[v]:
            if not self.gone[w]:
                self.degree[w] -= 1
                left.push_back(w)
        self.neighbours[v].swap(left)


def first_order(graph: Kernel) -> Ints:
    count: i32 = graph.size
    ends = edge_ends(graph)
    rest: _Remainder = _Remainder()
    rest.neighbours.resize(count)
    rest.degree.assign(count, 0)
    rest.gone.assign(count, 0)
    for half in range(0, size(ends), 2):
        rest.join(ends[half], ends[half + 1])

    waiting = cython.declare(IntVec)
    removed = cython.declare(IntVec)
    for start in range(count):
        waiting.push_back(start)
        while not waiting.empty():
            v: i32 = waiting.back()
            waiting.pop_back()
            if rest.degree[v] == 2 and not rest.gone[v]:
                rest.take_out(v)
                removed.push_back(v)
                rest.join(rest.neighbours[v][0], rest.neighbours[v][1])
                for w in rest.neighbours[v]:
                    waiting.push_back(w)

    following = cython.declare(IntVec)
    following.resize(count)
    origin: i32 = 0
    while rest.gone[origin]:
        origin += 1
    last: i32 = origin
    waiting.push_back(origin)
    while not waiting.empty():
        v = waiting.back()
        waiting.pop_back()
        if rest.gone[v]:
            continue
        rest.take_out(v)
        following[last], following[v] = v, origin
        last = v
        # Warnsdorff's rule: go on to the neighbour with the fewest ways left.
        bottom: i32 = size(waiting)
        for w in rest.neighbours[v]:
            waiting.push_back(w)
            top: i32 = size(waiting) - 1
            if top > bottom and rest.degree[waiting[top - 1]] < rest.degree[w]:
                waiting[top], waiting[top - 1] = waiting[top - 1], w

    for i in range(size(removed) - 1, -1, -1):
        v = removed[i]
        before: i32 = rest.neighbours[v][0]
        if following[rest.neighbours[v][1]] == before:
            before = rest.neighbours[v][1]
        following[v], following[before] = following[before], v
    order = cython.declare(IntVec)
    for _ in range(count):
        order.push_back(origin)
        origin = following[origin]
    return to_array(order)


def first_pages(graph: Kernel, order: Ints) -> Ints:
    """No earlier edge is longer, so those that cross an edge are those that pass over its ends."""
    count: i32 = graph.size
    spares_first_page: cython.bint = graph.minimize == "crossed_edges"
    ends, weight, vertex_at = edge_ends(graph), to_vector(graph.weights), to_vector(order)
    place = cython.declare(IntVec)
    place.resize(count)
    for i in range(count):
        place[vertex_at[i]] = i
    spans = cython.declare(IntVec)
    for half in range(0, size(ends), 2):
        spans.push_back(abs(place[ends[half]] - place[ends[half + 1]]))
    start = cython.declare(IntVec)
    shortest_first = cython.declare(IntVec)
    fill_buckets(count, spans, start, shortest_first)

    passing = cython.declare(vector[LongVec])
    passing.resize(2)
    for page in range(2):
        passing[page].assign(count + 1, 0)
    pages = cython.declare(IntVec)
    pages.resize(size(spans))
    met = cython.declare(i64[2])
    for e in shortest_first:
        left: i32 = min(place[ends[2 * e]], place[ends[2 * e + 1]])
        right: i32 = left + spans[e]
        for page in range(2):
            met[page] = fenwick_sum(passing[page], left + 1) + fenwick_sum(passing[page], right + 1)
        pages[e] = met[0] > (0 if spares_first_page else met[1])
        fenwick_add(passing[pages[e]], left + 1, weight[e])
        fenwick_add(passing[pages[e]], right, -weight[e])
    return to_array(pages)
