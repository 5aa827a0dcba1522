"""Round a fractional solution on merged columns to a line that obeys.

The edges of the signed graph are contracted greedily, the surest first. That gives each variable a
value. The items of each group are then put in the order that those values ask for, as far as they
agree. If x is whole and violates no cycle, the line has no crossing that x does not pay for.
"""

import cython
import numpy as np
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    LongVec,
    fill_buckets,
    i32,
    size,
    to_array,
    to_long_vector,
    to_real_vector,
    to_vector,
)
from cython.cimports.nx_almosttree._cython.signed_sets import (
    join_signed,
    make_signed_sets,
    signed_leader,
)

from nx_almosttree._core.graph import Ints
from nx_almosttree._solvers.crossings.columns import MergedColumns
from nx_almosttree._solvers.crossings.rows import Longs, Point, Reals
from nx_almosttree._solvers.item_tree import ItemTree

# Values of x that differ by less than about this count as equal, and the dearer column goes first.
_RESOLUTION = 0.05
_TOTAL_WEIGHT = 2.0**50  # of all arcs, as integers


def rounded_line(model: MergedColumns, point: Point, incumbent: ItemTree, seed: int) -> Ints:
    """What x leaves in doubt is as in the incumbent."""
    signed, x, rng = (
        model.signed,
        np.zeros(len(model.table), np.float32),
        np.random.default_rng(seed),
    )
    x[point.columns] = np.minimum(point.values, 1)
    x, costs, old = x[signed.column], model.table[signed.column], signed.values(incumbent)
    is_1, sureness = x > 0.5, np.abs(2 * x - 1)
    lightness = (1 + rng.random(len(x))) * np.min(costs, initial=2**62) / costs
    surest_first = np.argsort((_RESOLUTION * lightness + is_1 - sureness).astype(np.float32))
    values, edges = _contract(signed.ends, signed.differ ^ is_1, surest_first, old)
    items = signed.items()
    nodes = np.flatnonzero(items[:, 0] >= 0)
    arcs = np.where(values[nodes, None], items[nodes, ::-1], items[nodes])
    weights = (costs * sureness**2)[edges[nodes]]
    weights *= _TOTAL_WEIGHT / (weights.sum() or 1)
    totals = np.ones(len(incumbent.parent))
    totals += np.bincount(arcs.ravel(), np.repeat(weights, 2), len(totals))
    given = incumbent.given_successions()
    weights = np.append(weights, np.full(len(given), 2 * _TOTAL_WEIGHT)).astype(np.int64)
    return incumbent.line(_greedy_order(np.vstack((arcs, given)), weights, totals, incumbent))


def _contract(
    edge_ends: Ints, edge_differs: Ints, sequence: Longs, old_values: Ints
) -> tuple[Ints, Ints]:
    """Kruskal's method. Return each node's value, and the first edge that met it.

    The lowest node of each component keeps its old value, and so the constant stays 0.
    """
    ends, differ, edges = to_vector(edge_ends), to_vector(edge_differs), to_vector(sequence)
    value = to_vector(old_values)
    link = cython.declare(IntVec)
    first_edge = cython.declare(IntVec)
    first_edge.resize(value.size())
    make_signed_sets(link, size(value))
    with cython.nogil:
        for edge in edges:
            join_signed(link, ends[2 * edge], ends[2 * edge + 1], differ[edge])
        for i in range(size(edges) - 1, -1, -1):
            first_edge[ends[2 * edges[i]]] = first_edge[ends[2 * edges[i] + 1]] = edges[i]
        for node in range(size(value)):
            leader: i32 = signed_leader(link, node)
            value[node] = value[leader >> 1] ^ (leader & 1)
    return to_array(value), to_array(first_edge)


def _greedy_order(arcs: Ints, weights: Longs, totals: Reals, incumbent: ItemTree) -> Ints:
    """In each group, take the item with the least share of its total on arcs from the items left.

    With no directed cycle, this is a topological order. Ties go by the incumbent.
    """
    tails, heads = to_vector(arcs[:, 0]), to_vector(arcs[:, 1])
    weight, total = to_long_vector(weights), to_real_vector(totals)
    parent = to_vector(incumbent.parent)
    order = to_vector(np.lexsort((incumbent.start, incumbent.parent)))
    first = cython.declare(IntVec)
    leaving = cython.declare(IntVec)
    against = cython.declare(LongVec)
    with cython.nogil:
        fill_buckets(size(order), tails, first, leaving)
        against.assign(order.size(), 0)
        for arc in range(size(tails)):
            against[heads[arc]] += weight[arc]
        for done in range(size(order)):
            best: i32 = done
            for i in range(done + 1, size(order)):
                if parent[order[i]] != parent[order[done]] or not against[order[best]]:
                    break
                if against[order[i]] * total[order[best]] < against[order[best]] * total[order[i]]:
                    best = i
            item: i32 = order[best]
            for i in range(best, done, -1):
                order[i] = order[i - 1]
            order[done] = item
            for i in range(first[item], first[item + 1]):
                against[heads[leaving[i]]] -= weight[leaving[i]]
    return to_array(order)
