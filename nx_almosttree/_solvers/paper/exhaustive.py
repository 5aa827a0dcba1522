"""The paper's first algorithm: every cyclic order, times every page assignment."""

from __future__ import annotations

import math
from collections.abc import Iterator

from nx_almosttree._core.context import Context, Trait, with_traits
from nx_almosttree._core.problem import Kernel, KernelDrawing, Solution, recount
from nx_almosttree._solvers.paper.enumeration import Enumeration
from nx_almosttree._solvers.paper.lengthening import (
    page_assignments,
    solve_by_trying_all,
    too_large,
)

_MOST_VERTICES = 13
_MOST_DRAWINGS = 10**9
_ORDERS_AT_A_TIME = 100_000


@with_traits(Trait.OBEYS_CONSTRAINTS)
def solve_exhaustive(kernel: Kernel, context: Context) -> Solution:
    return solve_by_trying_all(kernel, context, _drawings, _check_size)


def _check_size(kernel: Kernel) -> None:
    if kernel.size > _MOST_VERTICES:
        raise too_large("exhaustive", kernel, f"{_MOST_VERTICES} vertices")
    if math.factorial(kernel.size - 1) * kernel.pages ** (len(kernel.tails) - 1) > _MOST_DRAWINGS:
        limit = f"{_MOST_DRAWINGS:,} drawings, counted as (vertices - 1)! * 2^(edges - 1)"
        raise too_large("exhaustive", kernel, limit)


def _drawings(kernel: Kernel) -> Iterator[KernelDrawing | None]:
    least = math.inf
    for pages in page_assignments(kernel):
        orders, more = Enumeration(kernel, pages), True
        while more:
            more = orders.advance(_ORDERS_AT_A_TIME)
            improved, least = orders.best_cost < least, min(least, orders.best_cost)
            yield recount(kernel, orders.best_order, pages) if improved else None
