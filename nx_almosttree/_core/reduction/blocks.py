"""Read a graph's edges, merge the parallel ones, and find its blocks, components and 2-core."""

from collections.abc import Iterable

import cython
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    edge_ends,
    fill_buckets,
    find_root,
    i32,
    size,
    to_array,
    to_vector,
)

from nx_almosttree._core.graph import EdgeArrays, Ints


def read_adjacency(nodes: tuple, adjacency: Iterable, directed: bool, multigraph: bool) -> tuple:
    """Return the tails, heads and keys of a networkx graph, as ``G.edges`` orders them."""
    index = dict(zip(nodes, range(len(nodes)), strict=True))
    tails = cython.declare(IntVec)
    heads = cython.declare(IntVec)
    finished = cython.declare(IntVec)
    finished.assign(len(nodes), 0)
    keys: list = []
    for node, neighbours in adjacency:
        tail: i32 = index[node]
        for neighbour in neighbours:
            head: i32 = index[neighbour]
            if finished[head]:
                continue
            if multigraph:
                for key in neighbours[neighbour]:
                    keys.append(key)
                    tails.push_back(tail)
                    heads.push_back(head)
            else:
                tails.push_back(tail)
                heads.push_back(head)
        finished[tail] = not directed
    return to_array(tails), to_array(heads), keys


def merge_parallel_edges(vertex_count: i32, tails: Ints, heads: Ints, weights: Ints) -> tuple:
    """Return the tails, heads and weights of the bundles, and each edge's bundle (-1: a loop).

    Edges come by their lower end. So one is parallel to an earlier one just if the latest bundle to
    its higher end starts at the same vertex.
    """
    low = to_vector(tails)
    high = to_vector(heads)
    weight = to_vector(weights)
    for e in range(size(low)):
        if low[e] > high[e]:
            low[e], high[e] = high[e], low[e]
    start = cython.declare(IntVec)
    edges = cython.declare(IntVec)
    fill_buckets(vertex_count, low, start, edges)
    bundle_tail = cython.declare(IntVec)
    bundle_head = cython.declare(IntVec)
    bundle_weight = cython.declare(IntVec)
    bundle_of = cython.declare(IntVec)
    latest_bundle_to = cython.declare(IntVec)
    bundle_of.assign(size(low), -1)
    latest_bundle_to.assign(vertex_count, -1)
    for i in range(size(edges)):
        e = edges[i]
        if low[e] == high[e]:
            continue
        bundle: i32 = latest_bundle_to[high[e]]
        if bundle < 0 or bundle_tail[bundle] != low[e]:
            bundle = size(bundle_tail)
            latest_bundle_to[high[e]] = bundle
            bundle_tail.push_back(low[e])
            bundle_head.push_back(high[e])
            bundle_weight.push_back(0)
        bundle_weight[bundle] += weight[e]
        bundle_of[e] = bundle
    return (
        to_array(bundle_tail),
        to_array(bundle_head),
        to_array(bundle_weight),
        to_array(bundle_of),
    )


def find_blocks(vertex_count: i32, graph: EdgeArrays) -> tuple:
    """Split a simple graph into blocks by Hopcroft and Tarjan's search, without recursion.

    Returns ``start, edges, roots``. Block b has ``edges[start[b]:start[b + 1]]`` and hangs from
    the vertex ``roots[b]``. A block comes after all the blocks that hang from it.
    """
    ends = edge_ends(graph)
    first = cython.declare(IntVec)
    halves = cython.declare(IntVec)
    fill_buckets(vertex_count, ends, first, halves)
    cursor = cython.declare(IntVec, first)
    depth = cython.declare(IntVec)  # from 1; 0 for a vertex that is not yet reached
    low = cython.declare(IntVec)  # the least depth that a vertex's subtree has an edge to
    path = cython.declare(IntVec)  # the half-edges from the origin to v
    pending = cython.declare(IntVec)  # the edges that are in no block yet
    start = cython.declare(IntVec)
    edges = cython.declare(IntVec)
    roots = cython.declare(IntVec)
    depth.assign(vertex_count, 0)
    low.assign(vertex_count, 0)
    start.push_back(0)
    for origin in range(vertex_count):
        if depth[origin]:
            continue
        v: i32 = origin
        depth[v] = 1
        while True:
            if cursor[v] < first[v + 1]:
                half: i32 = halves[cursor[v]]
                cursor[v] += 1
                w: i32 = ends[half ^ 1]
                if not depth[w]:
                    depth[w] = low[w] = depth[v] + 1
                    path.push_back(half)
                    pending.push_back(half >> 1)
                    v = w
                elif depth[w] < depth[v] - 1:
                    low[v] = min(low[v], depth[w])
                    pending.push_back(half >> 1)
                continue
            if path.empty():
                break
            half = path.back()
            path.pop_back()
            w, v = v, ends[half]
            low[v] = min(low[v], low[w])
            if low[w] >= depth[v]:  # v separates w's subtree, so its pending edges are a block
                while size(edges) == start.back() or edges.back() != half >> 1:
                    edges.push_back(pending.back())
                    pending.pop_back()
                start.push_back(size(edges))
                roots.push_back(v)
    return to_array(start), to_array(edges), to_array(roots)


def find_components(vertex_count: i32, tails: Ints, heads: Ints) -> Ints:
    """Number the connected components from 0, as their first vertices come."""
    tail, head = to_vector(tails), to_vector(heads)
    leader = cython.declare(IntVec, range(vertex_count))
    for e in range(size(tail)):
        u: i32 = find_root(leader, tail[e])
        v: i32 = find_root(leader, head[e])
        leader[max(u, v)] = min(u, v)
    component = cython.declare(IntVec)
    count: i32 = 0
    for v in range(vertex_count):
        u = find_root(leader, v)
        component.push_back(count if u == v else component[u])
        count += u == v
    return to_array(component)


def measure_core(vertex_count: i32, graph: EdgeArrays) -> tuple:
    """Return the numbers of vertices and edges in the 2-core. A loop counts as a cycle."""
    ends = edge_ends(graph)
    degree = cython.declare(IntVec)
    # The XOR of a vertex's neighbours names the last of them, so no adjacency list is needed.
    neighbours = cython.declare(IntVec)
    degree.assign(vertex_count, 0)
    neighbours.assign(vertex_count, 0)
    for half in range(size(ends)):
        degree[ends[half]] += 1
        neighbours[ends[half]] ^= ends[half ^ 1]
    edge_count: i32 = size(ends) // 2
    for leaf in range(vertex_count):
        v: i32 = leaf
        while degree[v] == 1:
            w: i32 = neighbours[v]
            degree[v] = 0
            degree[w] -= 1
            neighbours[w] ^= v
            edge_count -= 1
            v = w
    core_size: i32 = 0
    for leaf in range(vertex_count):
        core_size += degree[leaf] > 0
    return core_size, edge_count
