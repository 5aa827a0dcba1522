"""Iterated local search, with annealing as the local search and multilevel restarts.

On a small kernel, a long run ends no better than a short one. It ends among the drawings that are
most numerous, which need not be the best. So ample work goes into many short runs: perturb the
drawing by reheating it, cool it, and go on from the result unless that is much worse.
"""

from __future__ import annotations

import random
from operator import attrgetter

from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import Kernel, KernelDrawing, recount, typical_cost
from nx_almosttree._solvers.search.coarsening import coarser_level
from nx_almosttree._solvers.search.cooling import Cooling, cool, cooling_for
from nx_almosttree._solvers.search.first_drawing import start_for_annealing

# By pages: the work of an iteration, for each edge and pair of vertices.
_WORK_OF_A_TRIPLE = {1: 1, 2: 14}
_LEAST_WORK_OF_AN_ITERATION = {1: 2_000_000, 2: 6_000_000}
_LEAST_ITERATIONS = 3
# Of an iteration. `Cooling.temperature` says what a warmth is.
_FIRST_WARMTH = {1: (0.6, 1.4), 2: (0.8, 1.7)}
_SHARE_OF_FRESH_STARTS = 0.5
# The temperature at which a worse minimum is accepted, as a multiple of the initial one.
_TOLERANCE = 1.4
# A larger kernel is refined by cooler runs, which keep its shape, with this work for each vertex.
_MOST_VERTICES_TO_PERTURB = 250
_WARMTH_TO_REFINE, _REFINING_WORK_OF_A_VERTEX = (0.4, 0.65), 1_000_000
# About how much annealing gains on a greedy drawing.
_GREEDY_EXCESS = 3
# A larger kernel is first drawn with its vertices merged, if that leaves at most this share.
_MOST_VERTICES_OF_ONE_LEVEL, _WORTH_MERGING = {1: 150, 2: 70}, 0.9
_SHARE_OF_THE_COARSER = 0.4
_WARMTH_AFTER_EXPANDING = 0.8


class IteratedLocalSearch:
    """``best`` is the best drawing of any run so far. The runs return where they ended."""

    def __init__(
        self, kernel: Kernel, target: int, seed: int, clock: Clock, patience: float
    ) -> None:
        self.kernel, self.target, self.clock, self.patience = kernel, target, clock, patience
        self.random = random.Random(seed)
        usual = _WORK_OF_A_TRIPLE[kernel.pages] * len(kernel.tails) * kernel.size**2
        self.work_of_an_iteration = max(_LEAST_WORK_OF_AN_ITERATION[kernel.pages], usual)
        self.best: KernelDrawing | None = None

    def draw(self, work: int) -> KernelDrawing:
        iterations = work // self.work_of_an_iteration
        runs = iterations if iterations >= _LEAST_ITERATIONS else 1
        return self.iterate(
            self.multilevel_run(self.kernel, 1, work // runs), runs - 1, work // runs
        )

    def improve(self, start: KernelDrawing, work: int) -> KernelDrawing:
        iterations = work // self.work_of_an_iteration
        if iterations >= _LEAST_ITERATIONS and self.kernel.size <= _MOST_VERTICES_TO_PERTURB:
            return self.iterate(start, iterations, work // iterations)
        runs = 1 + work // (_REFINING_WORK_OF_A_VERTEX * self.kernel.size)
        for _ in range(runs):
            warmth = self.random.uniform(*_WARMTH_TO_REFINE)
            candidate = self.reheat(self.kernel, start, warmth, work // runs)
            if candidate.cost <= self.target or self.clock.is_up():
                break
            if candidate.cost <= start.cost + typical_cost(self.kernel):
                start = candidate
        return self.iterate(start, 0, 0)

    def iterate(self, current: KernelDrawing, count: int, work: int) -> KernelDrawing:
        """Make so many runs, each with this work. Return the best drawing, recounted."""
        self.best = self.best or current
        for _ in range(count):
            if self.best.cost <= self.target or self.clock.is_up():
                break
            warmth = self.random.uniform(*_FIRST_WARMTH[self.kernel.pages])
            cooling = cooling_for(self.kernel, self.best.cost)
            if self.random.random() < _SHARE_OF_FRESH_STARTS:
                candidate = self.multilevel_run(self.kernel, warmth, work)
            else:
                candidate = self.run(self.kernel, current, cooling.from_warmth(warmth), work)
            tolerance = _TOLERANCE * cooling.initial / (cooling.price or 1)
            if candidate.cost - current.cost <= tolerance * self.random.expovariate(1):
                current = candidate
        return recount(self.kernel, self.best.order, self.best.pages)

    def multilevel_run(self, kernel: Kernel, warmth: float, work: int) -> KernelDrawing:
        """Draw the kernel afresh. A large one starts from the drawing of a coarser level."""
        is_large = kernel.size > _MOST_VERTICES_OF_ONE_LEVEL[kernel.pages]
        if is_large and kernel.minimize == "crossings" and not self.clock.is_up():
            coarser = coarser_level(kernel, self.random)
            if coarser.kernel.size <= _WORTH_MERGING * kernel.size and len(coarser.kernel.tails):
                share = int(_SHARE_OF_THE_COARSER * work)
                coarse = self.multilevel_run(coarser.kernel, warmth, share)
                start = recount(kernel, *coarser.expand(coarse))
                return self.reheat(kernel, start, _WARMTH_AFTER_EXPANDING, work - share)
        start = start_for_annealing(kernel)
        return self.reheat(kernel, start, warmth, work, _GREEDY_EXCESS)

    def reheat(
        self, kernel: Kernel, start: KernelDrawing, warmth: float, work: int, excess: int = 1
    ) -> KernelDrawing:
        cooling = cooling_for(kernel, start.cost / excess).from_warmth(warmth)
        return self.run(kernel, start, cooling, work)

    def run(
        self, kernel: Kernel, start: KernelDrawing, cooling: Cooling, work: int
    ) -> KernelDrawing:
        seed, cooling = self.random.getrandbits(60), cooling._replace(patience=self.patience)
        if kernel is not self.kernel:  # a coarser one's cost says nothing about the target
            return cool(kernel, start, cooling, 0, work, seed, self.clock).best()
        annealer = cool(kernel, start, cooling, self.target, work, seed, self.clock)
        found = annealer.best()
        self.best = min(found, self.best or found, key=attrgetter("cost"))
        return annealer.current()
