"""How a job spends its work: on one run, or on many short ones that hop between minima.

On a small kernel, a long run ends no better than a short one. It settles among the drawings that
are most numerous, which need not be the best. So ample work goes into *hops*: warm the drawing
until part of it melts, cool it, and go on from the result unless that is much worse.
"""

from __future__ import annotations

import random
from operator import attrgetter

from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import Kernel, KernelDrawing, recount
from nx_almosttree._solvers.search.coarsening import Coarser
from nx_almosttree._solvers.search.cooling import Cooling, cool, cooling_for
from nx_almosttree._solvers.search.first_drawing import start_to_melt

# By pages: the work of a hop, for each edge and pair of vertices.
# Kernels differ in what suits them, so each job draws a factor.
_WORK_OF_A_TRIPLE = {1: 2, 2: 7}
_LEAST_WORK_OF_A_HOP = {1: 1_000_000, 2: 3_000_000}
_FACTORS_OF_THE_WORK = 1, 2, 4
_LEAST_HOPS = 3
# A warmth is 0 for cold and 1 for hot.
_FIRST_WARMTH_OF_A_HOP = {1: (0.6, 1.4), 2: (0.8, 1.7)}
_LAST_WARMTH_OF_A_HOP = {1: 0.0, 2: 0.3}
_SHARE_OF_FRESH_STARTS = 0.2
# The temperature at which a worse minimum is accepted, as a multiple of hot.
_TOLERANCE = 1.4
_WARMTH_TO_REFINE = 0.65
# About how much annealing gains on a greedy drawing.
_GREEDY_EXCESS = 3
# A larger kernel is first drawn with its vertices merged, if that leaves at most this share.
_MOST_VERTICES_TO_MELT, _WORTH_MERGING = {1: 150, 2: 70}, 0.9
_SHARE_OF_THE_COARSER = 0.4
_WARMTH_BEFORE_EXPANDING, _WARMTH_AFTER_EXPANDING = 0.4, 0.8


class Hopper:
    """``best`` is the best drawing of any run so far. The runs return where they ended."""

    def __init__(
        self, kernel: Kernel, target: int, seed: int, clock: Clock, patience: float
    ) -> None:
        self.kernel, self.target, self.clock, self.patience = kernel, target, clock, patience
        self.random = random.Random(seed)
        usual = _WORK_OF_A_TRIPLE[kernel.pages] * len(kernel.tails) * kernel.size**2
        factor = self.random.choice(_FACTORS_OF_THE_WORK)
        self.work_of_a_hop = max(_LEAST_WORK_OF_A_HOP[kernel.pages], usual) * factor
        self.best: KernelDrawing | None = None

    def draw(self, work: int) -> KernelDrawing:
        hops = work // self.work_of_a_hop
        runs = hops if hops >= _LEAST_HOPS else 1
        return self.hop(self.fresh(self.kernel, 1, work // runs), runs - 1, work // runs)

    def improve(self, start: KernelDrawing, work: int) -> KernelDrawing:
        hops = work // self.work_of_a_hop
        if hops >= _LEAST_HOPS:
            return self.hop(start, hops, work // hops)
        return self.hop(self.reheat(self.kernel, start, _WARMTH_TO_REFINE, work), 0, 0)

    def hop(self, here: KernelDrawing, count: int, work: int) -> KernelDrawing:
        """Return the best drawing, recounted."""
        self.best = self.best or here
        for _ in range(count):
            if self.best.cost <= self.target or self.clock.is_up():
                break
            warmth = self.random.uniform(*_FIRST_WARMTH_OF_A_HOP[self.kernel.pages])
            cooling = cooling_for(self.kernel, self.best.cost)
            if self.random.random() < _SHARE_OF_FRESH_STARTS:
                there = self.fresh(self.kernel, warmth, work)
            else:
                hop = cooling.between(warmth, _LAST_WARMTH_OF_A_HOP[self.kernel.pages])
                there = self.run(self.kernel, here, hop, work)
            tolerance = _TOLERANCE * cooling.hot / (cooling.price or 1)
            if there.cost - here.cost <= tolerance * self.random.expovariate(1):
                here = there
        return recount(self.kernel, self.best.order, self.best.pages)

    def fresh(self, kernel: Kernel, warmth: float, work: int) -> KernelDrawing:
        """Draw the kernel, or a coarser one, with no regard to earlier drawings."""
        is_large = kernel.size > _MOST_VERTICES_TO_MELT[kernel.pages]
        if is_large and kernel.minimize == "crossings" and not self.clock.is_up():
            coarser = Coarser(kernel, self.random)
            if coarser.kernel.size <= _WORTH_MERGING * kernel.size and len(coarser.kernel.tails):
                share = int(_SHARE_OF_THE_COARSER * work)
                start = coarser.expand(self.fresh(coarser.kernel, warmth, share))
                return self.reheat(kernel, start, _WARMTH_AFTER_EXPANDING, work - share)
        start = start_to_melt(kernel)
        return self.reheat(kernel, start, warmth, work, _GREEDY_EXCESS)

    def reheat(
        self, kernel: Kernel, start: KernelDrawing, warmth: float, work: int, excess: int = 1
    ) -> KernelDrawing:
        last_warmth = 0 if kernel is self.kernel else _WARMTH_BEFORE_EXPANDING
        cooling = cooling_for(kernel, start.cost / excess).between(warmth, last_warmth)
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
