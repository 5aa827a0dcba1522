"""The linear program as a prover. It builds no quadratic table, and so takes large graphs whole."""

from __future__ import annotations

import random
from functools import partial
from typing import NamedTuple

from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import Kernel, KernelDrawing
from nx_almosttree._solvers.crossings.bridges import bridge_rows
from nx_almosttree._solvers.crossings.columns import MergedColumns
from nx_almosttree._solvers.crossings.dense_parts import dense_rows
from nx_almosttree._solvers.crossings.merged_separation import MergedRows
from nx_almosttree._solvers.crossings.merging import columns_for
from nx_almosttree._solvers.crossings.relaxation import Relaxation, tighten
from nx_almosttree._solvers.crossings.rows import MOST_EDGES, NO_POINT, Point, Rows
from nx_almosttree._solvers.prover import Job, Jobs, Prover, Turn, Witness
from nx_almosttree._solvers.search.contraction_start import rounded_drawing

# Each call ends with a repair of the duals, which would be most of a very short one.
_LEAST_WORK_OF_A_PAIR = 2000
_WORK_WORTH_A_CALL = 6_000_000
_WORK_BETWEEN_ROUNDINGS = 400_000_000


class _Step(NamedTuple):
    relaxation: Relaxation
    best: KernelDrawing | None


class LinearBound(Prover):
    """``relaxation`` holds the best packing."""

    def __init__(self, graph: Kernel) -> None:
        self.graph = graph
        self.relaxation: Relaxation | None = None
        self.witness: Witness | None = None
        self.jobs: list[Job[_Step]] = []

    def plan(self, turn: Turn) -> Jobs:
        if len(self.graph.tails) > MOST_EDGES:
            return []
        least = min(_LEAST_WORK_OF_A_PAIR * len(self.graph.tails) ** 2, _WORK_WORTH_A_CALL)
        self.witness, turn = turn.witness, turn._replace(work=max(turn.work, least), witness=None)
        self.jobs = [Job(partial(_step, self.graph, self.relaxation, turn))]
        return self.jobs

    def absorb(self) -> None:
        for job in self.jobs:
            if job.result is not None:
                self.relaxation, self.layout = job.result
                self.bound = self.relaxation.packing.bound
                if self.witness is not None:
                    self.witness(self.graph, self.relaxation)
        self.jobs = []


def _step(graph: Kernel, lp: Relaxation | None, turn: Turn, clock: Clock) -> _Step:
    model = lp.model if lp else columns_for(graph, clock)
    # Where the signed graph has all columns, its own cycles do better than these rows.
    first_rows = [] if lp or model.is_all_signed else [dense_rows(graph), bridge_rows(graph)]
    first_rows = list(map(model.from_pairs, first_rows))
    if isinstance(model, MergedColumns):
        return _tighten_and_round(model, lp, first_rows, turn, clock)
    effort = turn.goal, turn.work, turn.seed, clock
    return _Step(tighten(model, lp, *effort, extra_rows=first_rows, post=turn.interim.post), None)


def _tighten_and_round(
    model: MergedColumns, lp: Relaxation | None, first_rows: list[Rows], turn: Turn, clock: Clock
) -> _Step:
    """The bound is often ahead of the search. So whenever it stops short, x is rounded."""
    rng, best, gain = random.Random(turn.seed), turn.best, 0

    def rounded(point: Point, bound: int) -> KernelDrawing:
        found = rounded_drawing(model, point, best, bound, rng.getrandbits(60), clock)
        return found if found.cost < best.cost else best

    if lp is None:
        best = rounded(NO_POINT, model.forced)
    steps_left = -(-turn.work // _WORK_BETWEEN_ROUNDINGS)
    work = turn.work // steps_left
    while True:
        effort = best.cost - turn.allowed_gap, work, rng.getrandbits(60), clock
        separation = partial(MergedRows, incumbent=best.order)
        lp = tighten(model, lp, *effort, extra_rows=first_rows, separation=separation)
        gain, first_rows, steps_left = gain + lp.gain, [], steps_left - 1
        turn.interim.post(bound := lp.packing.bound)
        if bound < best.cost - turn.allowed_gap and not clock.is_up():
            best = rounded(Point(lp.columns, lp.values), bound)
        if bound >= best.cost - turn.allowed_gap or clock.is_up() or not steps_left:
            return _Step(lp._replace(gain=gain), best)
