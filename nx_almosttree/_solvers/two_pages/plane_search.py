"""A search for two-page drawings by way of the plane, where annealing finds the best far sooner."""

from __future__ import annotations

import random
from functools import cached_property, partial
from operator import attrgetter

from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import Kernel, KernelDrawing, recount, typical_cost
from nx_almosttree._core.reduction import Shortened
from nx_almosttree._solvers.plane.reinsertion import Planarization, Reinsertion
from nx_almosttree._solvers.prover import Job, Jobs, Turn
from nx_almosttree._solvers.search.cooling import Cooling, cool
from nx_almosttree._solvers.two_pages.plane_to_book import Skeleton, SpineTry

_MOST_EDGES = 200  # in a larger graph, a spine misses too much
_INNER_EDGES = 2
_SHARE_WHILE_AHEAD = 3  # of the book, which then very likely has a better drawing too
# Of a run, in the plane and in the book alike. Temperatures are in typical crossings.
_FIRST_TEMPERATURE, _LAST_TEMPERATURE = 0.4, 0.25
_SWEEPS = 50
_WORK_OF_A_SWEEP = 40  # for each edge, and each piece of the planarization
_SPINE_TRIES, _SPINE_WORK_OF_A_VERTEX = 20, 25_000
_MENDING_WORK_OF_A_PAIR = 800


class PlaneSearch:
    """``in_the_plane`` is the best drawing there, and ``in_the_book`` the latest on two pages."""

    def __init__(self, kernel: Kernel, smoothed: Kernel) -> None:
        self.kernel, self.edge_count = kernel, len(smoothed.tails)
        self.in_the_plane: Planarization | None = None
        self.in_the_book: KernelDrawing | None = None
        self.jobs: list[Job[tuple[Planarization | None, KernelDrawing | None]]] = []

    @cached_property
    def short(self) -> Shortened:
        return Shortened(self.kernel, _INNER_EDGES)

    def plan(self, turn: Turn) -> Jobs:
        pieces = self.edge_count + 2 * turn.best.cost // turn.unit
        is_ahead = self.in_the_plane is not None and self.in_the_plane.cost < turn.best.cost
        work = turn.work * (_SHARE_WHILE_AHEAD if is_ahead else 1)
        runs = work // (_SWEEPS * _WORK_OF_A_SWEEP * self.edge_count * pieces)
        if runs and self.edge_count <= _MOST_EDGES:
            costs = turn.bound, turn.best.cost
            task = partial(_search, self.short.kernel, self.in_the_plane, *costs, runs, turn.seed)
            self.jobs = [Job(task)]
        return self.jobs

    def absorb(self) -> None:
        for job in self.jobs:
            if job.result is not None:
                self.in_the_plane, book = job.result
                self.in_the_book = book and self.short.lift(book)
        self.jobs = []


def _search(
    kernel: Kernel,
    best: Planarization | None,
    bound: int,
    to_beat: int,
    runs: int,
    seed: int,
    clock: Clock,
) -> tuple[Planarization | None, KernelDrawing | None]:
    """After each run, take its drawing and the best one to the book, if they would win there."""
    skeleton, rng, found = Skeleton(kernel), random.Random(seed), None
    annealer, unit = Reinsertion(skeleton.graph, seed), typical_cost(skeleton.graph, to_beat)
    for _ in range(runs):
        if to_beat <= bound or clock.is_up():
            break
        latest = _anneal(annealer, skeleton.graph.size, unit, clock)
        best = min(latest, best or latest, key=attrgetter("cost"))
        for drawing in [best] if best is latest else [best, latest]:
            if drawing.cost < to_beat and not clock.is_up():
                spine = _best_spine(skeleton, annealer, drawing, rng, clock)
                best = min(spine.drawing, best, key=attrgetter("cost"))
                book = _mended(kernel, spine, unit, rng.getrandbits(60), clock)
                if book.cost < to_beat:
                    found, to_beat = book, book.cost
    return best, found


def _anneal(annealer: Reinsertion, size: int, unit: int, clock: Clock) -> Planarization:
    annealer.draw_greedily()
    for sweep in range(_SWEEPS):
        if clock.is_up():
            break
        cooled = (_LAST_TEMPERATURE / _FIRST_TEMPERATURE) ** (sweep / _SWEEPS)
        annealer.run(size, _FIRST_TEMPERATURE * cooled * unit)
    return annealer.best()


def _best_spine(
    skeleton: Skeleton,
    annealer: Reinsertion,
    start: Planarization,
    rng: random.Random,
    clock: Clock,
) -> SpineTry:
    """Wander among the drawings that are as good, towards those whose spine misses the least."""
    size = skeleton.graph.size

    def try_near(drawing: Planarization) -> SpineTry:
        annealer.resume(drawing)
        annealer.run(size // 3, 0)
        effort = _SPINE_WORK_OF_A_VERTEX * size, rng.getrandbits(60), clock
        return SpineTry(skeleton, annealer.best(), *effort)

    best = try_near(start)
    for _ in range(_SPINE_TRIES - 1):
        if best.misses and not clock.is_up():
            best = min(try_near(best.drawing), best, key=attrgetter("misses"))
    return best


def _mended(kernel: Kernel, spine: SpineTry, unit: int, seed: int, clock: Clock) -> KernelDrawing:
    """A cool run in the book finds places for what the spine has missed."""
    cooling = Cooling(0, _FIRST_TEMPERATURE * unit, _LAST_TEMPERATURE * unit, far_rarity=1)
    effort = spine.drawing.cost, _MENDING_WORK_OF_A_PAIR * len(kernel.tails) ** 2, seed, clock
    _, order, pages = cool(kernel, spine.book_drawing(), cooling, *effort).best()
    return recount(kernel, order, pages)
