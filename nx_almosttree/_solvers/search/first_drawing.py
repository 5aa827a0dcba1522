"""A first drawing in near-linear time, with groups and a given order too.

On one page it has no crossing if none is needed, unless there are both groups and an order.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from operator import attrgetter

import numpy as np

from nx_almosttree._core.constraints import ROOT, UNLISTED, Constraints, places
from nx_almosttree._core.graph import Ints
from nx_almosttree._core.problem import Kernel, KernelDrawing, recount
from nx_almosttree._core.reduction.kernels import Blocks, Reduction
from nx_almosttree._solvers.crossings.frames import group_tree
from nx_almosttree._solvers.plane.planarity import Planarity
from nx_almosttree._solvers.search.depth_first_order import depth_first_order
from nx_almosttree._solvers.search.greedy_pages import greedy_pages

# On fewer vertices, a run from a high temperature soon forgets where it began.
_LEAST_TO_REMEMBER_A_START = 1000


def first_drawing(kernel: Kernel) -> KernelDrawing:
    if kernel.constraints is None:
        return _with_pages(kernel, depth_first_order(kernel))
    layouts = (_with_pages(kernel, line) for line in _candidate_orders(kernel, kernel.constraints))
    return min(layouts, key=attrgetter("cost"))


def start_for_annealing(kernel: Kernel) -> KernelDrawing:
    if kernel.constraints is not None and kernel.size < _LEAST_TO_REMEMBER_A_START:
        return _with_pages(kernel, np.arange(kernel.size, dtype=np.int32))
    return first_drawing(kernel)


def _with_pages(kernel: Kernel, order: Ints) -> KernelDrawing:
    return recount(kernel, order, greedy_pages(kernel, order) if kernel.pages == 2 else None)


def _candidate_orders(kernel: Kernel, constraints: Constraints) -> Iterator[Ints]:
    yield np.arange(kernel.size, dtype=np.int32)
    if constraints.fixes_the_order:
        return
    circle = _unconstrained_order(kernel)
    if len(constraints.sequence):
        circle = _fitted_to_given_order(kernel, circle, constraints)
    yield constraints.arranged(circle)
    if not constraints.has_groups:
        return
    framed = _framed_order(kernel, constraints)
    if framed is None:
        yield constraints.arranged(_unconstrained_order(_within_groups(kernel, constraints)))
    else:
        line = constraints.straightened(framed)
        yield constraints.arranged(framed) if line is None else line


def _unconstrained_order(graph: Kernel) -> Ints:
    """The depth-first orders of the blocks of any graph, put together."""
    reduction = Reduction(graph, 1, "crossings")
    return reduction.lift(
        [_with_pages(part, depth_first_order(part)) for part in reduction.kernels]
    )[0]


def _within_groups(kernel: Kernel, constraints: Constraints) -> Kernel:
    kept = constraints.group_of[kernel.tails] == constraints.group_of[kernel.heads]
    return replace(
        kernel, tails=kernel.tails[kept], heads=kernel.heads[kept], weights=kernel.weights[kept]
    )


def _framed_order(kernel: Kernel, constraints: Constraints) -> Ints | None:
    """Embed the kernel together with the tree of groups, and walk round that tree."""
    size, root = kernel.size, kernel.size + ROOT
    children, parents = group_tree(constraints)
    tails, heads = np.append(children, kernel.tails), np.append(parents, kernel.heads)
    framed = replace(kernel, size=len(children) + 1, tails=tails, heads=heads)
    embedding = Planarity(framed).embedding(np.arange(len(tails), dtype=np.int32))
    if embedding is None:
        return None
    # Half-edge 2i + 1 leaves a parent for its child. From a vertex, the walk turns straight back.
    following = embedding.tolist()
    half = 2 * int(np.argmax(parents == root)) + 1
    order: list[int] = []
    while len(order) < size:
        if half & 1 and half >> 1 < size:
            order.append(half >> 1)
            half = following[half]
        else:
            half = following[half ^ 1]
    return np.array(order, np.int32)


def _fitted_to_given_order(kernel: Kernel, circle: Ints, constraints: Constraints) -> Ints:
    """Mirror the blocks and sort them round their cut vertices, to follow the given order.

    Each block keeps its cyclic order, and no two come to cross.
    """
    size, listed = kernel.size, len(constraints.sequence)
    # Numbered by rank, each component hangs from its first listed vertex.
    vertices = np.append(constraints.sequence, np.flatnonzero(constraints.rank == UNLISTED))
    number = places(vertices)
    blocks = Blocks(size, number[kernel.tails], number[kernel.heads], kernel.weights)
    place = places(number[circle]).tolist()
    ends = np.column_stack((blocks.tails, blocks.heads))[blocks.edges].ravel().tolist()
    start = (2 * blocks.start).tolist()

    earliest = [v if v < listed else math.inf for v in range(size)]  # of all that hangs from v
    hanging = [[(rank, [~v])] for v, rank in enumerate(earliest)]  # ~v is the vertex alone
    is_top = [True] * size
    for block, root in enumerate(blocks.roots.tolist()):
        others = set(ends[start[block] : start[block + 1]]) - {root}
        members = [v for _, v in sorted(((place[v] - place[root]) % size, v) for v in others)]
        ranks = [earliest[v] for v in members if earliest[v] < listed] or [math.inf]
        hanging[root].append((min(ranks), members if ranks[0] <= ranks[-1] else members[::-1]))
        earliest[root] = min(earliest[root], *ranks)
        for v in members:
            is_top[v] = False

    line, waiting = [], [v for v in reversed(range(size)) if is_top[v]]
    while waiting:
        v = waiting.pop()
        if v < 0:
            line.append(~v)
        else:
            waiting += [w for _, members in sorted(hanging[v]) for w in members][::-1]
    # Each vertex stays behind the listed one before it. That nests the components.
    order = np.array(line)
    leader = np.maximum.accumulate(np.where(order < listed, np.arange(size), 0))
    return vertices[order[np.argsort(order[leader], kind="stable")]].astype(np.int32)
