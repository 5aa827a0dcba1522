"""The prover on two pages: bounds from the plane, while they rise; then SAT on the book itself."""

from __future__ import annotations

from functools import partial

from nx_almosttree._core.problem import Kernel, KernelDrawing
from nx_almosttree._solvers.book_sat import BookSat
from nx_almosttree._solvers.crossings.branch_and_cut import BranchAndCut
from nx_almosttree._solvers.plane.planarity import Planarity
from nx_almosttree._solvers.plane.smoothing import smooth
from nx_almosttree._solvers.prover import Job, Jobs, Prover, Turn
from nx_almosttree._solvers.two_pages.crossed_edges import CrossedEdgesInThePlane
from nx_almosttree._solvers.two_pages.guidance import guided_layout


class PlaneThenBook(Prover):
    def __init__(self, kernel: Kernel) -> None:
        self.kernel, self.sat = kernel, BookSat(kernel)
        self.guided: list[Job[KernelDrawing]] = []
        self.plane: Prover | None = None
        graph = smooth(kernel)
        if graph is not None and not Planarity(graph).is_planar():
            is_crossings = kernel.minimize == "crossings"
            self.plane = BranchAndCut(graph) if is_crossings else CrossedEdgesInThePlane(graph)
        self.active: Prover = self.sat

    def expects_a_better_drawing(self) -> bool:
        # What the plane allows, two pages nearly always do too.
        return self.active is self.sat

    def plan(self, turn: Turn) -> Jobs:
        self.active = self.sat if self.plane is None or self.plane.is_spent() else self.plane
        self.guided = []
        if isinstance(self.plane, CrossedEdgesInThePlane) and (crossed := self.plane.crossed()):
            self.guided = [Job(partial(guided_layout, self.kernel, crossed, turn.work, turn.seed))]
        return [*self.guided, *self.active.plan(turn)]

    def absorb(self) -> None:
        self.active.absorb()
        self.bound = max(self.bound, self.active.bound)
        found = filter(None, (self.layout, self.sat.layout, *(job.result for job in self.guided)))
        self.layout = min(found, key=lambda layout: layout.cost, default=None)
