"""The ``auto`` solver: search from above and prove from below, in rounds, until the two meet.

A round is a list of tasks with fixed work, which is counted and not timed. Results are merged in
the order of that list, so what is proved does not depend on the number or the speed of the workers.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from nx_almosttree._core.context import Context
from nx_almosttree._core.parallel import Clock, Pool
from nx_almosttree._core.problem import Kernel, Layout, Solution
from nx_almosttree._solvers.coarse_bounds import part_tasks, quick_bound
from nx_almosttree._solvers.objectives import prover_for
from nx_almosttree._solvers.prover import Prover, Task
from nx_almosttree._solvers.search import anneal, first_layout, refine

# Work is in rough nanoseconds.
_WORK_WORTH_A_THREAD = 2_000_000
_USUAL_MOST_WORK = 200_000_000
_MOST_FIRST_WORK = 30_000_000
# A kernel of more edges than this is bounded in parts, until the rounds are long enough for it.
_ALWAYS_WHOLE = 200
# Found by so many runs, a drawing is likely to be the best, and the search gives way to the proof.
_CONFIRMATIONS = 3
# The inner edges that paths keep in successive searches on two pages. Short is quicker.
_INNER_EDGES = (0, 0, 0, 1, 0, 1, 2, 1, 3)


def solve_auto(kernel: Kernel, context: Context) -> Solution:
    rounds = _Rounds(kernel, context.seed, context._clock, context._pool)
    rounds.run(math.inf, lambda: context.report(rounds.solution()))
    if kernel.minimize == "crossed_edges":
        rounds.reduce_crossings()
    return rounds.solution()


def _bound_within(kernel: Kernel, work: int, seed: int, clock: Clock) -> int:
    rounds = _Rounds(kernel, seed, clock, Pool())
    rounds.run(work, lambda: None)
    return rounds.bound


class _Rounds:
    def __init__(self, kernel: Kernel, seed: int, clock: Clock, pool: Pool) -> None:
        self.kernel, self.clock, self.pool = kernel, clock, pool
        self.edge_count = len(kernel.tails)
        self.random = random.Random(seed)
        self.best = first_layout(kernel)
        self.bound = quick_bound(kernel) if self.best.cost else 0
        self.prover: Prover | None = None
        self.searches = self.confirmations = 0

    def solution(self) -> Solution:
        return Solution(self.best.order, self.best.pages, self.bound)

    def next_seed(self) -> int:
        return self.random.getrandbits(60)

    def run(self, most_work: float, report: Callable[[], None]) -> None:
        work = min(300 * self.edge_count**2, _MOST_FIRST_WORK)
        # A large kernel gains more from one long run than from several short ones.
        growth = 2 if self.edge_count <= _ALWAYS_WHOLE else 3
        longest = max(_USUAL_MOST_WORK, 20 * self.edge_count**3 * growth)
        while self.bound < self.best.cost and most_work > 0 and not self.clock.is_up():
            report()
            self.play_round(work, is_long=work >= longest)
            most_work -= work
            work = int(min(work * growth, longest, max(most_work, work)))

    def search_tasks(self, work: int, is_long: bool) -> list[Task]:
        is_expected = self.prover is not None and self.prover.expects_a_better_drawing()
        if self.confirmations >= _CONFIRMATIONS and not is_expected:
            runs, work = 1, work // 3
        else:
            runs = 2 if is_long else 1
        tasks: list[Task] = []
        for _ in range(runs):
            effort = self.bound, work, self.next_seed()
            if self.edge_count > _ALWAYS_WHOLE and work < self.work_to_start_afresh():
                tasks.append(partial(refine, self.kernel, self.best, *effort))
            else:
                inner_edges = _INNER_EDGES[self.searches % len(_INNER_EDGES)]
                tasks.append(partial(anneal, self.kernel, inner_edges, *effort))
            self.searches += 1
        return tasks

    def work_to_start_afresh(self) -> float:
        return 300 * self.edge_count**1.7

    def play_round(self, work: int, is_long: bool) -> None:
        part_edges = max(30, int((4 * work / self.edge_count) ** (1 / 3)))
        parts: list[Task] = []
        proofs: list[Task] = []
        is_tour = (self.kernel.pages, self.kernel.minimize) == (1, "crossed_edges")
        if self.searches or is_tour:
            is_whole = self.edge_count <= max(_ALWAYS_WHOLE, 1.5 * part_edges)
            if is_whole or is_tour:
                self.prover = self.prover or prover_for(self.kernel)
                self.prover.bound = self.bound
                proofs = self.prover.tasks(self.best.cost, work, self.next_seed())
            if not is_whole and not (is_tour and self.prover and self.prover.layout):
                problem = self.kernel, self.best.order, part_edges, _bound_within
                parts = part_tasks(*problem, work // 2, self.next_seed())
        searches = self.search_tasks(work, is_long)
        # On threads the long searches must start at once. Alone, they take the time that is left.
        if self.pool.workers == 1 and self.pool.executor is None:
            tasks, first_search = proofs + parts + searches, len(proofs) + len(parts)
        else:
            tasks, first_search = searches + proofs + parts, 0
        is_search = range(first_search, first_search + len(searches))
        others = [index for index in range(len(tasks)) if index not in is_search]
        proved: dict[int, Any] = {}

        def obsoletes(index: int, result: Any) -> Iterable[int]:
            if index in is_search:
                later = range(index + 1, is_search.stop)
                return [*later, *others] if result.cost <= self.bound else []
            proved[index] = result
            if len(proved) == len(others):
                self.absorb([proved[other] for other in others], len(proofs))
            return is_search if self.bound >= self.best.cost else []

        results = self.pool.run(tasks, self.clock, obsoletes, brief=work < _WORK_WORTH_A_THREAD)
        if len(proved) < len(others):
            self.absorb([results[other] for other in others], len(proofs))
        for index in is_search:
            self.consider(results[index])
        if self.prover and self.prover.layout and self.prover.layout.cost < self.best.cost:
            self.consider(self.prover.layout)

    def absorb(self, results: list[Any], proofs: int) -> None:
        if self.prover and proofs:
            self.prover.absorb(results[:proofs])
            self.bound = max(self.bound, self.prover.bound)
        self.bound = max(self.bound, sum(filter(None, results[proofs:])))

    def consider(self, layout: Layout | None) -> None:
        if layout is not None and layout.cost < self.best.cost:
            self.best, self.confirmations = layout, 1
        elif layout is not None and layout.cost == self.best.cost:
            self.confirmations += 1

    def reduce_crossings(self) -> None:
        """Among the drawings with as few crossed edges, look briefly for one with few crossings."""
        if self.best.cost > 2 and not self.clock.is_up():
            work = min(100 * self.edge_count**3 // 2, 2 * _USUAL_MOST_WORK)
            self.best = refine(self.kernel, self.best, -1, work, self.next_seed(), self.clock)
