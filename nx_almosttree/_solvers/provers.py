"""Which prover takes which kernel. A new prover is named here, and nowhere else."""

from __future__ import annotations

from nx_almosttree._core.problem import Kernel
from nx_almosttree._solvers.book_sat import BookSat
from nx_almosttree._solvers.coarse_bounds import BoundWithin, InParts
from nx_almosttree._solvers.constrained.given_order import GivenOrder
from nx_almosttree._solvers.constrained.view_bound import ViewBound
from nx_almosttree._solvers.crossings.branch_and_cut import BranchAndCut
from nx_almosttree._solvers.prover import Prover, Together
from nx_almosttree._solvers.tour import Tour
from nx_almosttree._solvers.two_pages.faces import FaceCount
from nx_almosttree._solvers.two_pages.patches import Patches, too_large_to_hit
from nx_almosttree._solvers.two_pages.plane_then_book import PlaneThenBook


def prover_for(kernel: Kernel, bound_within: BoundWithin) -> Prover:
    """``bound_within`` lets a prover have a smaller kernel of its own making bounded."""
    if kernel.constraints is not None:
        if kernel.constraints.fixes_the_order:
            return GivenOrder(kernel)
        if (kernel.pages, kernel.minimize) == (1, "crossings"):
            return InParts(kernel, BranchAndCut, bound_within)
        return Together(ViewBound(kernel, bound_within), BookSat(kernel))
    if kernel.pages == 2:
        if kernel.minimize == "crossed_edges":
            if graph := too_large_to_hit(kernel):
                return Together(FaceCount(kernel), Patches(graph), BookSat(kernel))
            return Together(FaceCount(kernel), InParts(kernel, PlaneThenBook, bound_within))
        return InParts(kernel, PlaneThenBook, bound_within)
    if kernel.minimize == "crossings":
        return InParts(kernel, BranchAndCut, bound_within)
    return InParts(kernel, Tour, bound_within)
