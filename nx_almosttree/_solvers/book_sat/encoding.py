"""The book drawings of a kernel as clauses, and their cost as a weighted sum of literals.

Groups stay together by construction: only siblings in the tree of groups have a variable for their
order, which all pairs of vertices below them share. Between listed vertices it is a constant.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from nx_almosttree._core.constraints import ROOT, UNLISTED
from nx_almosttree._core.graph import Ints
from nx_almosttree._core.problem import Kernel, KernelDrawing, recount
from nx_almosttree._solvers.book_sat.clauses import FALSE, TRUE, Variables, clauses

# The eight ways in which the ends 0, 1 of one edge alternate with the ends 2, 3 of another.
_ALTERNATIONS = np.array([(a, b, a ^ 1, b ^ 1) for a in range(4) for b in range(4) if a ^ b > 1])
_PAIRS_AT_A_TIME = 5000


class Encoding:
    """Going through `clauses` fills in the literals ``before[u, v]``, and what each one costs."""

    def __init__(self, graph: Kernel) -> None:
        self.graph = graph
        self.variables = Variables()
        self.charges: dict[int, int] = {}
        self.before = np.empty((graph.size, graph.size), np.int32)
        self.page = np.full_like(graph.tails, FALSE)
        if graph.pages == 2:  # swapping the pages changes nothing
            self.page[1:] = self.variables.fresh(len(self.page) - 1)

    def clauses(self) -> Iterator[Ints]:
        yield np.array([[TRUE]], np.int32)
        yield from self._order()
        yield from self._cost()

    def _order(self) -> Iterator[Ints]:
        is_listed = np.zeros(self.graph.size, bool)
        if self.graph.constraints is not None:
            is_listed = self.graph.constraints.rank != UNLISTED
        may_mirror = is_listed.sum() < 2
        for group, bounds in enumerate(_children(self.graph)):
            span, sizes = slice(bounds[0], bounds[-1]), np.diff(bounds)
            is_fixed = np.logical_or.reduceat(is_listed[span], bounds[:-1] - bounds[0])
            is_open = np.triu(~np.outer(is_fixed, is_fixed), 1)
            table = np.triu(np.full(is_open.shape, TRUE, np.int32), 1)
            if group == ROOT:  # the circle is turned so that this child comes first
                first = is_fixed.argmax()
                is_open[first] = is_open[:, first] = False
                table[:first, first] = FALSE
            if may_mirror and is_open.any():
                is_open.flat[is_open.argmax()] = may_mirror = False
            table[is_open] = self.variables.fresh(int(is_open.sum()))
            table -= table.T
            np.fill_diagonal(table, FALSE)
            self.before[span, span] = table.repeat(sizes, 0).repeat(sizes, 1)
            yield from _transitivity(table, is_fixed)

    def _cost(self) -> Iterator[Ints]:
        graph = self.graph
        weights = graph.weights.astype(np.int64)
        counts_edges = graph.minimize == "crossed_edges"
        literals = [self.variables.fresh(len(weights) if counts_edges else 0)]
        charges = [weights[: len(literals[0])]]
        for e, f, ends in _disjoint_pairs(graph):
            line = ends[:, _ALTERNATIONS]
            x, y, z = (self.before[line[..., i], line[..., i + 1]] for i in range(3))
            is_possible = (x != -y) & (y != -z) & (x != -z)
            is_possible &= (x != FALSE) & (y != FALSE) & (z != FALSE)
            can_cross = is_possible.any(axis=1)
            e, f = e[can_cross], f[can_cross]
            crossing = self.variables.fresh(len(e))
            pair = np.nonzero(is_possible[can_cross])[0]
            apart = -x[is_possible], -y[is_possible], -z[is_possible], crossing[pair]
            for sign in (1, -1):
                yield clauses(*apart, sign * self.page[e[pair]], sign * self.page[f[pair]])
            if counts_edges:
                yield clauses(-crossing, literals[0][[e, f]])
            else:
                literals.append(crossing)
                charges.append(weights[e] * weights[f])
        self.charges = dict(
            zip(np.concatenate(literals).tolist(), np.concatenate(charges).tolist(), strict=True)
        )

    def decode(self, model: list[int]) -> KernelDrawing:
        # A variable that is in no clause may be missing from the model.
        is_true = np.zeros(self.variables.count + 1, bool)
        is_true[1 : len(model) + 1] = np.array(model) > 0
        before, pages = (is_true[abs(held)] == (held > 0) for held in (self.before, self.page))
        return recount(self.graph, np.argsort(before.sum(axis=0)), pages)


def _transitivity(before: Ints, is_fixed: NDArray[np.bool_]) -> Iterator[Ints]:
    """No three go round in a cycle. Of the fixed ones, which are in order, neighbours suffice."""
    fixed, free = np.flatnonzero(is_fixed), np.flatnonzero(~is_fixed)
    for done, one in enumerate(free, 1):
        yield clauses(-before[one, fixed[:-1]], before[one, fixed[1:]])
        later = free[done:]
        for second, third in ((later, np.append(later, fixed)), (fixed, later)):
            between = before[np.ix_(second, third)]
            yield clauses(-before[one, second, None], -between, before[one, third])


def _children(graph: Kernel) -> Iterator[NDArray[np.int64]]:
    """For each group, parents first: the first vertex of each child, and then the group's end."""
    vertices = np.arange(graph.size + 1)
    constraints = graph.constraints
    if constraints is None:
        yield vertices
        return
    starts = constraints.starts(vertices[:-1])
    for group, stop in enumerate(starts + constraints.sizes):
        own = np.flatnonzero(constraints.group_of == group)
        yield np.sort(np.concatenate((own, starts[constraints.parent == group], [stop])))


def _disjoint_pairs(graph: Kernel) -> Iterator[tuple[NDArray[np.intp], NDArray[np.intp], Ints]]:
    """In batches: edges e < f with no end in common, and their four ends."""
    count = len(graph.tails)
    edges = np.column_stack((graph.tails, graph.heads))
    step = 1 + _PAIRS_AT_A_TIME // count
    for first in range(0, count, step):
        e, f = np.nonzero(np.arange(first, first + step)[:, None] < np.arange(count))
        e += first
        is_disjoint = (edges[e, :, None] != edges[f, None, :]).all(axis=(1, 2))
        e, f = e[is_disjoint], f[is_disjoint]
        yield e, f, np.hstack((edges[e], edges[f]))
