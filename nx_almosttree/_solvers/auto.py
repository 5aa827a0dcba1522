"""The ``auto`` solver: search from above and prove from below, in rounds, until the two meet.

A round is a list of jobs with fixed work, which is counted and not timed. Results are merged in
the order of that list, so what is proved does not depend on the number or the speed of the workers.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np

from nx_almosttree._core.context import (
    EXACT,
    Context,
    Stage,
    Trait,
    resources_of,
    with_traits,
)
from nx_almosttree._core.parallel import Clock, Pool
from nx_almosttree._core.problem import Kernel, KernelDrawing, Solution, recount, typical_cost
from nx_almosttree._core.reduction.contraction import without_twin_leaves
from nx_almosttree._solvers.coarse_bounds import quick_bound
from nx_almosttree._solvers.prover import InterimBound, Jobs, Prover, Turn, Witness
from nx_almosttree._solvers.provers import prover_for
from nx_almosttree._solvers.search.searcher import Searcher

# Work is in rough nanoseconds.
_WORK_WORTH_A_THREAD = 2_000_000
_FIRST_WORK_OF_A_PAIR = 300
_MOST_FIRST_WORK = 30_000_000
_USUAL_MOST_WORK = 200_000_000
_MOST_WORK_OF_A_TRIPLE = 20
_SHARE_OF_TIME_TO_UNTANGLE = 0.15
# The search and the proof are compared by their relative gains in the latest round, and the one
# that is behind gets less work. A better drawing counts so many times as much as a better bound.
_WORTH_OF_A_DRAWING = 4
_SHARE_OF_A_PROOF_BEHIND = 0.5
_SHARE_OF_AN_OUTDONE_SEARCH = 0.25  # once the prover's own confirms the drawing


@with_traits(Trait.OBEYS_CONSTRAINTS | Trait.CAN_PAUSE)
def solve_auto(kernel: Kernel, context: Context, witness: Witness | None = None) -> Solution:
    clock, pool, proof_is_enough, stage = resources_of(context)
    stage = stage or Stage()
    counts_edges = kernel.minimize == "crossed_edges"
    rounds: _Rounds = stage.paused or _Rounds(kernel, context.seed, clock, pool, witness)
    # No proof may come for a large kernel, so some time is kept back to untangle it.
    if counts_edges and rounds.searcher.is_large and not stage.paused:
        rounds.clock = Clock(clock.seconds_left() * (1 - _SHARE_OF_TIME_TO_UNTANGLE), clock)
    rounds.tolerance = stage.tolerance
    while rounds.is_open() and rounds.work_done < stage.pause_after:
        context.report(rounds.solution())
        rounds.play_next(report=context.report)
    stage.paused = rounds if rounds.is_open() else None
    if stage.paused or (proof_is_enough and rounds.bound == rounds.best.cost):
        return rounds.solution()
    if counts_edges and rounds.best.cost > 2 and not clock.is_up():
        context.report(rounds.solution())
        rounds.searcher.untangle(clock)
    return rounds.solution()


def bound_within(kernel: Kernel, work: int, seed: int, clock: Clock) -> int:
    """The bound that one thread proves with about this much work."""
    rounds = _Rounds(kernel, seed, clock, Pool())
    while rounds.is_open() and rounds.work_done < work:
        rounds.play_next(work)
    return rounds.bound


class _Rounds:
    """One kernel's incumbent and bound, and how long its next round will be."""

    def __init__(
        self, kernel: Kernel, seed: int, clock: Clock, pool: Pool, witness: Witness | None = None
    ) -> None:
        self.contracted = without_twin_leaves(kernel)
        self.kernel = kernel = self.contracted.kernel
        self.clock, self.pool, self.witness = clock, pool, witness
        self.random = random.Random(seed)
        self.searcher = Searcher(kernel, self.next_seed)
        if self.searcher.is_large:  # its own numbering may be better than any short search
            self.searcher.consider(recount(kernel, np.arange(kernel.size)))
        self.bound = quick_bound(kernel) if self.best.cost else 0
        self.lead_of_the_proof = 0.0  # over the search, in the latest round
        self.proof_gained = True
        self.tolerance = EXACT
        self.work_done = 0
        self.next_work = min(_FIRST_WORK_OF_A_PAIR * self.searcher.edge_count**2, _MOST_FIRST_WORK)

    @cached_property
    def prover(self) -> Prover:
        return prover_for(self.kernel, bound_within)

    @property
    def best(self) -> KernelDrawing:
        return self.searcher.best

    def solution(self) -> Solution:
        return Solution(*self.contracted.expand(self.best), self.bound)

    def next_seed(self) -> int:
        return self.random.getrandbits(60)

    def is_open(self) -> bool:
        return self.bound < self.tolerance.goal(self.best.cost) and not self.clock.is_up()

    def play_next(
        self, most_work: float = math.inf, report: Callable[[Solution], None] = lambda _: None
    ) -> None:
        """Play a round, and make the next longer if that fits into so much work in all."""
        work = self.next_work
        # A large kernel gains more from one long run than from several short ones.
        growth = 3 if self.searcher.is_large else 2
        longest = max(
            _USUAL_MOST_WORK, _MOST_WORK_OF_A_TRIPLE * self.searcher.edge_count**3 * growth
        )
        bound, cost = self.bound, self.best.cost
        interim = InterimBound(
            lambda posted: report(replace(self.solution(), lower_bound=max(posted, self.bound)))
        )
        self.play_round(work, interim, is_long=work >= longest)
        if self.work_done or not self.prover.waits_for_a_drawing:
            gain_of_the_search = _WORTH_OF_A_DRAWING * (cost - self.best.cost) / cost
            self.lead_of_the_proof = (self.bound - bound) / max(bound, 1) - gain_of_the_search
            self.proof_gained = self.bound > bound
        self.work_done += work
        self.next_work = int(min(work * growth, longest, max(most_work - self.work_done, work)))

    def play_round(self, work: int, interim: InterimBound, is_long: bool) -> None:
        """Run the prover's jobs and the searches, and drop those that another has made needless."""
        prover, goal = self.prover, self.tolerance.goal(self.best.cost)
        # Short of the optimum, a search could still improve a drawing that is proved good enough.
        # Which jobs end first must not matter, so then the proofs always count and the searches
        # count only if the proofs fall short.
        allowed_gap = self.best.cost - goal
        proofs: Jobs = []
        if self.work_done or not prover.waits_for_a_drawing:
            is_behind = self.lead_of_the_proof < 0 and self.searcher.is_large
            its_work = int(_SHARE_OF_A_PROOF_BEHIND * work) if is_behind else work
            unit, seed = typical_cost(self.kernel, self.best.cost), self.next_seed()
            proofs = prover.plan(
                Turn(
                    self.bound, self.best, its_work, seed, self.witness, allowed_gap, unit, interim
                )
            )
        share = _SHARE_OF_AN_OUTDONE_SEARCH if prover.confirms_the_drawing else 1
        searches = self.searcher.plan(self.bound, int(share * work), self.searches_more(is_long))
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
                later = range(index + 1, is_search.stop)
                return [*later, *(() if allowed_gap else unfinished)] if is_best else []
            unfinished.discard(index)
            if not unfinished:
                self.absorb()
            return is_search if self.bound >= goal else []

        tasks = [job.task for job in jobs]
        self.pool.run(
            tasks, self.clock, obsoletes, brief=work < _WORK_WORTH_A_THREAD, poll=interim.pass_on
        )
        if unfinished:
            self.absorb()
        if not allowed_gap or self.bound < goal:
            for job in searches:
                self.searcher.consider(job.result)
        if prover.layout and prover.layout.cost < self.best.cost:
            self.searcher.consider(prover.layout)

    def searches_more(self, is_long: bool) -> bool:
        """Whether the search takes a second core, because the proof makes little use of it."""
        prover, searcher = self.prover, self.searcher
        is_confirmed = searcher.is_confirmed and not prover.expects_a_better_drawing()
        if is_confirmed or prover.confirms_the_drawing or self.lead_of_the_proof > 0:
            return False
        return is_long or (searcher.is_large and not self.proof_gained)

    def absorb(self) -> None:
        self.prover.absorb()
        self.bound = max(self.bound, self.prover.bound)
