"""Bounds under groups from problems with no constraints: the *views* of a drawing.

A group is an arc of the circle, and so is all that lies outside it. An arc can shrink to a point
with no new crossing. So a *closed* group is one vertex when seen from outside, and sees the outside
as one vertex. A crossing shows in a view just if its four ends stay apart, which they do in one
view at most. The views' crossing numbers therefore add up to a bound, whichever groups are closed.
For crossed edges, each edge is kept in one view only.
"""

from __future__ import annotations

from collections import defaultdict
from functools import partial

import numpy as np
from numpy.typing import NDArray

from nx_almosttree._core.along_the_line import list_conflicts
from nx_almosttree._core.constraints import ROOT, Constraints, places
from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import Kernel, KernelDrawing
from nx_almosttree._core.reduction.kernels import Reduction
from nx_almosttree._solvers.coarse_bounds import BoundWithin
from nx_almosttree._solvers.prover import DoublingBudget, Job, Jobs, Prover, Turn

_MOST_CONFLICTS = 100_000
_MOST_GROUPS_TO_JUDGE = 1000


def view_edges(
    kernel: Kernel, is_closed: NDArray[np.bool_]
) -> dict[int, list[tuple[int, int, int]]]:
    """For the root and each closed group, the edges that it sees, with their weights."""
    assert kernel.constraints is not None
    parent = kernel.constraints.parent.tolist()
    viewer = [ROOT] * len(parent)  # the innermost closed group that holds each group
    for group in range(1, len(parent)):
        viewer[group] = group if is_closed[group] else viewer[parent[group]]
    viewer_of = [viewer[group] for group in kernel.constraints.group_of.tolist()]
    # In a view, ~group names a closed subgroup, and for the viewer itself, its outside.
    rows: dict[int, list[tuple[int, int, int]]] = defaultdict(list)
    for (u, v), weight in zip(kernel.edges, kernel.weights.tolist(), strict=True):
        inner, outer = (viewer_of[u], u), (viewer_of[v], v)
        while inner[0] != outer[0]:
            outer, (group, end) = sorted((inner, outer))
            if kernel.minimize == "crossings":
                rows[group].append((end, ~group, weight))
            inner = viewer[parent[group]], ~group
        rows[inner[0]].append((inner[1], outer[1], weight))
    return rows


def views(kernel: Kernel, is_closed: NDArray[np.bool_]) -> list[Kernel]:
    """The graphs that the root and the closed groups see. They may have parallel edges."""
    graphs = []
    for table in (np.array(own, np.int32) for own in view_edges(kernel, is_closed).values()):
        names, ends = np.unique(table[:, :2].ravel(), return_inverse=True)
        tails, heads = ends.reshape(-1, 2).T.astype(np.int32)
        graphs.append(Kernel(len(names), tails, heads, table[:, 2], kernel.pages, kernel.minimize))
    return graphs


def hides_no_crossing(
    kernel: Kernel, constraints: Constraints, best: KernelDrawing
) -> NDArray[np.bool_]:
    """A crossing with two ends in a closed group is in no view, and the bound would fall short."""
    is_harmless = np.ones(len(constraints.parent), bool)
    place = places(best.order)
    pairs = list_conflicts(kernel.size, place[kernel.tails], place[kernel.heads], _MOST_CONFLICTS)
    pairs = pairs[best.pages[pairs[:, 0]] == best.pages[pairs[:, 1]]]
    ends = np.hstack((kernel.tails[pairs], kernel.heads[pairs]))
    starts = constraints.starts(np.arange(kernel.size))
    for group in range(1, min(len(starts), _MOST_GROUPS_TO_JUDGE)):
        is_inside = (starts[group] <= ends) & (ends < starts[group] + constraints.sizes[group])
        is_harmless[group] = not (is_inside.sum(axis=1) == 2).any()
    return is_harmless


class ViewBound(Prover):
    """Closes no group, all groups, and those that the best drawing can afford."""

    def __init__(self, kernel: Kernel, bound_within: BoundWithin) -> None:
        self.kernel, self.bound_within = kernel, bound_within
        self.budget = DoublingBudget()
        self.jobs: list[Job[int]] = []

    def plan(self, turn: Turn) -> Jobs:
        self.jobs = []
        constraints, work = self.kernel.constraints, self.budget.withdraw(turn.work)
        if not work or constraints is None:
            return []
        harmless = hides_no_crossing(self.kernel, constraints, turn.best)
        choices = harmless, np.zeros_like(harmless), np.ones_like(harmless)
        distinct = {is_closed[1:].tobytes(): is_closed for is_closed in choices}
        effort = self.bound_within, work // len(distinct), turn.seed
        self.jobs = [
            Job(partial(_sum, self.kernel, closed, *effort)) for closed in distinct.values()
        ]
        return self.jobs

    def absorb(self) -> None:
        self.bound = max([self.bound, *(job.result or 0 for job in self.jobs)])


def _sum(
    kernel: Kernel,
    is_closed: NDArray[np.bool_],
    bound_within: BoundWithin,
    work: int,
    seed: int,
    clock: Clock,
) -> int:
    total = 0
    for graph in views(kernel, is_closed):
        reduction = Reduction(graph, graph.pages, graph.minimize)
        for part, copies in zip(reduction.kernels, reduction.copies, strict=True):
            if clock.is_up():
                return total
            share = work * len(part.tails) // len(kernel.tails)
            total += copies * bound_within(part, max(share, 1), seed, clock)
    return total
