"""The finisher for any objective and any constraints: MaxSAT on the book itself."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from nx_almosttree._core.graph import Ints
from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import Kernel, KernelDrawing
from nx_almosttree._core.reduction import Shortened
from nx_almosttree._solvers.book_sat.cores import WORK_OF_A_CLAUSE, CoreSearch, History, OutOfWork
from nx_almosttree._solvers.book_sat.encoding import Encoding
from nx_almosttree._solvers.prover import DoublingBudget, Job, Jobs, Prover, Turn

_WORK_PER_SEARCH = 2
_WORK_OF_A_FORMULA = 1_000_000
_WORK_OF_A_PAIR = 300  # of vertices or of edges, even if it needs no clause
# A formula is not worth its memory unless most of the work is left for solving it.
_SHARE_OF_WORK_TO_ENCODE = 0.3


class _Progress(NamedTuple):
    bound: int
    layout: KernelDrawing | None
    limit: int  # the cost that paths are kept long enough for
    history: History


class BookSat(Prover):
    """It is complete. A try keeps its cores, but not what else the SAT solver has learnt."""

    def __init__(self, kernel: Kernel) -> None:
        self.kernel = kernel
        self.savings = DoublingBudget()
        self.progress = _Progress(0, None, -1, [])
        self.jobs: list[Job[_Progress]] = []

    def plan(self, turn: Turn) -> Jobs:
        work = self.savings.withdraw(_WORK_PER_SEARCH * turn.work)
        start = self.progress._replace(bound=max(self.bound, turn.bound))
        self.jobs = (
            [Job(partial(_advance, self.kernel, start, turn.best.cost, work))] if work else []
        )
        return self.jobs

    def absorb(self) -> None:
        for job in self.jobs:
            self.progress = job.result or self.progress
            self.bound, self.layout = self.progress.bound, self.progress.layout


def _advance(kernel: Kernel, start: _Progress, upper: int, work: int, clock: Clock) -> _Progress:
    from pysat.solvers import Minisat22

    bound, layout, limit, history = start
    if layout is not None:  # the cores hold only for cheaper drawings
        upper = min(upper, layout.cost)
    while bound < upper and work > 0 and not clock.is_up():
        if limit < bound:
            limit, history = _next_limit(kernel, bound, upper), []
        short = _keeping(kernel, limit)
        work -= _WORK_OF_A_FORMULA
        encoded = _encode(short.kernel, work * _SHARE_OF_WORK_TO_ENCODE, clock)
        if encoded is None:
            break
        with Minisat22() as solver:
            search = CoreSearch(solver, encoded[0], limit, work, clock)
            with suppress(OutOfWork):
                search.load(encoded[1])
                search.replay(history)
                history = search.history
                search.run(min(upper, limit + 1))
        if search.best is not None:
            layout, upper = short.lift(search.best), search.best.cost
        bound, work = max(bound, min(search.bound, limit + 1, upper)), search.work
    return _Progress(bound, layout, limit, history)


def _encode(kernel: Kernel, work: float, clock: Clock) -> tuple[Encoding, list[Ints]] | None:
    """Return None if the formula would take more than this work to build and load."""
    work -= _WORK_OF_A_PAIR * (kernel.size**2 + len(kernel.tails) ** 2) // 2
    if work < 0:
        return None
    encoding, batches = Encoding(kernel), []
    for rows in encoding.clauses():
        work -= WORK_OF_A_CLAUSE * len(rows)
        if work < 0 or clock.is_up():
            return None
        batches.append(rows)
    return encoding, batches


def _next_limit(kernel: Kernel, bound: int, upper: int) -> int:
    """Aim lower than the drawing only if that makes the paths shorter."""
    modest = min(2 * bound + _least_charge(kernel), upper) - 1
    is_shorter = _keeping(kernel, modest).kernel.size < _keeping(kernel, upper - 1).kernel.size
    return modest if is_shorter else upper - 1


def _least_charge(kernel: Kernel) -> int:
    """What one more crossing or crossed edge costs at least."""
    lightest = np.sort(kernel.weights)[: 2 if kernel.minimize == "crossings" else 1]
    return int(lightest.prod(dtype=np.int64))


def _keeping(kernel: Kernel, limit: int) -> Shortened:
    """A path's length goes by the bundles of parallel edges that cross, whatever they weigh."""
    if kernel.minimize == "crossings":
        return Shortened.keeping(kernel, limit // _least_charge(kernel))
    lightest_sums = np.cumsum(np.sort(kernel.weights), dtype=np.int64)
    return Shortened.keeping(kernel, int(np.searchsorted(lightest_sums, limit, "right")))
