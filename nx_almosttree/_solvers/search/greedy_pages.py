"""Pages for the edges of a given vertex order, chosen greedily in near-linear time."""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    LongVec,
    edge_ends,
    fenwick_add,
    fenwick_sum,
    fill_buckets,
    i32,
    i64,
    size,
    to_array,
    to_vector,
)

from nx_almosttree._core.graph import Ints
from nx_almosttree._core.problem import Kernel


def greedy_pages(graph: Kernel, order: Ints) -> Ints:
    """Put each edge, shortest first, on the page where it crosses less weight.

    For crossed edges, page 0 takes only the edges that cross nothing there. No earlier edge is
    longer, so those that cross an edge are those that pass over one of its ends. ``passing`` has a
    Fenwick tree for each page, whose prefix sums are the weight that passes over each place.
    """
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
    load = cython.declare(i64[2])
    for e in shortest_first:
        left: i32 = min(place[ends[2 * e]], place[ends[2 * e + 1]])
        right: i32 = left + spans[e]
        for page in range(2):
            load[page] = fenwick_sum(passing[page], left + 1) + fenwick_sum(
                passing[page], right + 1
            )
        pages[e] = load[0] > (0 if spares_first_page else load[1])
        fenwick_add(passing[pages[e]], left + 1, weight[e])
        fenwick_add(passing[pages[e]], right, -weight[e])
    return to_array(pages)
