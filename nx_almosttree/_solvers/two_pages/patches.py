"""Crossed edges of a large graph in the plane: a sum over patches, which share no edge.

A patch is bounded with all other edges crossed for free. What lies outside it still matters: each
component there is within one face of the patch's uncrossed edges, and so can shrink to a vertex.
A few neighbouring patches at a time are cut anew, and the new ones stay if they prove as much.
"""

from __future__ import annotations

import random
from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

import numpy as np

from nx_almosttree._core.graph import Ints
from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import Kernel, typical_cost
from nx_almosttree._solvers.deepening import Subproblems
from nx_almosttree._solvers.plane.planarity import Planarity
from nx_almosttree._solvers.plane.smoothing import smooth
from nx_almosttree._solvers.prover import Job, Jobs, Prover, Turn
from nx_almosttree._solvers.two_pages.cutting import cut, ends_of, surrounded
from nx_almosttree._solvers.two_pages.hitting import MOST_EDGES, HittingSearch, weight_of_solution
from nx_almosttree._solvers.two_pages.thetas import small_obstacles

_WORK_PER_SEARCH = 4
# Sizes in edges. The largest leaves room for several components outside.
_SMALLEST, _LARGEST = 50, 124
# Each edge of a patch gets at most so much work, times the size cubed.
_WORK_OF_A_TRIPLE = 2
# Patches grow as the work does, so that all of it would pay for so many cuts of the whole graph.
_SWEEPS = 2
_SIZES = (0.7, 1.0)  # a dense part may do better with smaller patches than it can afford
_PATCHES_TO_CUT_ANEW = (1.0, 2.5)
# Planning a job passes over all edges a few times, and cannot be interrupted.
_JOBS_TIMES_EDGES, _LEAST_JOBS = 500_000, 4
_STEPS_TO_DOUBLE = 20  # heavy edges must not make the limits creep
_WORK_PER_LISTING = 4
_WORK_TO_CUT_AN_EDGE = 20_000
_WORK_OF_A_PATCH = 500_000
_WORK_TO_PASS_AN_EDGE = 100
_WORK_TO_HAND_OVER = 200  # an obstacle
_WORK_BETWEEN_POLLS = 10_000_000
_LOOSE = -1


class _Patch(NamedTuple):
    edges: Ints
    bound: int


class _Offer(NamedTuple):
    patches: list[_Patch]
    work: int


def too_large_to_hit(kernel: Kernel) -> Kernel | None:
    """The smoothed kernel, if it is not planar and the hitting set cannot take it whole."""
    graph = smooth(kernel) if len(kernel.tails) > MOST_EDGES else None
    if graph is None or len(graph.tails) <= MOST_EDGES or Planarity(graph).is_planar():
        return None
    return graph


class Patches(Prover):
    """The graph must be connected."""

    def __init__(self, graph: Kernel) -> None:
        self.graph = graph
        self.patches: dict[int, _Patch] = {}  # each under its first edge
        self.patch_of = np.full(len(graph.tails), _LOOSE, np.int32)
        self.tries = np.zeros_like(self.patch_of)
        self.earned = self.spent = 0
        self.jobs: list[Job[_Offer]] = []

    def plan(self, turn: Turn) -> Jobs:
        rng = random.Random(turn.seed)
        self.earned += _WORK_PER_SEARCH * turn.work
        cube = self.earned / (_SWEEPS * _WORK_OF_A_TRIPLE * len(self.graph.tails))
        largest = min(max(cube ** (1 / 3), _SMALLEST), _LARGEST)
        self.jobs, planned = [], self.spent
        most_jobs = max(_JOBS_TIMES_EDGES // len(self.graph.tails), _LEAST_JOBS)
        while planned < self.earned and len(self.jobs) < most_jobs:
            size = int(largest * rng.uniform(*_SIZES))
            edges = self.region(size * rng.uniform(*_PATCHES_TO_CUT_ANEW), rng)
            self.tries[edges] += 1
            planned += _WORK_OF_A_TRIPLE * size**3 * len(edges)
            self.jobs.append(Job(partial(_cut_anew, self.graph, edges, size)))
        return self.jobs

    def region(self, size: float, rng: random.Random) -> Ints:
        """Whole patches and loose edges, round an edge that has had the fewest tries."""
        graph = self.graph
        is_taken = np.zeros(len(graph.tails), bool)
        more = np.flatnonzero(self.tries == self.tries.min())
        more = more[[rng.randrange(len(more))]]
        while len(more):
            if (chosen := self.patch_of[rng.choice(more)]) != _LOOSE:
                is_taken[self.patches[chosen].edges] = True
            is_taken[more[self.patch_of[more] == _LOOSE]] = True
            edges = np.flatnonzero(is_taken).astype(np.int32)
            is_end = ends_of(graph, edges)
            more = np.flatnonzero((is_end[graph.tails] | is_end[graph.heads]) & ~is_taken)
            if len(edges) >= size:
                break
        return np.append(edges, more[self.patch_of[more] == _LOOSE]).astype(np.int32)

    def absorb(self) -> None:
        for job in self.jobs:
            new, work = job.result or ([], 0)
            self.spent += work
            for offer in [new, *([patch] for patch in new)]:
                old = {int(name) for patch in offer for name in set(self.patch_of[patch.edges])}
                old.discard(_LOOSE)
                gain = sum(patch.bound for patch in offer)
                gain -= sum(self.patches[name].bound for name in old)
                if gain >= 0:
                    self.bound += gain
                    self.replace(old, offer)

    def replace(self, old: Iterable[int], new: list[_Patch]) -> None:
        for name in old:
            self.patch_of[self.patches.pop(name).edges] = _LOOSE
        for patch in new:
            self.patches[int(patch.edges[0])] = patch
            self.patch_of[patch.edges] = patch.edges[0]


def _cut_anew(graph: Kernel, edges: Ints, size: int, clock: Clock) -> _Offer:
    patches, spent = [], _WORK_TO_CUT_AN_EDGE * len(edges)
    for patch in cut(graph, edges, size):
        if clock.is_up():
            break
        spent += _WORK_OF_A_PATCH + _WORK_TO_PASS_AN_EDGE * len(graph.tails)
        local = smooth(surrounded(graph, patch))
        if local is not None and len(local.tails) <= MOST_EDGES:
            bound, work = _hitting_number(local, _WORK_OF_A_TRIPLE * size**3 * len(patch), clock)
            patches += [_Patch(patch, bound)] if bound else []
            spent += work
    return _Offer(patches, spent)


def _hitting_number(local: Kernel, work: int, clock: Clock) -> tuple[int, int]:
    """Return a bound on the weight that hits the small obstacles, and the work that it took."""
    if Planarity(local).is_planar():
        return 0, 0
    obstacles, spent = small_obstacles(local, work // _WORK_PER_LISTING)
    bound, upper = 0, int(local.weights.sum()) if obstacles else 0
    while bound < upper:
        step = max(typical_cost(local) - 1, bound // _STEPS_TO_DOUBLE)
        limit = min(bound + step, upper - 1)
        search = HittingSearch(local, None, obstacles, limit, 0)
        spent += _WORK_TO_HAND_OVER * len(obstacles)
        left: Subproblems = [[]]
        found = None
        while left and found is None:
            if spent > work or clock.is_up():
                return bound, spent
            found, left, more = search.explore(left, min(work - spent + 1, _WORK_BETWEEN_POLLS))
            spent += more
        if found is None:
            bound = limit + 1
        else:
            upper = weight_of_solution(local, found)
    return bound, spent
