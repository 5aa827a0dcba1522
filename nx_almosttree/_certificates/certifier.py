"""Watch the solver's LPs, carry them on to the solver's bound, write the proof, and check it."""

from __future__ import annotations

import math
import random
import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial

import networkx as nx
import numpy as np

from nx_almosttree import checker
from nx_almosttree._certificates.lemma import Lemma, Merging, SolverLp, graph_of, steps_to_merge
from nx_almosttree._certificates.proof import Proof, seconds_to_check, statement_of
from nx_almosttree._certificates.routes import Copy, find_copies
from nx_almosttree._certificates.views import views_of
from nx_almosttree._core.constraints import Constraints, places
from nx_almosttree._core.context import Context, Resources, Solver, Trait, with_traits
from nx_almosttree._core.drawing import BookDrawing, exact_bounds, with_bound
from nx_almosttree._core.parallel import Clock, Pool
from nx_almosttree._core.pipeline import Findings
from nx_almosttree._core.problem import Kernel, Solution
from nx_almosttree._core.reduction import AnyReduction
from nx_almosttree._core.reduction.kernels import Reduction
from nx_almosttree._solvers.auto import solve_auto
from nx_almosttree._solvers.crossings.relaxation import Relaxation
from nx_almosttree._solvers.crossings.rows import MOST_EDGES
from nx_almosttree._solvers.plane.planarity import Planarity

# The LPs go on for as long as the solver took, or for this work if that is more.
_LEAST_WORK = {"crossings": 2_000_000_000, "crossed_edges": 0}
_FREE_WORK_OF_A_LEMMA = 10_000_000
_FEWEST_NODES_TO_CROSS = 5  # on two pages
_LEAST_SECONDS_FOR_VIEWS = 1.0
_SHARE_OF_TIME_FOR_WRITING = 0.5


class _RelaxationStore:
    """The best LP for each graph that a kernel's solver worked on."""

    def __init__(self) -> None:
        self.solver_lps: dict[Kernel, dict[Kernel, Relaxation]] = {}

    def __reduce__(self) -> tuple[type[_RelaxationStore], tuple[()]]:
        # Only small kernels go whole to another process, and their LPs are soon solved again.
        return _RelaxationStore, ()

    @with_traits(Trait.CAN_PAUSE)
    def solve(self, kernel: Kernel, context: Context) -> Solution:
        return solve_auto(kernel, context, partial(self.keep, kernel))

    def keep(self, kernel: Kernel, graph: Kernel, relaxation: Relaxation) -> None:
        solver_lps = self.solver_lps.setdefault(kernel, {})
        # A kernel's second run starts afresh.
        if graph not in solver_lps or solver_lps[graph].packing.total <= relaxation.packing.total:
            solver_lps[graph] = relaxation

    def take(self, kernel: Kernel) -> list[SolverLp]:
        return list(self.solver_lps.pop(kernel, {}).items())


class Certifier:
    """Give `solver` the kernels, and then call this with what was found."""

    def __init__(self, solver: Solver, seed: int) -> None:
        self.store, self.seed = _RelaxationStore(), seed
        self.solver = self.store.solve if solver is solve_auto else solver
        self.next_seed: Callable[[], int] = partial(random.Random(seed).getrandbits, 60)
        self.began = time.monotonic()

    def __call__(self, found: Findings, clock: Clock, takes_extra_time: bool = True) -> BookDrawing:
        """Without extra time, each LP gets only a moment beyond what the solver gave it."""
        drawing, whole = found.drawing, found.whole
        solvers_bound, cost = exact_bounds(drawing)
        self.whole_time = clock
        self.clock = Clock(clock.seconds_left() * (1 - _SHARE_OF_TIME_FOR_WRITING))
        # As long again as the solver took.
        self.extra_time = Clock((time.monotonic() - self.began) * takes_extra_time, self.clock)
        self.work_left = _LEAST_WORK[drawing.minimize] * takes_extra_time
        proof = self.by_kernels(whole, found)
        has_constraints = any(kernel.constraints for kernel in found.reduction.kernels)
        falls_short = proof.bound * found.rounding.scale < solvers_bound
        if drawing.pages == 2 and has_constraints and falls_short:
            proof = max(proof, self.by_views(whole, found), key=lambda proof: proof.bound)
        proof.drop_copies_on_raised_edges(found)
        certificate = statement_of(found) | proof.written(found, clock)
        try:
            lower, upper = checker.check(certificate)
        except ValueError as error:
            raise nx.NetworkXAlgorithmError(
                f"nx-almosttree wrote a certificate that its checker refuses: {error}"
            ) from error
        if upper != cost:
            raise nx.NetworkXAlgorithmError(f"a bug in nx-almosttree: the checker counts {upper}")
        drawing = with_bound(drawing, max(Fraction(lower), solvers_bound))
        return replace(drawing, certificate=certificate)

    def by_kernels(self, whole: Kernel, found: Findings) -> Proof:
        """One lemma for each kernel's equal copies, starting from the solver's LP for it."""
        proof = Proof(whole)
        place = np.append(places(found.placement[0]), whole.size)
        bounds = dict(zip(found.reduction.kernels, found.bounds, strict=True))
        for kernel, copies in _copies(whole, found.reduction, bounds, found.constraints):
            goal = _crossings_needed(bounds[kernel], kernel)
            if kernel.pages == 1 and kernel.constraints and kernel.constraints.fixes_the_order:
                graph = graph_of(copies[0], kernel)
                proof.counted.append((copies[0], graph.cost(np.arange(graph.size))))
            elif _may_have_rows(copies[0], kernel):
                merging = None
                if proof.sets_aside(steps := steps_to_merge(kernel), self.whole_time):
                    seconds = self.clock.seconds_left() - seconds_to_check(steps) / 2
                    merging, self.clock = Merging(place, self.whole_time), Clock(seconds)
                solver_lps = self.store.take(kernel)
                proof.lemmas.append(Lemma(kernel, copies, goal, solver_lps, merging=merging))
        self.tighten_lemmas(proof.lemmas)
        return proof

    def by_views(self, whole: Kernel, found: Findings) -> Proof:
        """Solve the groups' views afresh, and make the lemmas from their kernels."""
        assert found.constraints is not None
        views = views_of(whole, found.constraints, *found.placement)
        proof = Proof(whole, views.closed)
        reduction = Reduction(views.graph, 2, whole.minimize)
        clock = Clock(max(self.extra_time.seconds_left() / 2, _LEAST_SECONDS_FOR_VIEWS), self.clock)
        bounds, edges_left = {}, sum(len(kernel.tails) for kernel in reduction.kernels)
        for kernel in sorted(reduction.kernels, key=lambda kernel: len(kernel.tails)):
            seconds = clock.seconds_left() * len(kernel.tails) / edges_left
            edges_left -= len(kernel.tails)
            resources = Resources(Clock(seconds, clock), Pool(), proof_is_enough=True)
            context = Context(self.seed, resources, lambda solution: None)
            bounds[kernel] = self.store.solve(kernel, context).lower_bound
        for kernel, copies in _copies(views.graph, reduction, bounds, None):
            if _may_have_rows(copies[0], kernel):
                goal, solver_lps = (
                    _crossings_needed(bounds[kernel], kernel),
                    self.store.take(kernel),
                )
                by_view = defaultdict(list)
                for copy in copies:
                    by_view[views.view[copy.nodes[0]]].append(views.renamed(copy))
                proof.lemmas += [
                    Lemma(kernel, own, goal, solver_lps, v) for v, own in by_view.items()
                ]
        self.tighten_lemmas(proof.lemmas)
        proof.drop_weak_views()
        return proof

    def tighten_lemmas(self, lemmas: list[Lemma]) -> None:
        """Give each open lemma the same allowance of work, the smallest first, and double it."""
        searches = [lemma.search for lemma in lemmas]
        allowance = _FREE_WORK_OF_A_LEMMA
        while searches := [search for search in searches if search.is_open]:
            for search in sorted(searches, key=lambda search: search.work):
                while search.is_open and search.turns * search.work < allowance:
                    is_free = allowance == _FREE_WORK_OF_A_LEMMA
                    is_affordable = is_free or self.work_left > 0 or not self.extra_time.is_up()
                    if self.clock.is_up() or not is_affordable:
                        return
                    search.take_turn(self.next_seed, self.clock)
                    self.work_left -= search.work
            allowance *= 2


def _copies(
    graph: Kernel,
    reduction: AnyReduction,
    bounds: dict[Kernel, int],
    constraints: Constraints | None,
) -> list[tuple[Kernel, list[Copy]]]:
    """Gather the equal copies of the kernels that have something to prove."""
    if not any(bounds.values()):
        return []
    occurrences = [found for found in reduction.occurrences() if bounds[found[0]]]
    alike = defaultdict(list)
    for (kernel, _), copy in zip(
        occurrences, find_copies(graph, occurrences, constraints), strict=True
    ):
        alike[kernel, tuple(copy.weights.items())].append(copy)
    return [(kernel, copies) for (kernel, _), copies in alike.items()]


def _may_have_rows(copy: Copy, kernel: Kernel) -> bool:
    """On two pages there may be none, whatever the solver has proved."""
    if len(copy.routes) > MOST_EDGES:
        return False
    if kernel.pages == 1:
        return True
    if kernel.constraints is not None:
        return len(kernel.constraints.sequence) >= _FEWEST_NODES_TO_CROSS
    is_large = len(copy.nodes) >= _FEWEST_NODES_TO_CROSS
    return is_large and not Planarity(graph_of(copy, kernel)).is_planar()


def _crossings_needed(bound: int, kernel: Kernel) -> int:
    """Two edges cross once at most, so this many crossings prove so many crossed edges."""
    return bound if kernel.minimize == "crossings" else math.comb(bound - 1, 2) + 1
