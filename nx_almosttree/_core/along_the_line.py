"""Sweeps along a given order: for its pages, its groups, and where to cut it open.

Edges whose ends alternate are in *conflict*: they cross if they share a page.
"""

import cython
from cython.cimports.libcpp.algorithm import rotate
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    LongVec,
    fill_buckets,
    find_root,
    i32,
    i64,
    size,
    to_array,
    to_vector,
)

from nx_almosttree._core.graph import Ints


def list_conflicts(length: i32, tails: Ints, heads: Ints, most: i64) -> Ints:
    """Return rows of two edges, for ends given as places on a line. Stop at so many rows.

    A sweep keeps the open edges on a stack. To close an edge it digs down to it, and each edge that
    it passes is a conflict. So the time is linear in the edges and the rows.
    """
    left, right = to_vector(tails), to_vector(heads)
    for e in range(size(left)):
        if left[e] > right[e]:
            left[e], right[e] = right[e], left[e]
    closing_start = cython.declare(IntVec)
    closing = cython.declare(IntVec)
    opening_start = cython.declare(IntVec)
    opening = cython.declare(IntVec)
    fill_buckets(length, right, closing_start, closing)
    keys = cython.declare(IntVec)
    for e in closing:
        keys.push_back(left[e])
    fill_buckets(length, keys, opening_start, opening)
    pairs = cython.declare(IntVec)
    stack = cython.declare(IntVec)  # the open edges; of those with one left end, the longest first
    for place in range(length):
        waiting: i32 = 0
        for i in range(closing_start[place], closing_start[place + 1]):
            waiting += left[closing[i]] < place
        # Whatever lies above an edge that closes here, and stays open, crosses it.
        keys.clear()
        while waiting:
            e = stack.back()
            stack.pop_back()
            if right[e] > place:
                keys.push_back(e)
                continue
            waiting -= 1
            for f in keys:
                if cython.cast(i64, pairs.size()) == 2 * most:
                    return to_array(pairs).reshape(-1, 2)
                pairs.push_back(e)
                pairs.push_back(f)
        for i in range(size(keys) - 1, -1, -1):
            stack.push_back(keys[i])
        for i in range(opening_start[place + 1] - 1, opening_start[place] - 1, -1):
            if right[closing[opening[i]]] > place:
                stack.push_back(closing[opening[i]])
    return to_array(pairs).reshape(-1, 2)


def count_odd_cycles(edge_count: i32, conflicts: Ints) -> tuple[int, Ints]:
    """Find odd cycles that share no conflict. If there is none, the pages returned cross nothing.

    Element 2e + p stands for "e is on page p". Those that follow from each other are joined, until
    an edge is on both pages. That is an odd cycle, and all begins again with the next conflict.
    """
    pairs = to_vector(conflicts)
    leader = cython.declare(IntVec)
    for i in range(2 * edge_count):
        leader.push_back(i)
    cycles: i32 = 0
    begin: i32 = 0
    for i in range(0, size(pairs), 2):
        a: i32 = find_root(leader, 2 * pairs[i])
        b: i32 = find_root(leader, 2 * pairs[i + 1] + 1)
        if a != b ^ 1:
            leader[a], leader[a ^ 1] = b, b ^ 1
            continue
        cycles += 1
        for j in range(begin, i):
            leader[2 * pairs[j]], leader[2 * pairs[j] + 1] = 2 * pairs[j], 2 * pairs[j] + 1
        begin = i + 2
    pages = cython.declare(IntVec)
    for e in range(edge_count):
        pages.push_back(find_root(leader, 2 * e) & 1)
    return cycles, to_array(pages)


def spare_second_page(
    conflicts: Ints, weights: Ints, pages: Ints, counts_edges: cython.bint
) -> Ints:
    """Bring edges to the first page, as long as that makes neither cost greater.

    First each component of conflicts swaps its two pages, if most of its edges are on the second.
    Then single edges move, until none can. No edge moves back, so that ends.
    """
    pairs, weight, page = to_vector(conflicts), to_vector(weights), to_vector(pages)
    # Edge e's conflicts are pairs[half ^ 1], for each half in halves[start[e]:start[e + 1]].
    start = cython.declare(IntVec)
    halves = cython.declare(IntVec)
    fill_buckets(size(page), pairs, start, halves)
    leader = cython.declare(IntVec)
    for e in range(size(page)):
        leader.push_back(e)
    in_conflict = cython.declare(IntVec)  # the weight that each edge is in conflict with
    met = cython.declare(IntVec)  # the part of it that shares the edge's page
    in_conflict.assign(size(page), 0)
    met.assign(size(page), 0)
    for i in range(size(pairs)):
        leader[find_root(leader, pairs[i])] = find_root(leader, pairs[i ^ 1])
        in_conflict[pairs[i]] += weight[pairs[i ^ 1]]
        met[pairs[i]] += weight[pairs[i ^ 1]] * (page[pairs[i]] == page[pairs[i ^ 1]])
    surplus = cython.declare(IntVec)
    surplus.assign(size(page), 0)
    for e in range(size(page)):
        surplus[find_root(leader, e)] += 2 * page[e] - 1
    for e in range(size(page)):
        page[e] ^= surplus[find_root(leader, e)] > 0
    moved: cython.bint = True
    while moved:
        moved = False
        for e in range(size(page)):
            would_meet: i32 = in_conflict[e] - met[e]
            if not page[e] or would_meet > met[e]:
                continue
            more_crossed: i32 = weight[e] * ((would_meet > 0) - (met[e] > 0))
            for i in range(start[e], start[e + 1]):
                f: i32 = pairs[halves[i] ^ 1]
                more_crossed += weight[f] * (-(met[f] == weight[e]) if page[f] else met[f] == 0)
            if counts_edges and more_crossed > 0:
                continue
            for i in range(start[e], start[e + 1]):
                f = pairs[halves[i] ^ 1]
                met[f] += weight[e] * (1 - 2 * page[f])
            page[e], met[e], moved = 0, would_meet, True
    return to_array(page)


def measure_groups(group_of: Ints, parent: Ints, values: Ints) -> tuple[Ints, Ints, Ints]:
    """For each group of a tree: its vertices' least value, their greatest, and their number."""
    innermost, above, value = to_vector(group_of), to_vector(parent), to_vector(values)
    least = cython.declare(IntVec)
    greatest = cython.declare(IntVec)
    count = cython.declare(IntVec)
    least.assign(size(above), 2 * size(value))
    greatest.assign(size(above), -1)
    count.assign(size(above), 0)
    for v in range(size(value)):
        group: i32 = innermost[v]
        least[group], greatest[group] = min(least[group], value[v]), max(greatest[group], value[v])
        count[group] += 1
    for inner in range(size(above) - 1, 0, -1):
        group = above[inner]
        least[group] = min(least[group], least[inner])
        greatest[group] = max(greatest[group], greatest[inner])
        count[group] += count[inner]
    return to_array(least), to_array(greatest), to_array(count)


def shortest_cuts(order: Ints, tails: Ints, heads: Ints, may_cut: Ints) -> Ints:
    """Turn each stretch that no edge leaves as a circle, so that its edges are shortest in all.

    ``may_cut`` says before which places a stretch may begin, or be cut open. Cutting a stretch of n
    places at a gap turns each edge over that gap from length d to n - d, and changes no crossing.
    """
    vertex_at, tail, head = to_vector(order), to_vector(tails), to_vector(heads)
    can_cut = to_vector(may_cut)
    length: i32 = size(vertex_at)
    place = cython.declare(IntVec)
    place.resize(length)
    for i in range(length):
        place[vertex_at[i]] = i
    # As differences: how many edges pass over each gap, and how long those are.
    passing = cython.declare(IntVec)
    span = cython.declare(LongVec)
    passing.assign(length + 1, 0)
    span.assign(length + 1, 0)
    for e in range(size(tail)):
        left: i32 = min(place[tail[e]], place[head[e]])
        right: i32 = max(place[tail[e]], place[head[e]])
        passing[left + 1] += 1
        passing[right + 1] -= 1
        span[left + 1] += right - left
        span[right + 1] -= right - left
    begin: i32 = 0
    for end in range(1, length + 1):
        passing[end] += passing[end - 1]
        span[end] += span[end - 1]
        if end < length and (passing[end] or not can_cut[end]):
            continue
        cut: i32 = begin
        least: i64 = 0
        for gap in range(begin + 1, end):
            change: i64 = cython.cast(i64, end - begin) * passing[gap] - 2 * span[gap]
            if change < least and can_cut[gap]:
                cut, least = gap, change
        rotate(vertex_at.begin() + begin, vertex_at.begin() + cut, vertex_at.begin() + end)
        begin = end
    return to_array(vertex_at)
