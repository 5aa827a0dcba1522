"""Branch and bound that rules out one limit after another, dealt out in parts."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple, Protocol

from nx_almosttree._core.parallel import Clock
from nx_almosttree._solvers.prover import Job, Jobs, Turn

Subproblems = list[list[int]]

_STEPS_IN_A_WIDE_GAP = 8
_MOST_PARTS = 8
_CORES_TO_FILL = 2  # the parts together do so many times a turn's work
_LEAST_WORK_OF_A_PART = 40_000_000
_WORK_BETWEEN_POLLS = 10_000_000


class TreeSearch(Protocol):
    """One of the compiled searches, for one limit."""

    def explore(
        self, subproblems: Subproblems, work: int
    ) -> tuple[list[int] | None, Subproblems, int]:
        """Return a solution within the limit or None, the subproblems left, the work done."""

    def learnt(self) -> list[int]:
        """What holds for every limit, and is worth handing to the next search."""


# From a limit, what has been learnt and a seed.
MakeSearch = Callable[[int, list[int], int], TreeSearch]


class _Explored(NamedTuple):
    bound: int
    limit: int
    left: Subproblems
    found: list[int] | None
    learnt: list[int]


def next_limit(bound: int, upper: int, unit: int) -> int:
    """The cost to rule out next: a unit more or a share of a wide gap, but below ``upper``."""
    step = max(unit - 1, (upper - 1 - bound) // _STEPS_IN_A_WIDE_GAP)
    return max(bound, min(bound + step, upper - 1))


class Deepening:
    """``found`` is the latest solution, and ``ceiling`` its cost."""

    def __init__(self, cost_of: Callable[[list[int]], int]) -> None:
        self.cost_of = cost_of
        self.bound, self.limit = 0, -1
        self.ceiling = math.inf
        self.found: list[int] | None = None
        self.learnt: list[int] = []
        self.left: Subproblems = []
        self.parts: list[Subproblems] = []
        self.jobs: list[Job[_Explored]] = []

    def plan(self, make: MakeSearch, root: list[int], turn: Turn) -> Jobs:
        self.bound = max(self.bound, turn.bound)
        upper = int(min(turn.goal, self.ceiling))
        if not (self.left and self.bound <= self.limit < upper):
            self.limit, self.left = next_limit(self.bound, upper, turn.unit), [root]
        count = min(len(self.left), _MOST_PARTS, 1 + turn.work // _LEAST_WORK_OF_A_PART)
        self.parts = [self.left[part::count] for part in range(count)]
        # Only a task that has all the subproblems knows when it may go on to the next limit.
        search = partial(_explore, make, root, upper if count == 1 else 0, turn.unit)
        start = _Explored(self.bound, self.limit, [], None, self.learnt)
        work = _CORES_TO_FILL * turn.work // count
        self.jobs = [
            Job(partial(search, start._replace(left=left), work, turn.seed + part))
            for part, left in enumerate(self.parts)
        ]
        return self.jobs

    def absorb(self) -> None:
        if not self.jobs:
            return
        self.left, found = [], None
        for part, job in zip(self.parts, self.jobs, strict=True):
            self.left += part if job.result is None else job.result.left
            if job.result is not None:
                self.bound, self.limit = max(self.bound, job.result.bound), job.result.limit
                self.learnt = list(dict.fromkeys(self.learnt + job.result.learnt))
                found = job.result.found if found is None else found
        self.jobs = []
        if found is not None:
            self.found, self.left = found, []
            self.ceiling = self.cost_of(found)
        elif not self.left:
            self.bound = max(self.bound, self.limit + 1)


def _explore(
    make: MakeSearch,
    root: list[int],
    upper: int,
    unit: int,
    start: _Explored,
    work: int,
    seed: int,
    clock: Clock,
) -> _Explored:
    bound, limit, left, found, learnt = start
    while True:
        search = make(limit, learnt, seed + limit)
        while left and found is None and work > 0 and not clock.is_up():
            found, left, spent = search.explore(left, min(work, _WORK_BETWEEN_POLLS))
            work -= spent
        learnt = search.learnt()
        if left or found is not None or limit + 1 >= upper:
            return _Explored(bound, limit, left, found, learnt)
        bound, limit, left = limit + 1, next_limit(limit + 1, upper, unit), [root]
