"""The finisher for any objective and any constraints: MaxSAT on the book itself."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from typing import NamedTuple

from nx_almosttree._core.graph import Ints
from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import Kernel, KernelDrawing, typical_cost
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
        self.budget = DoublingBudget()
        self.progress = _Progress(0, None, -1, [])
        self.jobs: list[Job[_Progress]] = []

    def plan(self, turn: Turn) -> Jobs:
        work = self.budget.withdraw(_WORK_PER_SEARCH * turn.work)
        start = self.progress._replace(bound=max(self.bound, turn.bound))
        self.jobs = [Job(partial(_advance, self.kernel, start, turn.goal, work))] if work else []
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
        short = Shortened.keeping(kernel, limit)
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
    modest = min(2 * bound + typical_cost(kernel), upper) - 1
    sizes = [Shortened.keeping(kernel, limit).kernel.size for limit in (modest, upper - 1)]
    return modest if sizes[0] < sizes[1] else upper - 1
