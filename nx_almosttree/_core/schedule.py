"""Share the time and the cores between the kernels of one graph.

Every kernel first gets a moment, which settles most. The rest then share the time in proportion to
their size, smallest first, so that what one leaves over goes to the next.

With a gap, the kernels advance in stages of counted work instead. Only between stages do they hear
of each other's bounds, so where the call stops does not depend on the workers.
"""

from __future__ import annotations

import math
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from functools import partial

import networkx as nx
import numpy as np

from nx_almosttree._core.context import (
    EXACT,
    Context,
    Resources,
    Solver,
    Stage,
    Tolerance,
    Trait,
    traits_of,
)
from nx_almosttree._core.interrupts import deferred_ctrl_c
from nx_almosttree._core.parallel import POLL_SECONDS, Clock, Pool
from nx_almosttree._core.problem import Kernel, KernelDrawing, Solution, check_solution, recount

_MOMENT_SECONDS = 0.1
_SHORTEST_MOMENT_SECONDS = 0.01
_LEAST_SHARE_OF_THE_FIRST_LOOK = 0.5
_MOMENTS_WORTH_A_THREAD = 4
_MOST_EDGES_FOR_A_MOMENT = 60
_MOST_BATCHES = 64
_LANES_FOR_AN_EXECUTOR = 8
# Solvers start afresh on every pass, so a pass must have clearly more time than the one before.
_WORTH_ANOTHER_PASS = 1.5
_WORK_OF_THE_FIRST_STAGE = 10_000_000  # in rough nanoseconds


class Scoreboard:
    """The best recounted drawing and the best bound of every kernel. Safe for threads."""

    def __init__(self, kernels: list[Kernel], copies: list[int], solver_name: str) -> None:
        self.kernels = kernels
        self.layouts: list[KernelDrawing] = [
            recount(kernel, np.arange(kernel.size)) for kernel in kernels
        ]
        self.bounds = [
            layout.cost if _has_no_other_drawing(kernel) else 0
            for kernel, layout in zip(kernels, self.layouts, strict=True)
        ]
        self.lower = sum(n * bound for n, bound in zip(copies, self.bounds, strict=True))
        self.upper = sum(n * layout.cost for n, layout in zip(copies, self.layouts, strict=True))
        self._cut_short = [False] * len(kernels)
        self._copies = copies
        self._solver_name = solver_name
        self._lock = threading.Lock()

    def snapshot(self) -> tuple[list[KernelDrawing], int, int]:
        with self._lock:
            return list(self.layouts), self.lower, self.upper

    def unsettled(self) -> list[int]:
        """List the open kernels, smallest first.

        A run that was cut short settles nothing, even with a proof: which of the best drawings it
        holds depends on the moment of the cut.
        """
        indices = [
            index
            for index, layout in enumerate(self.layouts)
            if self.bounds[index] < layout.cost or self._cut_short[index]
        ]
        return sorted(indices, key=self.size)

    def size(self, index: int) -> int:
        return len(self.kernels[index].tails)

    def is_within(self, tolerance: Tolerance) -> bool:
        with self._lock:
            return self.lower >= tolerance.goal(self.upper)

    def tolerance_of(self, index: int, whole: Tolerance) -> Tolerance:
        """What one kernel may leave open, for all to be within theirs if the others stand still."""
        copies = self._copies[index]
        others_lower = self.lower - copies * self.bounds[index]
        others_upper = self.upper - copies * self.layouts[index].cost
        spare = whole.spare + others_lower - (1 - whole.share) * others_upper
        return Tolerance(whole.share, spare / copies)

    def offer(self, index: int, solution: Solution, cut_short: bool) -> None:
        layout, bound = check_solution(self.kernels[index], solution, self._solver_name)
        with self._lock:
            old = self.layouts[index]
            # On a tie the newer one wins: a solver's last word may be better in other ways.
            layout = layout if layout.cost <= old.cost else old
            bound = max(bound, self.bounds[index])
            if bound > layout.cost:
                raise nx.NetworkXAlgorithmError(
                    f"solver {self._solver_name!r} claims a lower bound of {bound}, "
                    f"but a drawing with {layout.cost} exists"
                )
            lower = self.lower + self._copies[index] * (bound - self.bounds[index])
            upper = self.upper + self._copies[index] * (layout.cost - old.cost)
            self.layouts[index], self.bounds[index] = layout, bound
            self._cut_short[index] = cut_short
            self.lower, self.upper = lower, upper


def _has_no_other_drawing(kernel: Kernel) -> bool:
    return kernel.pages == 1 and bool(kernel.constraints and kernel.constraints.fixes_the_order)


def _give_each_a_moment(
    solver: Solver, kernels: list[Kernel], seed: int, seconds: float, clock: Clock
) -> list[tuple[Solution, bool]]:
    outcomes, alone = [], Pool()
    for kernel in kernels:
        if clock.is_up():
            break
        context = Context(seed, Resources(Clock(seconds, clock), alone), _ignore)
        outcomes.append((solver(kernel, context), context.should_stop()))
    return outcomes


def _ignore(solution: Solution) -> None:
    pass


class Schedule:
    """Runs a solver on all kernels of a scoreboard. ``tick`` is called in this thread only.

    ``proof_is_enough`` says that the caller looks at the drawing only if it is not proved.
    ``tolerance`` is for the sum over all kernels.
    """

    def __init__(
        self,
        board: Scoreboard,
        solver: Solver,
        seed: int,
        clock: Clock,
        pool: Pool,
        tick: Callable[[], None],
        proof_is_enough: bool,
        tolerance: Tolerance = EXACT,
    ) -> None:
        self._board = board
        self._solver = solver
        self._seed = seed
        self._clock = clock
        self._pool = pool
        self._tick = tick
        self._proof_is_enough = proof_is_enough
        self._tolerance = tolerance
        self._runs_in_stages = bool(tolerance.share) and Trait.CAN_PAUSE in traits_of(solver)
        self._runs_once = Trait.RUNS_ONCE in traits_of(solver)
        self._thread = threading.current_thread()
        self._seconds_given: dict[int, float] = {}

    def run(self) -> None:
        unsettled = self._board.unsettled()
        if self._runs_once:
            self._share_out(unsettled)
            return
        if self._runs_in_stages:
            self._run_in_stages({index: Stage() for index in unsettled})
            return
        if len(unsettled) > 1:
            self._first_look(unsettled)
        while not self._clock.is_up() and self._share_out(self._board.unsettled()):
            pass

    def _run_in_stages(self, stages: dict[int, Stage]) -> None:
        """Bounds only tighten, so once one kernel is within its tolerance, all are."""
        work = _WORK_OF_THE_FIRST_STAGE
        while stages and not self._clock.is_up():
            for index, stage in stages.items():
                stage.tolerance = self._board.tolerance_of(index, self._tolerance)
                stage.pause_after = work if len(stages) > 1 else math.inf
            self._on_lanes(partial(self._advance, list(stages.items())[::-1]), len(stages))
            stages = {index: stage for index, stage in stages.items() if stage.paused is not None}
            work *= 2

    def _advance(self, queue: list[tuple[int, Stage]]) -> None:
        while not self._clock.is_up():
            try:
                index, stage = queue.pop()
            except IndexError:  # another lane may have taken the last
                return
            self._solve(index, Resources(self._clock, self._pool, stage=stage))

    def _first_look(self, unsettled: list[int]) -> None:
        small = [i for i in unsettled if self._board.size(i) <= _MOST_EDGES_FOR_A_MOMENT]
        if not small:
            return
        share = sum(map(self._board.size, small)) / sum(map(self._board.size, unsettled))
        clock = Clock(
            self._clock.seconds_left() * max(share, _LEAST_SHARE_OF_THE_FIRST_LOOK), self._clock
        )
        seconds = min(
            _MOMENT_SECONDS, max(_SHORTEST_MOMENT_SECONDS, clock.seconds_left() / len(small))
        )
        batches = [small[first::_MOST_BATCHES] for first in range(min(_MOST_BATCHES, len(small)))]
        tasks = [
            partial(_give_each_a_moment, self._solver, kernels, self._seed, seconds)
            for kernels in ([self._board.kernels[i] for i in batch] for batch in batches)
        ]

        def record(batch: int, outcomes: list[tuple[Solution, bool]]) -> Iterable[int]:
            for index, outcome in zip(batches[batch], outcomes, strict=False):
                self._record(index, *outcome)
            return ()

        self._pool.run(tasks, clock, record, brief=len(small) < _MOMENTS_WORTH_A_THREAD)

    def _share_out(self, queue: list[int]) -> bool:
        """Make one pass over the open kernels. Return whether any was worth a try."""
        lanes = self._lanes_for(len(queue))
        size_left = sum(map(self._board.size, queue))
        # While another kernel is open, the call may yet end with a drawing.
        proof_is_enough = self._proof_is_enough and len(queue) == 1
        queue.reverse()
        lock = threading.Lock()
        tried = False

        def work() -> None:
            nonlocal size_left, tried
            while not self._clock.is_up():
                with lock:
                    if not queue:
                        return
                    index = queue.pop()
                    share = lanes * self._board.size(index) / size_left
                    size_left -= self._board.size(index)
                    has_it_all = len(queue) < lanes - 1 or self._runs_once
                    seconds = self._clock.seconds_left() * (1 if has_it_all else share)
                    seconds = min(seconds, self._clock.seconds_left())
                    if seconds <= _WORTH_ANOTHER_PASS * self._seconds_given.get(index, 0):
                        continue
                    self._seconds_given[index] = seconds
                    tried = True
                clock = Clock(seconds, self._clock)
                self._solve(index, Resources(clock, self._pool, proof_is_enough))

        self._on_lanes(work, len(queue))
        return tried

    def _lanes_for(self, kernel_count: int) -> int:
        """How many kernels are solved at once."""
        width = self._pool.workers if self._pool.executor is None else _LANES_FOR_AN_EXECUTOR
        return min(width, kernel_count)

    def _on_lanes(self, work: Callable[[], None], kernel_count: int) -> None:
        """Run a function that takes kernels from a queue, once in each lane."""
        lanes = self._lanes_for(kernel_count)
        if lanes <= 1:
            work()
            return
        threads = ThreadPoolExecutor(lanes, "almosttree-block")
        try:
            with deferred_ctrl_c() as heed_ctrl_c:
                pending = {threads.submit(work) for _ in range(lanes)}
                while pending:
                    done, pending = wait(pending, POLL_SECONDS, FIRST_EXCEPTION)
                    for future in done:
                        future.result()
                    self._tick()
                    heed_ctrl_c()
        finally:
            threads.shutdown(wait=False)

    def _solve(self, index: int, resources: Resources) -> None:
        record = partial(self._record, index)
        context = Context(self._seed, resources, record)
        record(self._solver(self._board.kernels[index], context), context.should_stop())

    def _record(self, index: int, solution: Solution, cut_short: bool = True) -> None:
        self._board.offer(index, solution, cut_short)
        # A solver that knows of no gap is stopped from outside, unless its work is fixed.
        must_be_stopped = not self._runs_in_stages and not self._runs_once
        if self._tolerance.share and must_be_stopped and self._board.is_within(self._tolerance):
            self._clock.stop()
        if threading.current_thread() is self._thread:
            self._tick()
