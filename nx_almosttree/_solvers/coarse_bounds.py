"""Lower bounds that scale to any kernel: Euler's formula, planarity, and sums over parts."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from nx_almosttree._core.constraints import places
from nx_almosttree._core.graph import Ints
from nx_almosttree._core.parallel import Clock, Task
from nx_almosttree._core.problem import Kernel, cheapest_crossing, lightest_total
from nx_almosttree._core.reduction.kernels import Reduction
from nx_almosttree._solvers.crossings.dense_parts import dense_bound
from nx_almosttree._solvers.crossings.rows import MOST_EDGES
from nx_almosttree._solvers.plane.planarity import Planarity
from nx_almosttree._solvers.prover import Job, Jobs, Prover, Turn
from nx_almosttree._solvers.search.runs import shortest_paths_edge_count

# From a kernel, the work, a seed and a clock: the bound that `auto` proves with that work.
BoundWithin = Callable[[Kernel, int, int, Clock], int]

_MOST_TASKS = 8
# A kernel of more edges than this is bounded in parts, until the rounds are long enough for it.
_ALWAYS_WHOLE = 200
_LEAST_EDGES_OF_A_PART = 30
_PARTS_NOT_WORTH_CUTTING = 1.5
_WORK_OF_A_TRIPLE = 20  # no more than `auto` lets its rounds grow to


class InParts(Prover):
    """Bounds a large kernel by its parts, until a prover of the whole can take over.

    For crossings that is at once: the LP does better on the whole than on any parts.
    """

    def __init__(
        self, kernel: Kernel, make_whole: Callable[[Kernel], Prover], bound_within: BoundWithin
    ) -> None:
        self.kernel, self.make_whole, self.bound_within = kernel, make_whole, bound_within
        self.waits_for_a_drawing = getattr(make_whole, "waits_for_a_drawing", True)
        self.edge_count = shortest_paths_edge_count(kernel)
        self.whole: Prover | None = None
        self.is_whole_at_work = False
        self.parts: list[Job[int]] = []

    def expects_a_better_drawing(self) -> bool:
        return self.whole is not None and self.whole.expects_a_better_drawing()

    def plan(self, turn: Turn) -> Jobs:
        edges = self.edge_count
        part_edges = max(_LEAST_EDGES_OF_A_PART, int((4 * turn.work / edges) ** (1 / 3)))
        is_small = (
            edges <= max(_ALWAYS_WHOLE, _PARTS_NOT_WORTH_CUTTING * part_edges)
            or turn.work >= _WORK_OF_A_TRIPLE * edges**3
        )
        has_an_lp = self.kernel.minimize == "crossings" and len(self.kernel.tails) <= MOST_EDGES
        self.is_whole_at_work = is_small or has_an_lp or not self.waits_for_a_drawing
        jobs: Jobs = []
        if self.is_whole_at_work:
            self.whole = self.whole or self.make_whole(self.kernel)
            jobs = self.whole.plan(turn)
            self.confirms_the_drawing = self.whole.confirms_the_drawing
        # Once the plane has no more to give, the parts are all that a large kernel has.
        is_lp_at_work = has_an_lp and not self.expects_a_better_drawing()
        self.parts = []
        if not (is_small or is_lp_at_work) and self.layout is None:
            part_edges = part_edges * len(self.kernel.tails) // edges
            problem = self.kernel, turn.best.order, part_edges, self.bound_within
            self.parts = list(map(Job, part_tasks(*problem, turn.work // 2, turn.seed)))
        return [*jobs, *self.parts]

    def absorb(self) -> None:
        if self.whole is not None and self.is_whole_at_work:
            self.whole.absorb()
            self.bound, self.layout = max(self.bound, self.whole.bound), self.whole.layout
        self.bound = max(self.bound, sum(job.result or 0 for job in self.parts))


def quick_bound(kernel: Kernel) -> int:
    """From Euler's formula, the planarity test and dense parts."""
    graph = kernel
    if kernel.pages == 1:
        # A graph is outerplanar just when it stays planar with a new vertex joined to all.
        vertices = np.arange(kernel.size, dtype=np.int32)
        tails = np.concatenate((kernel.tails, vertices))
        heads = np.concatenate((kernel.heads, np.full_like(vertices, kernel.size)))
        graph = replace(kernel, size=kernel.size + 1, tails=tails, heads=heads)
    # Taking out the crossed edges, or one edge of each crossing, leaves at most 3n - 6.
    excess = len(graph.tails) - (3 * graph.size - 6)
    if excess <= 0 and Planarity(graph).is_planar():
        return 0
    if kernel.minimize == "crossed_edges":
        return lightest_total(kernel, max(excess, 2))
    # Each edge that is taken out has a crossing of its own, with the lightest edge at best.
    by_excess = lightest_total(kernel, max(excess, 0)) * lightest_total(kernel, 1)
    return max(by_excess, dense_bound(kernel), cheapest_crossing(kernel))


def part_tasks(
    kernel: Kernel, order: Ints, part_edges: int, bound_within: BoundWithin, work: int, seed: int
) -> list[Task[int]]:
    """Cut a good order into stretches. The bounds of the graphs that they induce add up."""
    place = places(np.roll(order, seed % kernel.size))
    low = np.minimum(place[kernel.tails], place[kernel.heads])
    high = np.maximum(place[kernel.tails], place[kernel.heads])
    by_high = np.argsort(high, kind="stable")
    cuts, inside = [0], 0
    for first, last in zip(low[by_high].tolist(), high[by_high].tolist(), strict=True):
        inside += first >= cuts[-1]
        if inside > part_edges:
            cuts.append(last)
            inside = 0
    part = np.searchsorted(cuts, high, "right")
    part[part != np.searchsorted(cuts, low, "right")] = -1
    count = min(len(cuts), _MOST_TASKS)
    tasks: list[Task[int]] = []
    for task in range(count):
        kept = (part >= 0) & (part % count == task)
        graph = replace(
            kernel, tails=kernel.tails[kept], heads=kernel.heads[kept], weights=kernel.weights[kept]
        )
        tasks.append(partial(_sum_of_bounds, graph, bound_within, work // len(cuts), seed))
    return tasks


def _sum_of_bounds(
    graph: Kernel, bound_within: BoundWithin, work: int, seed: int, clock: Clock
) -> int:
    reduction = Reduction(graph, graph.pages, graph.minimize)
    total = 0
    for kernel, copies in zip(reduction.kernels, reduction.copies, strict=True):
        if clock.is_up():
            break
        total += copies * bound_within(kernel, work, seed, clock)
    return total
