"""Rows for two pages under a given order: odd cycles of edges, each alternating with the next."""

from __future__ import annotations

import heapq
from itertools import pairwise

import numpy as np

from nx_almosttree._core.along_the_line import list_conflicts
from nx_almosttree._core.constraints import UNLISTED
from nx_almosttree._core.graph import Ints
from nx_almosttree._core.problem import Kernel
from nx_almosttree._solvers.crossings.columns import Columns
from nx_almosttree._solvers.crossings.rows import Fixings, Reals, Rows
from nx_almosttree._solvers.crossings.separation import Separate

_MOST_CONFLICTS = 200_000
_STEPS_OF_A_TURN = 30_000
_LEAST_VIOLATION = 0.002
_WORK_OF_A_STEP = 400
_STEP_PRICE = 1e-4  # keeps cycles short


class OddCycles:
    """A row's label is its index in ``found``, which holds the cycles as lists of edges."""

    def __init__(self, graph: Kernel) -> None:
        assert graph.constraints is not None
        rank, self.edge_count = graph.constraints.rank, len(graph.tails)
        listed = np.flatnonzero((rank[graph.tails] != UNLISTED) & (rank[graph.heads] != UNLISTED))
        place = np.argsort(np.argsort(rank)).astype(np.int32)
        ends = place[graph.tails[listed]], place[graph.heads[listed]]
        self.conflicts: dict[int, list[tuple[int, int]]] = {}  # the other edge, and the column
        for e, f in listed[list_conflicts(graph.size, *ends, _MOST_CONFLICTS)].tolist():
            self.conflicts.setdefault(e, []).append((f, self.column(e, f)))
            self.conflicts.setdefault(f, []).append((e, self.column(e, f)))
        self.origins = list(self.conflicts)
        self.found: list[list[int]] = []
        self.searches = self.steps = 0

    def column(self, e: int, f: int) -> int:
        return min(e, f) * self.edge_count + max(e, f)

    def separation(self, model: Columns, fixings: Fixings) -> Separate:
        return lambda program, point, *effort: ([self(*point)], _WORK_OF_A_STEP * self.steps)

    def __call__(self, columns: Ints, values: Reals) -> Rows:
        """Find cycles that this fractional solution does not pay for."""
        paid = dict(zip(columns.tolist(), values.tolist(), strict=True))
        rows, self.steps = [], 0
        for _ in self.origins:
            self.searches += 1
            cycle = self.cheapest(self.origins[self.searches % len(self.origins)], paid)
            if cycle:
                pairs = [self.column(e, f) for e, f in pairwise(cycle + cycle[:1])]
                # Pay for the row in our copy of the solution, so that the next ones are different.
                share = (1 - sum(paid.get(pair, 0) for pair in pairs)) / len(pairs)
                paid.update({pair: paid.get(pair, 0) + share for pair in pairs})
                rows.append((pairs, 1, len(self.found)))
                self.found.append(cycle)
            if self.steps > _STEPS_OF_A_TURN:
                break
        return Rows.from_outside(rows, are_odd=True)

    def cheapest(self, origin: int, paid: dict[int, float]) -> list[int]:
        """Grow a tree of shortest paths. A conflict within one colour closes an odd cycle."""
        reached: dict[int, tuple[float, int, int]] = {}  # distance, colour, parent
        waiting = [(0.0, 0, origin, origin)]
        least, closing = 1 - _LEAST_VIOLATION, None
        while waiting and 2 * waiting[0][0] < least:
            distance, depth, e, parent = heapq.heappop(waiting)
            if e in reached:
                continue
            reached[e] = distance, depth % 2, parent
            self.steps += len(self.conflicts[e])
            for f, column in self.conflicts[e]:
                through = distance + paid.get(column, 0) + _STEP_PRICE
                if f not in reached:
                    heapq.heappush(waiting, (through, depth + 1, f, e))
                elif reached[f][1] == depth % 2 and through + reached[f][0] < least:
                    least, closing = through + reached[f][0], (e, f)
        if closing is None:
            return []
        one, other = ([end] for end in closing)
        for path in one, other:
            while path[-1] != origin:
                path.append(reached[path[-1]][2])
        while one[-2:-1] == other[-2:-1]:
            del one[-1], other[-1]
        return one + other[-2::-1]
