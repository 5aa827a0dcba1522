"""One prover for each objective: its lower bounds, and then a finisher that always ends.

A prover hands out tasks with a fixed amount of work, and takes in their results. Its tasks are pure
and do not depend on the number of workers, and so neither does anything that it finds.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import Kernel, Layout, recount
from nx_almosttree._native import hitting
from nx_almosttree._native.branching import InsertionSearch, ParitySearch
from nx_almosttree._native.planarity import Planarity
from nx_almosttree._solvers.book_sat import draw_within
from nx_almosttree._solvers.parities import Parities, parities
from nx_almosttree._solvers.relaxation import Certificate, Relaxation, tighten
from nx_almosttree._solvers.smoothing import smooth
from nx_almosttree._solvers.symmetry import first_three, twin_classes
from nx_almosttree._solvers.tour import fewest_crossed_edges

Task = Callable[[Clock], Any]
Subproblems = list[list[int]]

_MOST_PARTS = 8
_LEAST_WORK_OF_A_PART = 10_000_000
_WORK_BETWEEN_POLLS = 10_000_000


class Prover:
    """``bound`` is proved. ``layout`` is the latest drawing that the prover came across."""

    def __init__(self, kernel: Kernel) -> None:
        self.kernel = kernel
        self.bound = 0
        self.layout: Layout | None = None

    def tasks(self, upper: int, work: int, seed: int) -> list[Task]:
        raise NotImplementedError

    def absorb(self, results: list[Any]) -> None:
        """Take in the results, in the order of the tasks. Those cut off by the time are None."""
        raise NotImplementedError

    def next_limit(self, upper: int) -> int:
        """The cost to rule out next. Steps are single but for a wide gap, as with heavy edges."""
        return self.bound + (upper - 1 - self.bound) // 8


def prover_for(kernel: Kernel) -> Prover:
    if kernel.pages == 2:
        return TwoPages(kernel)
    return Crossings(kernel) if kernel.minimize == "crossings" else Tour(kernel)


class _Restarting(Prover):
    """For a method that cannot resume. It waits until twice the work of its last try is saved."""

    saved = spent = 0

    def tasks(self, upper: int, work: int, seed: int) -> list[Task]:
        self.saved += work
        if self.saved < 2 * self.spent:
            return []
        self.spent, self.saved = self.saved, 0
        return [self.attempt(upper, self.spent)]

    def attempt(self, upper: int, work: int) -> Task:
        raise NotImplementedError

    def absorb(self, results: list[Any]) -> None:
        for bound, self.layout in filter(None, results):
            if bound > self.bound:
                self.bound, self.saved = bound, self.spent


class Tour(_Restarting):
    def attempt(self, upper: int, work: int) -> Task:
        return partial(fewest_crossed_edges, self.kernel, work)


class BookSat(_Restarting):
    def attempt(self, upper: int, work: int) -> Task:
        return partial(draw_within, self.kernel, self.next_limit(upper), work)


class _Explored(NamedTuple):
    found: list[int] | None
    left: Subproblems
    obstacles: list[int]


def _explore(make: Callable[[], Any], left: Subproblems, work: int, clock: Clock) -> _Explored:
    search, found = make(), None
    while left and found is None and work > 0 and not clock.is_up():
        found, left = search.explore(left, min(work, _WORK_BETWEEN_POLLS))
        work -= _WORK_BETWEEN_POLLS
    is_hitting = isinstance(search, hitting.HittingSearch)
    return _Explored(found, left, search.known_obstacles() if is_hitting else [])


class _Frontier:
    """The open subproblems of a search for a solution within ``limit``, dealt out in parts."""

    def __init__(self, limit: int, root: list[int]) -> None:
        self.limit = limit
        self.left: Subproblems = [root]
        self._parts: list[Subproblems] = []

    def tasks(self, make: Callable[[int], Callable[[], Any]], work: int) -> list[Task]:
        count = min(len(self.left), _MOST_PARTS, 1 + work // _LEAST_WORK_OF_A_PART)
        self._parts = [self.left[part::count] for part in range(count)]
        return [
            partial(_explore, make(part), left, 2 * work // count)
            for part, left in enumerate(self._parts)
        ]

    def absorb(self, results: list[_Explored | None]) -> list[int] | None:
        """Return a solution, if there is one. Otherwise an empty ``left`` rules out the limit."""
        self.left = []
        for part, result in zip(self._parts, results, strict=True):
            self.left += part if result is None else result.left
        return next((r.found for r in results if r and r.found is not None), None)


class _Plane(Prover):
    """``is_spent`` says that the plane has a solution at the bound, so can give no more."""

    is_spent = False
    table: Parities | None = None


class Crossings(_Plane):
    """The LP and, once it stalls, branching beside it: on one page, or in the plane."""

    def __init__(self, kernel: Kernel) -> None:
        super().__init__(kernel)
        self.relaxation: Relaxation | None = None
        self.frontier: _Frontier | None = None
        self.certificate: Certificate | None = None
        self.has_stalled = False

    def tasks(self, upper: int, work: int, seed: int) -> list[Task]:
        tasks: list[Task] = [partial(tighten, self.kernel, self.relaxation, upper, work, seed)]
        if not (self.relaxation and self.has_stalled):
            return tasks
        if self.kernel.pages == 2 and self.table is None:
            return tasks + [partial(parities, self.kernel)] * (work > len(self.kernel.tails) ** 3)
        latest = self.relaxation.certificate
        if (
            not (self.frontier and self.certificate and self.bound <= self.frontier.limit < upper)
            # With half the slack, starting again is quicker than going on.
            or 2 * latest.slack(self.frontier.limit) < self.certificate.slack(self.frontier.limit)
        ):
            root = first_three(self.kernel) if self.kernel.pages == 1 else []
            self.frontier, self.certificate = _Frontier(self.next_limit(upper), root), latest
        problem = self.kernel, self.certificate, self.certificate.slack(self.frontier.limit)
        if self.kernel.pages == 1:
            search = partial(InsertionSearch, *problem, twin_classes(self.kernel))
        else:
            search = partial(ParitySearch, *problem, self.table)
        return tasks + self.frontier.tasks(lambda part: search, work)

    def absorb(self, results: list[Any]) -> None:
        relaxation, *rest = results
        if relaxation is not None:
            self.relaxation = relaxation
            self.has_stalled |= relaxation.is_stalled
            self.bound = max(self.bound, relaxation.certificate.bound)
        if self.frontier is None:
            self.table = rest[0] if rest else None
        elif (found := self.frontier.absorb(rest)) is not None:
            if self.kernel.pages == 1:
                self.layout = recount(self.kernel, found)
            elif self.frontier.limit <= self.bound:
                self.is_spent = True
            else:
                self.frontier = _Frontier(self.bound, [])
        elif not self.frontier.left:
            self.bound = max(self.bound, self.frontier.limit + 1)


class PlaneCrossedEdges(_Plane):
    """Rules out one cost after another by the hitting-set search, which keeps its obstacles."""

    def __init__(self, kernel: Kernel) -> None:
        super().__init__(kernel)
        self.frontier: _Frontier | None = None
        self.obstacles: list[int] = []
        self.is_spent = len(kernel.tails) > hitting.MOST_EDGES

    def tasks(self, upper: int, work: int, seed: int) -> list[Task]:
        if self.frontier is None:
            problem = self.kernel, self.table, self.obstacles
            return [partial(_climb, *problem, self.bound, upper, work, seed)]
        search = partial(hitting.HittingSearch, self.kernel, self.table, self.obstacles, self.bound)
        return self.frontier.tasks(lambda part: partial(search, seed + part), work)

    def absorb(self, results: list[Any]) -> None:
        if self.frontier is None:
            if results[0] is None:
                return
            self.table, self.bound, explored = results[0]
            self.frontier, results = _Frontier(self.bound, []), [explored]
            self.frontier.left, found = explored.left, explored.found
        else:
            found = self.frontier.absorb(results)
        learnt = (obstacle for result in filter(None, results) for obstacle in result.obstacles)
        self.obstacles = list(dict.fromkeys([*self.obstacles, *learnt]))
        if found is not None:
            self.is_spent = True
        elif not self.frontier.left:
            self.bound, self.frontier = self.bound + 1, None


def _climb(
    graph: Kernel,
    table: Parities | None,
    obstacles: list[int],
    limit: int,
    upper: int,
    work: int,
    seed: int,
    clock: Clock,
) -> tuple[Parities, int, _Explored] | None:
    """Rule out the costs that take little work, and return the search at the first that does not."""
    table = table or parities(graph, clock)
    if table is None:
        return None
    while True:
        search = partial(hitting.HittingSearch, graph, table, obstacles, limit, seed + limit)
        explored = _explore(search, [[]], work // 2, clock)
        if explored.left or explored.found is not None or limit + 1 >= upper:
            return table, limit, explored
        obstacles, limit = explored.obstacles, limit + 1


class TwoPages(Prover):
    """Bounds from the plane, for as long as they rise; then SAT on the book itself."""

    def __init__(self, kernel: Kernel) -> None:
        super().__init__(kernel)
        self.sat = BookSat(kernel)
        self.plane: _Plane | None = None
        graph = smooth(kernel)
        if graph is not None and not Planarity(graph).is_planar():
            self.plane = (Crossings if kernel.minimize == "crossings" else PlaneCrossedEdges)(graph)
        self.active: Prover = self.sat

    def tasks(self, upper: int, work: int, seed: int) -> list[Task]:
        self.active = self.sat if self.plane is None or self.plane.is_spent else self.plane
        self.active.bound = self.bound
        return self.active.tasks(upper, work, seed)

    def absorb(self, results: list[Any]) -> None:
        self.active.absorb(results)
        self.bound, self.layout = self.active.bound, self.sat.layout
