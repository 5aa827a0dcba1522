"""A first drawing on two pages, from an embedding of the kernel or of nearly all of it."""

from __future__ import annotations

from itertools import chain, cycle

import numpy as np

from nx_almosttree._core.graph import Ints
from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import Kernel, KernelDrawing, complete_pages, recount
from nx_almosttree._solvers.plane.planarity import Planarity
from nx_almosttree._solvers.two_pages.spine import SpineCurve, shortest_cycles

_WORK_TO_TEST_AN_EDGE = 100
# The steps that each stray gets in successive sweeps. Most need few.
_FIRST_STEPS, _LATER_STEPS = (0, 4, 8), (8, 16, 32, 128)
# While the curve does not grow, it may use this share of the work, and so many sweeps.
_MOST_IDLE_SHARE, _MOST_IDLE_SWEEPS = 0.1, 200
_STEPS_AT_A_TIME = 5000
# If a sweep leaves this share of the strays, the next may give up more edges for each.
_SLOW_PROGRESS = 0.9


def planar_layout(kernel: Kernel, work: int, seed: int, clock: Clock) -> KernelDrawing | None:
    """Return None if the time is up, or if half the work finds no maximal planar subgraph.

    The kernel must have no constraints.
    """
    embedding = _embedding(kernel, work // 2, clock)
    if embedding is None:
        return None
    vertices = np.arange(kernel.size, dtype=np.int32)
    spine = grown_curve(kernel, embedding, vertices, np.ones_like(vertices), work // 2, seed, clock)
    assert spine is not None
    most_edges = 0
    while strays := spine.strays():
        if clock.is_up():
            return None
        spine.add_by_dropping_edges(most_edges)
        is_slow = len(spine.strays()) > _SLOW_PROGRESS * len(strays)
        most_edges = min(2 * most_edges + 1, kernel.size) if is_slow else most_edges
    order, pages = spine.drawing()
    return recount(kernel, order, complete_pages(kernel, order, pages))


def _embedding(kernel: Kernel, work: int, clock: Clock) -> Ints | None:
    """Keep edges greedily, in batches. One on no short cycle is the likeliest to be in the way."""
    planarity = Planarity(kernel)
    embedding = planarity.embedding(np.arange(len(kernel.tails), dtype=np.int32))
    if embedding is not None:
        return embedding
    tests = work // (_WORK_TO_TEST_AN_EDGE * len(kernel.tails))
    if len(kernel.tails) - 3 * kernel.size > tests:
        return None
    waiting = np.lexsort((-kernel.weights, shortest_cycles(kernel))).astype(np.int32)
    kept, batch = waiting[:0], len(waiting)
    while len(waiting):
        # Find how many more fit, by doubling and then by halving. The next one is left out.
        fit, too_many = 0, len(waiting) + 1
        while fit + 1 < too_many:
            if tests <= 0 or clock.is_up():
                return None
            tests -= 1
            count = min(fit + batch, (fit + too_many) // 2)
            if planarity.is_planar_with(np.append(kept, waiting[:count])):
                fit, batch = count, 2 * batch
            else:
                too_many = count
        kept, waiting, batch = np.append(kept, waiting[:fit]), waiting[fit + 1 :], fit + 1
    return planarity.embedding(kept)


def grown_curve(
    graph: Kernel, embedding: Ints, owner: Ints, room: Ints, work: int, seed: int, clock: Clock
) -> SpineCurve | None:
    """Start round a random edge, and grow. Return None if no edge has room at both its ends."""
    has_room = room[owner] > 0
    [starts] = np.nonzero((embedding[::2] >= 0) & has_room[graph.tails] & has_room[graph.heads])
    if not len(starts):
        return None
    spine = SpineCurve(graph, embedding, starts[seed % len(starts)], seed, owner, room)
    _grow(spine, work, clock)
    return spine


def _grow(spine: SpineCurve, work: int, clock: Clock) -> None:
    """Take in strays by rotations, until none is left or the curve has long stopped growing."""
    most_idle_work = _MOST_IDLE_SHARE * work
    idle_work = idle_sweeps = 0
    strays = spine.strays()
    for steps in chain(_FIRST_STEPS, cycle(_LATER_STEPS)):
        if not strays or idle_work > most_idle_work or idle_sweeps > _MOST_IDLE_SWEEPS:
            return
        count = _STEPS_AT_A_TIME // (steps + 1)
        for first in range(0, len(strays), count):
            if work <= 0 or clock.is_up():
                return
            spent = spine.add_by_rotations(strays[first : first + count], steps)
            work, idle_work = work - spent, idle_work + spent
        idle_sweeps += 1
        if len(left := spine.strays()) < len(strays):
            strays, idle_work, idle_sweeps = left, 0, 0
