"""Separation, the search for violated rows, shared between the frames of a graph."""

from __future__ import annotations

import random
from collections.abc import Callable
from functools import partial
from itertools import product

from nx_almosttree._core.graph import Ints
from nx_almosttree._core.parallel import Clock, side_by_side
from nx_almosttree._core.problem import Kernel
from nx_almosttree._solvers.crossings.columns import Columns
from nx_almosttree._solvers.crossings.frames import Frame, frames_of
from nx_almosttree._solvers.crossings.obstructions import Separator
from nx_almosttree._solvers.crossings.proximal import Proximal
from nx_almosttree._solvers.crossings.rows import Fixings, Point, Rows
from nx_almosttree._solvers.crossings.subdivisions import Subdivisions

# From the LP, the point to separate, the work, a seed and a clock: rows, and the work that it took.
Separate = Callable[[Proximal, Point, int, int, Clock], tuple[list[Rows], int]]
Separation = Callable[[Columns, Fixings], Separate]

_WORK_BETWEEN_POLLS = 10_000_000
_MOST_ROWS_OF_AN_EDGE = 5
_WORK_WORTH_A_THREAD = 3_000_000
_SHARE_OF_SUBDIVISIONS = 0.15
_LEAST_SUBDIVISIONS_KEPT = 100


class ObstructionRows:
    """A `Separate` for the obstructions of one graph.

    Each frame has a separator, or two if the work is worth a second thread. They are two even if
    no thread is free, so that the rows are always the same.
    """

    def __init__(self, model: Columns, fixings: Fixings) -> None:
        self.graph, self.frames = model.graph, frames_of(model.graph)
        self.separators: dict[tuple[int, int], _FrameSeparator] = {}

    def __call__(
        self, program: Proximal, point: Point, work: int, seed: int, clock: Clock
    ) -> tuple[list[Rows], int]:
        origins = program.active_origins()
        copies = 1 + (work >= _WORK_WORTH_A_THREAD)
        work //= copies * len(self.frames)
        steps: list[Callable[[], tuple[Rows, int]]] = []
        for copy, number in product(range(copies), range(len(self.frames))):
            if (copy, number) not in self.separators:
                self.separators[copy, number] = _FrameSeparator(
                    self.graph, self.frames[number], number
                )
            effort = work, seed + len(steps), clock
            steps.append(partial(self.separators[copy, number].find_rows, point, origins, *effort))
        found = side_by_side(steps) if copies > 1 else [step() for step in steps]
        return [rows for rows, _ in found], sum(spent for _, spent in found)


class _FrameSeparator:
    """A `Separator`, and in the plane a stock of subdivisions for it to start from."""

    def __init__(self, graph: Kernel, frame: Frame, number: int) -> None:
        self.edge_count = len(graph.tails)
        self.separator = Separator(graph, frame, number)
        self.finder = Subdivisions(graph, frame) if self.separator.is_in_the_plane else None
        self.starts: list[Ints] = []

    def find_rows(
        self, point: Point, origins: tuple[Ints, Ints], work: int, seed: int, clock: Clock
    ) -> tuple[Rows, int]:
        rng, for_starts = random.Random(seed), 0
        if self.finder is not None:
            for_starts = int(_SHARE_OF_SUBDIVISIONS * work)
            self.finder.credit += for_starts
            while self.finder.credit > 0 and not clock.is_up():
                self.starts += self.finder.find(2, rng)
            del self.starts[: -max(_LEAST_SUBDIVISIONS_KEPT, self.edge_count // 5)]
        self.separator.begin(point, origins, self.starts, rng.getrandbits(60))
        most_rows = _MOST_ROWS_OF_AN_EDGE * self.edge_count
        for left in range(work, 0, -_WORK_BETWEEN_POLLS):
            if clock.is_up() or not self.separator.search(
                min(left, _WORK_BETWEEN_POLLS), most_rows
            ):
                break
        return self.separator.rows(), for_starts + self.separator.work
