"""A drawing under constraints from the merged pairs, by contracting the dearest columns first."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import Kernel, KernelDrawing, recount
from nx_almosttree._solvers.crossings.columns import MergedColumns
from nx_almosttree._solvers.crossings.merging import merged_columns
from nx_almosttree._solvers.crossings.rounding import rounded_line
from nx_almosttree._solvers.crossings.rows import NO_POINT, Point
from nx_almosttree._solvers.search.cooling import sift
from nx_almosttree._solvers.search.greedy_pages import greedy_pages

_WORK_OF_A_PAIR = 30


class Start(NamedTuple):
    drawing: KernelDrawing | None  # None if the kernel is too large to merge its pairs
    bound: int


def counts_crossings_on_a_circle(kernel: Kernel) -> bool:
    return (kernel.pages, kernel.minimize) == (1, "crossings")


def work_to_contract(kernel: Kernel) -> int:
    return _WORK_OF_A_PAIR * len(kernel.tails) ** 2


def rounded_drawing(
    model: MergedColumns,
    point: Point,
    incumbent: KernelDrawing,
    target: int,
    seed: int,
    clock: Clock,
) -> KernelDrawing:
    """Round a fractional solution, and mend what that leaves by sifting."""
    line = rounded_line(model, point, model.tree_along(incumbent.order), seed)
    return sift(model.graph, line, target, seed, clock)


def contraction_start(kernel: Kernel, seed: int, clock: Clock) -> Start:
    """Few crossings on one page are a good start for the other objectives too."""
    on_a_circle = replace(kernel, pages=1, minimize="crossings")
    model = merged_columns(on_a_circle, clock)
    if model is None:
        return Start(None, 0)
    numbering = recount(on_a_circle, np.arange(kernel.size))
    order = rounded_drawing(model, NO_POINT, numbering, model.forced, seed, clock).order
    drawing = recount(kernel, order, greedy_pages(kernel, order) if kernel.pages == 2 else None)
    return Start(drawing, model.forced if counts_crossings_on_a_circle(kernel) else 0)
