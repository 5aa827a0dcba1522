"""Crossed edges in the plane, by counting faces. This is for graphs that have few short cycles.

In some best drawing the uncrossed edges connect all vertices. If s edges are crossed, they then
enclose k - s faces, each within a cycle of its own, and no edge is on more than two of these. Give
each edge a price. The faces number at most twice the price of the uncrossed edges, plus all that
the cycles' prices fall short of 1. At 1/d or more an edge, only cycles shorter than d do.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from nx_almosttree._core.graph import Ints
from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import Kernel, lightest_total
from nx_almosttree._solvers.plane.smoothing import smooth
from nx_almosttree._solvers.prover import Job, Jobs, Prover, Turn

_LEAST_WORK = 20_000_000  # of a round; by then the easy kernels are done
_LEAST_CYCLES = 45  # with fewer independent ones, the hitting set proves more
_MOST_PATHS = 400_000
_MOST_CYCLES = 30_000
_LONGEST = 16
_LEAST_PRICE = 16  # prices are integers, and 1 stands for d times this
_PRICE_CHANGES = 40


class FaceCount(Prover):
    def __init__(self, kernel: Kernel) -> None:
        self.is_hopeless = len(kernel.tails) - kernel.size < _LEAST_CYCLES
        self.count: Job[int] = Job(partial(bound_by_faces, kernel))

    def is_spent(self) -> bool:
        return self.is_hopeless or self.count.result is not None

    def plan(self, turn: Turn) -> Jobs:
        return [self.count] if turn.work >= _LEAST_WORK else []

    def absorb(self) -> None:
        self.bound = self.count.result or 0


def bound_by_faces(kernel: Kernel, clock: Clock) -> int:
    graph = smooth(kernel)
    if graph is None:
        return 0
    crossed = 0
    by_length: list[Ints] = []
    for cycles in _cycles(graph):
        by_length.append(cycles)
        if sum(map(len, by_length)) > _MOST_CYCLES or clock.is_up():
            break
        before, crossed = crossed, max(crossed, _least_crossed(graph, by_length, clock))
        if before and crossed == before:
            break
    return lightest_total(graph, crossed)


def _least_crossed(graph: Kernel, by_length: list[Ints], clock: Clock) -> int:
    """Raise the price of an edge while more than two cycles through it fall short."""
    count = len(graph.tails)
    one = _LEAST_PRICE * (by_length[-1].shape[1] + 1)
    price = np.full(count, _LEAST_PRICE)
    best = 0
    for _ in range(_PRICE_CHANGES):
        if clock.is_up():
            break
        faces, load = 2 * int(price.sum()), np.zeros_like(price)
        for cycles in by_length:
            shortfall = one - price[cycles].sum(axis=1)
            faces += int(shortfall.clip(0).sum())
            load += np.bincount(cycles[shortfall > 0].ravel(), minlength=count)
        best = max(best, one * (count - graph.size + 1) - faces)
        price = (price + np.sign(load - 2)).clip(_LEAST_PRICE)
    # A crossed edge is one face less, but it also takes twice its price away.
    return -(-best // (one - 2 * _LEAST_PRICE))


def _cycles(graph: Kernel) -> Iterator[Ints]:
    """All cycles of length 3, 4 and so on, as rows of edges, until the paths are too many."""
    ends = np.column_stack((graph.tails, graph.heads)).ravel()
    degree = np.bincount(ends)
    halves, first = np.argsort(ends, kind="stable").astype(np.int32), np.cumsum(degree) - degree
    paths = np.arange(0, len(ends), 2, dtype=np.int32)[:, None]  # each from its lowest vertex
    for length in range(2, _LONGEST + 1):
        last = ends[paths[:, -1] ^ 1]
        ways = degree[last]
        if ways.sum() > _MOST_PATHS:
            return
        path = np.repeat(np.arange(len(paths)), ways)
        step = halves[np.arange(len(path)) + (first[last] + ways - np.cumsum(ways))[path]]
        origin, reached = ends[paths[path, 0]], ends[step ^ 1]
        if length > 2:  # of a cycle's two directions, one is kept
            is_closed = (reached == origin) & (paths[path, 0] < step)
            yield np.column_stack((paths[path[is_closed]], step[is_closed])) >> 1
        path, step = path[reached > origin], step[reached > origin]
        is_new = (ends[paths[path]] != ends[step ^ 1, None]).all(axis=1)
        paths = np.column_stack((paths[path[is_new]], step[is_new]))
