"""Iterated local search, with annealing as the local search, on several levels of a large kernel.

A long run ends among the drawings that are most numerous, which need not be the best. So ample work
goes into many short runs: perturb the drawing by reheating it, cool it, and go on from the result
unless that is much worse.
"""

from __future__ import annotations

import random
from collections.abc import Callable
from functools import partial
from operator import attrgetter

from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import Kernel, KernelDrawing, recount, typical_cost
from nx_almosttree._solvers.search.coarsening import coarser_level
from nx_almosttree._solvers.search.cooling import cool, cooling_for
from nx_almosttree._solvers.search.first_drawing import start_for_annealing

# By pages: the work of an iteration, for each edge and pair of vertices.
_WORK_OF_A_TRIPLE = {1: 1, 2: 14}
_LEAST_WORK_OF_AN_ITERATION = {1: 2_000_000, 2: 6_000_000}
# Of an iteration. `Cooling.temperature` says what a warmth is.
_FIRST_WARMTH = {1: (0.6, 1.4), 2: (0.8, 1.7)}
_SHARE_OF_FRESH_STARTS, _MOST_VERTICES_TO_START_AFRESH = 0.5, 250
# The temperature at which a worse minimum is accepted, as a multiple of the initial one.
_TOLERANCE = 1.4
# A large kernel is refined by cooler runs, which keep its shape, with this work for each vertex.
_WARMTH_TO_REFINE, _REFINING_WORK_OF_A_VERTEX = (0.4, 0.65), 1_000_000
# Unless it has so many crossings for each edge. Then its shape matters more than the detail.
_CROWDED, _LEAST_RUNS_IF_CROWDED = 2, 6
_V_CYCLE_WORK_OF_A_VERTEX_OR_EDGE = 50_000
# About how much annealing gains on a greedy drawing.
_GREEDY_EXCESS = 3
# A larger kernel is first drawn with its vertices merged, if that leaves at most this share.
_MOST_VERTICES_OF_ONE_LEVEL, _WORTH_MERGING = 90, 0.9
_WARMTH_AFTER_EXPANDING, _WARMTH_IN_A_V_CYCLE = 0.8, 0.6

_Run = Callable[[Kernel, KernelDrawing, float, int], KernelDrawing]  # with a warmth, and work
_Iteration = Callable[[KernelDrawing, int], KernelDrawing]  # from a drawing, with so much work


def _has_levels(kernel: Kernel) -> bool:
    return kernel.minimize == "crossings" and kernel.size > _MOST_VERTICES_OF_ONE_LEVEL


class IteratedLocalSearch:
    """``best`` is the best drawing of any run so far. The runs return where they ended."""

    def __init__(
        self, kernel: Kernel, target: int, seed: int, clock: Clock, patience: float
    ) -> None:
        self.kernel, self.target, self.clock, self.patience = kernel, target, clock, patience
        self.random = random.Random(seed)
        edges = len(kernel.tails)
        usual = _WORK_OF_A_TRIPLE[kernel.pages] * edges * kernel.size**2
        self.work_of_an_iteration = max(_LEAST_WORK_OF_AN_ITERATION[kernel.pages], usual)
        self.work_of_a_v_cycle = _V_CYCLE_WORK_OF_A_VERTEX_OR_EDGE * (kernel.size + edges)
        self.best: KernelDrawing | None = None

    def draw(self, work: int, greedy_cost: int) -> KernelDrawing:
        """Start afresh. Return the best drawing, recounted."""
        runs = max(1, work // self.work_of_an_iteration)
        if self.suits_v_cycles(greedy_cost / _GREEDY_EXCESS, work):
            runs = max(runs, _LEAST_RUNS_IF_CROWDED)
        first = self.multilevel_run(self.kernel, None, 1, work // runs)
        return self.improve(first, work - work // runs)

    def improve(self, current: KernelDrawing, work: int) -> KernelDrawing:
        """Go on from a drawing. Return the best one, recounted."""
        self.best = self.best or current
        iterate, usual_work = self.choose_iteration(self.best.cost, work)
        count = -(-work // usual_work)
        for _ in range(count):
            if self.best.cost <= self.target or self.clock.is_up():
                break
            candidate = iterate(current, work // count)
            cooling = cooling_for(self.kernel, self.best.cost)
            tolerance = _TOLERANCE * cooling.initial / (cooling.price or 1)
            if candidate.cost - current.cost <= tolerance * self.random.expovariate(1):
                current = candidate
        return recount(self.kernel, self.best.order, self.best.pages)

    def suits_v_cycles(self, good_cost: float, work: int) -> bool:
        """Whether the kernel is crowded, and the work is enough."""
        kernel = self.kernel
        if not _has_levels(kernel) or 2 * work < self.work_of_a_v_cycle:
            return False
        return good_cost >= _CROWDED * typical_cost(kernel) * len(kernel.tails)

    def choose_iteration(self, good_cost: int, work: int) -> tuple[_Iteration, int]:
        """The kind that suits the kernel and the work in all, and the work that one should have."""
        size = self.kernel.size
        if self.suits_v_cycles(good_cost, work):
            return partial(self.perturb, self.multilevel_run), self.work_of_a_v_cycle
        if size <= _MOST_VERTICES_TO_START_AFRESH and work >= self.work_of_an_iteration:
            return partial(self.perturb, self.reheat), self.work_of_an_iteration
        return self.refine, _REFINING_WORK_OF_A_VERTEX * size

    def perturb(self, run: _Run, current: KernelDrawing, work: int) -> KernelDrawing:
        kernel, warmth = self.kernel, self.random.uniform(*_FIRST_WARMTH[self.kernel.pages])
        is_small = kernel.size <= _MOST_VERTICES_TO_START_AFRESH
        if is_small and self.random.random() < _SHARE_OF_FRESH_STARTS:
            return self.multilevel_run(kernel, None, warmth, work)
        return run(kernel, current, warmth, work)

    def refine(self, current: KernelDrawing, work: int) -> KernelDrawing:
        return self.reheat(self.kernel, current, self.random.uniform(*_WARMTH_TO_REFINE), work)

    def multilevel_run(
        self, kernel: Kernel, start: KernelDrawing | None, warmth: float, work: int
    ) -> KernelDrawing:
        """Reheat the coarsest level to this warmth, and the finer ones less.

        With a start this is a V-cycle: the levels follow that drawing, and inherit it.
        """
        if _has_levels(kernel) and not self.clock.is_up():
            coarser = coarser_level(kernel, self.random, start)
            if coarser.kernel.size <= _WORTH_MERGING * kernel.size and len(coarser.kernel.tails):
                coarse = start and recount(coarser.kernel, *coarser.restrict(start))
                coarse = self.multilevel_run(coarser.kernel, coarse, warmth, work // 2)
                expanded = recount(kernel, *coarser.expand(coarse))
                warmth = _WARMTH_IN_A_V_CYCLE if start else _WARMTH_AFTER_EXPANDING
                return self.reheat(kernel, expanded, warmth, work // 2)
        if start is None:
            return self.reheat(kernel, start_for_annealing(kernel), warmth, work, _GREEDY_EXCESS)
        return self.reheat(kernel, start, warmth, work)

    def reheat(
        self, kernel: Kernel, start: KernelDrawing, warmth: float, work: int, excess: int = 1
    ) -> KernelDrawing:
        cooling = cooling_for(kernel, start.cost / excess).from_warmth(warmth)
        seed, cooling = self.random.getrandbits(60), cooling._replace(patience=self.patience)
        if kernel is not self.kernel:  # a coarser one's cost says nothing about the target
            return cool(kernel, start, cooling, 0, work, seed, self.clock).best()
        annealer = cool(kernel, start, cooling, self.target, work, seed, self.clock)
        found = annealer.best()
        self.best = min(found, self.best or found, key=attrgetter("cost"))
        return annealer.current()
