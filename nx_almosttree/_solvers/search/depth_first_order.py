"""A vertex order for one block, in near-linear time. It knows nothing of constraints.

Vertices of degree 2 are taken out one by one, each leaving an edge between its neighbours. What
remains is ordered by a depth-first search, and they are put back between those neighbours. If the
block is outerplanar, this undoes its outer cycle and rebuilds it, so the order has no crossing.
"""

import cython
from cython.cimports.libcpp.unordered_set import unordered_set
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    IntVecs,
    edge_ends,
    i32,
    i64,
    size,
    status,
    to_array,
)

from nx_almosttree._core.graph import Ints
from nx_almosttree._core.problem import Kernel


@cython.final
@cython.cclass
class _Remainder:
    """A simple graph from which vertices are taken out.

    For a vertex that is still there, ``degree`` counts the neighbours that are still there.
    """

    neighbours: IntVecs  # with stale entries for the vertices that are gone
    degree: IntVec
    gone: IntVec
    edges: unordered_set[i64]  # the lower end in the high 32 bits, the higher end in the low

    @cython.cfunc
    def join(self, u: i32, v: i32) -> status:
        """Add the edge uv, unless it is there already."""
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


def depth_first_order(graph: Kernel) -> Ints:
    count: i32 = graph.size
    ends = edge_ends(graph)
    rest: _Remainder = _Remainder()
    rest.neighbours.resize(count)
    rest.degree.assign(count, 0)
    rest.gone.assign(count, 0)
    for half in range(0, size(ends), 2):
        rest.join(ends[half], ends[half + 1])

    # Take out the vertices of degree 2.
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

    # Link the others into a cycle, in preorder. following[v] is the vertex after v.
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

    # Put each back behind one of its two neighbours, and between them if they are consecutive.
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
