"""Drawings from above: annealing runs, on kernels whose paths are cut short."""

from __future__ import annotations

import math

import numpy as np

from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import Kernel, Layout, recount
from nx_almosttree._core.reduction import Reduction
from nx_almosttree._native.annealing import Annealer
from nx_almosttree._native.starting import first_order

# In crossings. Crossed edges come first, and crossings lead the way across their plateaus.
_CROSSED_EDGE_PRICE = 16.0
_LEAST_STEPS = 12
_MOST_WORK_OF_A_STEP = 15_000_000
# Shorter runs pay no heed to the time that is left, so that they always end the same way.
_LEAST_WORK_TO_HURRY = 500_000_000


def first_layout(kernel: Kernel) -> Layout:
    return recount(kernel, first_order(kernel))


def anneal(
    kernel: Kernel, inner_edges: int, target: int, work: int, seed: int, clock: Clock
) -> Layout:
    """Make one run from a high temperature. It ends early if it reaches the target."""
    if kernel.pages == 1:
        return _cool(kernel, first_layout(kernel), 1, target, work, seed, clock)
    reduction = Reduction(kernel, 2, kernel.minimize, inner_edges)
    [short] = reduction.kernels
    layout = _cool(short, first_layout(short), 1, target, work, seed, clock)
    return Layout(layout.cost, *reduction.lift([layout]))


def refine(
    kernel: Kernel, start: Layout, target: int, work: int, seed: int, clock: Clock
) -> Layout:
    """Improve a drawing at a low temperature: fewer crossed edges first, then fewer crossings."""
    return _cool(kernel, start, 0.25, target, work, seed, clock)


def _cool(
    kernel: Kernel, start: Layout, heat: float, target: int, work: int, seed: int, clock: Clock
) -> Layout:
    weight = float(np.median(kernel.weights))
    price = _CROSSED_EDGE_PRICE * weight if kernel.minimize == "crossed_edges" else 0.0
    growth = max(1.0, len(kernel.tails) / 100) ** 0.5
    if price:
        hot, cold = 0.45 * price * weight, (0.12 if kernel.pages == 1 else 0.24) * price * weight
    elif kernel.pages == 1:
        hot, cold = min(1.5 * growth, 8) * weight**2, 0.25 * weight**2
    else:
        hot, cold = min(0.6 * growth, 2) * weight**2, 0.27 * weight**2
    if heat < 1:
        hot, cold = heat * hot, 0.2 * weight**2
    annealer = Annealer(kernel, start.order, start.pages, price, seed)
    steps = max(_LEAST_STEPS, work // _MOST_WORK_OF_A_STEP)
    seconds = clock.seconds_left()
    for step in range(steps):
        if clock.is_up():
            break
        # A run that the deadline would cut off is cooled faster, to be cold by then.
        done = step / (steps - 1)
        if work >= _LEAST_WORK_TO_HURRY and math.isfinite(seconds):
            done = max(done, 1 - clock.seconds_left() / seconds - 0.02 * (1 - done) - 0.01)
        temperature = hot * (cold / hot) ** done * (0.3 if done > 0.95 else 1)
        if annealer.run(work // steps, temperature, target):
            break
    return recount(kernel, *annealer.best())
