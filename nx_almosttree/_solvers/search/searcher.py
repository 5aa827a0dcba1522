"""Which runs a round gets, and the incumbent: the best drawing found so far."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import Kernel, KernelDrawing
from nx_almosttree._solvers.prover import Job
from nx_almosttree._solvers.search import runs
from nx_almosttree._solvers.search.contraction_start import (
    counts_crossings_on_a_circle,
    work_to_contract,
)
from nx_almosttree._solvers.search.swapping import unfold, work_of_a_move

_CONFIRMATIONS = 3
_SHARE_TO_REFINE = 0.3
_SHARE_TO_SWAP = 0.4
# The inner edges that paths keep in successive searches on two pages. Short is quicker.
_INNER_EDGES = (0, 0, 0, 1, 0, 1, 2, 1, 3)
_LARGE_KERNEL_EDGES = 200
# With less work for each edge of a large kernel, a fresh start is not worth its coarsening.
_LEAST_WORK_TO_START_AFRESH = 8000
# Annealing draws a smaller planar kernel as soon as its embedding does.
_LEAST_EDGES_TO_EMBED = 40
_WORK_TO_EMBED_AN_EDGE = 20_000
_MOST_WORK_FOR_A_PLANAR_SUBGRAPH = 500_000_000
_UNTANGLING_WORK_OF_A_TRIPLE = 50
_MOST_UNTANGLING_WORK_OF_AN_EDGE, _UNTANGLING_WORK_FOR_ANY_SIZE = 400_000, 400_000_000


class Searcher:
    """``patience`` is the share of its time for which a run is never hurried."""

    def __init__(self, kernel: Kernel, next_seed: Callable[[], int], patience: float = 0) -> None:
        self.kernel, self.next_seed, self.patience = kernel, next_seed, patience
        self.edge_count = runs.shortest_paths_edge_count(kernel)
        self.is_large = self.edge_count > _LARGE_KERNEL_EDGES
        self.has_long_paths = len(kernel.tails) > 2 * self.edge_count
        self.best = runs.first_layout(kernel)
        self.greedy_cost = self.best.cost
        self.searches = self.confirmations = 0
        self.has_started_afresh = False
        constraints = kernel.constraints
        self.awaits_contraction = constraints is not None and not constraints.fixes_the_order
        self.can_swap = self.awaits_contraction and bool(constraints and constraints.has_groups)
        self.awaits_unfolding = self.is_large
        self.embedding: Job[KernelDrawing | None] | None = None

    @property
    def is_confirmed(self) -> bool:
        """Whether so many runs have found the best drawing's cost that it is likely the least."""
        return self.confirmations >= _CONFIRMATIONS

    def plan(self, bound: int, work: int, does_more: bool) -> list[Job[KernelDrawing | None]]:
        """To do more, a small kernel starts twice, and a large one is refined for longer."""
        jobs = self.plan_embedding(bound, work)
        # For crossings on one page the prover makes that start, if it merges the pairs.
        if self.can_contract(work) and not counts_crossings_on_a_circle(self.kernel):
            self.awaits_contraction = False
            jobs.append(Job(partial(runs.contract, self.kernel, self.next_seed())))
        if self.is_large or self.has_started_afresh:  # one search settles most small kernels
            jobs += self.plan_swaps(bound, int(work * _SHARE_TO_SWAP))
        starts = 1 + (does_more and not self.is_large)
        if self.has_started_afresh and not self.has_long_paths:
            share = _SHARE_TO_REFINE + (does_more and self.is_large)
            jobs.append(self.refinement(bound, int(share * work)))
        return jobs + [self.search(bound, work) for _ in range(starts)]

    def plan_embedding(self, bound: int, work: int) -> list[Job[KernelDrawing | None]]:
        """Try a planar kernel, which has the bound 0, again and again, and a large one once."""
        if self.kernel.pages == 1 or self.kernel.constraints is not None:
            return []
        has_a_subgraph = self.embedding is not None and self.embedding.result is not None
        if not bound and self.edge_count >= _LEAST_EDGES_TO_EMBED:
            work = max(work, _WORK_TO_EMBED_AN_EDGE * self.edge_count)
        elif not self.is_large or has_a_subgraph or work > _MOST_WORK_FOR_A_PLANAR_SUBGRAPH:
            return []
        self.embedding = Job(partial(runs.embed, self.kernel, work, self.next_seed()))
        return [self.embedding]

    def can_contract(self, work: int) -> bool:
        """Under constraints, one start comes from the merged pairs, as soon as the work allows."""
        return self.awaits_contraction and work >= work_to_contract(self.kernel)

    def plan_swaps(self, bound: int, work: int) -> list[Job[KernelDrawing | None]]:
        """Under groups, go on from the best drawing by `swap_groups`, if the work allows."""
        if not self.can_swap or work < work_of_a_move(self.kernel):
            return []
        jobs = [Job(partial(runs.swap, self.kernel, self.best, bound, work, self.next_seed()))]
        if self.awaits_unfolding:
            self.awaits_unfolding = False
            jobs.append(Job(partial(unfold, self.kernel, self.next_seed())))
        return jobs

    def search(self, bound: int, work: int) -> Job[KernelDrawing | None]:
        """Start afresh if the work allows. Otherwise go on from the best drawing."""
        inner_edges = 0 if self.is_large else _INNER_EDGES[self.searches % len(_INNER_EDGES)]
        self.searches += 1
        is_too_little = self.is_large and work < _LEAST_WORK_TO_START_AFRESH * self.edge_count
        if is_too_little and not self.has_long_paths:
            return self.refinement(bound, work)
        self.has_started_afresh = True
        run = partial(runs.anneal, patience=self.patience, greedy_cost=self.greedy_cost)
        return Job(partial(run, self.kernel, inner_edges, bound, work, self.next_seed()))

    def refinement(self, bound: int, work: int) -> Job[KernelDrawing | None]:
        run = partial(runs.refine, patience=self.patience)
        return Job(partial(run, self.kernel, self.best, bound, work, self.next_seed()))

    def consider(self, layout: KernelDrawing | None) -> None:
        if layout is not None and layout.cost < self.best.cost:
            self.best, self.confirmations = layout, 1
        elif layout is not None and layout.cost == self.best.cost:
            self.confirmations += 1

    def untangle(self, clock: Clock, most_work: float = math.inf) -> None:
        """Among drawings with no more crossed edges, look for fewer crossings."""
        edges = self.edge_count
        most = max(_UNTANGLING_WORK_FOR_ANY_SIZE, _MOST_UNTANGLING_WORK_OF_AN_EDGE * edges)
        work = int(min(_UNTANGLING_WORK_OF_A_TRIPLE * edges**3, most, most_work))
        self.best = runs.untangle(self.kernel, self.best, work, self.next_seed(), clock)
