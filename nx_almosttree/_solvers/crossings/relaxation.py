"""The cutting-plane method for crossings: separate violated rows and solve the LP, by turns."""

from __future__ import annotations

import random
import time
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from nx_almosttree._core.graph import Ints
from nx_almosttree._core.parallel import Clock
from nx_almosttree._solvers.crossings.columns import Columns
from nx_almosttree._solvers.crossings.packing import Packing, empty_packing, pack
from nx_almosttree._solvers.crossings.proximal import Proximal
from nx_almosttree._solvers.crossings.rows import NO_FIXINGS, NO_POINT, Fixings, Point, Reals, Rows
from nx_almosttree._solvers.crossings.separation import ObstructionRows, Separate, Separation

# A short step finds rows best. A long one overloads pairs less, and so gives the better packing.
# A small graph has few rows, with large duals, which short steps would take long to reach.
_LEAST_STEP_SIZE, _STEP_SIZE_OF_ONE_EDGE = 0.07, 1.3
_STEP_SIZE_TO_CONVERGE = 0.5
_STEP_SIZES_OF_A_REPAIR = 1.0, 5.0
_SWEEPS = 8
_MORE_SWEEPS_TO_CONVERGE = 24
_SHARE_OF_A_REPAIR = 0.1
_MOST_SWEEPS_PER_STEP_SIZE = 100
_ENTRIES_OF_A_LARGE_LP, _SHARE_THAT_IS_CLOSE = 300_000, 0.9
_LEAST_SEPARATION_WORK_OF_AN_EDGE = 8_000
_MOST_ENTRIES = 8_000_000
_WORK_OF_AN_ITERATION = 100_000
_ENTRIES_BETWEEN_POLLS = 4_000_000
_SOLVINGS_TO_PACK = 5  # the time of a repair's other steps, with some to spare
_MOST_ENTRIES_PAST_THE_DEADLINE = 500_000
# A repair of the duals that falls short of the goal waits for so many times its own work.
_WAIT_AFTER_A_REPAIR = 4
_WORK_BETWEEN_POSTS, _SOLVINGS_BETWEEN_POSTS = 2_000_000_000, 50
# The least by which a value must pass a whole number, to do so after rounding too.
_MARGIN = 0.001
_LEAST_DUAL = 1e-7


class _Iteration(NamedTuple):
    sweeps: int
    most_idle_sweeps: int  # after which a slack row is dropped
    separation_to_solving: float  # their ratio of work


_BALANCED = _Iteration(_SWEEPS, 20, 2.5)
# For a large LP that is not close to its goal. Separation is also the part that threads can share.
_ROWS_FIRST = _Iteration(_SWEEPS // 2, 10, 4.5)


class Relaxation(NamedTuple):
    """The LP after some work, as plain data that can travel to another process."""

    model: Columns
    packing: Packing  # the best so far
    gain: int  # in the latest call, in the packing's units
    rows: Rows  # all that the LP holds, slack ones too
    columns: Ints  # those that the fractional solution uses, fixed ones aside
    values: Reals  # of these columns
    duals: Reals
    idle: Ints
    fixings: Fixings


def tighten(
    model: Columns,
    previous: Relaxation | None,
    goal: int,
    work: int,
    seed: int,
    clock: Clock,
    *,
    fixings: Fixings = NO_FIXINGS,
    extra_rows: Iterable[Rows] = (),
    separation: Separation = ObstructionRows,
    post: Callable[[int], None] = lambda bound: None,
    least_step_size: float = 0,
) -> Relaxation:
    """Find rows and solve, by turns, until the bound reaches the goal or the work is used up.

    On two pages the bound is that of the plane, whatever the constraints. ``fixings`` must include
    those of ``previous``. A long call now and then gives ``post`` its bound so far.
    """
    run = _CuttingPlaneLoop(model, previous, fixings, goal, least_step_size, seed, clock)
    for rows in extra_rows:
        run.program.add_rows(rows.under(fixings))
    best, next_try, last_post = run.start, 0, 0
    separate = separation(model, fixings)
    while best.bound < goal and run.has_time_to_go_on():
        run.separate_and_solve(separate)
        if run.work_done >= work:
            return run.result(_better(best, run.repaired(run.sweeps_for(work))))
        if run.program.value() > run.target and run.work_done >= next_try:
            began = run.work_done
            duals = run.repair_duals(run.sweeps_for(min(work / 3, 10 * began)))
            if run.program.value_of(duals) > run.target:
                best = _better(best, run.packed(duals))
            next_try = run.work_done + _WAIT_AFTER_A_REPAIR * (run.work_done - began)
        wait = max(_WORK_BETWEEN_POSTS, _SOLVINGS_BETWEEN_POSTS * run.work_of_solving)
        if run.work_done >= last_post + wait and run.has_time_to_go_on(repairs=2):
            best = _better(best, run.repaired(_SWEEPS // 2))
            post(best.bound)
            last_post = run.work_done
    if best.bound >= goal:
        return run.result(best)
    relaxation = run.result(_better(best, run.repaired(run.sweeps_for(0))))
    clock.wait()  # it has stopped because of the time, so no further round may build on it
    return relaxation


def _better(one: Packing, other: Packing) -> Packing:
    return other if other.total > one.total else one


class _CuttingPlaneLoop:
    """The LP during one call of `tighten`, and the work that has gone into it."""

    def __init__(
        self,
        model: Columns,
        previous: Relaxation | None,
        fixings: Fixings,
        goal: int,
        least_step_size: float,
        seed: int,
        clock: Clock,
    ) -> None:
        self.model, self.fixings, self.goal, self.rng = model, fixings, goal, random.Random(seed)
        self.deadline = self.clock = clock  # the clock will be up sooner, to leave time for packing
        self.start = empty_packing(model, fixings)
        # The value that the rows must pass, beside the pairs that are known to cross.
        self.target = goal - 1 + _MARGIN - self.start.total / self.start.scale
        self.step_size = max(
            _LEAST_STEP_SIZE,
            least_step_size,
            _STEP_SIZE_OF_ONE_EDGE / len(model.graph.tails) ** 0.5,
        )
        self.other_work = self.work_of_solving = 0
        self.seconds_of_solving = self.seconds_of_an_iteration = 0.0
        if previous is None:
            self.program = Proximal(model, NO_POINT)
        else:
            self.resume(previous)
        self.program.random = self.rng.getrandbits(60)

    def resume(self, previous: Relaxation) -> None:
        fixings, point = self.fixings, Point(previous.columns, previous.values)
        if previous.fixings == fixings:
            self.start, rows = previous.packing, previous.rows
        else:
            is_free = ~np.isin(point.columns, list(fixings.crossing | fixings.apart))
            point = Point(point.columns[is_free], point.values[is_free])
            rows = previous.rows.under(fixings)
        self.program = Proximal(self.model, point)
        self.program.add_rows(rows, previous.duals, previous.idle)

    @property
    def work_done(self) -> int:
        return self.program.work + self.other_work

    def is_large_and_far(self) -> bool:
        is_far = self.program.value() < _SHARE_THAT_IS_CLOSE * self.target
        return is_far and self.program.entry_count > _ENTRIES_OF_A_LARGE_LP

    def result(self, best: Packing) -> Relaxation:
        point, duals, idle = self.program.state()
        gain, rows = best.total - self.start.total, self.program.rows(np.arange(len(duals)))
        return Relaxation(self.model, best, gain, rows, *point, duals, idle, self.fixings)

    def separate_and_solve(self, separate: Separate) -> None:
        program, work_before, began = self.program, self.program.work, time.monotonic()
        is_full = program.entry_count > _MOST_ENTRIES
        plan = _ROWS_FIRST if self.is_large_and_far() else _BALANCED
        program.drop_idle_rows(0 if is_full else plan.most_idle_sweeps)
        self.other_work += _WORK_OF_AN_ITERATION
        if program.entry_count <= _MOST_ENTRIES:
            self.add_violated_rows(separate, plan.separation_to_solving * self.work_of_solving)
        if self.clock.is_up():
            return
        separated = time.monotonic()
        # Duals that pass the target may need no more rows, but only to converge.
        is_converging = program.value() > self.target
        program.select_working_set(_STEP_SIZE_TO_CONVERGE if is_converging else self.step_size)
        self.sweep(plan.sweeps)
        self.seconds_of_solving = time.monotonic() - separated
        self.work_of_solving = program.work - work_before
        seconds = self.deadline.seconds_left() - _SOLVINGS_TO_PACK * self.seconds_of_solving
        self.clock = Clock(seconds, self.deadline)
        if is_converging:
            self.sweep(_MORE_SWEEPS_TO_CONVERGE)
        self.seconds_of_an_iteration = time.monotonic() - began

    def add_violated_rows(self, separate: Separate, effort: float) -> None:
        point = self.program.point()
        if self.fixings.crossing:
            crossing = np.array(sorted(self.fixings.crossing), np.int32)
            point = Point(
                np.append(point.columns, crossing), np.append(point.values, np.ones(len(crossing)))
            )
        work = max(int(effort), _LEAST_SEPARATION_WORK_OF_AN_EDGE * len(self.model.graph.tails))
        found, work = separate(self.program, point, work, self.rng.getrandbits(60), self.clock)
        self.other_work += work
        for rows in [] if self.clock.is_up() else found:
            self.program.add_rows(rows.under(self.fixings))

    def sweep(self, count: int) -> None:
        at_once = 2 * max(1, _ENTRIES_BETWEEN_POLLS // (2 * self.program.entry_count + 1))
        for left in range(count, 0, -at_once):
            if not self.clock.is_up():
                self.program.sweep(min(left, at_once))

    def sweeps_for(self, work: float) -> int:
        """For each step size of a repair, which takes a share of this work or of that done."""
        solvings = _SHARE_OF_A_REPAIR * max(work, self.work_done) / len(_STEP_SIZES_OF_A_REPAIR)
        solvings /= self.work_of_solving + _WORK_OF_AN_ITERATION
        return min(2 * int(_SWEEPS * max(1, solvings) / 2), _MOST_SWEEPS_PER_STEP_SIZE)

    def has_time_to_go_on(self, repairs: int = 1) -> bool:
        """For one more iteration, and so many repairs."""
        solvings = repairs * len(_STEP_SIZES_OF_A_REPAIR) * self.sweeps_for(0) / _SWEEPS
        seconds = self.seconds_of_an_iteration + solvings * self.seconds_of_solving
        return self.clock.seconds_left() > seconds

    def repaired(self, sweeps: int) -> Packing:
        """Past the deadline, a large LP has no time even to check a packing."""
        if self.deadline.is_up() and self.program.entry_count > _MOST_ENTRIES_PAST_THE_DEADLINE:
            return self.start
        return self.packed(self.repair_duals(sweeps))

    def repair_duals(self, sweeps: int) -> Reals:
        """Return duals that overload no pair. The LP is left as it was."""
        program = self.program
        state = program.state()
        program.select_working_set(_STEP_SIZES_OF_A_REPAIR[0])
        for next_step_size in (*_STEP_SIZES_OF_A_REPAIR[1:], self.step_size):
            if not self.clock.is_up():
                self.sweep(sweeps)
                program.average_duals()
                program.select_working_set(next_step_size)
            duals = program.feasible_duals()
            if program.value_of(duals) > self.target:
                break
        program.rewind(*state)
        self.other_work += _WORK_OF_AN_ITERATION
        return duals

    def packed(self, duals: Reals) -> Packing:
        chosen = np.flatnonzero(duals > _LEAST_DUAL)
        # A row with no pair left has no end to its dual value: no drawing has these fixings.
        duals = np.minimum(duals[chosen], self.goal)
        return pack(self.model, self.program.rows(chosen), duals, self.fixings)
