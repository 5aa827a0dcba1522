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
from nx_almosttree._solvers.two_pages.plane_search import PlaneSearch


class PlaneThenBook(Prover):
    def __init__(self, kernel: Kernel) -> None:
        self.kernel, self.sat = kernel, BookSat(kernel)
        self.guided: list[Job[KernelDrawing]] = []
        self.plane: Prover | None = None
        self.search: PlaneSearch | None = None
        graph = smooth(kernel)
        if graph is not None and not Planarity(graph).is_planar():
            if kernel.minimize == "crossings":
                self.plane, self.search = BranchAndCut(graph), PlaneSearch(kernel, graph)
            else:
                self.plane = CrossedEdgesInThePlane(graph)
        self.active: Prover = self.sat

    def expects_a_better_drawing(self) -> bool:
        # What the plane allows, two pages nearly always do too.
        return self.active is self.sat

    def plan(self, turn: Turn) -> Jobs:
        self.guided = []
        if isinstance(self.plane, CrossedEdgesInThePlane) and (crossed := self.plane.crossed()):
            self.guided = [Job(partial(guided_layout, self.kernel, crossed, turn.work, turn.seed))]
        # No bound from the plane can pass a drawing there.
        known = self.search and self.search.in_the_plane
        goal = min(turn.goal, known.cost) if known else turn.goal
        if self.plane is None or self.plane.is_spent() or turn.bound >= goal:
            self.active, proofs = self.sat, self.sat.plan(turn)
        else:
            self.active = self.plane
            proofs = self.plane.plan(turn._replace(allowed_gap=turn.best.cost - goal))
        searches = self.search.plan(turn) if self.search else []
        self.confirms_the_drawing = bool(known and known.cost >= turn.best.cost)
        return [*self.guided, *searches, *proofs]

    def absorb(self) -> None:
        self.active.absorb()
        self.bound = max(self.bound, self.active.bound)
        found = [self.layout, self.sat.layout, *(job.result for job in self.guided)]
        if self.search:
            self.search.absorb()
            found.append(self.search.in_the_book)
        self.layout = min(filter(None, found), key=lambda layout: layout.cost, default=None)
