"""The ``auto`` solver: search from above and prove from below, in rounds, until the two meet.

A round is a list of jobs with fixed work, which is counted and not timed. Results are merged in
the order of that list, so what is proved does not depend on the number or the speed of the workers.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterable
from functools import cached_property

import numpy as np

from nx_almosttree._core.context import Context, obeys_constraints, resources_of
from nx_almosttree._core.parallel import Clock, Pool
from nx_almosttree._core.problem import Kernel, KernelDrawing, Solution, recount
from nx_almosttree._solvers.coarse_bounds import quick_bound
from nx_almosttree._solvers.prover import Jobs, Prover, Turn, Witness
from nx_almosttree._solvers.provers import prover_for
from nx_almosttree._solvers.search.searcher import Searcher

# Work is in rough nanoseconds.
_WORK_WORTH_A_THREAD = 2_000_000
_FIRST_WORK_OF_A_PAIR = 300
_MOST_FIRST_WORK = 30_000_000
_USUAL_MOST_WORK = 200_000_000
_MOST_WORK_OF_A_TRIPLE = 20
_SHARE_OF_TIME_TO_UNTANGLE = 0.15


@obeys_constraints
def solve_auto(kernel: Kernel, context: Context, witness: Witness | None = None) -> Solution:
    clock, pool, proof_is_enough = resources_of(context)
    counts_edges = kernel.minimize == "crossed_edges"
    rounds = _Rounds(kernel, context.seed, clock, pool, witness)
    if counts_edges and rounds.searcher.is_large:  # no proof may come, so some time is kept back
        rounds.clock = Clock(clock.seconds_left() * (1 - _SHARE_OF_TIME_TO_UNTANGLE), clock)
    rounds.run(math.inf, lambda: context.report(rounds.solution()))
    if proof_is_enough and rounds.bound == rounds.best.cost:
        return rounds.solution()
    if counts_edges and rounds.best.cost > 2 and not clock.is_up():
        context.report(rounds.solution())
        rounds.searcher.untangle(clock)
    return rounds.solution()


def bound_within(kernel: Kernel, work: int, seed: int, clock: Clock) -> int:
    rounds = _Rounds(kernel, seed, clock, Pool())
    rounds.run(work, lambda: None)
    return rounds.bound


class _Rounds:
    def __init__(
        self, kernel: Kernel, seed: int, clock: Clock, pool: Pool, witness: Witness | None = None
    ) -> None:
        self.kernel, self.clock, self.pool, self.witness = kernel, clock, pool, witness
        self.random = random.Random(seed)
        self.searcher = Searcher(kernel, self.next_seed)
        if self.searcher.is_large:  # its own numbering may be better than any short search
            self.searcher.consider(recount(kernel, np.arange(kernel.size)))
        self.bound = quick_bound(kernel) if self.best.cost else 0
        self.played = 0

    @cached_property
    def prover(self) -> Prover:
        return prover_for(self.kernel, bound_within)

    @property
    def best(self) -> KernelDrawing:
        return self.searcher.best

    def solution(self) -> Solution:
        return Solution(self.best.order, self.best.pages, self.bound)

    def next_seed(self) -> int:
        return self.random.getrandbits(60)

    def run(self, most_work: float, report: Callable[[], None]) -> None:
        edges = self.searcher.edge_count
        work = min(_FIRST_WORK_OF_A_PAIR * edges**2, _MOST_FIRST_WORK)
        # A large kernel gains more from one long run than from several short ones.
        growth = 3 if self.searcher.is_large else 2
        longest = max(_USUAL_MOST_WORK, _MOST_WORK_OF_A_TRIPLE * edges**3 * growth)
        while self.bound < self.best.cost and most_work > 0 and not self.clock.is_up():
            report()
            self.play_round(work, is_long=work >= longest)
            most_work -= work
            work = int(min(work * growth, longest, max(most_work, work)))

    def play_round(self, work: int, is_long: bool) -> None:
        prover = self.prover
        proofs: Jobs = []
        if self.played or not prover.waits_for_a_drawing:
            proofs = prover.plan(Turn(self.bound, self.best, work, self.next_seed(), self.witness))
        searches = self.searcher.plan(self.bound, work, is_long, prover.expects_a_better_drawing())
        self.played += 1
        # On threads the first proof and the long searches start at once. Alone, the searches take
        # the time that is left.
        first_search = len(proofs) if self.pool.is_sequential else min(len(proofs), 1)
        jobs: Jobs = [*proofs[:first_search], *searches, *proofs[first_search:]]
        is_search = range(first_search, first_search + len(searches))
        unfinished = set(range(len(jobs))).difference(is_search)

        def obsoletes(index: int, result: object) -> Iterable[int]:
            jobs[index].result = result
            if index in is_search:
                is_best = isinstance(result, KernelDrawing) and result.cost <= self.bound
                return [*range(index + 1, is_search.stop), *unfinished] if is_best else []
            unfinished.discard(index)
            if not unfinished:
                self.absorb()
            return is_search if self.bound >= self.best.cost else []

        tasks = [job.task for job in jobs]
        self.pool.run(tasks, self.clock, obsoletes, brief=work < _WORK_WORTH_A_THREAD)
        if unfinished:
            self.absorb()
        for job in searches:
            self.searcher.consider(job.result)
        if prover.layout and prover.layout.cost < self.best.cost:
            self.searcher.consider(prover.layout)

    def absorb(self) -> None:
        self.prover.absorb()
        self.bound = max(self.bound, self.prover.bound)
