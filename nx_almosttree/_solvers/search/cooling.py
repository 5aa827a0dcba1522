"""The cooling schedule of an annealing run: geometric, between two temperatures."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

from nx_almosttree._core.graph import Ints
from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import Kernel, KernelDrawing, recount, typical_cost
from nx_almosttree._solvers.search.sliding import Slider
from nx_almosttree._solvers.search.sweeping import Sweeper

# Prices and temperatures are in crossings, between edges of the median weight.
# Crossed edges come first, and crossings lead the way across their plateaus.
_CROSSED_EDGE_PRICE = 16.0
_PROHIBITIVE_PRICE = 65536.0
# Initial and final temperatures, some by the number of pages.
_FINAL = 0.25
_INITIAL_FOR_CROSSED_EDGES = {1: 7.2, 2: 6.0}
_FINAL_FOR_CROSSED_EDGES = {1: 1.9, 2: 3.0}
# The start grows with the root of the size, within these limits, and with the crossings of an edge.
_LEAST_INITIAL, _MOST_INITIAL = {1: 1.0, 2: 0.6}, {1: 6.0, 2: 1.2}
_EDGES_FOR_LEAST_INITIAL = 100
_RISE_PER_CROSSING = 0.85

_LEAST_STEPS = 12
_MOST_WORK_OF_A_STEP = 15_000_000
# The last part of a run is much colder, and descends to a local minimum.
_QUENCH_SHARE, _QUENCH_FACTOR = 0.05, 0.3
# Shorter runs pay no heed to the time that is left, so that they always end the same way.
_LEAST_WORK_TO_HURRY = 500_000_000
_TIME_TO_SPARE = 0.03
# Of a pass of `sift`, for each vertex and edge; and as a share of what all its passes have gained.
_SIFTING_WORK_OF_A_PAIR, _GAIN_WORTH_SIFTING_ON = 15, 0.005


class Cooling(NamedTuple):
    """The price of a crossed edge, and the first and last temperature."""

    price: float
    initial: float
    final: float
    # For this share of its time a run keeps to its schedule, however far behind it is.
    patience: float = 0.0
    far_rarity: int = 16  # one move in so many may go anywhere in its group

    def temperature(self, warmth: float) -> float:
        """Interpolate: a warmth of 0 is the final temperature, and 1 the initial one."""
        return self.final * math.pow(self.initial / self.final, warmth)

    def from_warmth(self, warmth: float) -> Cooling:
        return self._replace(initial=self.temperature(warmth))


def cooling_for(kernel: Kernel, good_cost: float) -> Cooling:
    """``good_cost`` is roughly that of a good drawing.

    A run starts warm enough to move edges of the median weight, and ends cold enough for those that
    such a drawing crosses, which may be much lighter.
    """
    if kernel.minimize == "crossings":
        return _for_crossings(kernel, good_cost)
    weight, pages = typical_cost(kernel), kernel.pages
    initial = _INITIAL_FOR_CROSSED_EDGES[pages] * weight**2
    final = _FINAL_FOR_CROSSED_EDGES[pages] * weight * typical_cost(kernel, good_cost)
    return Cooling(_CROSSED_EDGE_PRICE * weight, initial, final)


def cooling_to_untangle(kernel: Kernel) -> Cooling:
    weight, by_crossings = typical_cost(kernel), replace(kernel, minimize="crossings")
    cooling = _for_crossings(by_crossings, len(kernel.tails) * weight**2)  # as if each had one
    return cooling._replace(price=_PROHIBITIVE_PRICE * weight)


def _for_crossings(kernel: Kernel, good_cost: float) -> Cooling:
    pages, edges, unit = kernel.pages, len(kernel.tails), typical_cost(kernel)
    growth = max(1.0, edges / _EDGES_FOR_LEAST_INITIAL) ** 0.5
    crowding = good_cost / unit / edges
    if kernel.constraints is not None and kernel.constraints.fixes_the_order:
        crowding **= 0.5  # a change of page gains about as many crossings as it loses
    initial = (
        min(_LEAST_INITIAL[pages] * growth, _MOST_INITIAL[pages]) + _RISE_PER_CROSSING * crowding
    )
    return Cooling(0.0, initial * unit, _FINAL * typical_cost(kernel, good_cost))


def annealer_for(
    kernel: Kernel, start: KernelDrawing, crossed_edge_price: float, seed: int
) -> Slider | Sweeper:
    if kernel.pages == 1 and not crossed_edge_price:
        return Slider(kernel, start, seed)
    return Sweeper(kernel, start, crossed_edge_price, seed)


def sift(kernel: Kernel, line: Ints, target: int, seed: int, clock: Clock) -> KernelDrawing:
    """On one page, move segments to their best places anywhere, for as long as that gains much."""
    best = start = recount(kernel, line)
    annealer = Slider(kernel, start, seed)
    annealer.far_rarity = 1
    temperature = cooling_for(kernel, 0).final * _QUENCH_FACTOR
    work = _SIFTING_WORK_OF_A_PAIR * kernel.size * len(kernel.tails)
    while best.cost > target:
        for left in range(work, 0, -_MOST_WORK_OF_A_STEP):
            if not clock.is_up():
                annealer.run(min(left, _MOST_WORK_OF_A_STEP), temperature, target)
        before, best = best, annealer.best()
        if before.cost - best.cost <= _GAIN_WORTH_SIFTING_ON * (start.cost - best.cost):
            break
    return recount(kernel, best.order)


def cool(
    kernel: Kernel,
    start: KernelDrawing,
    cooling: Cooling,
    target: int,
    work: int,
    seed: int,
    clock: Clock,
) -> Slider | Sweeper:
    """Make one run, which ends early at the target."""
    annealer = annealer_for(kernel, start, cooling.price, seed)
    annealer.far_rarity = cooling.far_rarity
    steps = max(_LEAST_STEPS, work // _MOST_WORK_OF_A_STEP)
    seconds = clock.seconds_left()
    for step in range(steps):
        if clock.is_up():
            break
        done = step / (steps - 1)
        # A run that the deadline would cut off is cooled faster, to be cold by then.
        if work >= _LEAST_WORK_TO_HURRY and math.isfinite(seconds):
            late = 1 - clock.seconds_left() / seconds - cooling.patience - _TIME_TO_SPARE
            done = max(done, late / (1 - cooling.patience - 2 * _TIME_TO_SPARE))
        temperature = cooling.temperature(1 - done)
        if done > 1 - _QUENCH_SHARE:
            temperature *= _QUENCH_FACTOR
        if annealer.run(work // steps, temperature, target):
            break
    return annealer
