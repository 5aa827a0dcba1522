"""Separation, the search for violated rows, shared between the frames of a graph."""

from __future__ import annotations

import random
from bisect import bisect_right
from collections.abc import Callable
from functools import partial
from itertools import product

from nx_almosttree._core.graph import Ints
from nx_almosttree._core.parallel import Clock, side_by_side
from nx_almosttree._core.problem import Kernel
from nx_almosttree._solvers.crossings.columns import Columns
from nx_almosttree._solvers.crossings.frames import Frame, Framed, frames_of
from nx_almosttree._solvers.crossings.obstructions import WORK_OF_A_MOVE, Separator
from nx_almosttree._solvers.crossings.prices import SeparationPoint
from nx_almosttree._solvers.crossings.proximal import Proximal
from nx_almosttree._solvers.crossings.rows import Fixings, Point, Rows
from nx_almosttree._solvers.crossings.subdivisions import Subdivisions

# From the LP, the point to separate, the work, a seed and a clock: rows, and the work that it took.
Separate = Callable[[Proximal, Point, int, int, Clock], tuple[list[Rows], int]]
Separation = Callable[[Columns, Fixings], Separate]

_WORK_BETWEEN_POLLS = 10_000_000
_MOST_ROWS_OF_AN_EDGE = 10
# For two, four and eight parts. They do not see each other's rows, so each must have enough to do.
_WORK_FOR_MORE_PARTS = 2_000_000, 50_000_000, 150_000_000
_WORK_TO_READ_A_PAIR = 30
_SHARE_OF_SUBDIVISIONS = 0.15
_LEAST_SUBDIVISIONS_KEPT = 100


class ObstructionRows:
    """A `Separate` for the obstructions of one graph.

    Each frame's work is split into parts, which idle threads can take. Their number depends only on
    the work, so that the rows are the same however many threads there are.
    """

    def __init__(
        self, model: Columns, fixings: Fixings, frames: dict[int, Framed] | None = None
    ) -> None:
        """``frames`` are by their numbers in the rows' origins. By default they are the graph's."""
        self.graph = graph = model.graph
        self.frames = frames or {i: (graph, frame) for i, frame in enumerate(frames_of(graph))}
        self.separators: dict[tuple[int, int], _FrameSeparator] = {}

    def __call__(
        self, program: Proximal, point: Point, work: int, seed: int, clock: Clock
    ) -> tuple[list[Rows], int]:
        target = SeparationPoint(
            len(self.graph.tails), point, program.sample_origins(1 + work // WORK_OF_A_MOVE)
        )
        parts = 2 ** bisect_right(_WORK_FOR_MORE_PARTS, work)
        copies = max(parts // len(self.frames), 1)
        work //= copies * len(self.frames)
        steps: list[Callable[[], tuple[Rows, int]]] = []
        for copy, number in product(range(copies), self.frames):
            if (copy, number) not in self.separators:
                self.separators[copy, number] = _FrameSeparator(*self.frames[number], number)
            effort = (
                work,
                _MOST_ROWS_OF_AN_EDGE * len(self.graph.tails) // copies + 1,
                seed + len(steps),
                clock,
            )
            steps.append(partial(self.separators[copy, number].find_rows, target, *effort))
        found = side_by_side(steps) if parts > 1 else [step() for step in steps]
        spent = sum(spent for _, spent in found) + _WORK_TO_READ_A_PAIR * len(point.columns)
        return [rows for rows, _ in found], spent


class _FrameSeparator:
    """A `Separator`, and in the plane a stock of subdivisions for it to start from."""

    def __init__(self, graph: Kernel, frame: Frame, number: int) -> None:
        self.edge_count = len(graph.tails)
        self.separator = Separator(graph, frame, number)
        self.finder = Subdivisions(graph, frame) if self.separator.is_in_the_plane else None
        self.starts: list[Ints] = []

    def find_rows(
        self, target: SeparationPoint, work: int, most_rows: int, seed: int, clock: Clock
    ) -> tuple[Rows, int]:
        rng, for_starts = random.Random(seed), 0
        if self.finder is not None:
            for_starts = int(_SHARE_OF_SUBDIVISIONS * work)
            self.finder.credit += for_starts
            while self.finder.credit > 0 and not clock.is_up():
                self.starts += self.finder.find(2, rng)
            del self.starts[: -max(_LEAST_SUBDIVISIONS_KEPT, self.edge_count // 5)]
        self.separator.begin(target, self.starts, work, rng.getrandbits(60))
        for left in range(work, 0, -_WORK_BETWEEN_POLLS):
            if clock.is_up() or not self.separator.search(
                min(left, _WORK_BETWEEN_POLLS), most_rows
            ):
                break
        return self.separator.rows(), for_starts + self.separator.work
