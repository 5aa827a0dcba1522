"""Branch on cyclic orders, and run the cutting-plane method again in each subproblem.

An order becomes a frame, whose obstructions give many new rows. So a subproblem takes far longer
than one that only fixes a crossing, and gains far more.
"""

from __future__ import annotations

import math
import random
from functools import partial
from operator import attrgetter
from typing import NamedTuple

from nx_almosttree._core.parallel import Clock
from nx_almosttree._solvers.crossings.cyclic_orders import (
    Orders,
    fixings_for,
    frames_for,
    refinements,
)
from nx_almosttree._solvers.crossings.packing import empty_packing
from nx_almosttree._solvers.crossings.relaxation import Relaxation, tighten
from nx_almosttree._solvers.crossings.separation import ObstructionRows
from nx_almosttree._solvers.prover import Job, Jobs, Prover, Turn

_WORK_OF_AN_ENTRY = 250  # of the root's LP, in one step of a subproblem
_STEP_SIZE = 0.3  # longer than the root's, as the few rows of a new frame need large duals
# A subproblem is split once so many more steps like its last would not close it.
_STEPS_TO_WAIT = 2
# Of all the LPs that are kept for warm starts. The other subproblems start from the root's.
_MOST_ENTRIES_KEPT = 20_000_000


class _Subproblem(NamedTuple):
    orders: Orders
    total: int  # its bound, in the units of a packing
    lp: Relaxation  # its own or an ancestor's, so all its rows hold


class OrderBranching(Prover):
    """Best first. The bound is the least among the subproblems that have not been split."""

    def __init__(self, root: Relaxation) -> None:
        self.root, self.bound, self.goal = root, root.packing.bound, math.inf
        self.waiting: list[_Subproblem] = []  # the least total first
        self.least_leaf = math.inf  # the bound of any that reached the goal, or cannot be split
        self.jobs: list[Job[_Subproblem]] = []  # for the first of those that wait
        self.split(_Subproblem((), root.packing.total, root))

    def is_spent(self) -> bool:
        return self.least_leaf <= self.bound

    def bound_of(self, subproblem: _Subproblem) -> int:
        return -(-subproblem.total // self.root.packing.scale)

    def plan(self, turn: Turn) -> Jobs:
        self.bound, self.goal = max(self.bound, turn.bound), turn.goal
        step = _WORK_OF_AN_ENTRY * (1 + len(self.root.rows.columns))
        self.jobs = [
            Job(partial(_solve, subproblem, turn.goal, step, turn.seed + number))
            for number, subproblem in enumerate(self.waiting[: 1 + turn.work // step])
            if self.bound_of(subproblem) < turn.goal
        ]
        return self.jobs

    def absorb(self) -> None:
        planned, self.waiting = self.waiting[: len(self.jobs)], self.waiting[len(self.jobs) :]
        for subproblem, job in zip(planned, self.jobs, strict=True):
            if job.result is None:
                self.waiting.append(subproblem)
            else:
                self.split(job.result)
        self.jobs = []
        self.waiting.sort(key=attrgetter("total"))
        self.limit_warm_starts()
        least = min([self.least_leaf, *map(self.bound_of, self.waiting[:1])])
        self.bound = max(self.bound, int(least))

    def split(self, solved: _Subproblem) -> None:
        bound = self.bound_of(solved)
        children = refinements(solved.orders, solved.lp) if bound < self.goal else []
        self.waiting += [solved._replace(orders=orders) for orders in children]
        if not children:
            self.least_leaf = min(self.least_leaf, bound)

    def limit_warm_starts(self) -> None:
        kept: set[int] = set()
        entries = 0
        for place, subproblem in enumerate(self.waiting):
            if id(subproblem.lp) not in kept:
                kept.add(id(subproblem.lp))
                entries += len(subproblem.lp.rows.columns)
            if entries > _MOST_ENTRIES_KEPT:
                self.waiting[place] = subproblem._replace(lp=self.root)


def _solve(subproblem: _Subproblem, goal: int, step: int, seed: int, clock: Clock) -> _Subproblem:
    """Tighten the LP in steps of this work, until it reaches the goal or is too slow to."""
    orders, total, lp = subproblem
    model, rng = lp.model, random.Random(seed)
    fixings = fixings_for(model.graph, orders)
    separate = ObstructionRows(model, fixings, frames_for(model.graph, orders))
    tighten_it = partial(tighten, model, fixings=fixings, separation=lambda *_: separate)
    before = None
    while not clock.is_up():
        effort = goal, step, rng.getrandbits(60), clock
        lp = tighten_it(lp, *effort, least_step_size=_STEP_SIZE)
        total, slack = max(total, lp.packing.total), lp.packing.slack(goal - 1)
        if slack < 0 or (before is not None and _STEPS_TO_WAIT * (before - slack) <= slack):
            break
        before = slack
    # Only the packing's total is needed again.
    return _Subproblem(orders, total, lp._replace(packing=empty_packing(model, fixings)))
