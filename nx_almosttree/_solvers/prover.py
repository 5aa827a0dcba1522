"""What all provers share: they hand out tasks with fixed work, and take in the results.

Tasks are pure and do not depend on the number of workers, and so neither does what they find.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import Layout

Task = Callable[[Clock], Any]
Subproblems = list[list[int]]
# From a limit, the obstacles known and a seed, makes one of the compiled searches.
MakeSearch = Callable[[int, list[int], int], Any]

_MOST_PARTS = 8
_LEAST_WORK_OF_A_PART = 10_000_000
_WORK_BETWEEN_POLLS = 10_000_000


class Prover:
    """``bound`` is proved. ``layout`` is the latest drawing that the prover came across."""

    bound = 0
    layout: Layout | None = None

    def tasks(self, upper: int, work: int, seed: int) -> list[Task]:
        raise NotImplementedError

    def absorb(self, results: list[Any]) -> None:
        """Take in the results, in the order of the tasks. Those cut off by the time are None."""
        raise NotImplementedError

    def expects_a_better_drawing(self) -> bool:
        return False


def next_limit(bound: int, upper: int) -> int:
    """The cost to rule out next. Steps are single but for a wide gap, as with heavy edges."""
    return bound + max(0, upper - 1 - bound) // 8


class Restarting(Prover):
    """For a method that cannot resume. It waits until twice the work of its last try is saved.

    The method gets the limit, the work and a clock, and returns a bound and a drawing or None.
    """

    def __init__(self, method: Callable[[int, int, Clock], tuple[int, Layout | None]]) -> None:
        self.method = method
        self.saved = self.spent = 0

    def tasks(self, upper: int, work: int, seed: int) -> list[Task]:
        self.saved += work
        if self.saved < 2 * self.spent:
            return []
        self.spent, self.saved = self.saved, 0
        return [partial(self.method, next_limit(self.bound, upper), self.spent)]

    def absorb(self, results: list[Any]) -> None:
        for bound, self.layout in filter(None, results):
            self.bound = max(self.bound, bound)


class _Explored(NamedTuple):
    bound: int
    limit: int
    left: Subproblems
    found: list[int] | None
    obstacles: list[int]


class Deepening(Prover):
    """Branch and bound that rules out one limit after another, dealt out in parts.

    ``found`` is the latest solution, which costs at most ``ceiling``.
    """

    def __init__(self, make: MakeSearch, root: list[int]) -> None:
        self.make, self.root = make, root
        self.limit = -1
        self.ceiling = math.inf
        self.found: list[int] | None = None
        self.obstacles: list[int] = []
        self.left: Subproblems = []
        self.parts: list[Subproblems] = []

    def tasks(self, upper: int, work: int, seed: int) -> list[Task]:
        upper = int(min(upper, self.ceiling))
        if not (self.left and self.bound <= self.limit < upper):
            self.limit, self.left = next_limit(self.bound, upper), [self.root]
        count = min(len(self.left), _MOST_PARTS, 1 + work // _LEAST_WORK_OF_A_PART)
        self.parts = [self.left[part::count] for part in range(count)]
        # Only a task that has all the subproblems knows when it may go on to the next limit.
        search = partial(_explore, self.make, self.root, upper if count == 1 else 0)
        start = _Explored(self.bound, self.limit, [], None, self.obstacles)
        return [
            partial(search, start._replace(left=left), 2 * work // count, seed + part)
            for part, left in enumerate(self.parts)
        ]

    def absorb(self, results: list[_Explored | None]) -> None:
        self.left, found = [], None
        for part, result in zip(self.parts, results, strict=True):
            self.left += part if result is None else result.left
            if result is not None:
                self.bound, self.limit = max(self.bound, result.bound), result.limit
                self.obstacles = list(dict.fromkeys(self.obstacles + result.obstacles))
                found = result.found if found is None else found
        if found is not None:
            self.found, self.ceiling, self.left = found, self.limit, []
        elif not self.left:
            self.bound = max(self.bound, self.limit + 1)


def _explore(
    make: MakeSearch,
    root: list[int],
    upper: int,
    start: _Explored,
    work: int,
    seed: int,
    clock: Clock,
) -> _Explored:
    bound, limit, left, found, obstacles = start
    while True:
        search = make(limit, obstacles, seed + limit)
        while left and found is None and work > 0 and not clock.is_up():
            found, left, spent = search.explore(left, min(work, _WORK_BETWEEN_POLLS))
            work -= spent
        if hasattr(search, "known_obstacles"):
            obstacles = search.known_obstacles()
        if left or found is not None or limit + 1 >= upper:
            return _Explored(bound, limit, left, found, obstacles)
        bound, limit, left = limit + 1, next_limit(limit + 1, upper), [root]
