"""The prover for two pages when the whole order is given, and only the pages are left.

Edges whose ends alternate are in conflict. The fewest crossings are a maximum cut of the graph of
conflicts (Buchheim and Zheng). That graph falls into components, which are solved one by one.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from nx_almosttree._core.along_the_line import list_conflicts
from nx_almosttree._core.graph import buckets
from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import Kernel, KernelDrawing, recount
from nx_almosttree._core.reduction.blocks import find_components
from nx_almosttree._solvers.constrained.page_choice import Component, improve
from nx_almosttree._solvers.prover import Job, Jobs, Prover, Turn
from nx_almosttree._solvers.search import runs

_WORK_OF_A_CONFLICT = 3000
_LEAST_CONFLICTS = 20_000
_MOST_JOBS = 8
_FITTING_WORK_OF_AN_EDGE = 20_000
_MOST_FITTING_WORK = 20_000_000


def fit_pages(kernel: Kernel, target: int) -> KernelDrawing:
    """A short search, with no proof."""
    work = min(_FITTING_WORK_OF_AN_EDGE * len(kernel.tails), _MOST_FITTING_WORK)
    return runs.anneal(kernel, 0, target, work, 0, Clock())


class GivenOrder(Prover):
    waits_for_a_drawing = False

    def __init__(self, kernel: Kernel) -> None:
        self.kernel = kernel
        self.components: list[Component] = []
        self.listed = self.work = 0
        self.has_all = False
        self.jobs: list[tuple[list[int], Job[list[Component]]]] = []

    def list_components(self, most: int) -> None:
        """Some of the conflicts give a bound too, so they are listed only as the work allows."""
        kernel = self.kernel
        conflicts = list_conflicts(kernel.size, kernel.tails, kernel.heads, most)
        self.listed, self.has_all = most, len(conflicts) < most
        component_of = find_components(len(kernel.tails), *conflicts.T)
        _, number = np.unique(component_of[conflicts[:, 0]], return_inverse=True)
        self.components = [
            Component.of(conflicts[rows], kernel)
            for rows in buckets(number, number.max(initial=-1) + 1)
        ]

    def plan(self, turn: Turn) -> Jobs:
        self.work += turn.work
        affordable = max(_LEAST_CONFLICTS, self.work // _WORK_OF_A_CONFLICT)
        if not self.has_all and affordable > 4 * self.listed:
            self.list_components(affordable)
        self.pages = turn.best.pages.copy()
        self.components = [part.offered(self.pages[part.edges]) for part in self.components]
        unsolved = [index for index, part in enumerate(self.components) if not part.is_solved]
        count = min(len(unsolved), _MOST_JOBS)
        self.jobs = []
        for indices in (unsolved[first::count] for first in range(count)):
            parts = [self.components[index] for index in indices]
            work = 2 * turn.work // len(unsolved)
            self.jobs.append((indices, Job(partial(_improve_each, parts, work))))
        return [job for _, job in self.jobs]

    def absorb(self) -> None:
        for indices, job in self.jobs:
            for index, part in zip(indices, job.result or [], strict=False):
                self.components[index] = part
        self.bound = max(self.bound, sum(part.bound for part in self.components))
        if self.has_all:
            for part in self.components:
                self.pages[part.edges] = part.pages
            self.layout = recount(self.kernel, np.arange(self.kernel.size), self.pages)


def _improve_each(parts: list[Component], work: int, clock: Clock) -> list[Component]:
    return [part if clock.is_up() else improve(part, work, clock) for part in parts]
