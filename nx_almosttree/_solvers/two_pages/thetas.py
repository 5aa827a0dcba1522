"""The small obstacles of a graph of up to 128 edges, all at once.

A *theta* is three disjoint paths between two vertices. Uncrossed, it has three faces, and none
touches the insides of all three paths. So if something connected outside it does, one of its edges
is crossed.
"""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    edge_ends,
    fill_buckets,
    i32,
    i64,
    status,
    to_vector,
)
from cython.cimports.nx_almosttree._solvers.two_pages.wide_sets import (
    Wide,
    all_but,
    common,
    either,
    has,
    is_empty,
    lowest,
    meet,
    to_integer,
    toggled,
    wide,
)

from nx_almosttree._core.problem import Kernel

_EDGES_OF_THE_SMALLEST = cython.declare(i32, 6)
# More thetas prune more, but slow the search down.
_PAIRS_FOR_A_THETA, _MOST_WANTED = 2, 2000
_MOST_WORK = 40_000_000
# A size is listed to its end, unless that would give so many times what is wanted.
_MOST_EXCESS = cython.declare(i32, 4)
_WORK_OF_A_PATH = cython.declare(i32, 30)
_WORK_OF_A_COMPARISON = cython.declare(i32, 2)
_WORK_OF_A_VISIT = cython.declare(i32, 10)
# `beside` are the neighbours of its inside.
_Path = cython.struct(length=i32, end=i32, inside=Wide, edges=Wide, beside=Wide)


def small_obstacles(graph: Kernel, work: int) -> tuple:
    """Return bit sets, by size, until there are enough; and the work that it took."""
    wanted: i32 = min(len(graph.tails) ** 2 // _PAIRS_FOR_A_THETA, _MOST_WANTED)
    work = min(work, _MOST_WORK)
    lister: _ThetaLister = _ThetaLister(graph, work, _MOST_EXCESS * wanted)
    count: i32 = graph.size
    with cython.nogil:
        for length in range(_EDGES_OF_THE_SMALLEST, count + 1):
            for origin in range(count if cython.cast(i32, lister.found.size()) < wanted else 0):
                lister.walk_from(origin, length - 4)  # the other two paths have two edges or more
                for end in range(origin + 1, count):
                    lister.combine(origin, end, length)
    return [to_integer(edges) for edges in lister.found], work - lister.work


@cython.final
@cython.cclass
class _ThetaLister:
    """Lists the paths from one vertex, and then combines three with the same end.

    Stopping early only finds fewer obstacles, so the work may run out anywhere.
    """

    work: i64  # that is left
    most: cython.size_t  # thetas to keep
    ends: IntVec
    weight: IntVec
    first: IntVec
    halves: IntVec
    neighbours: vector[Wide]  # by vertex
    paths: vector[_Path]  # from the origin at hand, shortest first
    paths_to: vector[vector[_Path]]  # by end, those with an inner vertex
    apart: vector[_Path]  # those whose insides miss the first path of a theta
    found: vector[Wide]  # the edges of each theta that is an obstacle

    def __init__(self, graph: Kernel, work: int, most: int) -> None:
        self.work, self.most = work, most
        self.ends, self.weight = edge_ends(graph), to_vector(graph.weights)
        fill_buckets(graph.size, self.ends, self.first, self.halves)
        self.paths_to.resize(graph.size)
        self.neighbours.assign(graph.size, wide(0, 0))
        for half in self.halves:
            v: i32 = self.ends[half]
            self.neighbours[v] = toggled(self.neighbours[v], self.ends[half ^ 1])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def walk_from(self, origin: i32, longest: i32) -> status:
        """List the simple paths of up to so many edges, breadth first."""
        nothing: Wide = wide(0, 0)
        for v in range(self.paths_to.size()):
            self.paths_to[v].clear()
        self.paths.assign(1, _Path(0, origin, nothing, nothing, nothing))
        done: cython.size_t = 0
        while done < self.paths.size() and self.paths[done].length < longest and self.work > 0:
            path = self.paths[done]
            done += 1
            if path.length:
                path.inside = toggled(path.inside, path.end)
                path.beside = either(path.beside, self.neighbours[path.end])
            for i in range(self.first[path.end], self.first[path.end + 1]):
                e: i32 = self.halves[i] >> 1
                w: i32 = self.ends[self.halves[i] ^ 1]
                # An edge that costs nothing is as good as crossed.
                if self.weight[e] and w != origin and not has(path.inside, w):
                    edges: Wide = toggled(path.edges, e)
                    self.paths.push_back(_Path(path.length + 1, w, path.inside, edges, path.beside))
                    if path.length:
                        self.paths_to[w].push_back(self.paths.back())
                    self.work -= _WORK_OF_A_PATH

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def combine(self, origin: i32, end: i32, length: i32) -> status:
        """Keep each theta of just so many edges that is an obstacle.

        Its three paths are taken in the order of the list, so each theta comes once.
        """
        count: i32 = self.paths_to[end].size()
        for i in range(count):
            one = self.paths_to[end][i]
            if 3 * one.length > length or self.work <= 0:
                break
            self.apart.clear()
            for j in range(i + 1, count):
                if not meet(one.inside, self.paths_to[end][j].inside):
                    self.apart.push_back(self.paths_to[end][j])
            self.work -= _WORK_OF_A_COMPARISON * count
            others: i32 = self.apart.size()
            for j in range(others):
                two = self.apart[j]
                rest: i32 = length - one.length - two.length
                if rest < two.length or self.work <= 0 or self.found.size() >= self.most:
                    break
                self.work -= _WORK_OF_A_COMPARISON * others
                taken: Wide = toggled(toggled(either(one.inside, two.inside), origin), end)
                for k in range(j + 1, others):
                    if self.apart[k].length == rest and not meet(taken, self.apart[k].inside):
                        three = self.apart[k]
                        outside: Wide = all_but(either(taken, three.inside))
                        if self.is_joined(outside, one.beside, two.beside, three.beside):
                            self.found.push_back(either(either(one.edges, two.edges), three.edges))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def is_joined(self, outside: Wide, one: Wide, two: Wide, three: Wide) -> cython.bint:
        """Whether one component of the outside meets all three sets."""
        while meet(one, outside):
            component: Wide = toggled(wide(0, 0), lowest(common(one, outside)))
            waiting: Wide = component
            while not is_empty(waiting):
                self.work -= _WORK_OF_A_VISIT
                if meet(component, two) and meet(component, three):
                    return True
                v: i32 = lowest(waiting)
                outside = common(outside, all_but(component))
                new: Wide = common(self.neighbours[v], outside)
                component, waiting = either(component, new), either(toggled(waiting, v), new)
        return False
