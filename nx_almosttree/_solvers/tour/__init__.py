"""Crossed edges on one page, as a travelling-salesman problem."""

from functools import partial

from nx_almosttree._core.problem import Kernel, KernelDrawing
from nx_almosttree._solvers.prover import DoublingBudget, Job, Jobs, Prover, Turn
from nx_almosttree._solvers.tour.pieces import fewest_crossed_edges


class Tour(Prover):
    waits_for_a_drawing = False  # it finds its own

    def __init__(self, kernel: Kernel) -> None:
        self.kernel, self.budget = kernel, DoublingBudget()
        self.jobs: list[Job[tuple[int, KernelDrawing | None]]] = []

    def plan(self, turn: Turn) -> Jobs:
        work = self.budget.withdraw(turn.work)
        self.jobs = [Job(partial(fewest_crossed_edges, self.kernel, work))] if work else []
        return self.jobs

    def absorb(self) -> None:
        for job in self.jobs:
            if job.result is not None:
                bound, self.layout = job.result
                self.bound = max(self.bound, bound)
