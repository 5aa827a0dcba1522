"""The obstruction LP as a prover. It builds no quadratic table, and so takes large graphs whole."""

from __future__ import annotations

from functools import partial

from nx_almosttree._core.problem import Kernel
from nx_almosttree._solvers.crossings.relaxation import Relaxation, tighten
from nx_almosttree._solvers.crossings.rows import MOST_EDGES, NO_ROWS, Rows
from nx_almosttree._solvers.crossings.separation import ObstructionRows, Separation
from nx_almosttree._solvers.prover import Job, Jobs, Prover, Turn, Witness

# Each call ends with a repair of the duals, which would be most of a very short one.
_LEAST_WORK_OF_A_PAIR = 2000
_WORK_WORTH_A_CALL = 6_000_000


class LinearBound(Prover):
    """``relaxation`` holds the best packing. ``extra_rows`` join the LP in the next round."""

    def __init__(self, graph: Kernel, separation: Separation = ObstructionRows) -> None:
        self.graph, self.separation = graph, separation
        self.relaxation: Relaxation | None = None
        self.extra_rows: Rows = NO_ROWS
        self.witness: Witness | None = None
        self.jobs: list[Job[Relaxation]] = []

    def plan(self, turn: Turn) -> Jobs:
        if len(self.graph.tails) <= MOST_EDGES:
            step = partial(tighten, extra_rows=self.extra_rows, separation=self.separation)
            least = min(_LEAST_WORK_OF_A_PAIR * len(self.graph.tails) ** 2, _WORK_WORTH_A_CALL)
            effort = turn.best.cost, max(turn.work, least), turn.seed
            self.jobs = [Job(partial(step, self.graph, self.relaxation, *effort))]
        self.witness = turn.witness
        return self.jobs

    def absorb(self) -> None:
        for job in self.jobs:
            if job.result is not None:
                self.relaxation, self.extra_rows = job.result, NO_ROWS
                self.bound = self.relaxation.packing.bound
                if self.witness is not None:
                    self.witness(self.graph, self.relaxation)
        self.jobs = []
